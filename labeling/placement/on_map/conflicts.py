"""Which candidates cannot be taken together. `contact.clashes` has the rules; this gives them their distances."""

import numpy as np
from numpy.typing import NDArray

from labeling.model.ranking import among
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.placement.contact import Mask, overlap, pierces
from labeling.placement.contact.clashes import Clearances, Footprint
from labeling.placement.contact.sweep import find_clashes
from labeling.placement.on_map.candidates import Candidates, measure_bulge
from labeling.placement.on_map.tuning import GROWTH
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


class ConflictRules:
    """The distances that the labels of one map keep, and the search for the pairs that do not keep them."""

    def __init__(self, settings: Settings, close: Indices, pins: Indices, *, roomy: bool) -> None:
        """The markers of two `close` places may touch: they are so wanted that they are labeled all the same."""
        em, spacing, both = settings.font_size, settings.spacing, 1 + 1j
        self._close, self._pins = close, pins
        air = min(spacing / _USUAL_SPACING, 1)
        clear, apart, graze, between = (
            em * ((1 - air) * ems[0] + air * ems[1 + roomy]) for ems in (_CLEAR, _APART, _GRAZE, _BETWEEN)
        )
        if settings.has_calm_signs:
            between = air * em * _BETWEEN[2]
        clear, self.apart = clear + measure_bulge(settings) * both, apart.real + 2 * measure_bulge(settings)
        self.clearances = Clearances((spacing + _ROUNDING) * both + between, clear, min(graze.real, _MOST_GRAZE) * both)

    def find_edges(self, candidates: Candidates, new: int | None = None) -> Edges:
        """Return each conflicting pair once. With `new`, only the pairs that have one of the first `new` rows."""
        return self._find_clashes(candidates, len(candidates) if new is None else new, mutual=True)

    def tabulate_conflicts(self, these: Candidates, those: Candidates) -> Mask:
        """Return a table of conflicts, with a row for each of these candidates and a column for each of those."""
        clash = np.zeros((len(these), len(those)), dtype=bool)
        clash[tuple(self.find_conflicts(these, those))] = True
        return clash

    def count_in_the_way(self, new: Candidates, chosen: Candidates) -> Floats:
        """Count the chosen labels of other places that each new candidate meets. A marker counts as several."""
        rows, columns = self.find_conflicts(new, chosen)
        rows, columns = np.compress(new.owner[rows] != chosen.owner[columns], [rows, columns], axis=1)
        (_, clear, graze), marker = self.clearances, chosen.point[columns]
        on_marker = overlap(new.middle[rows] - marker, new.half[rows] + clear)
        on_marker |= pierces(new.point[rows], new.end[rows], marker, graze)
        return np.bincount(rows, 1 + GROWTH.marker_in_the_way * on_marker, len(new)).astype(float)

    def find_conflicts(self, these: Candidates, those: Candidates) -> Indices:
        """Return the conflicts between two sets, as rows of these and rows of those. Those should be the fewer."""
        columns, rows = self._find_clashes(those + these, len(those), mutual=False).T
        return np.array([rows - len(those), columns], np.intp)

    def _find_clashes(self, candidates: Candidates, new: int, *, mutual: bool) -> Edges:
        return find_clashes(
            self._make_footprints(candidates), self._measure_extents(candidates), self.clearances, new, mutual=mutual
        )

    def _make_footprints(self, candidates: Candidates) -> Footprint:
        apart, pinned = (
            np.where(among(candidates.owner, self._close), 0.0, self.apart),
            among(candidates.owner, self._pins),
        )
        return Footprint(
            candidates.owner, candidates.point, candidates.middle, candidates.half, candidates.end, apart, pinned
        )

    def _measure_extents(self, candidates: Candidates) -> Floats:
        """Return the rows left, top, right and bottom. Two candidates conflict only if these extents overlap."""
        spacing, clear, graze = self.clearances
        marker = max(clear.real, self.apart, graze.real) * (1 + 1j)
        box = candidates.half + complex(max(spacing.real, graze.real), max(spacing.imag, graze.imag)) / 2
        low = np.array([candidates.middle - box, candidates.point - marker, candidates.end - graze])
        high = np.array([candidates.middle + box, candidates.point + marker, candidates.end + graze])
        return np.array([low.real.min(axis=0), low.imag.min(axis=0), high.real.max(axis=0), high.imag.max(axis=0)])
