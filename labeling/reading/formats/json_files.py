"""GeoJSON, uMap backups, Overpass JSON and lists of records, also one to a line."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import shapely

from labeling.errors import InputError
from labeling.model.credits import OSM_CREDIT
from labeling.model.places import ReadOptions
from labeling.reading.caveats import warn_if_cut_short
from labeling.reading.coordinates.geometry import build_shapes
from labeling.reading.decoding import Decoded
from labeling.reading.editions import LATEST, Edition
from labeling.reading.formats.esri_json import find_esri_features, read_esri_json, read_esri_system
from labeling.reading.formats.grid import read_grid
from labeling.reading.formats.json_records import find_json_records, flatten_record, nested_places
from labeling.reading.formats.json_text import parse_json
from labeling.reading.formats.scripts import data_in
from labeling.reading.formats.topojson import list_objects
from labeling.reading.osm.elements import find_position
from labeling.reading.osm.overpass import to_elements
from labeling.reading.table import Layers, Table, as_text, to_columns

_SCRIPT = re.compile(r"""(?m)^[^"\n]{0,200}?(?:=|export default\b)|\A[\s\[]*+\{\s*+['\w]""")
_FEATURE_ID = "feature id"
_GEOMETRIES = ("LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection")
_UMAP_LAYER = "uMap layer"
_UMAP_STYLES = ("_umap_", "_storage")


def read_json(decoded: Decoded, options: ReadOptions) -> Table:
    """Return the records in any dialect of JSON as a table."""
    try:
        document = parse_json(decoded.text)
    except InputError:
        if not _SCRIPT.search(decoded.text[:100_000]):  # JSON with a slip in it stays refused, with its line.
            raise
        document = data_in(decoded.text)
    table = _read_table(document, options)
    notes = (*warn_if_cut_short(document, len(table.rows)), *decoded.notes)
    return replace(table, encoding=decoded.encoding, notes=notes)


def list_topojson_layers(decoded: Decoded) -> Layers | None:
    """Return the layers of a TopoJSON file, or None if it is other JSON."""
    document = parse_json(decoded.text)
    if not (isinstance(document, dict) and as_text(document.get("type")).lower() == "topology"):
        return None

    def table(features: Callable[[], list[dict[str, Any]]]) -> Table:
        return replace(_read_features(features(), document), encoding=decoded.encoding, notes=decoded.notes)

    return {name: partial(table, features) for name, features in list_objects(document).items()}


def _read_table(document: Any, options: ReadOptions) -> Table:  # noqa: ANN401
    edition = Edition(options.rules)
    if isinstance(document, dict) and as_text(document.get("type")) in _GEOMETRIES:
        return _read_features([{"geometry": document}], document)
    if edition.knows_dialects and (layers := _list_umap_layers(document)):
        return _read_umap(layers)
    records = find_json_records(document)
    if edition.knows_web_maps and 0 < len(records) < 1000:  # So few may be only headings, or one of several groups.
        records = max(records, list(nested_places(document)), key=len)
    if records and all(isinstance(record, list) for record in records):
        if edition.opens_objects_in_rows and all(any(isinstance(cell, dict) for cell in row) for row in records):
            return _read_table(list(map(_name_cells, records)), options)
        return read_grid([list(map(as_text, row)) for row in records], list(range(1, len(records) + 1)), options)
    records = [record if isinstance(record, dict) else {} for record in records]
    if edition.knows_dialects and (features := find_esri_features(records)):
        return read_esri_json(features, document)
    if any("geometry" in record and ("properties" in record or record.get("type") == "Feature") for record in records):
        return _read_features(records, document, edition)
    if any(record.get("type") in ("node", "way", "relation") and "id" in record for record in records):
        return _read_elements(records)
    crs = read_esri_system(document.get("spatialReference")) if isinstance(document, dict) else None
    return Table(to_columns([flatten_record(record) for record in records]), range(1, len(records) + 1), crs=crs)


