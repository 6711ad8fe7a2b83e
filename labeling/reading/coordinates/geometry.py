"""From any shape to one point on it."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.projections import Floats
from labeling.reading.table import Cells, Table

Shapes = NDArray[np.object_]

BROKEN = (
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    OverflowError,
    RecursionError,
    shapely.errors.ShapelyError,
)
"""What building a shape from damaged values can raise."""

_WKT = re.compile(
    r"\s*(?:SRID=\d+;)?\s*((?:MULTI)?(?:POINT|LINESTRING|POLYGON)\b.*|GEOMETRYCOLLECTION.*)", re.IGNORECASE | re.DOTALL
)
_WKB = re.compile(r"0[01][0-9a-fA-F]{40,}")
_MOST_COLLECTIONS = 100  # GEOS parses nested collections by recursion.


def build_shapes(build: Callable[[Any], shapely.Geometry], sources: Sequence[object]) -> Shapes:
    """Return a shape for each source, or None where it is damaged."""
    shapes = np.full(len(sources), None)
    for position, source in enumerate(sources):
        with suppress(*BROKEN):
            shape = build(source)
            shapes[position] = shape if isinstance(shape, shapely.Geometry) else None
    return shapes


def parse_shapes(cells: Cells) -> Shapes:
    """Return the shape in each cell of WKT, hexadecimal WKB or GeoJSON, and None for any other."""
    shapes = np.full(len(cells), None)
    wkt = [found[1] if (found := _WKT.match(cell)) else None for cell in cells]
    wkt = [text if text and text.upper().count("COLLECTION") < _MOST_COLLECTIONS else None for text in wkt]
    wkb = [cell if _WKB.fullmatch(cell) else None for cell in cells]
    json = [cell if cell.startswith("{") and cell.count("{") < _MOST_COLLECTIONS else None for cell in cells]
    for texts, parse in ((wkt, shapely.from_wkt), (wkb, shapely.from_wkb), (json, shapely.from_geojson)):
        if any(texts):
            parsed = parse(np.array(texts, dtype=object), on_invalid="ignore")
            shapes = np.where(shapely.is_missing(parsed), shapes, parsed)
    return shapes


def find_shape_column(table: Table, names: Iterable[str]) -> str | None:
    """Return the first of these columns that mostly holds shapes as text."""
    for name in names:
        sample = table.sample(name)[:30]
        if 2 * np.count_nonzero(~shapely.is_missing(parse_shapes(sample))) >= max(len(sample), 1):
            return name
    return None


def find_declared_crs(cells: Cells) -> str | None:
    """Return the system that PostGIS writes into its WKT and WKB."""
    codes = [int(found[1]) for cell in cells if (found := re.match(r"\s*SRID=(\d{1,6});", cell, re.IGNORECASE))]
    code = next((code for code in codes or shapely.get_srid(parse_shapes(cells)).tolist() if code > 0), None)
    return f"EPSG:{code}" if code else None


def find_points_on(shapes: Shapes) -> tuple[Floats, Floats]:
    """Return an area's centroid if that lies in it, a line's middle, and otherwise some point of the shape."""
    points = shapes.copy()
    for position in np.flatnonzero(shapely.get_type_id(points) > shapely.GeometryType.POINT):
        try:
            points[position] = find_point_on(points[position])
        except (shapely.errors.ShapelyError, NotImplementedError, ValueError):
            points[position] = None
    points[shapely.is_empty(points)] = None
    return shapely.get_x(points), shapely.get_y(points)


def find_point_on(shape: shapely.Geometry) -> shapely.Geometry:
    """Return the point that stands for one shape, as `find_points_on` describes it."""
    if shape.geom_type in ("LineString", "LinearRing", "MultiLineString"):
        return shape.interpolate(0.5, normalized=True)
    if shape.geom_type == "MultiPolygon":
        shape = max(shape.geoms, key=shapely.area)
    if shape.geom_type == "Polygon" and shape.is_valid and shape.contains(shape.centroid):
        return shape.centroid
    return shape.point_on_surface()
