"""Which labels of a web map would meet, at a given zoom or at any closer one.

A label keeps its size and its offset from its point. So on zooming in, one label moves away from another along the
straight line through their points, and they meet if that line enters the box of all offsets at which they overlap.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from labeling.model.ranking import Indices
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points, extents, pierces
from labeling.placement.on_map.conflicts import ConflictRules

WORLD = 512
"""The width of the world at zoom 0, in pixels."""
CLOSEST_ZOOM = 24
"""The closest that MapLibre can show."""
_BATCH = 40_000  # comparisons; they stay in the processor's cache


@dataclass(frozen=True)
class Labels:
    """Parallel arrays with a row for each place. Its label has one position or several, each a column of `middle`."""

    place: Indices
    point: Points
    """In pixels at zoom 0."""
    middle: Points
    """From the point to the middle of the box."""
    half: Points
    """Half the diagonal of the box."""
    is_pinned: Mask
    minzoom: Indices
    """The label is in nobody's way before this zoom."""

    def __len__(self) -> int:
        return len(self.place)

    def __getitem__(self, rows: Indices | Mask | slice) -> "Labels":
        return Labels(*(column[rows] for column in vars(self).values()))

    def __add__(self, other: "Labels") -> "Labels":
        return Labels(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))


class ZoomConflicts:
    """The search for labels that do not keep the distances of a printed map, from one zoom on."""

    def __init__(self, settings: Settings, zoom: int) -> None:
        nobody = np.empty(0, np.intp)
        rules = ConflictRules(settings, nobody, nobody, roomy=False)
        self._spacing, self._clear, self._apart = rules.clearances.spacing, rules.clearances.clear, rules.apart
        self._zoom = zoom

    def find_free(self, labels: Labels, standing: Labels) -> Mask:
        """Tell for each position of each label whether it is clear of the standing labels."""
        is_free = np.ones(labels.middle.shape, bool)
        rows, columns, _, _ = self._find_clashes(labels, standing, *self._find_neighbors(labels, standing))
        is_free[rows, columns] = False
        return is_free

    def find_edges(self, labels: Labels, is_free: Mask) -> Indices:
        """Return the pairs of free positions that exclude each other. Those are numbered from 0, row by row."""
        one, other, offset = self._find_neighbors(labels, labels)
        once = one < other
        clashes = self._find_clashes(labels, labels, one[once], other[once], offset[once], is_free)
        numbers = np.cumsum(is_free).reshape(is_free.shape) - 1
        first, second = np.triu_indices(is_free.shape[1], 1)
        alternatives = np.stack([numbers[:, first], numbers[:, second]], -1)[is_free[:, first] & is_free[:, second]]
        return np.concatenate([alternatives, np.column_stack([numbers[clashes[:2]], numbers[clashes[2:]]])])

    def _find_neighbors(self, these: Labels, those: Labels) -> tuple[Indices, Indices, Points]:
        """Return the rows of the pairs that are near enough to meet, and how far the second lies from the first.

        Labels that are clear of each other's extents now stay so, since each extent holds its own point.
        """
        scale, ours, theirs = 2.0**self._zoom, self._measure_extents(these), self._measure_extents(those)
        # A web map repeats the world to the east and the west, so labels also meet across longitude 180.
        shifts = np.array([0, -WORLD, WORLD])[:, None] * scale
        is_near = (theirs[0] + shifts < ours[2].max(initial=-np.inf)) & (
            theirs[2] + shifts > ours[0].min(initial=np.inf)
        )
        copy, row = np.nonzero(is_near)
        tree = shapely.STRtree(shapely.box(*theirs[:, row] + shifts[copy, 0] * [[1], [0], [1], [0]]))
        one, found = tree.query(shapely.box(*ours))
        return one, row[found], (those.point[row[found]] - these.point[one]) * scale + shifts[copy[found], 0]

    def _measure_extents(self, labels: Labels) -> Floats:
        """Return the rows left, top, right and bottom of all that each label, in any position, keeps others from."""
        boxes = extents(labels.middle, labels.half[:, None] + self._spacing / 2)
        marker = max(self._clear.real, self._clear.imag, self._apart)
        around = np.concatenate([boxes[:2].min(axis=2, initial=-marker), boxes[2:].max(axis=2, initial=marker)])
        around += extents(labels.point * 2.0**self._zoom, 0j)
        return around

    def _find_clashes(
        self, these: Labels, those: Labels, one: Indices, other: Indices, offset: Points, is_free: Mask | None = None
    ) -> tuple[Indices, Indices, Indices, Indices]:
        """Return the row and column of one of these, and of one of those, for each clash among these pairs."""
        found, step = [np.empty((4, 0), np.intp)], _BATCH // (these.middle.shape[1] * those.middle.shape[1])
        for start in range(0, len(one), step):
            ours, theirs = one[start : start + step], other[start : start + step]
            clash = self._tabulate(these[ours], those[theirs], offset[start : start + step, None, None])
            if is_free is not None:
                clash &= is_free[ours, :, None] & is_free[theirs, None, :]
            pair, column, other_column = np.nonzero(clash)
            found.append(np.array([ours[pair], column, theirs[pair], other_column]))
        rows, columns, other_rows, other_columns = np.concatenate(found, axis=1)
        return rows, columns, other_rows, other_columns

    def _tabulate(self, one: Labels, other: Labels, offset: Points) -> Mask:
        """Tell for each pair of labels, each position of the one and each of the other, whether they ever meet."""
        wait = np.maximum(other.minzoom - self._zoom, 0)[:, None, None]
        path = offset * 2.0**wait, offset * 2.0 ** (CLOSEST_ZOOM - self._zoom)
        middle, half = one.middle[:, :, None], one.half[:, None, None]
        other_middle, other_half = other.middle[:, None, :], other.half[:, None, None]
        markers_meet = (np.abs(path[0]) < self._apart) & ~(one.is_pinned & other.is_pinned)[:, None, None]
        clash: Mask = (
            pierces(*path, middle - other_middle, half + other_half + self._spacing)
            | (pierces(*path, middle, half + self._clear) | markers_meet)
            | pierces(*path, -other_middle, other_half + self._clear)
        )
        return clash
