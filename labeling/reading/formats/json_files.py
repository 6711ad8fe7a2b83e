"""GeoJSON, Overpass JSON and lists of records, also one to a line."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from labeling.errors import InputError
from labeling.model.places import ReadOptions
from labeling.reading.decoding import Decoded
from labeling.reading.formats.grid import grid_table
from labeling.reading.formats.json_records import flat, records_in
from labeling.reading.limits import MAX_NESTING
from labeling.reading.osm.elements import position
from labeling.reading.osm.overpass import to_elements
from labeling.reading.table import Table, as_text, columns_of

_FEATURE_ID = "feature id"
_BROKEN = (ValueError, TypeError, KeyError, IndexError, AttributeError, OverflowError, shapely.errors.ShapelyError)


def json_table(decoded: Decoded, options: ReadOptions) -> Table:
    document = _parse(decoded.text)
    records = records_in(document)
    if records and all(isinstance(record, list) for record in records):
        table = grid_table([list(map(as_text, row)) for row in records], list(range(1, len(records) + 1)), options)
    else:
        records = [record if isinstance(record, dict) else {} for record in records]
        if any(
            "geometry" in record and ("properties" in record or record.get("type") == "Feature") for record in records
        ):
            table = _features(records, document)
        elif any(record.get("type") in ("node", "way", "relation") and "id" in record for record in records):
            table = _elements(records)
        else:
            table = Table(columns_of([flat(record) for record in records]), range(1, len(records) + 1))
            table = replace(table, crs=_esri_crs(document))
    return replace(table, encoding=decoded.encoding, notes=decoded.notes)


def _parse(text: str) -> Any:  # noqa: ANN401
    """One document, or a list of those that follow each other."""
    text = re.sub(r"\A\s*```\w*", "", text).rstrip().removesuffix("```").replace("\x1e", " ")
    decoder, space, documents, at = json.JSONDecoder(strict=False), re.compile(r"\s*"), [], 0
    try:
        while (gap := space.match(text, at)) and gap.end() < len(text):
            document, at = decoder.raw_decode(text, gap.end())
            documents.append(document)
    except RecursionError:
        raise InputError(
            f"it is nested more than {MAX_NESTING} levels deep; export the places as a flat list"
        ) from None
    except json.JSONDecodeError as error:
        cause = f"it is cut short or is not valid JSON (line {error.lineno}: {error.msg.removesuffix(' at')})"
        raise InputError(f"{cause}; mend that line, or export it again") from None
    except ValueError:
        raise InputError("it holds a number with thousands of digits; export it again") from None
    return documents[0] if len(documents) == 1 else documents


def _features(features: list[dict[str, Any]], document: object) -> Table:
    columns = columns_of([flat(feature.get("properties")) for feature in features])
    ids, count = [as_text(feature.get("id")) for feature in features], len(features)
    # GeoPandas and GDAL number the features as they write them, which says nothing about the places.
    roles = {}
    if any(ids) and not set(ids) <= set(map(str, range(count + 1))):
        columns[_FEATURE_ID], roles = ids, {"id": _FEATURE_ID}
    geometry = np.array([_shape(feature.get("geometry")) for feature in features], dtype=object)
    # Only a code is taken from the file: other forms of a coordinate system can name files or addresses.
    declared = json.dumps(document.get("crs")) if isinstance(document, dict) else ""
    code = re.search(r"(EPSG|ESRI)\D(?:[\d.]*[:/])?\D{0,30}?(\d{4,6})", declared, re.IGNORECASE)
    return Table(columns, range(1, count + 1), geometry, code and f"{code[1].upper()}:{code[2]}", roles=roles)


def _esri_crs(document: object) -> str | None:
    reference = document.get("spatialReference") if isinstance(document, dict) else None
    code = reference.get("latestWkid") or reference.get("wkid") if isinstance(reference, dict) else None
    return f"{'EPSG' if code < 32768 else 'ESRI'}:{code}" if isinstance(code, int) else None


def _shape(geometry: Any) -> shapely.Geometry | None:  # noqa: ANN401
    try:
        if geometry["type"].lower() == "point":
            return shapely.points(*(float(value) for value in geometry["coordinates"][:2]))
        return shapely.geometry.shape(geometry)
    except _BROKEN:
        return None


def _elements(records: list[dict[str, Any]]) -> Table:
    nodes = {
        as_text(record.get("id")): record for record in records if record.get("type") == "node" and "lon" in record
    }

    def point(record: dict[str, Any]) -> shapely.Geometry | None:
        try:
            if "nodes" in record and "geometry" not in record:  # The nodes came as elements of their own.
                record = {**record, "geometry": [nodes.get(as_text(node)) for node in record["nodes"]]}
            return shapely.points(position(to_elements([record])[0]))
        except _BROKEN:
            return None

    rows = [
        {"id": f"{str(each.get('type'))[0]}{each.get('id')}", **flat(each.get("tags"), "tags.")} for each in records
    ]
    geometry = np.array(list(map(point, records)), dtype=object)
    return Table(columns_of(rows), range(1, len(rows) + 1), geometry, roles={"id": "id"})
