"""The part of a map that labels, leaders, markers and insets leave to the ground's names."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.basemaps.shores import Shores
from labeling.choosing.result import Result
from labeling.drawing.dots import has_dot, map_of, points_on
from labeling.model.basemap import Geometries, Name
from labeling.model.label import Box, Point
from labeling.model.view import Floats
from labeling.page.panels import GUTTER, grow_box

_APART, _STREETS_APART = 1.6, 0.8  # ems between two names; those of streets are told apart by their lines
_OFF_LABELS = (-0.7, -0.2, 0.7, 0.2)  # ems
_OFF_MARKERS = {"focus": 1.5, "country": 1.5, "water": 5, "street": 1.2}  # ems, where there is room
_CROWD = 200  # dots; where there are fewer, each would be missed
_STEPS = 10  # points at which the way from a town to its name is tested for water


class FreeSpace:
    def __init__(self, layout: Result, inset: int | None, shores: Shores, taken: Sequence[Box]) -> None:
        problem = layout.problem
        frame, self._view = map_of(problem, inset)
        self._middle, self._shores = frame.middle, shores
        self._em = em = problem.settings.font_size
        self._frame = shapely.Polygon(frame.outline()).buffer(-em / 2)
        shapely.prepare(self._frame)
        boxes = [*taken, *(box for label in layout.labels for box in (label.box, label.badge) if box)]
        boxes += [grow_box(each.frame.box, GUTTER + em / 3) for each in problem.insets if inset is None]
        self._boxes = shapely.box(*(np.reshape(boxes, (-1, 4)) + np.multiply((-1, -1, 1, 1), em / 6)).T)
        paths = [label.path for label in layout.labels if len(label.path) > 1]
        self._markers = problem.points[[*layout.indices, *problem.symbolized]]
        # A name that stood next to a label would be read as its end, or as its second line.
        self._labels = [label.box for label in layout.labels if problem.traits.names_on_map]
        self._near_labels = shapely.STRtree(
            shapely.box(*(np.reshape(self._labels, (-1, 4)) + np.multiply(_OFF_LABELS, em)).T)
        )
        self._obstacles = [
            (shapely.STRtree(self._boxes), 0),
            (shapely.STRtree([shapely.LineString(path) for path in paths]), em / 6),
            (shapely.STRtree(shapely.points(self._markers)), 0.65 * em),
        ]
        dots = points_on(problem, inset)[has_dot(problem) & problem.inside]
        pixels = np.rint(dots[frame.contains(dots)]).astype(np.int32)
        self._dots = np.unique(pixels.view(np.int64)).view(np.int32).reshape(-1, 2)
        self._names: list[shapely.Polygon] = []

    def take(self, name: Name, candidates: Floats, half: Point, *, is_chief: bool) -> Floats | None:
        """The best free candidate for a name of that half width and half height. It is then no longer free.

        Dots give way where they are many, and to a chief town, or else no name could stand where the places are.
        """
        boxes = shapely.polygons(_list_corners(candidates, half))
        rows = self._free(boxes, _STREETS_APART if name.kind == "street" else _APART)
        if ems := _OFF_MARKERS.get(name.kind):  # Beside a marker, it would pass for that place's label.
            near = shapely.STRtree(shapely.points(self._markers)).query(boxes[rows], "dwithin", ems * self._em)[0]
            rows = np.delete(rows, near) if len(set(near)) < len(rows) else rows
        if name.kind == "district" and len(rows):  # It stands off the shore, and where it is no label's last line.
            rows = rows[~self._find_water(candidates[rows], half).any(axis=1)]
            rows = np.delete(rows, self._near_labels.query(boxes[rows], "dwithin", 0.8 * self._em)[0])
        apart = np.delete(rows, self._near_labels.query(boxes[rows], "intersects")[0])
        rows = rows if is_chief and not len(apart) else apart
        if not len(rows):
            return None
        hidden = self._dots_under(candidates[rows], half)
        order = np.argsort(rows + hidden, kind="stable")  # Each dot moves a candidate one down the list.
        rows = rows[order if is_chief or len(self._dots) > _CROWD else order[hidden[order] == 0]]
        if shapely.get_dimensions(name.geometry) != 1 and len(rows):
            rows = rows[self._on_its_ground(name, candidates[rows], half)]
        if not len(rows):
            return None
        self._names.append(boxes[rows[0]])
        best: Floats = candidates[rows[0]]
        return best

    def lie_on_water(self, candidates: Floats, half: Point) -> NDArray[np.bool_]:
        """Tell which candidates have water under all their corners."""
        return np.asarray(self._find_water(candidates, half).all(axis=1))

    def _find_water(self, candidates: Floats, half: Point) -> NDArray[np.bool_]:
        """Tell for each candidate which of its corners lie on water, with some room to spare above and below."""
        degrees = self._view.to_degrees(_list_corners(candidates, (half[0], 2 * half[1])).reshape(-1, 2), self._middle)
        return self._shores.is_water(degrees).reshape(-1, 4)

    def are_clear(self, lines: Floats) -> NDArray[np.bool_]:
        """Tell which lines, each given by its two ends, cross no label, leader, name or farther marker."""
        strings, is_clear = shapely.linestrings(lines), np.ones(len(lines), dtype=bool)
        for tree in (*(tree for tree, _ in self._obstacles[:2]), shapely.STRtree(self._names)):
            is_clear[tree.query(strings, "intersects")[0]] = False
        # It may start among markers, but must not seem to come from one that it passes.
        beyond = shapely.linestrings(np.stack([lines.mean(axis=1), lines[:, 1]], axis=1))
        is_clear[self._obstacles[2][0].query(beyond, "dwithin", 0.6 * self._em)[0]] = False
        return is_clear

    def shows(self, point: shapely.Point) -> bool:
        """Whether a reader can see this point, or a marker that stands for it."""
        is_covered = shapely.intersects([*self._boxes, *self._names], point).any() or self.is_under_label(point)
        return self._frame.contains(point) and not is_covered

    def is_under_label(self, point: shapely.Point) -> bool:
        return any(shapely.box(*box).buffer(self._em / 4).contains(point) for box in self._labels)

    def has_marker(self, point: shapely.Point) -> bool:
        return bool((np.hypot(*(self._markers - point.coords[0]).T) < 0.5 * self._em).any())

    def _free(self, boxes: Geometries, apart: float) -> NDArray[np.intp]:
        is_free = shapely.contains(self._frame, boxes)
        for tree, distance in (*self._obstacles, (shapely.STRtree(self._names), apart * self._em)):
            if len(rows := np.flatnonzero(is_free)):
                is_free[rows[tree.query(boxes[rows], "dwithin", distance)[0]]] = False
        return np.flatnonzero(is_free)

    def _dots_under(self, candidates: Floats, half: Point) -> NDArray[np.intp]:
        reach = np.add(half, 0.25 * self._em + 0.7)
        low, high = candidates[:, :2].min(axis=0) - reach.sum(), candidates[:, :2].max(axis=0) + reach.sum()
        dots = self._dots[((self._dots > low) & (self._dots < high)).all(axis=1)]
        x, y, angle = candidates.T[..., None]
        east, down, cos, sin = dots[:, 0] - x, dots[:, 1] - y, np.cos(angle), np.sin(angle)
        under = (np.abs(east * cos + down * sin) < reach[0]) & (np.abs(down * cos - east * sin) < reach[1])
        counts: NDArray[np.intp] = under.sum(axis=1)
        return counts

    def _on_its_ground(self, name: Name, candidates: Floats, half: Point) -> NDArray[np.intp]:
        """The candidates on land, or for a water's name on water, the best first."""
        middles, point = candidates[:, None, :2], name.geometry.centroid.coords[0]
        under = middles + np.outer((-0.7, 0, 0.7), (half[0], 0))
        way = point + np.linspace(0, 1, _STEPS)[:, None] * (middles - point)
        degrees = self._view.to_degrees(np.hstack([under, way]).reshape(-1, 2), self._middle)
        fits = self._shores.is_water(degrees).reshape(len(candidates), -1) == (name.kind == "water")
        under, way = fits[:, :3], fits[:, 3:]
        # Beyond a river or a strait, it would name the other side.
        is_here = (np.diff(way).sum(axis=1) < 2) | (name.kind not in ("town", "district"))
        # A port's name may stand off its coast, and that of a narrow land or water may reach over its shores.
        is_fair = under[:, 1] | (name.kind == "town")
        return np.concatenate([np.flatnonzero(is_here & under.all(axis=1)), np.flatnonzero(is_here & is_fair)])


def _list_corners(candidates: Floats, half: Point) -> Floats:
    """Return the four corners of a name of that half width and half height, for each x, y and angle."""
    x, y, angle = candidates.T[..., None]
    along, across = np.array([(-1, 1, 1, -1), (-1, -1, 1, 1)]) * np.reshape(half, (2, 1))
    cos, sin = np.cos(angle), np.sin(angle)
    return np.stack([x + along * cos - across * sin, y + along * sin + across * cos], axis=-1)
