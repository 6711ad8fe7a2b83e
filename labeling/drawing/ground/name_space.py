"""The part of a map that labels, leaders, markers and insets leave to the ground's names."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.basemaps.shores import Shores
from labeling.basemaps.source import LAND
from labeling.choosing.result import Result
from labeling.drawing.dots import find_stacks, has_dot, points_on
from labeling.drawing.ground.name_candidates import list_corners
from labeling.drawing.ground.style import FOCUS
from labeling.model.basemap import Geometries, Name
from labeling.model.label import Box, Point
from labeling.model.ranking import among
from labeling.model.view import Floats
from labeling.page.overlays import overlays_on_page
from labeling.page.panels import GUTTER, grow_box
from labeling.page.terrain import find_terrain
from labeling.placement.contact import Points, as_box, as_complex
from labeling.placement.towns import HIDDEN, SIGN, Town, list_spots

_APART, _STREETS_APART = 1.6, 0.8  # ems between two names; those of streets are told apart by their lines
_OFF_LABELS = (-0.7, -0.2, 0.7, 0.2)  # ems
_OFF_MARKERS = {"country": 2, "water": 4, "street": 1.2}  # ems, where there is room
_ALONE = {"focus": 2.2, "country": 0.5, "landform": 1.0}  # ems from every label and marker; a map can do without these
_TOWNS_APART, _BY_LABEL = 0.5, 1.5  # ems between two towns, and a cost as those of `list_spots`
_CROWD = 200  # dots; where there are fewer, each would be missed
_STEPS = 10  # points at which the way from a town to its name is tested for water


class FreeSpace:
    def __init__(self, layout: Result, inset: int | None, shores: Shores, taken: Sequence[Box]) -> None:
        problem = layout.problem
        frame, self._view = problem.get_map(inset)
        self._middle, self._shores, self._problem, self._inset = frame.middle, shores, problem, inset
        self._terrain = find_terrain(problem.places, problem.settings, self._view, frame)
        self._em = em = problem.settings.font_size
        self._frame = shapely.Polygon(frame.outline()).buffer(-em / 2)
        shapely.prepare(self._frame)
        boxes = [*taken, *(box for label in layout.labels for box in (label.box, label.badge) if box)]
        boxes += [as_box(complex(*stack.point[0]), stack.size * (0.4 + 0.4j)) for stack in find_stacks(problem, inset)]
        boxes += [grow_box(each.frame.box, GUTTER + em / 3) for each in problem.insets if inset is None]
        self._boxes = shapely.box(*(np.reshape(boxes, (-1, 4)) + np.multiply((-1, -1, 1, 1), em / 6)).T)
        paths = [label.path for label in layout.labels if len(label.path) > 1]
        self._markers = problem.points[[*layout.indices, *problem.symbolized]]
        # A name that stood next to a label would be read as its end, or as its second line.
        labels = np.reshape([label.box for label in layout.labels if problem.traits.names_on_map], (-1, 4))
        self._near_labels = shapely.STRtree(shapely.box(*(labels + np.multiply(_OFF_LABELS, em)).T))
        self._obstacles = [
            (shapely.STRtree(self._boxes), 0),
            (shapely.STRtree([shapely.LineString(path) for path in paths]), em / 6),
            (shapely.STRtree(shapely.points(self._markers)), 0.65 * em),
        ]
        overlays = overlays_on_page(problem.places, problem.settings, self._view, frame)
        self._routes = shapely.STRtree([part for each in overlays for part in each.geometries if not part.area])
        dots = points_on(problem, inset)[has_dot(problem) & problem.inside]
        pixels = np.rint(dots[frame.contains(dots)]).astype(np.int32)
        self._dots = np.unique(pixels.view(np.int64)).view(np.int32).reshape(-1, 2)
        self._names: list[shapely.Polygon] = []

    def take_for_town(self, town: Town, dearest: float) -> tuple[complex, complex, complex] | None:
        """Return the best free sign, name's middle and leader's end, unless they cost more. They are then taken."""
        spots, half = list_spots(self._problem, self._inset, town, as_complex(self._markers)), town.half
        candidates = np.column_stack([spots.middle.real, spots.middle.imag, np.zeros(len(spots.cost))])
        boxes = shapely.polygons(list_corners(candidates, (half.real, half.imag)))
        ends = np.column_stack([spots.sign, spots.end])
        marks = shapely.buffer(shapely.linestrings(ends.real, ends.imag), SIGN * self._em, quad_segs=1)
        is_hidden = ~among(np.arange(len(marks)), self._free(marks, _TOWNS_APART, obstacles=2))
        rows = self._free(boxes, _TOWNS_APART)
        rows = rows[~(is_hidden[rows] & self._problem.traits.names_on_map)]
        rows = rows[(spots.sign[rows] == town.point) | ~self._is_water(spots.sign[rows])]
        if not len(rows):
            return None
        cost = (spots.cost + HIDDEN * is_hidden)[rows]
        cost[np.unique(self._routes.query(boxes[rows], "intersects")[0])] += _BY_LABEL
        cost[np.unique(self._near_labels.query(boxes[rows], "intersects")[0])] += _BY_LABEL
        if cost.min() > dearest:
            return None
        best = rows[cost.argmin()]
        self._names += [boxes[best], marks[best]]
        return complex(spots.sign[best]), complex(spots.middle[best]), complex(spots.end[best])

    def choose_halo(self, middle: complex, half: complex) -> str:
        """Return the color of the land under a name, or none at sea and beyond the focus, where a halo would glow."""
        ground = self._terrain.find_main_ground(as_box(middle, half)) if self._terrain else "land"
        return {"land": LAND, "focus": FOCUS.land}.get(ground, "")

    def take(self, name: Name, candidates: Floats, half: Point) -> Floats | None:
        """Return the best free candidate for a name of that half width and half height. It is then no longer free.

        Dots give way where they are many, or else no name could stand where the places are.
        """
        boxes = shapely.polygons(list_corners(candidates, half))
        air = _ALONE.get(name.kind, 0) * self._em
        rows = self._free(boxes, _STREETS_APART if name.kind == "street" else _APART)
        rows = np.delete(rows, self._routes.query(boxes[rows], "intersects")[0]) if name.kind != "street" else rows
        for tree, _ in self._obstacles if air else ():
            rows = np.delete(rows, tree.query(boxes[rows], "dwithin", air)[0])
        # A border would strike it through. On a map of the world, though, most countries are smaller than their names.
        if self._terrain and not (name.kind == "country" and isinstance(name.geometry, shapely.Point)):
            x, y, angle = candidates[rows].T[..., None]
            under = np.add.outer(np.linspace(-1, 1, 25) * half[0], np.linspace(-0.7j, 0.7j, 3) * half[1]).ravel()
            rows = rows[~self._terrain.find_any(self._terrain.border, x + 1j * y + np.exp(1j * angle) * under)]
        if ems := _OFF_MARKERS.get(name.kind):  # Beside a marker, it would pass for that place's label.
            near = shapely.STRtree(shapely.points(self._markers)).query(boxes[rows], "dwithin", ems * self._em)[0]
            rows = np.delete(rows, near) if len(set(near)) < len(rows) else rows
        if name.kind == "district" and len(rows):  # It stands off the shore, and where it is no label's last line.
            rows = rows[~self._find_water(candidates[rows], half).any(axis=1)]
            rows = np.delete(rows, self._near_labels.query(boxes[rows], "dwithin", 0.8 * self._em)[0])
        rows = np.delete(rows, self._near_labels.query(boxes[rows], "intersects")[0])
        if not len(rows):
            return None
        hidden = self._dots_under(candidates[rows], half)
        order = np.argsort(rows + 8 * hidden, kind="stable")  # Each dot moves a candidate down the list.
        may_hide = len(self._dots) > _CROWD and not (air or self._problem.settings.shows_distribution)
        rows = rows[order if may_hide else order[hidden[order] == 0]]
        if shapely.get_dimensions(name.geometry) != 1 and len(rows):
            rows = rows[self._on_its_ground(name, candidates[rows], half)]
        if not len(rows):
            return None
        self._names.append(boxes[rows[0]])
        return np.asarray(candidates[rows[0]])

    def lie_on_water(self, candidates: Floats, half: Point) -> NDArray[np.bool_]:
        """Tell which candidates have water under all their corners."""
        return np.asarray(self._find_water(candidates, half).all(axis=1))

    def _find_water(self, candidates: Floats, half: Point) -> NDArray[np.bool_]:
        """Tell for each candidate which of its corners lie on water, with some room to spare above and below."""
        degrees = self._view.to_degrees(list_corners(candidates, (half[0], 2 * half[1])).reshape(-1, 2), self._middle)
        return self._shores.is_water(degrees).reshape(-1, 4)

    def _free(self, boxes: Geometries, apart: float, obstacles: int = 3) -> NDArray[np.intp]:
        is_free = shapely.contains(self._frame, boxes)
        for tree, distance in (*self._obstacles[:obstacles], (shapely.STRtree(self._names), apart * self._em)):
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
        return np.asarray(under.sum(axis=1))

    def _on_its_ground(self, name: Name, candidates: Floats, half: Point) -> NDArray[np.intp]:
        """Return the candidates on land, or for a water's name on water, the best first."""
        middles, along = as_complex(candidates), np.exp(1j * candidates[:, 2:]) * half[0]
        under = self._is_water(middles[:, None] + along * [-0.8, 0, 0.8]) == (name.kind == "water")
        if name.kind == "district":
            under[self._lie_beyond_water(name.geometry.centroid.coords[0], middles)] = False
        is_fair = under[:, 1] & (name.kind != "water")  # The name of a narrow land may reach over its shores.
        return np.concatenate([np.flatnonzero(under.all(axis=1)), np.flatnonzero(is_fair)])

    def _lie_beyond_water(self, point: Point, spots: Points) -> NDArray[np.bool_]:
        """Tell which spots lie in or across a river from the point, where they would name the other side."""
        way = complex(*point) + np.linspace(0, 1, _STEPS) * (spots[:, None] - complex(*point))
        return np.asarray((self._is_water(way) != self._is_water(way[:, :1])).any(axis=1))

    def _is_water(self, points: Points) -> NDArray[np.bool_]:
        degrees = self._view.to_degrees(np.column_stack([points.real.ravel(), points.imag.ravel()]), self._middle)
        return self._shores.is_water(degrees).reshape(points.shape)
