"""Standing badges of one height on their places, and moving them apart where they would overlap.

Neighbors first push each other a little, while each still covers its place. The rest are spread together, and then
each takes the cheapest position on rings around its place.
"""

from time import perf_counter
from typing import NamedTuple

import numpy as np

from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points, cross, extents, find_meeting_pairs, overlap, pierces, rings
from labeling.placement.contact.regions import Region
from labeling.placement.key.costs import CALM_NUDGE, LEADER, NUDGE, find_leader_ends, is_led, price_positions
from labeling.placement.key.spreading import spread, spread_on_lattice
from labeling.placement.setup import Indices

AIR = 1 / 30
"""Between two badges, in badge sizes."""
_STUB = 0.3 + 0.3j  # the least room between a place and the badge that its leader runs to


class _Tuning(NamedTuple):
    """How much work is spent on crowded badges."""

    staying: float = -1.5
    """It is added to the cost of the position that the badge had a moment ago."""
    few: int = 4
    """So many badges without room are not worth spreading a crowd for."""
    many: int = 150
    """More crowded badges take too long to push apart, and mind the time limit."""
    dense: tuple[float, int] = (4, 15)
    """Of many, a badge that has within so many sizes so many others goes on a lattice."""
    rounds: int = 2


_TUNING = _Tuning()

# The positions that are tried, in badge sizes from the place. A farther batch only if it could be cheaper.
_NEAR = np.concatenate([[0], rings(np.array([NUDGE / 2, NUDGE]), 12), rings(np.array([1.0, 1.3, 1.65]), 16)])
# A calm page has no leader that is too short to see.
_CALM_NEAR = np.concatenate([[0], rings(np.array([0.16, 0.32, CALM_NUDGE]), 12), rings(np.array([1.25, 1.6]), 24)])
_FAR = (
    rings(np.array([2.0, 2.4, 2.8, 3.3]), 32),
    rings(np.arange(3.8, 7, 0.55), 56),
    rings(np.geomspace(7.2, 14, 8), 90),
    rings(np.geomspace(15, 60, 14), 120),
)


class Wanted(NamedTuple):
    """The badges of one map. Later rows give way to earlier ones."""

    points: Points
    halves: Points
    """Half the diagonal of each badge."""
    is_row: Mask
    """Which are rows of badges. Those hold leaders of their own, so no other may pass under them."""
    stated: Points
    """The middles that the user has chosen, or NaN."""
    earlier: Points
    """The middles of a moment ago, or NaN."""
    is_calm: bool

    def measure_slack(self, size: float) -> float:
        """Return how far a badge of that height may stand from its place without a leader."""
        return size * (CALM_NUDGE if self.is_calm else NUDGE)


def arrange_badges(wanted: Wanted, size: float, region: Region, symbols: Points, deadline: float) -> Points:
    """Return the middle of each badge, or NaN if it finds no room. Badges keep off the `symbols`.

    With many crowded badges, the search ends when `perf_counter` passes the `deadline`.
    """
    badges = _Badges(wanted, size, region, symbols)
    for row in np.flatnonzero(~np.isnan(wanted.stated)).tolist():
        badges.drop(row, wanted.stated[row])
    waiting = badges.settle_loose()
    if len(waiting) > _TUNING.many:
        badges.deadline = deadline
    badges.settle_crowded(waiting)
    for _ in range(_TUNING.rounds):
        if not badges.mend():
            break
    badges.remove_crossing()
    return badges.middles[: len(wanted.points)]


