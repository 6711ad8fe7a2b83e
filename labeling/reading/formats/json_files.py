"""GeoJSON, Esri JSON, JSON records and JSON lines."""

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import shapely

from labeling.errors import InputError
from labeling.places import ReadOptions
from labeling.reading.formats.openstreetmap import overpass_records
from labeling.reading.formats.spreadsheet import grid_records
from labeling.reading.geometry import anchors
from labeling.reading.limits import MAX_NESTING, check_nesting
from labeling.reading.numbers import angle
from labeling.reading.records import Layers, Records, columns_of, numbered

_NOWHERE = (np.nan, np.nan)


def open_json(text: str, options: ReadOptions) -> Layers:
    """One layer for each list of records in the document."""
    document = _parse(text)
    if isinstance(document, dict):
        if document.get("type") == "Topology":
            raise InputError("TopoJSON cannot be read; export the places as GeoJSON.")
        elements = document.get("elements")
        if isinstance(elements, list) and any(isinstance(e, dict) and "tags" in e for e in elements):
            return {"": partial(overpass_records, elements, options)}
    layers = dict(_lists(document, "", 0))
    if not layers:
        raise InputError("The JSON holds no list of places; check that the export finished.")
    return layers if len(layers) > 1 else {"": next(iter(layers.values()))}


def _parse(text: str) -> Any:
    try:
        try:
            return json.loads(text.strip("\x1e\x1a\0"), strict=False)
        except json.JSONDecodeError as error:
            if error.msg == "Extra data" and not text[: error.pos].strip().count("\n"):
                return [_line(line) for line in text.split("\n") if line.strip()]
            # Strings are matched first so that what looks like a comment inside one is kept.
            mended = re.sub(r'("(?:[^"\\]|\\.)*+")|//[^\n]*|,(?=\s*[\]}])', lambda m: m[1] or "", text)
            return json.loads(mended, strict=False)
    except RecursionError:
        check_nesting(MAX_NESTING + 1)
    except ValueError as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"The JSON is cut short or broken{where}; mend it or export it again.") from error


def _line(line: str) -> Any:
    try:
        return json.loads(line.strip("\x1e"), strict=False)
    except ValueError:
        return None


def _lists(node: Any, path: str, depth: int, crs: str | None = None) -> Iterator[tuple[str, Any]]:
    check_nesting(depth)
    if isinstance(node, list) and any(isinstance(item, dict) for item in node):
        if all(isinstance(item, dict) and isinstance(item.get("features"), list) for item in node):
            node, crs = [feature for item in node for feature in item["features"]], _crs(node[0])
        yield path, partial(_records, node, crs)
    elif isinstance(node, list) and node and all(isinstance(item, list) for item in node):
        yield path, partial(grid_records, node)
    elif isinstance(node, dict) and node:
        values = list(node.values())
        if node.get("type") == "Feature":
            yield path, partial(_records, [node], _crs(node))
        elif len(node) > 1 and all(
            isinstance(v, dict) and v.keys() == values[0].keys() and _has_values(v) for v in values
        ):
            if all(key.isdigit() for key in values[0]):  # pandas writes a table column by column
                items = [{name: cells[row] for name, cells in node.items()} for row in values[0]]
            else:
                items = [{"key": key, **item} for key, item in node.items()]
            yield path, partial(_records, items, crs)
        else:
            for key, value in node.items():
                yield from _lists(value, f"{path}.{key}".lstrip("."), depth + 1, _crs(node) or crs)


def _has_values(item: dict[str, Any]) -> bool:
    return "features" not in item and any(not isinstance(value, list | dict) for value in item.values())


def _crs(node: dict[str, Any]) -> str | None:
    match node:
        case {"crs": {"properties": {"name": str(name)}}} | {"crs": str(name)}:
            return name
        case (
            {"crs": {"properties": {"code": code}}}
            | {"spatialReference": {"latestWkid": code}}
            | {"spatialReference": {"wkid": code}}
        ):
            return f"EPSG:{3857 if code == 102100 else code}"
    return None


def _records(items: list[Any], crs: str | None) -> Records:
    rows = numbered(len(items))
    faults = {index: "not a JSON object" for index, item in enumerate(items) if not isinstance(item, dict)}
    cells, points, shapes = [], [], 0
    for index, item in enumerate(items):
        fields = {} if index in faults else dict(item)
        point = _NOWHERE
        if isinstance(geometry := fields.get("geometry"), dict) and {"type", "x"} & set(geometry):
            point = _point(fields.pop("geometry"))
            shapes += geometry.get("type", "Point") not in ("Point", "MultiPoint")
        if fields.get("type") == "Feature":
            del fields["type"]
        points.append(point)
        cells.append(dict(_flat(fields, "", 0)))
    array = np.array(points, dtype=float)
    has_points = bool(np.isfinite(array).any())
    return Records(columns_of(cells), rows, array if has_points else None, 2 * shapes <= len(items), crs, faults)


def _point(geometry: dict[str, Any]) -> tuple[float, float]:
    match geometry:
        case {"type": "Point", "coordinates": [x, y, *_]} | {"x": x, "y": y}:
            x, y = (v if type(v) in (int, float) and abs(v) < 1e15 else angle(str(v)) for v in (x, y))
            return x, y
    try:
        x, y = anchors([shapely.geometry.shape(geometry)])[0]
    except (ValueError, TypeError, LookupError, AttributeError, shapely.errors.ShapelyError):
        return _NOWHERE
    return x, y


def _flat(fields: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, object]]:
    check_nesting(depth)
    for key, value in fields.items():
        if isinstance(value, dict) and not {"type", "coordinates"} <= set(value):
            is_wrapper = key in ("properties", "attributes", "tags", "fields")
            yield from _flat(value, prefix if is_wrapper else f"{prefix}{key}.", depth + 1)
        elif isinstance(value, list) and all(isinstance(item, str) for item in value):
            yield prefix + key, "; ".join(value)
        elif value is not None:
            yield prefix + key, json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value