def _name_cells(row: list[Any]) -> dict[str, Any]:
    """Return a row as a record, in which the objects lend their keys and the other cells are numbered.

    >>> _name_cells([{"lat": 34.87, "lng": -111.8}, "Bell Rock"])
    {'lat': 34.87, 'lng': -111.8, 'column 2': 'Bell Rock'}
    """
    parts = (cell if isinstance(cell, dict) else {f"column {number}": cell} for number, cell in enumerate(row, 1))
    return {key: value for part in parts for key, value in part.items()}


def _list_umap_layers(document: object) -> list[dict[str, Any]]:
    if not (isinstance(document, dict) and as_text(document.get("type")).lower() == "umap"):
        return []
    layers, waiting = [], [document]
    while waiting:
        layer = waiting.pop()
        if isinstance(layer.get("features"), list):
            layers.append(layer)
        if isinstance(layer.get("layers"), list):
            waiting += [inner for inner in reversed(layer["layers"]) if isinstance(inner, dict)]
    return layers


def _read_umap(layers: list[dict[str, Any]]) -> Table:
    features, titles = [], []
    for number, layer in enumerate(layers, 1):
        # uMap's versions keep a layer's name in different places.
        names = (flatten_record(layer.get(key)).get("name") for key in ("_umap_options", "_storage", "properties"))
        titles += [as_text(next(filter(None, names), f"Layer {number}"))] * len(layer["features"])
        features += [feature if isinstance(feature, dict) else {} for feature in layer["features"]]
    table = _read_features(features, None)
    roles = {"category": _UMAP_LAYER} if len(set(titles)) > 1 else {}
    return replace(table, columns={**table.columns, _UMAP_LAYER: titles}, roles={**table.roles, **roles})


def _read_features(features: list[dict[str, Any]], document: object, edition: Edition = LATEST) -> Table:
    columns = to_columns([flatten_record(feature.get("properties")) for feature in features])
    if edition.knows_dialects:  # These say how uMap draws a feature: its "weight" is the width of a line.
        columns = {name: cells for name, cells in columns.items() if not name.startswith(_UMAP_STYLES)}
    ids, count = [as_text(feature.get("id")) for feature in features], len(features)
    # GeoPandas and GDAL number the features as they write them, which says nothing about the places.
    roles = {}
    if any(ids) and not set(ids) <= set(map(str, range(count + 1))):
        columns[_FEATURE_ID], roles = ids, {"id": _FEATURE_ID}
    geometry = build_shapes(_build_shape, [feature.get("geometry") for feature in features])
    # Only a code is taken from the file: other forms of a coordinate system can name files or addresses.
    declared = json.dumps(document.get("crs")) if isinstance(document, dict) else ""
    code = re.search(r"(EPSG|ESRI)\D(?:[\d.]*[:/])?\D{0,30}?(\d{4,6})", declared, re.IGNORECASE)
    return Table(columns, range(1, count + 1), geometry, code and f"{code[1].upper()}:{code[2]}", roles=roles)


def _build_shape(geometry: dict[str, Any]) -> shapely.Geometry:
    if geometry["type"].lower() == "point":
        return shapely.points(*(float(value) for value in geometry["coordinates"][:2]))
    return shapely.geometry.shape(geometry)


def _read_elements(records: list[dict[str, Any]]) -> Table:
    nodes = {
        as_text(record.get("id")): record for record in records if record.get("type") == "node" and "lon" in record
    }

    def point(record: dict[str, Any]) -> shapely.Geometry:
        if "nodes" in record and "geometry" not in record:  # The nodes came as elements of their own.
            record = {**record, "geometry": [nodes.get(as_text(node)) for node in record["nodes"]]}
        return shapely.points(find_position(to_elements([record])[0]))

    rows = [
        {"id": f"{str(each.get('type'))[:1]}{each.get('id')}", **flatten_record(each.get("tags"), "tags.")}
        for each in records
    ]
    geometry = build_shapes(point, records)
    return Table(to_columns(rows), range(1, len(rows) + 1), geometry, roles={"id": "id"}, attribution=OSM_CREDIT)