class _Badges:
    """The symbols are the last rows: badges that stand on their places for good."""

    def __init__(self, wanted: Wanted, size: float, region: Region, symbols: Points) -> None:
        self._size, self._region, self.deadline = size, region, np.inf
        self._slack, self._is_calm = wanted.measure_slack(size), wanted.is_calm
        self._batches = (_CALM_NEAR if wanted.is_calm else _NEAR, *_FAR)
        self._points = self._homes = np.concatenate([wanted.points, symbols])
        self._halves = np.concatenate([wanted.halves, np.full(len(symbols), (0.42 + 0.42j) * size)])
        self._padded = self._halves + (1 + 1j) * AIR * size / 2
        self._is_row = np.pad(wanted.is_row, (0, len(symbols)))
        self._earlier = np.concatenate([wanted.earlier, symbols])
        self._is_symbol = np.arange(len(self._points)) >= len(wanted.points)
        self._fixed = self._is_symbol.copy()
        self.middles = np.where(self._fixed, self._points, np.nan).astype(np.complex128)

    def drop(self, row: int, middle: complex) -> None:
        """Stand the badge where it was dropped, or as near as the frame and those dropped before allow."""
        middle = self._region.pull_inside(middle, self._halves[row] + (1 + 1j), self._points[row])
        for batch in self._batches:
            tried = self._keep_free(row, np.asarray(middle + batch * self._size, dtype=np.complex128))
            start, others = self._points[row : row + 1], self._mark_others(row)
            tried = tried[~cross(start, tried[:, None], self._points[others], self.middles[others]).any(axis=1)]
            if len(tried):
                self.middles[row], self._fixed[row] = tried[0], True
                return

    def settle_loose(self) -> Indices:
        """Stand the badges that need no more than a nudge, and return the rows of the others."""
        points, homes, padded = self._points, self._points.copy(), self._padded
        first, second = find_meeting_pairs(*[extents(points, 2 * padded)] * 2)
        first, second = (rows[points[first] != points[second]] for rows in (first, second))
        pitch = 1.02 * (padded[first] + padded[second])
        for _ in range(12):
            apart = homes[first] - homes[second]
            short = np.minimum(pitch.real - np.abs(apart.real), pitch.imag - np.abs(apart.imag)).clip(0)
            np.add.at(homes, first, 0.55 * short * np.exp(1j * np.angle(apart)) * ~self._is_symbol[first])
            shift = homes - points
            homes = points + shift * np.minimum(1, 0.99 * self._slack / np.maximum(np.abs(shift), 1e-9))
        self._homes = homes
        loose = np.bincount(find_meeting_pairs(*[extents(homes, padded)] * 2)[0], minlength=len(homes)) == 1
        loose &= self._region.holds(homes, self._halves, points, homes) & ~self._fixed
        for row in np.flatnonzero(self._fixed & ~self._is_symbol):
            loose &= ~overlap(homes - self.middles[row], padded + padded[row])
            loose &= ~pierces(points[row : row + 1], self.middles[row : row + 1], homes, self._halves)
        self.middles[loose] = homes[loose]
        return np.flatnonzero(~loose & ~self._fixed)

    def settle_crowded(self, rows: Indices) -> None:
        """Stand the badges where they were a moment ago or, if that leaves many without room, spread them anew."""
        for row in rows[self._is_row[rows]].tolist():
            self.move(row)
        rows = rows[~self._is_row[rows]]
        left = [row for row in rows.tolist() if not self._take(row, self._earlier[row])]
        if len(left) > max(_TUNING.few, len(rows) / 5):
            self.middles[rows] = np.nan
            left = [row for row, at in zip(rows.tolist(), self._spread(rows), strict=True) if not self._take(row, at)]
        for row in left:
            self.move(row)

    def _spread(self, rows: Indices) -> Points:
        """Return rough middles, or NaN.

        The map is squeezed across while they spread, so that wide badges are squares.
        """
        center, frame = complex(*self._region.frame.middle), self._region.frame
        unit = complex(2 * np.quantile(self._halves[rows].real, 0.8, method="higher"), self._size)
        points, standing = (
            _scale(each - center, 1 / unit.real + 1j / unit.imag)
            for each in (self._points[rows], self.middles[~np.isnan(self.middles)])
        )
        corner = complex(frame.width / unit.real, frame.height / unit.imag) / 2 - (0.55 + 0.55j)
        if len(rows) <= _TUNING.many:
            return center + _scale(spread(points, standing, corner), unit)
        is_dense = (np.abs(points[:, None] - points) < _TUNING.dense[0]).sum(axis=1) > _TUNING.dense[1]
        rough = np.full(len(rows), np.nan, np.complex128)
        rough[is_dense] = center + _scale(spread_on_lattice(points[is_dense], standing, corner), unit)
        return rough

    def _take(self, row: int, middle: complex) -> bool:
        if free := not np.isnan(middle) and len(self._keep_free(row, np.array([middle]))) > 0:
            self.middles[row] = middle
        return free

    def move(self, row: int) -> bool:
        """Give the badge its cheapest position, and say whether that is another. Late, it looks only nearby."""
        point, was, half = self._points[row], self.middles[row], self._halves[row]
        known = np.array([was, self._homes[row], self._earlier[row]])
        best, least = complex(np.nan), np.inf
        for batch in self._batches[: 2 if self._is_late() else None]:
            if least <= abs(batch[0]) + LEADER:
                break
            # A badge on a leader stands as much farther out as it is larger than a square one.
            beyond = _scale(np.exp(1j * np.angle(batch)) * (np.abs(batch) > 0.5), half - (0.5 + 0.5j) * self._size)
            tried = point + batch * self._size + beyond
            tried = self._keep_free(row, np.concatenate([known[~np.isnan(known)], tried]) if not batch[0] else tried)
            if len(tried):
                costs = price_positions(self._points, self.middles, self._halves, row, tried, self._size, self._slack)
                costs += _TUNING.staying * (tried == known[2])
                if costs.min() < least - 1e-6:
                    best, least = tried[costs.argmin()], costs.min()
        self.middles[row] = best
        return bool(best != was and not np.isnan(best))

    def mend(self) -> bool:
        """Try other positions for the badges on leaders or under them, and say whether any moved.

        One that stands where it stood a moment ago stays, unless it is in the way of one that does not.
        """
        if self._is_late():
            return False
        points, middles = self._points, self.middles
        led, fresh = is_led(points, middles, self._slack), ~(np.abs(middles - self._earlier) < 0.05)
        over, under = find_meeting_pairs(self._measure_leader_extents(), extents(middles, self._halves))
        hides = pierces(points[over], middles[over], middles[under], self._halves[under])
        hides &= led[over] & (fresh[over] | fresh[under]) & (over != under)
        moving = led & fresh
        moving[over[hides]] = moving[under[hides]] = True
        return sum(not self._is_late() and self.move(row) for row in np.flatnonzero(moving & ~self._fixed).tolist()) > 0

    def remove_crossing(self) -> None:
        """Take off the badges whose leaders still cross, unless another position cures that."""
        one, other = find_meeting_pairs(*[self._measure_leader_extents()] * 2)
        every = np.arange(len(self._points))
        for row in np.unique(one[self._cross(one, other) & ~self._fixed[one]])[::-1].tolist():
            if not self._is_late() and self._cross(every[[row]], every).any():
                self.move(row)
            if self._cross(every[[row]], every).any():
                self.middles[row] = np.nan

    def _cross(self, these: Indices, those: Indices) -> Mask:
        """Say for each pair of rows whether both have leaders, and those meet."""
        points, middles = self._points, self.middles
        led = is_led(points, middles, self._slack) | (self._is_row & ~np.isnan(middles))
        ends = np.where(self._is_row, middles, find_leader_ends(points, np.where(led, middles, points), self._size))
        return led[these] & led[those] & cross(points[these], ends[these], points[those], ends[those])

    def _measure_leader_extents(self) -> Floats:
        along = (self.middles - self._points) / 2
        return extents(self._points + along, np.abs(along.real) + 1j * np.abs(along.imag) + (0.1 + 0.1j))

    def _is_late(self) -> bool:
        return perf_counter() > self.deadline

    def _mark_others(self, row: int) -> Mask:
        others = ~np.isnan(self.middles)
        others[row] = False
        return others

    def _keep_free(self, row: int, tried: Points) -> Points:
        """Return the positions that are inside the region and clear of other badges, with no leader under a row."""
        points, middles, point = self._points, self.middles, self._points[row : row + 1]
        tried, others = tried[self._region.holds(tried, self._halves[row], point, tried)], self._mark_others(row)
        reach = np.abs(tried - point).max(initial=0) * (1 + 1j) + self._padded[row]
        near = others & overlap(middles - point, reach + self._padded)
        blocked = overlap(tried[:, None] - middles[near], self._padded[row] + self._padded[near]).any(axis=1)
        if (rows := near & self._is_row).any():
            under = pierces(point, tried[:, None], middles[rows], self._halves[rows]).any(axis=1)
            blocked |= under & is_led(point, tried, self._slack)
        if self._is_calm and not self._is_row[row]:
            blocked |= is_led(point, tried, self._slack) & overlap(
                tried - point, self._halves[row] + _STUB * self._size
            )
        if self._is_row[row]:
            foreign, ends = points != point, np.where(others, middles, points)
            blocked |= pierces(points[foreign], ends[foreign], tried[:, None], self._padded[row]).any(axis=1)
        free: Points = tried[~blocked]
        return free


def _scale(points: Points, factors: complex) -> Points:
    """Multiply x by the real factor, and y by the imaginary one."""
    return np.asarray(points.real * factors.real + 1j * points.imag * factors.imag, dtype=np.complex128)
