"""The areas of a file's places, and the point at which each stands."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely.affinity import translate

from labeling.model.places import PLAIN, WGS84
from labeling.model.projections import Floats
from labeling.model.roominess import find_roomiest_point, is_roomy
from labeling.reading.coordinates.geometry import Shapes, find_point_on

_MOST_SEARCHES = 2000  # Each takes half a millisecond. In the smaller areas of a large file, any point will do.


class Located(NamedTuple):
    lon: Floats
    lat: Floats
    areas: Shapes
    """A valid polygon or multipolygon for each place, or None."""


def locate_on_shapes(shapes: Shapes, lon: Floats, lat: Floats, crs: str | None) -> Located:
    """Return the areas among the shapes, which are in `crs`, in degrees. A cramped point moves to a roomy part.

    A shape that crosses longitude 180 becomes one piece, whose longitudes run on past 180.
    """
    lon, lat, areas = lon.copy(), lat.copy(), np.full(len(shapes), None)
    drawn = np.flatnonzero(shapely.get_dimensions(shapes) > 0)
    shapes = _to_degrees(shapely.force_2d(shapes[drawn]), crs)
    west, _, east, _ = shapely.bounds(shapes).T
    on_earth = crs != PLAIN
    for at in np.flatnonzero(on_earth & (east - west > 180)):
        shapes[at] = _join_across_180(shapes[at])
        if not shapes[at].is_empty:
            point = find_point_on(shapes[at])
            lon[drawn[at]], lat[drawn[at]] = math.remainder(point.x, 360), point.y
    areas[drawn] = _keep_polygons(shapes)

    held = np.flatnonzero(~shapely.is_missing(areas))
    west, south, east, north = shapely.bounds(areas[held]).T
    near = lon[held] + on_earth * 360 * np.round(((west + east) / 2 - lon[held]) / 360)
    cramped = np.flatnonzero(~is_roomy(areas[held], near, lat[held]))
    cramped = cramped[np.lexsort((near[cramped], -shapely.area(areas[held[cramped]])))[:_MOST_SEARCHES]]
    for at, middle in zip(held[cramped], ((south + north) / 2)[cramped], strict=True):
        x, lat[at] = find_roomiest_point(areas[at], 1 / max(math.cos(math.radians(middle)), 0.1) if on_earth else 1)
        lon[at] = math.remainder(x, 360) if on_earth else x
    return Located(lon, lat, areas)


def _to_degrees(shapes: Shapes, crs: str | None) -> Shapes:
    """Return the shapes in degrees. One with a corner that is nowhere becomes None."""
    if len(shapes) and crs not in (None, PLAIN, WGS84):
        from pyproj import Transformer  # Late, to save start-up time.

        shapes = shapely.transform(
            shapes, Transformer.from_crs(crs, WGS84, always_xy=True).transform, interleaved=False
        )
    corners, owners = shapely.get_coordinates(shapes, return_index=True)
    shapes[owners[~(np.abs(corners) < (1e100 if crs == PLAIN else (540, 90.001))).all(axis=1)]] = None
    return shapes


def _keep_polygons(shapes: Shapes) -> Shapes:
    """Mend broken polygons, and leave out the lines and points of collections."""
    areas = shapes.copy()
    areas[shapely.get_dimensions(shapes) < 2] = None
    is_mixed = shapely.get_type_id(areas) == shapely.GeometryType.GEOMETRYCOLLECTION
    for at in np.flatnonzero(is_mixed | (~shapely.is_valid(areas) & ~shapely.is_missing(areas))):
        polygons = [part for part in _split_into_parts(areas[at]) if isinstance(part, shapely.Polygon)]
        areas[at] = shapely.make_valid(shapely.MultiPolygon(polygons), method="structure", keep_collapsed=False)
    areas[shapely.area(areas) == 0] = None
    return areas


def _split_into_parts(shape: shapely.Geometry) -> Shapes:
    parts = np.array([shape])
    while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts = shapely.get_parts(parts)
    filled: Shapes = parts[~shapely.is_empty(parts)]
    return filled


def _join_across_180(shape: shapely.Geometry) -> shapely.Geometry:
    """Let each edge go the short way round, and move all parts to the side of the largest."""
    simple = _split_into_parts(shape)
    parts = [
        shapely.transform(part, _unwrap)
        for part in simple[shapely.get_dimensions(simple) == shapely.get_dimensions(shape)]
    ]
    home = max(parts, key=lambda part: (part.area, part.length)).envelope.centroid.x
    parts = [translate(part, 360 * round((home - part.envelope.centroid.x) / 360)) for part in parts]
    if shapely.get_dimensions(shape) == 1:
        return shapely.MultiLineString([part.coords for part in parts])
    return shapely.union_all(shapely.make_valid(parts, method="structure", keep_collapsed=False))


def _unwrap(corners: Floats) -> Floats:
    """Let each edge go the short way. One from -180 to 180 still goes all round, as along the foot of Antarctica."""
    steps = np.diff(corners[:, 0], prepend=corners[0, 0])
    turns = np.where(np.abs(steps) < 359.999, np.round(steps / 360), 0).cumsum()
    closing = np.flatnonzero((corners == corners[0]).all(axis=1))[-1]
    return corners if turns[closing] else corners - np.outer(turns, (360, 0))
