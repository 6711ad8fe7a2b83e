"""Drawing a vector basemap: projected once, then cut and simplified for each view."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.drawing.scene import Group, Shape
from labeling.model.basemap import Basemap
from labeling.model.label import Box, Point
from labeling.model.view import Floats, View, project

Geometries = NDArray[np.object_]

LAND, WATER = "#f4f2ee", "#d3e3ee"


class _Pen(NamedTuple):
    color: str
    meters: float = 0
    """A line's true width, which is drawn between `thinnest` and `widest` pixels. Areas have none."""
    thinnest: float = 0
    widest: float = 0
    farthest: float = np.inf
    """The meters per pixel beyond which the layer is only clutter."""


_PENS = {
    "land": _Pen(LAND),
    "park": _Pen("#dcead3"),
    "water": _Pen(WATER),
    "stream": _Pen(WATER, 5, 0.7, 4, 60),
    "path": _Pen("#fcfbf9", 2, 0.5, 2.5, 4),
    "street": _Pen("#ffffff", 8, 0.7, 16, 40),
    "main_street": _Pen("#ffffff", 13, 1.4, 24),
    "building": _Pen("#e4e0d9", farthest=15),
    "rail": _Pen("#cfccc7", 1.2, 0.5, 1.5),
    "border": _Pen("#cfcac2", 1, 0.6, 1),
}
_TOLERANCE = 0.25  # pixels
_MAX_FEATURES = 6000  # a layer; the largest are kept


@lru_cache(maxsize=4)
def draw_basemap(basemap: Basemap, view: View, middle: Point, window: Box) -> tuple[Group, ...]:
    """The layers inside `window`, from the bottom up. `middle` is the middle of the frame."""
    groups = []
    for name, pen in _PENS.items():
        if name not in basemap.layers or view.meters_per_pixel > pen.farthest:
            continue
        geometries = _visible(*_projected(basemap, name, view.projection), view, middle, window)
        if pen.meters:
            lines = geometries[shapely.get_dimensions(geometries) == 1]
            width = min(max(pen.meters / view.meters_per_pixel, pen.thinnest), pen.widest)
            shape = Shape(_joined(lines, view, middle), stroke=pen.color, stroke_width=round(width, 2))
        else:
            rings = shapely.get_rings(shapely.orient_polygons(geometries))
            shape = Shape(_joined(rings, view, middle), fill=pen.color)
        if len(shape.points):
            groups.append(Group(name, (shape,)))
    return tuple(groups)


@lru_cache(maxsize=40)
def _projected(basemap: Basemap, name: str, projection: str) -> tuple[Geometries, Floats]:
    """A layer on the plane, with its bounds. In Mercator, the world is repeated to both sides."""
    geometries = dict[str, Geometries](basemap.layers.items())[name]
    if projection != "mercator":
        south, north = (0, 90) if projection == "north" else (-90, 0)
        geometries = shapely.segmentize(shapely.clip_by_rect(geometries, -181, south, 181, north), 1)
    geometries = shapely.transform(geometries, lambda xy: np.column_stack(project(xy[:, 0], xy[:, 1], projection)))
    if projection == "mercator" and len(geometries):
        west, _, east, _ = shapely.total_bounds(geometries)
        if max(-west, east) > 0.49:
            copies = [shapely.transform(geometries, np.array([turn, 0]).__add__) for turn in (-1, 1)]
            geometries = np.concatenate([geometries, *copies])
    return geometries, shapely.bounds(geometries)


def _visible(geometries: Geometries, bounds: Floats, view: View, middle: Point, window: Box) -> Geometries:
    corners = (np.reshape(window, (2, 2)) - middle) / view.scale + view.center
    if view.projection == "mercator":
        # Places are drawn once, the short way round, so land is too.
        corners[:, 0] = np.clip(corners[:, 0], view.center[0] - 0.5, view.center[0] + 0.5)
    pixels = (bounds[:, 2:] - bounds[:, :2]).max(axis=1) * view.scale
    meets = (bounds[:, :2] <= corners[1]).all(axis=1) & (bounds[:, 2:] >= corners[0]).all(axis=1)
    rows = np.flatnonzero(meets & (pixels > 1))
    rows = np.sort(rows[np.argsort(-pixels[rows], kind="stable")[:_MAX_FEATURES]])
    simple = shapely.simplify(geometries[rows], _TOLERANCE / view.scale, preserve_topology=False)
    crossing = ((bounds[rows, :2] < corners[0]) | (bounds[rows, 2:] > corners[1])).any(axis=1)
    simple[crossing] = _clipped(simple[crossing], corners)
    parts: Geometries = shapely.get_parts(simple)
    return parts


def _clipped(geometries: Geometries, corners: Floats) -> Geometries:
    try:
        clipped: Geometries = shapely.clip_by_rect(geometries, *corners.ravel())
    except shapely.errors.GEOSException:  # The fast clip gives up on some invalid rings.
        valid = shapely.make_valid(geometries, method="structure", keep_collapsed=False)
        clipped = shapely.intersection(valid, shapely.box(*corners.ravel()))
    return clipped


def _joined(lines: Geometries, view: View, middle: Point) -> Floats:
    """The lines' page points, with a row of NaN between two lines."""
    plane, line = shapely.get_coordinates(lines, return_index=True)
    points = ((plane - view.center) * view.scale + middle).round(2)
    joined: Floats = np.insert(points, np.flatnonzero(np.diff(line)) + 1, np.nan, axis=0)
    return joined
