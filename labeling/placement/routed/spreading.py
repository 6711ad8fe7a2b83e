"""Spreading labels, in a given order, along one track."""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.routed.tracks import Track

_PASSES = 3


def limits(track: Track, lengths: Floats) -> tuple[Floats, Floats]:
    """The earliest and the latest start at which each label lies on the track and can be reached."""
    earliest = track.starts(np.full(len(lengths), track.first_port), lengths)[0]
    latest = track.starts(np.full(len(lengths), track.last_port), lengths)[1]
    return np.ceil(np.maximum(earliest, track.low)), np.floor(np.minimum(latest, track.high - lengths))


def spread(
    track: Track, aims: Floats, stiffness: Floats, lengths: Floats, *, spacing: float, air: float
) -> Floats | None:
    """Whole starts that bring the ports nearest to their aims, or None if the labels do not fit.

    Labels keep up to `air` more than the `spacing` between them, as far as the track has room. With the room of all
    earlier labels subtracted, starts only have to be ascending: this is isotonic regression. Each further pass lets
    the labels slide past their ports, which makes more leaders square.
    """
    earliest, latest = limits(track, lengths)
    spare = latest[-1] - earliest[0] - lengths[:-1].sum() - spacing * (len(lengths) - 1)
    for extra in (min(air, max(spare // (1.5 * len(lengths)), 0)), 0):
        room = lengths + spacing + extra
        before = np.cumsum(room) - room
        low, high = np.maximum.accumulate(earliest - before), np.minimum.accumulate((latest - before)[::-1])[::-1]
        if (low <= high).all():
            break
    else:
        return None
    first, last = (start - before for start in track.starts(aims, lengths))
    starts, weights = (first + last) / 2, stiffness.tolist()
    wanted: list[float] = []
    for _ in range(_PASSES):
        if wanted == (wanted := np.minimum(np.maximum(starts, first), last).tolist()):
            break
        starts = np.minimum(np.maximum(_ascending(wanted, weights), low), high)
    starts = np.round(starts) + before
    first, last = np.maximum(np.ceil(first + before), earliest), np.minimum(np.floor(last + before), latest)
    return np.array(_squared(*(values.tolist() for values in (starts, first, last, lengths + spacing))))


def _squared(starts: list[float], first: list[float], last: list[float], rooms: list[float]) -> list[float]:
    """Move each label to a start from `first` to `last`, where its leader is square, if its neighbors leave room."""
    for row, start in enumerate(starts):
        low = max(first[row], starts[row - 1] + rooms[row - 1]) if row else first[row]
        high = min(last[row], starts[row + 1] - rooms[row]) if row + 1 < len(starts) else last[row]
        if low <= high:
            starts[row] = min(max(start, low), high)
    return starts


def _ascending(values: list[float], weights: list[float]) -> list[float]:
    """Pool adjacent violators."""
    pools: list[tuple[float, float, int]] = []
    for value, weight in zip(values, weights, strict=True):
        mean, mass, size = value, weight, 1
        while pools and pools[-1][0] > mean:
            earlier, earlier_mass, earlier_size = pools.pop()
            mean = (mean * mass + earlier * earlier_mass) / (mass + earlier_mass)
            mass, size = mass + earlier_mass, size + earlier_size
        pools.append((mean, mass, size))
    ascending: list[float] = []
    for mean, _, size in pools:
        ascending += [mean] * size
    return ascending
