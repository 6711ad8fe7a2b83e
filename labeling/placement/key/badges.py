"""Standing equal, square badges on their places, and moving them apart where they would overlap.

Neighbors first push each other a little, while each still covers its place. The rest are spread together, and then
each takes the cheapest position on rings around its place.
"""

import numpy as np

from labeling.placement.contact import Mask, Points, cross, overlap, pierces, rings
from labeling.placement.contact.regions import Region
from labeling.placement.key.costs import LEADER, NUDGE, is_led, leader_ends, position_costs
from labeling.placement.key.spreading import spread
from labeling.placement.setup import Indices

_STAYING = -1.5  # added to the cost of the position that the badge had a moment ago

_FEW = 4  # badges without room, which are not worth spreading a crowd for
_ROUNDS = 2
# The positions that are tried, in badge sizes from the place. A farther batch only if it could be cheaper.
_NEAR = np.concatenate([[0], rings(np.array([NUDGE / 2, NUDGE]), 12), rings(np.array([1.0, 1.3, 1.65]), 16)])
_BATCHES = (
    _NEAR,
    rings(np.array([2.0, 2.4, 2.8, 3.3]), 32),
    rings(np.arange(3.8, 7, 0.55), 56),
    rings(np.geomspace(7.2, 14, 8), 90),
    rings(np.geomspace(15, 60, 14), 120),
)


def arrange_badges(points: Points, size: float, region: Region, stated: Points, earlier: Points) -> Points:
    """The middle of each badge, or NaN if it finds no room. Later rows give way to earlier ones.

    `stated` holds the middles that the user has chosen, and `earlier` those of a moment ago, or NaN.
    """
    badges = _Badges(points, size, region, earlier)
    for row in np.flatnonzero(~np.isnan(stated)).tolist():
        badges.drop(row, stated[row])
    waiting = badges.settle_loose()
    badges.settle_crowded(waiting)
    for _ in range(_ROUNDS):
        if not badges.mend():
            break
    badges.remove_crossing()
    return badges.middles


