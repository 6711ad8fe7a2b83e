"""The two shapes of leader, and what goes wrong between leaders.

Each shape has a length such that two leaders that cross get shorter in sum when they swap their ports. Ports assigned
at the least total length are therefore free of crossings.
"""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from labeling.model.ranking import Indices
from labeling.model.view import Floats
from labeling.page.frame import Rectangle
from labeling.placement import contact
from labeling.placement.setup import Setup

# The pixels between the upright parts of two elbows, and whether one may jog away from its side, in the order tried.
# A jog of the first size hides under the marker.
_LANES = ((3.2, True), (3.2, False), (1.0, False), (0.01, False))
_TIE_BREAK, _IN_COLUMN, _LEAN = 1e-7, 1e-5, 1e-7


class LeaderShape(Protocol):
    def lengths(self, points: Floats, ports: Floats) -> Floats:
        """Return the length of each leader. It broadcasts over all but the last axis, which holds x and y."""

    def paths(self, points: Floats, ports: Floats, *, apart: bool = True) -> Floats:
        """Return the corners of each leader: an array of leaders × corners × 2. `apart` lets them dodge each other."""


class Segment:
    """One straight line."""

    def lengths(self, points: Floats, ports: Floats) -> Floats:
        return np.hypot(points[..., 0] - ports[..., 0], points[..., 1] - ports[..., 1])

    def paths(self, points: Floats, ports: Floats, *, apart: bool = True) -> Floats:
        return np.stack([points, ports], axis=1)


class Elbow:
    """Up or down, then out to the side. Where two upright parts would be hard to tell apart, one starts with a jog."""

    def lengths(self, points: Floats, ports: Floats) -> Floats:
        out, down = np.abs(points[..., 0] - ports[..., 0]), ports[..., 1] - points[..., 1]
        # Of two places that both go up, the one farther from the side must go farther; in a column, the upper one.
        depth = out + _IN_COLUMN * np.sign(down) * points[..., 1]
        lengths: Floats = out + np.abs(down) * (1 - _TIE_BREAK * depth)
        return lengths

    def paths(self, points: Floats, ports: Floats, *, apart: bool = True) -> Floats:
        paths = np.stack([points, points, ports, ports], axis=1)
        outwards = np.sign(ports[:, 0] - points[:, 0])
        if not apart:
            # A lean too slight to see makes two leaders in one column cross if they are in the wrong order.
            paths[:, 2, 0] = points[:, 0] + _LEAN * outwards * np.abs(ports[:, 1] - points[:, 1])
            return paths
        paths[:, 2, 0] = points[:, 0]
        for group in _list_bundles(points, ports):
            for lane, both_ways in _LANES:
                lanes = _assign_lanes(points[group], ports[group], outwards[group], lane, both_ways=both_ways)
                paths[group, 1:3, 0] = lanes.round(2)[:, None]
                if not tabulate_meetings(paths[group], paths).any():
                    break
        return paths


def _list_bundles(points: Floats, ports: Floats) -> list[list[int]]:
    """Return the groups of leaders whose upright parts run close beside each other."""
    near = _run_beside(points, ports) & (np.abs(points[:, 0, None] - points[:, 0]) < _LANES[0][0])
    groups: dict[int, list[int]] = {}
    for first, second in np.argwhere(np.triu(near, 1)).tolist():
        joined = sorted({*groups.get(first, [first]), *groups.get(second, [second])})
        groups |= dict.fromkeys(joined, joined)
    return [group for row, group in groups.items() if group[0] == row]


def _run_beside(points: Floats, ports: Floats) -> NDArray[np.bool_]:
    low, high = np.minimum(points[:, 1], ports[:, 1]), np.maximum(points[:, 1], ports[:, 1])
    beside: NDArray[np.bool_] = np.asarray((low[:, None] <= high) & (low <= high[:, None]))
    return beside


def _assign_lanes(points: Floats, ports: Floats, outwards: Floats, lane: float, *, both_ways: bool) -> Floats:
    """Return the x of each upright part. The lanes keep the order of their places."""
    places, y, beside = points[:, 0] * outwards, points[:, 1], _run_beside(points, ports)
    low, high = np.minimum(y, ports[:, 1]), np.maximum(y, ports[:, 1])
    upright, lanes = high > low, places.copy()
    order = np.lexsort((np.where(ports[:, 1] < y, ports[:, 1], -ports[:, 1]), places)).tolist()
    alike = outwards[:, None] == outwards
    # A place whose leader leaves the other way stands at its mirror image, and is given room too.
    behind = np.where(beside & ~alike & (-places <= places[:, None]), -places, -np.inf).max(axis=1)
    for rank, row in enumerate(order):
        if upright[row]:
            earlier = [lanes[other] for other in order[:rank] if beside[row, other] and alike[row, other]]
            lanes[row] = max(lanes[row], max([behind[row], *earlier]) + lane)
    for rank, row in reversed(list(enumerate(order)) if both_ways else []):
        passed = [other for other in order[rank + 1 :] if alike[row, other] and low[row] <= y[other] <= high[row]]
        if upright[row] and passed and (nearest := places[passed].min()) > places[row]:
            lanes[row] = min(lanes[row], nearest - lane)
    spread: Floats = np.minimum(lanes, ports[:, 0] * outwards) * outwards
    return spread


