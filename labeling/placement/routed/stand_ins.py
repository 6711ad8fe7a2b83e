"""Ports for the places that could stand in for a wish, such that no two leaders cross, whichever are chosen.

Each post on the frame gets a price, which is high where the wishes crowd: the dual of their assignment. A place takes
the post with the least length plus price. If two such leaders crossed, swapping their posts would be cheaper for one.
"""

import lap
import numpy as np

from labeling.model.view import Floats
from labeling.placement.routed.crowd import Posts, posts_on
from labeling.placement.routed.leaders import meetings
from labeling.placement.routed.margin import Margin, Spot
from labeling.placement.routed.spreading import limits
from labeling.placement.routed.tracks import Track
from labeling.placement.setup import Indices

_STEP = 5  # pixels between two posts


def stand_ins(margin: Margin, wishes: list[Spot], spares: Indices) -> list[Spot]:
    """A centered spot for each spare place that has one. Its leader meets no wish's, unless their labels overlap."""
    tracks = margin.tracks
    if not (len(spares) and tracks):
        return []
    posts = posts_on(tracks, [int((track.last_port - track.first_port) / _STEP) + 1 for track in tracks])
    points = margin.setup.points[spares]
    best = (margin.form.lengths(points[:, None], posts.point) + _prices(margin, wishes, posts)).argmin(axis=1)
    spots = []
    for number, track in enumerate(tracks):
        rows = np.flatnonzero(posts.track[best] == number)
        ports, lengths = posts.port[best[rows]], margin.sizes(spares[rows], axes={track.axis})[:, track.axis]
        first, last = reach(track, ports, lengths)
        for row, low, high, length, port in zip(rows, first, last, lengths, ports, strict=True):
            if low <= high:
                start = min(max(round(port - length / 2), low), high)
                spots.append(Spot(int(spares[row]), track, float(start), float(length), float(port)))
    return _clear_of(margin, wishes, spots)


def reach(track: Track, ports: Floats, lengths: Floats) -> tuple[Floats, Floats]:
    """The earliest and the latest whole start of each label that keeps it on the track and at its port."""
    (earliest, latest), (first, last) = limits(track, lengths), track.starts(ports, lengths)
    return np.maximum(np.round(first), earliest), np.minimum(np.round(last), latest)


def _prices(margin: Margin, wishes: list[Spot], posts: Posts) -> Floats:
    if not wishes:
        return np.zeros(len(posts.port))
    points, ports = margin.setup.points[[spot.place for spot in wishes]], np.array([spot.point for spot in wishes])
    lengths = margin.form.lengths(points[:, None], ports)
    taken = lap.lapjv(lengths)[1]
    own, prices = lengths[np.arange(len(taken)), taken], np.zeros(len(taken))
    # Raise prices until no wish would rather have another's port. The assignment is optimal, so this ends.
    for _ in taken:
        raised = np.maximum(((own + prices[taken])[:, None] - lengths).max(axis=0), 0)
        if np.abs(raised - prices).max() < 1e-6:
            break
        prices = raised
    tempting = ((own + prices[taken])[:, None] - margin.form.lengths(points[:, None], posts.point)).max(axis=0)
    between = np.zeros(len(posts.port))
    for number, track in enumerate(margin.tracks):
        if ours := sorted(
            (spot.port, price) for spot, price in zip(wishes, prices, strict=True) if spot.track == track
        ):
            known, rows = np.array(ours), posts.track == number
            between[rows] = np.interp(posts.port[rows], known[:, 0], known[:, 1])
    priced: Floats = np.maximum(tempting, between)
    return priced


def _clear_of(margin: Margin, wishes: list[Spot], spots: list[Spot]) -> list[Spot]:
    """Combing has moved some wishes off the priced assignment, so a few leaders may meet theirs."""
    if not (wishes and spots):
        return spots
    meets = meetings(margin.paths(spots, apart=False), margin.paths(wishes, apart=False))
    return [
        spot
        for spot, row in zip(spots, meets, strict=True)
        if all(_excludes(wishes[column], spot) for column in np.flatnonzero(row))
    ]


def _excludes(wish: Spot, spot: Spot) -> bool:
    """Whether the two labels overlap however they slide: both boxes hold their ports, with some to spare."""
    return wish.track == spot.track and abs(wish.port - spot.port) < _STEP / 2 + 1
