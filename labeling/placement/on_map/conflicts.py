"""Which seats cannot be taken together.

Two seats conflict if they belong to one place, if their boxes come nearer than the spacing, if a box comes near the
other's marker or leader, if their leaders cross, or if a leader runs through the other's marker. Two markers that
touch conflict too, unless both places are `close`: so wanted that they are labeled all the same.
"""

import numpy as np
from numpy.typing import NDArray

from labeling.model.settings import Settings
from labeling.placement.contact import Mask, Spots, cross, overlap, pierces
from labeling.placement.on_map.seats import Seats
from labeling.placement.stage import Indices

Edges = NDArray[np.int32]

MARKER = 0.6
"""Ems between the middles of two markers that can be told apart."""

_CLEAR = 0.5 + 0.27j  # ems from a box to the middle of another's marker, at spacing 0
_GRAZE = 0.2  # ems from a leader to the middle of another's marker, or to a box
_ROUNDING = 0.02  # pixels
_BLOCK = 192


class Rules:
    def __init__(self, settings: Settings, close: Indices, pins: Indices) -> None:
        self._em, self._close, self._pins = settings.font_size, close, pins
        self._pad = (settings.spacing / 2 + _ROUNDING) * (1 + 1j)
        self._rim = MARKER * self._em / 2
        self._clear = _CLEAR * self._em + min(settings.spacing / 2, self._em / 4) * (1 + 1j)

    def edges(self, seats: Seats, since: int = 0) -> Edges:
        """Each conflicting pair once, but for those of two seats before `since`.

        A sweep down the page compares only seats whose heights overlap.
        """
        if since:
            across = np.argwhere(self.between(seats[:since], seats[since:])) + np.array([0, since])
            return np.concatenate([across.astype(np.int32), self.edges(seats[since:]) + since])
        bounds = self._bounds(seats)
        extent = _extent(bounds, self._rim)
        order = np.argsort(extent[1], kind="stable").astype(np.int32)
        bounds, extent, seats = bounds[:, order], extent[:, order], seats[order.astype(np.intp)]
        found = [np.empty((2, 0), dtype=np.int32)]
        for start in range(0, len(seats), _BLOCK):
            block = slice(start, start + _BLOCK)
            rest = slice(start, int(np.searchsorted(extent[1], extent[3, block].max())))
            clash = _boxes_clash(bounds[:, block, None], bounds[:, rest])
            if seats.led[rest].any():
                near = _meet(extent[:, block, None], extent[:, rest]) & (seats.led[block, None] | seats.led[rest])
                rows, columns = np.nonzero(np.triu(near & ~clash, 1))
                clash[rows, columns] = self._leaders_clash(seats[rows + start], seats[columns + start])
            clash[:, :_BLOCK] = np.triu(clash[:, :_BLOCK], 1)
            found.append(order[np.array(np.divmod(np.flatnonzero(clash), clash.shape[1])) + start])
        return np.ascontiguousarray(np.concatenate(found, axis=1).T)

    def between(self, these: Seats, those: Seats) -> Mask:
        """A row for each of these, and a column for each of those."""
        ours, theirs = self._bounds(these)[:, :, None], self._bounds(those)
        clash = _boxes_clash(ours, theirs)
        near = _meet(_extent(ours, self._rim), _extent(theirs, self._rim)) & (these.led[:, None] | those.led)
        rows, columns = np.nonzero(near & ~clash)
        clash[rows, columns] = self._leaders_clash(these[rows], those[columns])
        return clash

    def over_markers(self, seats: Seats, points: Spots) -> Mask:
        """Whether each seat's box or leader comes too near each of these markers."""
        through = pierces(seats.point[:, None], seats.end[:, None], points, _GRAZE * self._em * (1 + 1j))
        return through | overlap(seats.middle[:, None] - points, seats.half[:, None] + self._clear)

    def _bounds(self, seats: Seats) -> NDArray[np.float32]:
        """Rows of coordinates: the padded box, the box that no marker may enter, the marker, the leader's end.

        Then the distance that the marker keeps from others, and the place. Single precision is twice as fast.
        """
        padded, kept = seats.half + self._pad, seats.half + self._clear
        corners = (seats.middle - padded, seats.middle + padded, seats.middle - kept, seats.middle + kept)
        rows = [part for spot in (*corners, seats.point, seats.end) for part in (spot.real, spot.imag)]
        apart = np.where(np.isin(seats.owner, self._close), 0, MARKER * self._em)
        return np.array([*rows, apart, seats.owner], dtype=np.float32)

    def _leaders_clash(self, first: Seats, second: Seats) -> Mask:
        """For pairs of seats, of which at least one has a leader."""
        graze = _GRAZE * self._em * (1 + 1j)
        clash, both = np.zeros(len(first), dtype=bool), first.led & second.led
        clash[both] = cross(first.point[both], first.end[both], second.point[both], second.end[both])
        # A leader cannot avoid a marker that touches its own, and pins must be labeled even so.
        excused = overlap(first.point - second.point, 2 * graze)
        excused |= np.isin(first.owner, self._pins) & np.isin(second.owner, self._pins)
        for one, other in ((first, second), (second, first)):
            through = pierces(one.point, one.end, other.point, graze) & ~excused
            clash |= one.led & (through | pierces(one.point, one.end, other.middle, other.half + graze / 2))
        return clash


def _boxes_clash(ours: NDArray[np.float32], theirs: NDArray[np.float32]) -> Mask:
    clash: Mask = _meet(ours, theirs) | (ours[13] == theirs[13])
    for box, (x, y) in ((ours[4:8], theirs[8:10]), (theirs[4:8], ours[8:10])):
        clash |= (box[0] < x) & (x < box[2]) & (box[1] < y) & (y < box[3])
    if ours[12].any() or theirs[12].any():
        across, down = ours[8] - theirs[8], ours[9] - theirs[9]
        clash |= across * across + down * down < np.maximum(ours[12] ** 2, theirs[12] ** 2)
    return clash


def _meet(ours: NDArray[np.float32], theirs: NDArray[np.float32]) -> Mask:
    meet: Mask = (ours[0] < theirs[2]) & (theirs[0] < ours[2]) & (ours[1] < theirs[3]) & (theirs[1] < ours[3])
    return meet


def _extent(bounds: NDArray[np.float32], rim: float) -> NDArray[np.float32]:
    """A box around all that a seat keeps others out of."""
    x, y = bounds[0:12:2], bounds[1:12:2]
    return np.array([x.min(axis=0) - rim, y.min(axis=0) - rim, x.max(axis=0) + rim, y.max(axis=0) + rim])
