"""Where a name of the ground could stand, and which of those spots are free."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.shores import Shores
from labeling.choosing.result import Result
from labeling.drawing.dots import map_of, points_on
from labeling.model.basemap import Name
from labeling.model.label import Point
from labeling.model.view import Floats, View

_APART = 1.6  # ems between two names
_AROUND = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))
_FARTHER = (1.2, 1.8, 2.4, 3.0)  # ems from its point at which a chief town may still be named
_TRIES = 24  # free spots that are tested for lying in water


class Spot(NamedTuple):
    x: float
    y: float
    angle: float = 0
    """In radians, clockwise."""


class Room:
    """The part of the frame that is still free."""

    def __init__(self, layout: Result, shores: Shores, inset: int | None) -> None:
        self._shores = shores
        problem = layout.problem
        frame, self._view = map_of(problem, inset)
        self._middle = frame.middle
        self._em = em = problem.settings.font_size
        self._frame = shapely.Polygon(frame.outline()).buffer(-em / 3)
        for each in problem.insets if inset is None else ():
            self._frame -= shapely.box(*each.frame.box).buffer(em / 3)
        boxes = np.reshape([box for label in layout.labels for box in (label.box, label.badge) if box], (-1, 4))
        leaders = [shapely.LineString(label.path) for label in layout.labels if len(label.path) > 1]
        places = points_on(problem, inset)[problem.inside & (problem.codes >= 0) & problem.settings.dots]
        pixels = np.unique(np.rint(places).astype(np.int32).view(np.int64)).view(np.int32).reshape(-1, 2)
        self._taken = [
            (shapely.STRtree([*shapely.box(*boxes.T), *leaders]), em / 6),
            (shapely.STRtree(shapely.points(problem.points[layout.indices])), 0.75 * em),
            (shapely.STRtree(shapely.points(pixels)), 0.25 * em + 0.7),
        ]
        self._names: list[shapely.Polygon] = []

    def take(self, name: Name, spots: list[Spot], half: tuple[float, float]) -> Spot | None:
        """The first spot that is free for a name of that half width and half height."""
        x, y, angle = np.reshape(spots, (-1, 3, 1)).transpose(1, 0, 2)
        along, across = np.array([(-1, 1, 1, -1), (-1, -1, 1, 1)]) * np.reshape(half, (2, 1))
        cos, sin = np.cos(angle), np.sin(angle)
        boxes = shapely.polygons(np.stack([x + along * cos - across * sin, y + along * sin + across * cos], axis=-1))
        free = shapely.contains(self._frame, boxes)
        for tree, distance in (*self._taken, (shapely.STRtree(self._names), _APART * self._em)):
            free[tree.query(boxes, "dwithin", distance)[0]] = False
        rows = np.flatnonzero(free)[:_TRIES]
        if name.geometry.geom_type == "Point" and len(rows):
            along = np.reshape([spots[row][:2] for row in rows], (-1, 1, 2)) + np.outer((-0.7, 0, 0.7), (half[0], 0))
            degrees = self._view.to_degrees(along.reshape(-1, 2), self._middle)
            wet = self._shores.is_water(degrees).reshape(-1, 3)
            fits = wet == (name.kind == "water")
            # A port's name may stand off its coast, and that of a narrow land or water may reach over its shores.
            fallback = rows if name.kind == "town" else rows[fits[:, 1]]
            rows = np.concatenate([rows[fits.all(axis=1)], fallback])
        if not len(rows):
            return None
        self._names.append(boxes[rows[0]])
        return spots[int(rows[0])]

    def is_free(self, shape: shapely.Geometry) -> bool:
        clear = not any(len(tree.query(shape, "dwithin", distance)) for tree, distance in self._taken)
        return clear and self._frame.contains(shape) and not shapely.intersects(self._names, shape).any()

    def spots_for(self, name: Name, half: tuple[float, float], *, dotted: bool, chief: bool) -> Iterator[Spot]:
        """Where the middle of a name could stand, the best first."""
        if name.geometry.geom_type != "Point":
            yield from _spots_along(name, half, self._middle)
            return
        (x, y), em = name.geometry.coords[0], self._em
        if dotted:
            for gap in (0.35 * em, 0.8 * em):
                yield from (Spot(x + east * (half[0] + gap), y + down * (half[1] + gap)) for east, down in _AROUND[:4])
                yield from (Spot(x + dx * (half[0] + gap / 2), y + dy * (half[1] + gap / 2)) for dx, dy in _AROUND[4:])
        elif name.kind not in ("country", "water") or half[0] <= 3 * reach_of(name, self._view):
            reach = min(reach_of(name, self._view), 4 * em)
            yield Spot(x, y)
            for share in (0.25, 0.5, 0.75, 1):
                yield from (Spot(x + share * reach * dx, y + share * reach * dy) for dx, dy in np.array(_AROUND) * 0.8)
        # The places often crowd the very town that the map is about.
        for gap in _FARTHER if chief else ():
            for turn in np.linspace(0, math.tau, 24, endpoint=False).tolist():
                yield Spot(x + math.cos(turn) * (half[0] + gap * em), y + math.sin(turn) * (half[1] + gap * em))


def reach_of(name: Name, view: View) -> float:
    """How many pixels a name may stand from its point, and still be on what it names."""
    meters = {"town": 3.5 * math.sqrt(name.rank), "district": 300}.get(name.kind, name.rank / 5)
    return meters / view.meters_per_pixel


def _spots_along(name: Name, half: tuple[float, float], middle: Point) -> list[Spot]:
    """Stretches that are straight enough, the nearest to the middle of the map first. A river's name runs beside it."""
    spots = []
    beside = name.kind == "water"
    for line in shapely.get_parts(name.geometry):
        starts = np.arange(0, line.length - 2 * half[0], half[1] * 2)
        steps = shapely.line_interpolate_point(line, (starts[:, None] + np.linspace(0, 2 * half[0], 7)).ravel())
        points: Floats = shapely.get_coordinates(steps).reshape(-1, 7, 2)
        chords = points[:, -1] - points[:, 0]
        chords *= np.where(chords[:, :1] < 0, -1, 1)  # Text reads from the left.
        angles, middles = np.arctan2(chords[:, 1], chords[:, 0]), points.mean(axis=1)
        down = np.column_stack([-np.sin(angles), np.cos(angles)])
        stray = np.abs(((points - middles[:, None]) * down[:, None]).sum(axis=2)).max(axis=1, initial=0)
        straight = (stray < half[1] * (0.6 if beside else 0.3)) & (np.hypot(*chords.T) > 1.7 * half[0])
        for side in (-1, 1) if beside else (0,):
            moved = middles + down * side * (half[1] + stray[:, None] + 0.5)
            spots += list(map(Spot, *moved[straight].T.tolist(), angles[straight].tolist()))
    return sorted(spots, key=lambda spot: math.dist(spot[:2], middle))[:120]
