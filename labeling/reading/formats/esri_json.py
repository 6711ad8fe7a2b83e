"""Esri JSON, as ArcGIS services answer: points, multipoints, paths, rings and envelopes."""

import re
from typing import Any

import numpy as np
import shapely

from labeling.reading.coordinates.geometry import build_shapes
from labeling.reading.formats.json_records import flatten_record
from labeling.reading.table import Table, as_text, to_columns

_WEB_MERCATOR = (102100, 102113, 900913)
_DEEPEST = 5
_OUTSIDE = re.compile(r"EXTENSION|FILE|GRIDS|GEOID|proj[ 4=-]|[/\\]", re.IGNORECASE)


def find_esri_features(records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Return the records, or the features in them if they are a web map's layers. None at all if this is other JSON."""
    if records and "featureSet" in records[0]:
        sets = (_find(record.get("featureSet"), "features") for record in records)
        records = [each for found in sets if isinstance(found, list) for each in found if isinstance(each, dict)]
    is_esri = any(isinstance(each.get("attributes"), dict) and _is_geometry(each.get("geometry")) for each in records)
    return records if is_esri else []


def read_esri_json(features: list[dict[str, Any]], document: object) -> Table:
    """Return Esri's features as a table, with names in place of coded values."""
    shapes: list[Any] = [feature.get("geometry") for feature in features]
    # A point's x and y stay columns too, which the user can name.
    points = [{key: shape[key] for key in "xy" if key in shape} if _is_geometry(shape) else None for shape in shapes]
    columns = to_columns(
        [flatten_record(feature | {"geometry": point}) for feature, point in zip(features, points, strict=True)]
    )
    for name, meanings in _read_domains(document).items():
        if name in columns:
            columns[name] = [meanings.get(cell, cell) for cell in columns[name]]
    crs = read_esri_system(_find(document, "spatialReference"))
    return Table(columns, range(1, len(features) + 1), build_shapes(_build_shape, shapes), crs)


def read_esri_system(reference: object) -> str | None:
    """Return the coordinate system that an Esri document declares, if it does."""
    if not isinstance(reference, dict):
        return None
    code = as_text(reference.get("latestWkid") or reference.get("wkid"))
    if re.fullmatch("[0-9]{1,6}", code):
        return "EPSG:3857" if int(code) in _WEB_MERCATOR else f"{'EPSG' if int(code) < 32768 else 'ESRI'}:{code}"
    # Other forms of a coordinate system can name files or addresses.
    text = as_text(reference.get("wkt"))
    return text if text.startswith(("PROJCS[", "GEOGCS[")) and not _OUTSIDE.search(text) else None


def _is_geometry(value: object) -> bool:
    return isinstance(value, dict) and bool(
        value.keys() & {"x", "points", "paths", "rings", "curvePaths", "curveRings", "xmin"}
    )


def _find(value: object, key: str, depth: int = 0) -> object:
    """Return the first value under this key, wherever the service has put it."""
    if isinstance(value, dict) and value.get(key):
        return value[key]
    inner = list(value.values()) if isinstance(value, dict) else value[:20] if isinstance(value, list) else []
    return next((found for each in inner if depth <= _DEEPEST and (found := _find(each, key, depth + 1))), None)


def _read_domains(document: object) -> dict[str, dict[str, str]]:
    """Return what the codes stand for, for each field of codes."""
    fields = _find(document, "fields")
    return {
        f"attributes.{field.get('name')}": {
            as_text(value.get("code")): as_text(value.get("name")) for value in values if isinstance(value, dict)
        }
        for field in (fields if isinstance(fields, list) else [])
        if isinstance(field, dict) and isinstance(values := _find(field, "codedValues"), list)
    }


def _build_shape(geometry: dict[str, Any]) -> shapely.Geometry:
    if "x" in geometry:
        return shapely.points(float(geometry["x"]), float(geometry["y"]))
    if "xmin" in geometry:
        return shapely.box(*(float(geometry[key]) for key in ("xmin", "ymin", "xmax", "ymax")))
    if "points" in geometry:
        return shapely.multipoints(_read_corners(geometry["points"]))
    if paths := geometry.get("paths") or geometry.get("curvePaths"):
        return shapely.multilinestrings([shapely.linestrings(_read_corners(path)) for path in paths])
    # A ring inside another is a hole. Not every writer turns its rings the way that should say so.
    rings = [shapely.polygons(_read_corners(ring)) for ring in geometry.get("rings") or geometry["curveRings"]]
    return shapely.make_valid(shapely.multipolygons(rings)) if len(rings) > 1 else rings[0]


def _read_corners(points: list[Any]) -> np.ndarray:
    """Return the corners of a path or a ring. A curve is taken straight to its end, which it names first."""
    ends = [next(iter(point.values()), [])[0] if isinstance(point, dict) else point for point in points]
    corners = np.array([end[:2] for end in ends], dtype=float).reshape(len(ends), 2)
    if not np.isfinite(corners).all():
        raise ValueError("a corner is missing")
    return corners
