"""Which seats cannot be taken together. `contact.clashes` has the rules; this gives them their distances."""

import numpy as np
from numpy.typing import NDArray

from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points, meeting, overlap, pierces
from labeling.placement.contact.clashes import Figure, Margins, boxes_clash, leaders_clash
from labeling.placement.on_map.seats import Seats
from labeling.placement.setup import Indices

Edges = NDArray[np.int32]

# In ems: with no spacing, with the usual one or more, and on a roomy map.
_CLEAR = (0.42 + 0.2j, 0.65 + 0.42j, 0.8 + 0.5j)  # from a box to the middle of another's marker
_APART = (0.35, 0.6, 0.6)  # between the middles of two markers
_GRAZE = (0.2, 0.2, 0.28)  # from a leader to the middle of another's marker
_BETWEEN = (0.0, 0.2, 0.65)  # added to the spacing between boxes side by side, which could be read as one name
_USUAL_SPACING = 4  # pixels
_MOST_GRAZE = 5.6  # pixels; half of it fits between a leader's end and the labels in line with its own
_ROUNDING = 0.03  # pixels
_FEW = 2500  # seats; so few are not worth loading a compiler for


class Rules:
    def __init__(self, settings: Settings, close: Indices, pins: Indices, *, roomy: bool) -> None:
        """The markers of two `close` places may touch: they are so wanted that they are labeled all the same."""
        em, spacing, both = settings.font_size, settings.spacing, 1 + 1j
        self._close, self._pins = close, pins
        air = min(spacing / _USUAL_SPACING, 1)
        clear, apart, graze, between = (
            em * ((1 - air) * ems[0] + air * ems[1 + roomy]) for ems in (_CLEAR, _APART, _GRAZE, _BETWEEN)
        )
        self._apart = apart.real
        self._margins = Margins((spacing + _ROUNDING) * both + between, clear, min(graze.real, _MOST_GRAZE) * both)

    def edges(self, seats: Seats, *, since: int = 0, compiled: bool = False) -> Edges:
        """Each conflicting pair once, but for those of two seats before `since`."""
        if compiled or len(seats) - since > _FEW:
            from labeling.placement.contact.sweep import clashing_pairs  # Imported late to save start-up time.

            pairs = clashing_pairs(self._figures(seats), self._extents(seats), self._margins)
            return np.compress(pairs.max(axis=1) >= since, pairs, axis=0) if since else pairs
        extents = self._extents(seats)
        rows, columns = meeting(extents, extents[:, since:])
        pairs = np.array([rows, columns + since])[:, rows < columns + since]
        return np.compress(self._clash(seats, seats, *pairs), pairs.T, axis=0).astype(np.int32)

    def between(self, these: Seats, those: Seats) -> Mask:
        """A row for each of these, and a column for each of those."""
        rows, columns = meeting(self._extents(these), self._extents(those))
        clash = np.zeros((len(these), len(those)), dtype=bool)
        clash[rows, columns] = self._clash(these, those, rows, columns)
        return clash

    def over_markers(self, seats: Seats, points: Points) -> Mask:
        """Whether each seat's box or leader comes too near each of these markers."""
        through = pierces(seats.point[:, None], seats.end[:, None], points, self._margins.graze)
        return through | overlap(seats.middle[:, None] - points, seats.half[:, None] + self._margins.clear)

    def _clash(self, these: Seats, those: Seats, rows: Indices, columns: Indices) -> Mask:
        """For each of these pairs."""
        ours, theirs = self._figures(these), self._figures(those)
        # Most pairs are settled by their boxes alone, which spares fetching the rest of their figures.
        reach = these.half.take(rows) + those.half.take(columns) + self._margins.spacing
        clash = overlap(these.middle.take(rows) - those.middle.take(columns), reach)
        clash |= these.owner.take(rows) == those.owner.take(columns)
        for rule, applies in ((boxes_clash, True), (leaders_clash, these.led[rows] | those.led[columns])):
            unsure = np.flatnonzero(~clash & applies)
            clash[unsure] = rule(ours.at(rows[unsure]), theirs.at(columns[unsure]), self._margins)
        return np.asarray(clash, dtype=bool)

    def _figures(self, seats: Seats) -> Figure:
        apart, pinned = np.where(np.isin(seats.owner, self._close), 0.0, self._apart), np.isin(seats.owner, self._pins)
        return Figure(seats.owner, seats.point, seats.middle, seats.half, seats.end, apart, pinned)

    def _extents(self, seats: Seats) -> Floats:
        """The rows left, top, right and bottom. Two seats whose extents do not overlap do not conflict."""
        spacing, clear, graze = self._margins
        marker = max(clear.real, self._apart, graze.real) * (1 + 1j)
        box = seats.half + complex(max(spacing.real, graze.real), max(spacing.imag, graze.imag)) / 2
        low = np.array([seats.middle - box, seats.point - marker, seats.end - graze])
        high = np.array([seats.middle + box, seats.point + marker, seats.end + graze])
        return np.array([low.real.min(axis=0), low.imag.min(axis=0), high.real.max(axis=0), high.imag.max(axis=0)])
