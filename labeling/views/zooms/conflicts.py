"""Which labels of a web map would meet, at a given zoom or at any closer one.

A label keeps its size and its offset from its point. So on zooming in, one label moves away from another along the
straight line through their points, and they meet if that line enters the box of all offsets at which they overlap.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from labeling.model.ranking import Indices
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points, extents, pierces
from labeling.placement.on_map.conflicts import ConflictRules
from labeling.views.zooms.candidates import WORLD, Labels, list_offsets

_CLOSEST_ZOOM = 24  # the closest that MapLibre can show
_ROUNDING = 0.05  # pixels
_BATCH = 30_000  # comparisons; they stay in the processor's cache
_QUERY = 2_000  # labels whose neighbors are held at one time


class OpenLabels:
    """Labels that are still to be chosen at one zoom. They keep the same distances as those on a printed map.

    Attributes:
        is_free: For each label and position, whether it is clear of all that `keep_clear_of` was given.
        has_room: For each label, whether any of its positions is.
        ahead: The bare markers of these places at later zooms. Labels should try to stay off them.
    """

    def __init__(self, labels: Labels, settings: Settings, zoom: int) -> None:
        nobody = np.empty(0, np.intp)
        rules = ConflictRules(settings, nobody, nobody, roomy=False)
        self._spacing, self._clear, self._apart = rules.clearances.spacing, rules.clearances.clear, rules.apart
        # Pins may share a spot, so a pin's label may come as near to another's marker as to its own.
        self._clear_of_pin = (np.abs(list_offsets(settings)).min() - _ROUNDING) * (1 + 1j)
        self.labels, self.settings, self.zoom = labels, settings, zoom
        self.is_free, self.has_room = np.ones(labels.middle.shape, bool), np.ones(len(labels), bool)
        self.ahead: tuple[OpenLabels, ...] = ()
        ours = self._measure_extents(labels)
        self._tree = shapely.STRtree(shapely.box(*ours))
        self._west, self._east = ours[0].min(initial=np.inf), ours[2].max(initial=-np.inf)

    @property
    def scale(self) -> float:
        """The factor that turns the labels' points into ems at this zoom."""
        return float(2.0**self.zoom / self.settings.font_size)

    def take(self, rows: Indices) -> "OpenLabels":
        """Return the labels in these rows, with the positions that they have left."""
        part = OpenLabels(self.labels[rows], self.settings, self.zoom)
        part.is_free, part.has_room, part.ahead = self.is_free[rows], self.has_room[rows], self.ahead
        return part

    def keep_clear_of(self, standing: Labels, prominence_ratio: float = 0) -> None:
        """Give up each position that would ever meet one of these labels, if that is so many times as prominent."""
        for start in range(0, len(standing), _QUERY):
            part = standing[start : start + _QUERY]
            rows, others, offset = self.find_neighbors(part)
            binding = part.prominence[others] > prominence_ratio * self.labels.prominence[rows]
            for ours, _, clash in self._compare(part, rows[binding], others[binding], offset[binding]):
                position, pair = np.nonzero(clash[:, 0])
                self.is_free[ours[pair], position] = False
                self.has_room[ours] = self.is_free[ours].any(axis=1)

    def count_in_the_way(self, others: Labels) -> Indices:
        """Count for each position of each of the others the labels here whose first position it would ever meet."""
        counts = np.zeros(others.middle.shape, np.intp)
        for _, theirs, clash in self._compare(others, *self.find_neighbors(others)):
            position, pair = np.nonzero(clash[0])
            np.add.at(counts, (theirs[pair], position), 1)
        return counts

    def find_edges(self) -> Indices:
        """Return the pairs of free positions that exclude each other. Those are numbered from 0, row by row."""
        is_free, (one, other, offset) = self.is_free, self.find_neighbors(self.labels)
        numbers, (first, second) = np.cumsum(is_free).reshape(is_free.shape) - 1, np.triu_indices(len(is_free.T), 1)
        edges = [np.stack([numbers[:, first], numbers[:, second]], -1)[is_free[:, first] & is_free[:, second]]]
        once = one < other
        for rows, others, clash in self._compare(self.labels, one[once], other[once], offset[once]):
            ours, theirs, pair = np.nonzero(clash & is_free.T[:, None, rows] & is_free.T[:, others])
            edges.append(np.column_stack([numbers[rows[pair], ours], numbers[others[pair], theirs]]))
        return np.concatenate(edges)

    def find_neighbors(self, others: Labels) -> tuple[Indices, Indices, Points]:
        """Return the pairs that are near enough to meet: a row here, a row of the others, and the way to the latter.

        Two labels whose extents are apart now stay so, since each extent holds its own point.
        """
        scale, theirs = 2.0**self.zoom, self._measure_extents(others)
        # A web map repeats the world to the east and the west, so labels also meet across longitude 180.
        shifts = np.array([0, -WORLD, WORLD]) * scale
        copy, other = np.nonzero(
            (theirs[0] + shifts[:, None] < self._east) & (theirs[2] + shifts[:, None] > self._west)
        )
        asked, rows = self._tree.query(shapely.box(*theirs[:, other] + extents(shifts[copy] + 0j, 0j)))
        asked, rows = asked[self.has_room[rows]], rows[self.has_room[rows]]
        return rows, other[asked], (others.point[other[asked]] - self.labels.point[rows]) * scale + shifts[copy[asked]]

    def _measure_extents(self, labels: Labels) -> Floats:
        """Return the rows left, top, right and bottom of all that each label, in any position, keeps others from."""
        boxes = extents(labels.middle, labels.half[:, None] + self._spacing / 2)
        marker = max(self._clear.real, self._clear.imag, self._apart)
        around = np.concatenate([boxes[:2].min(axis=2, initial=-marker), boxes[2:].max(axis=2, initial=marker)])
        around += extents(labels.point * 2.0**self.zoom, 0j)
        return around

    def _compare(
        self, others: Labels, rows: Indices, other_rows: Indices, offset: Points
    ) -> Iterator[tuple[Indices, Indices, Mask]]:
        """Yield the pairs in batches, each with a table of the positions of the one that meet those of the other."""
        step = _BATCH // (self.labels.middle.shape[1] * others.middle.shape[1])
        for start in range(0, len(rows), step):
            batch = start + np.flatnonzero(self.has_room[rows[start : start + step]])
            ours, theirs = rows[batch], other_rows[batch]
            yield ours, theirs, self._tabulate(self.labels[ours], others[theirs], offset[batch])

    def _tabulate(self, one: Labels, other: Labels, offset: Points) -> Mask:
        """Tell for each position of the one label, each of the other, and each pair of labels, whether they ever meet.

        The pairs come last, since NumPy is quick only along a long last axis.
        """
        path = offset * 2.0 ** np.maximum(other.minzoom - self.zoom, 0), offset * 2.0 ** (_CLOSEST_ZOOM - self.zoom)
        middle, other_middle = one.middle.T.copy()[:, None], other.middle.T.copy()
        are_pinned = one.is_pinned & other.is_pinned
        markers_meet = (np.abs(path[0]) < self._apart) & ~are_pinned
        clear = np.where(are_pinned, self._clear_of_pin, self._clear)
        clash: Mask = (
            pierces(*path, middle - other_middle, one.half + other.half + self._spacing)
            | (pierces(*path, middle, one.half + clear) | markers_meet | (one.place == other.place))
            | pierces(*path, -other_middle, other.half + clear)
        )
        return clash
