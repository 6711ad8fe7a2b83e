"""Spreading labels, in a given order, along one track."""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.isotonic import find_nearest_starts
from labeling.placement.routed.tracks import Track

Range = tuple[Floats, Floats]


def bound_starts(track: Track, lengths: Floats, ports: Range | None = None) -> Range:
    """Return the earliest and the latest start at which each label lies on the track, and has a port in this range."""
    first, last = ports or (np.full(len(lengths), track.first_port), np.full(len(lengths), track.last_port))
    earliest, latest = track.starts(first, lengths)[0], track.starts(last, lengths)[1]
    return np.ceil(np.maximum(earliest, track.low)), np.floor(np.minimum(latest, track.high - lengths))


def spread(allowed: Range, wanted: Range, lengths: Floats, *, spacing: float, air: float) -> Floats | None:
    """Return whole starts in the `allowed` ranges, as near as can be to the `wanted` ones, or None if the labels do not
    fit.

    Labels keep up to `air` more than the `spacing` between them, as far as there is room.
    """
    earliest, latest = allowed
    spare = latest[-1] - earliest[0] - lengths[:-1].sum() - spacing * (len(lengths) - 1)
    for extra in (min(air, max(spare // (1.5 * len(lengths)), 0)), 0):
        starts, fit = find_nearest_starts((wanted[0] + wanted[1]) / 2, *allowed, lengths + spacing + extra, whole=True)
        if fit:
            break
    else:
        return None
    first, last = np.maximum(np.ceil(wanted[0]), earliest), np.minimum(np.floor(wanted[1]), latest)
    columns = (starts, first, last, lengths + spacing)
    return np.array(_make_leaders_square(*(values.tolist() for values in columns)))


def _make_leaders_square(starts: list[float], first: list[float], last: list[float], rooms: list[float]) -> list[float]:
    """Move each label to a start from `first` to `last`, where its leader is square, if its neighbors leave room."""
    for row, start in enumerate(starts):
        low = max(first[row], starts[row - 1] + rooms[row - 1]) if row else first[row]
        high = min(last[row], starts[row + 1] - rooms[row]) if row + 1 < len(starts) else last[row]
        if low <= high:
            starts[row] = min(max(start, low), high)
    return starts
