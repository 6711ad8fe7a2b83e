"""The two forms of leader, and what goes wrong between leaders.

Each form has a length such that two leaders that cross get shorter in sum when they swap their ports. Ports assigned
at the least total length are therefore free of crossings.
"""

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from labeling.model.view import Floats

_LANE = 3.2  # pixels between the upright parts of two elbows; a jog of this size hides under the marker
_TIE_BREAK = 1e-8


class Form(Protocol):
    def lengths(self, points: Floats, ports: Floats) -> Floats:
        """Broadcasts over all but the last axis, which holds x and y."""

    def paths(self, points: Floats, ports: Floats, *, apart: bool = True) -> Floats:
        """The corners of each leader: an array of leaders × corners × 2. `apart` lets them dodge each other."""


class Line:
    """One straight line."""

    def lengths(self, points: Floats, ports: Floats) -> Floats:
        return np.hypot(points[..., 0] - ports[..., 0], points[..., 1] - ports[..., 1])

    def paths(self, points: Floats, ports: Floats, *, apart: bool = True) -> Floats:
        return np.stack([points, ports], axis=1)


class Elbow:
    """Up or down, then out to the side. Where two upright parts would be hard to tell apart, one starts with a jog."""

    def lengths(self, points: Floats, ports: Floats) -> Floats:
        out, along = np.abs(points[..., 0] - ports[..., 0]), np.abs(points[..., 1] - ports[..., 1])
        # Of two places that both go up, the one farther from the side must go farther.
        lengths: Floats = out + along * (1 - _TIE_BREAK * out)
        return lengths

    def paths(self, points: Floats, ports: Floats, *, apart: bool = True) -> Floats:
        paths = np.stack([points, points, ports, ports], axis=1)
        paths[:, 1:3, 0] = (_lanes(points, ports) if apart else points[:, 0])[:, None]
        return paths


def _lanes(points: Floats, ports: Floats) -> Floats:
    """The x of each upright part. The lanes keep the order of their places, so that no jog causes a crossing."""
    outwards = np.sign(ports[:, 0] - points[:, 0])
    lanes, y = points[:, 0] * outwards, points[:, 1]
    low, high = np.minimum(y, ports[:, 1]), np.maximum(y, ports[:, 1])
    beside = (low[:, None] <= high) & (low <= high[:, None]) & (outwards[:, None] == outwards)
    np.fill_diagonal(beside, False)
    if not (beside & (np.abs(lanes[:, None] - lanes) < _LANE)).any():
        return points[:, 0]
    upright, places = high - low > 0.01, lanes.copy()
    order = np.lexsort((np.where(ports[:, 1] < y, ports[:, 1], -ports[:, 1]), lanes)).tolist()
    for rank, row in enumerate(order):
        earlier = [other for other in order[:rank] if beside[row, other]]
        if upright[row] and earlier:
            lanes[row] = max(lanes[row], lanes[earlier].max() + _LANE)
    for rank, row in reversed(list(enumerate(order))):
        passed = [other for other in order[rank + 1 :] if beside[row, other] and low[row] <= y[other] <= high[row]]
        if upright[row] and passed and (nearest := places[passed].min()) > places[row]:
            lanes[row] = min(lanes[row], nearest - _LANE)
    spread: Floats = np.minimum(lanes, ports[:, 0] * outwards) * outwards
    return spread


def crossings(these: Floats, those: Floats) -> NDArray[np.bool_]:
    """For each pair of paths, whether they cross. Paths that only touch do not."""
    crossed = _straddles(these, those) & _straddles(those, these).transpose(2, 3, 0, 1)
    pairs: NDArray[np.bool_] = np.asarray(crossed.any(axis=(1, 3)))
    return pairs


def _straddles(these: Floats, those: Floats) -> NDArray[np.bool_]:
    """For each leg of these and each of those, whether the second has its ends on both sides of the first's line."""
    x, y = these[:, :-1, 0, None, None], these[:, :-1, 1, None, None]
    side = (these[:, 1:, 0, None, None] - x) * (those[..., 1] - y) - (these[:, 1:, 1, None, None] - y) * (
        those[..., 0] - x
    )
    return side[..., :-1] * side[..., 1:] < 0


def clearances(paths: Floats, points: Floats) -> Floats:
    """The distance from each path to each point."""
    x, y = points[:, 0] - paths[:, :-1, 0, None], points[:, 1] - paths[:, :-1, 1, None]
    legs = paths[:, 1:] - paths[:, :-1]
    run, rise = legs[..., 0, None], legs[..., 1, None]
    share = np.minimum(np.maximum((x * run + y * rise) / (run * run + rise * rise + 1e-12), 0), 1)
    distances: Floats = np.sqrt(((x - share * run) ** 2 + (y - share * rise) ** 2).min(axis=1))
    return distances