class _Badges:
    def __init__(self, points: Points, size: float, region: Region, earlier: Points) -> None:
        self._points, self._size, self._region, self._earlier = points, size, region, earlier
        self._half = complex(size, size) / 2
        self._pitch = 2 * self._half + (1 + 1j) * size / 30
        self._homes = points
        self._fixed = np.zeros(len(points), dtype=bool)
        self.middles = np.full(len(points), np.nan, dtype=np.complex128)

    def drop(self, row: int, middle: complex) -> None:
        """Stand the badge where it was dropped, or as near as the frame and those dropped before allow."""
        middle = self._region.drawn_in(middle, self._half + (1 + 1j), self._points[row])
        for batch in _BATCHES:
            tried = self._free(row, np.asarray(middle + batch * self._size, dtype=np.complex128))
            start, others = self._points[row : row + 1], self._others(row)
            tried = tried[~cross(start, tried[:, None], self._points[others], self.middles[others]).any(axis=1)]
            if len(tried):
                self.middles[row], self._fixed[row] = tried[0], True
                return

    def settle_loose(self) -> Indices:
        """Stand the badges that need no more than a nudge, and return the rows of the others."""
        points, homes = self._points, self._points.copy()
        first, second = np.nonzero(overlap(points[:, None] - points, 2 * self._pitch) & (points[:, None] != points))
        for _ in range(12):
            apart = homes[first] - homes[second]
            short = np.maximum(self._pitch.real * 1.02 - np.maximum(np.abs(apart.real), np.abs(apart.imag)), 0)
            np.add.at(homes, first, 0.55 * short * np.exp(1j * np.angle(apart)))
            shift = homes - points
            homes = points + shift * np.minimum(1, 0.99 * NUDGE * self._size / np.maximum(np.abs(shift), 1e-9))
        self._homes = homes
        loose = (overlap(homes[:, None] - homes, self._pitch).sum(axis=1) == 1) & self._region.holds(
            homes, self._half, points, homes
        )
        for row in np.flatnonzero(self._fixed):
            loose &= ~overlap(homes - self.middles[row], self._pitch)
            loose &= ~pierces(points[row : row + 1], self.middles[row : row + 1], homes, self._half)
        loose &= ~self._fixed
        self.middles[loose] = homes[loose]
        return np.flatnonzero(~loose & ~self._fixed)

    def settle_crowded(self, rows: Indices) -> None:
        """Stand the badges where they were a moment ago or, if that leaves many without room, spread them anew."""
        left = [row for row in rows.tolist() if not self._take(row, self._earlier[row])]
        if len(left) > max(_FEW, len(rows) / 5):
            self.middles[rows] = np.nan
            center, size = complex(*self._region.frame.middle), self._size
            corner = complex(self._region.frame.width, self._region.frame.height) / 2 / size - (0.55 + 0.55j)
            standing = (self.middles[~np.isnan(self.middles)] - center) / size
            rough = center + size * spread((self._points[rows] - center) / size, standing, corner)
            left = [row for row, middle in zip(rows.tolist(), rough, strict=True) if not self._take(row, middle)]
        for row in left:
            self.move(row)

    def _take(self, row: int, middle: complex) -> bool:
        if free := not np.isnan(middle) and len(self._free(row, np.array([middle]))) > 0:
            self.middles[row] = middle
        return free

    def move(self, row: int) -> bool:
        """Give the badge its cheapest position, and say whether that is another."""
        point, was = self._points[row], self.middles[row]
        known = np.array([was, self._homes[row], self._earlier[row]])
        best, least = complex(np.nan), np.inf
        for batch in _BATCHES:
            if least <= abs(batch[0]) + LEADER:
                break
            tried = point + batch * self._size
            tried = self._free(row, np.concatenate([known[~np.isnan(known)], tried]) if batch is _NEAR else tried)
            if len(tried):
                costs = position_costs(self._points, self.middles, row, tried, self._size) + _STAYING * (
                    tried == known[2]
                )
                if costs.min() < least - 1e-6:
                    best, least = tried[costs.argmin()], costs.min()
        self.middles[row] = best
        return bool(best != was and not np.isnan(best))

    def mend(self) -> bool:
        """Try other positions for the badges on leaders or under them, and say whether any moved.

        One that stands where it stood a moment ago stays, unless it is in the way of one that does not.
        """
        points, middles = self._points, self.middles
        led = is_led(points, middles, self._size)
        fresh = ~(np.abs(middles - self._earlier) < 0.05)
        hides = (
            pierces(points[:, None], middles[:, None], middles, self._half) & led[:, None] & (fresh[:, None] | fresh)
        )
        np.fill_diagonal(hides, False)
        moving = (hides.any(axis=0) | hides.any(axis=1) | led & fresh) & ~self._fixed
        return sum(map(self.move, np.flatnonzero(moving).tolist())) > 0

    def remove_crossing(self) -> None:
        """Take off the badges whose leaders still cross, unless another position cures that."""
        for row in np.flatnonzero(self._crossing().any(axis=0) & ~self._fixed)[::-1].tolist():
            self.move(row)
            if self._crossing()[row].any():
                self.middles[row] = np.nan

    def _crossing(self) -> Mask:
        points, middles = self._points, self.middles
        rows = np.flatnonzero(is_led(points, middles, self._size))
        ends = leader_ends(points[rows], middles[rows], self._size)
        crossing = np.zeros((len(points), len(points)), dtype=bool)
        crossing[np.ix_(rows, rows)] = cross(points[rows, None], ends[:, None], points[rows], ends)
        return crossing

    def _others(self, row: int) -> Mask:
        others = ~np.isnan(self.middles)
        others[row] = False
        return others

    def _free(self, row: int, tried: Points) -> Points:
        tried = tried[self._region.holds(tried, self._half, self._points[row : row + 1], tried)]
        free: Points = tried[~overlap(tried[:, None] - self.middles[self._others(row)], self._pitch).any(axis=1)]
        return free