class Obstacles(NamedTuple):
    """What leaders must not cross."""

    leaders: Floats
    """The paths of those that the user has placed."""
    insets: Floats
    """The outline of each inset and note. Only an inset's own places' leaders may cross it."""
    homes: Floats | None = None
    """For each inset and then the main map, the box in which its leaders must end. None lets them end anywhere."""

    def __bool__(self) -> bool:
        return bool(len(self.leaders) or len(self.insets))

    def mark_crossed(self, paths: Floats, inset_of: Indices) -> NDArray[np.bool_]:
        crossed = np.zeros(len(paths), bool)
        if len(self.leaders):
            crossed |= tabulate_crossings(paths, self.leaders).any(axis=1)
        if len(self.insets):
            low, high = np.minimum(paths[:, 0], paths[:, -1]), np.maximum(paths[:, 0], paths[:, -1])
            for number, outline in enumerate(self.insets):
                is_near = (high > outline[0]) & (low < outline[2])
                rows = np.flatnonzero(is_near[:, 0] & is_near[:, 1] & (inset_of != number))
                crossed[rows] |= tabulate_crossings(paths[rows], outline[None])[:, 0]
        if self.homes is not None:
            home, ports = self.homes[inset_of], paths[:, -1]
            crossed |= ((ports < home[:, :2]) | (ports > home[:, 2:])).any(axis=1)
        return crossed


def outline_obstacles(setup: Setup) -> Floats:
    """Return the outline of each inset and then of each note, as a closed path from its upper left corner."""
    frames = [*(inset.frame for inset in setup.insets), *(Rectangle(note.box) for note in setup.annotations)]
    return np.array([frame.outline()[[0, 1, 2, 3, 0]] for frame in frames]).reshape(-1, 5, 2)


def tabulate_meetings(these: Floats, those: Floats) -> NDArray[np.bool_]:
    """Say for each pair of paths whether they cross or touch. Two that start at one point do not count."""
    ours, theirs = (paths[..., 0] + 1j * paths[..., 1] for paths in (these, those))
    met = contact.cross(ours[:, :-1, None, None], ours[:, 1:, None, None], theirs[:, :-1], theirs[:, 1:])
    pairs: NDArray[np.bool_] = met.any(axis=(1, 3)) & _lie_apart(these, those)
    return pairs


def _lie_apart(these: Floats, those: Floats) -> NDArray[np.bool_]:
    apart: NDArray[np.bool_] = (these[:, 0, 0, None] != those[:, 0, 0]) | (these[:, 0, 1, None] != those[:, 0, 1])
    return apart


def tabulate_crossings(these: Floats, those: Floats) -> NDArray[np.bool_]:
    """Say for each pair of paths whether they properly cross, so that a swap of their ports would shorten them."""
    across = _straddles(these, those)
    crossed = across & (across if those is these else _straddles(those, these)).transpose(2, 3, 0, 1)
    pairs: NDArray[np.bool_] = crossed.any(axis=(1, 3)) & _lie_apart(these, those)
    return pairs


def _straddles(these: Floats, those: Floats) -> NDArray[np.bool_]:
    """Say for each leg of these and each of those whether the second has its ends on both sides of the first's line."""
    x, y = these[:, :-1, 0, None, None], these[:, :-1, 1, None, None]
    side = (these[:, 1:, 0, None, None] - x) * (those[..., 1] - y) - (these[:, 1:, 1, None, None] - y) * (
        those[..., 0] - x
    )
    return side[..., :-1] * side[..., 1:] < 0


def measure_clearances(paths: Floats, points: Floats) -> Floats:
    """Return the distance from each path to each point."""
    x, y = points[:, 0] - paths[:, :-1, 0, None], points[:, 1] - paths[:, :-1, 1, None]
    legs = paths[:, 1:] - paths[:, :-1]
    run, rise = legs[..., 0, None], legs[..., 1, None]
    share = np.minimum(np.maximum((x * run + y * rise) / (run * run + rise * rise + 1e-12), 0), 1)
    distances: Floats = np.sqrt(((x - share * run) ** 2 + (y - share * rise) ** 2).min(axis=1))
    return distances
