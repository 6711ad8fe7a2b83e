"""Finding the records in a JSON document, however they are wrapped, grouped or turned into columns."""

import json
import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from labeling.errors import InputError
from labeling.reading.columns.vocabulary import header_score, match
from labeling.reading.limits import MAX_NESTING, TOO_DEEP

_DEEPEST_WRAPPING = 5


def find_json_records(document: Any, depth: int = 0) -> list[Any]:  # noqa: ANN401
    """Return the records in a JSON document, however they are wrapped or grouped."""
    if isinstance(document, list):
        return _ungroup(document) if any(isinstance(item, dict | list) for item in document) else []
    if not isinstance(document, dict) or depth > _DEEPEST_WRAPPING:
        return []
    for key in ("features", "elements"):
        if isinstance(document.get(key), list):
            return list(document[key])
    if document.get("type") == "Feature":
        return [document]
    if records := _read_columns(document):
        return records
    groups = {key: records for key, value in document.items() if (records := find_json_records(value, depth + 1))}
    main: list[Any] = max(groups.values(), key=lambda each: (_is_located(each[0]), len(each)), default=[])
    alike = {key: records for key, records in groups.items() if _are_alike(records[0], main[0])}
    if len(alike) > 1 and _is_located(main[0]) and not any(_is_located(document[key]) for key in alike):
        return [_add_fields({"group": key}, record) for key, records in alike.items() for record in records]
    if len(document) > max(len(main), 1) and all(map(_is_record, document.values())):
        return [{"key": key, **value} for key, value in document.items()]
    return main or ([document] if depth == 0 else [])


def nested_places(value: Any, heading: str = "", depth: int = 0) -> Iterator[dict[str, Any]]:  # noqa: ANN401
    """Yield the named places in lists at any depth, each with the nearest heading above it as its group."""
    for key, item in value.items() if isinstance(value, dict) else zip_longest((), value):
        is_named = key is None and _is_record(item) and _title(item)
        if is_named and any(_has_position([name]) and re.search(r"\d\.\d\d", str(item[name])) for name in item):
            yield {"group": heading} | item
        elif isinstance(item, dict | list) and depth < 2 * _DEEPEST_WRAPPING:
            yield from nested_places(item, _title(item) or (_is_record(item) and key) or heading, depth + 1)


def flatten_record(record: Any, prefix: str = "", depth: int = 0) -> dict[str, object]:  # noqa: ANN401
    """Return a record with its nested keys joined by dots.

    >>> label = {"type": "literal", "value": "z"}
    >>> flatten_record({"a": {"b": 1}, "kinds": [{"name": "x"}, {"name": "y"}], "label": label})
    {'a.b': 1, 'kinds.name': 'x', 'label': 'z'}
    """
    if depth > MAX_NESTING:
        raise InputError(TOO_DEEP)
    fields: dict[str, object] = {}
    for key, value in record.items() if isinstance(record, dict) else ():
        main = value[0] if isinstance(value, list) and value else value
        if not isinstance(main, dict):
            fields[prefix + key] = value
        elif "type" in main and "coordinates" in main:
            fields[prefix + key] = json.dumps(main)
        elif "type" in main and "value" in main:  # SPARQL wraps each value in its type.
            fields[prefix + key] = main["value"]
        else:
            fields |= flatten_record(main, f"{prefix}{key}.", depth + 1)
    return fields


def _read_columns(document: dict[str, Any]) -> list[Any]:
    """Return the records of a table in one of the forms that pandas and Socrata write."""
    header, rows = document.get("columns"), document.get("data")
    if isinstance(meta := document.get("meta"), dict) and isinstance(view := meta.get("view"), dict):
        header = view.get("columns")
        if isinstance(header, list) and all(map(_is_record, header)) and isinstance(rows, list):
            return [_read_socrata_record(header, row) for row in rows if isinstance(row, list)]
    if isinstance(header, list) and isinstance(rows, list) and all(isinstance(row, list) for row in rows):
        return [header, *rows]
    if header_score(list(document)) < 2:
        return []
    if all(isinstance(column, list) and not any(map(_is_record, column)) for column in document.values()):
        return [dict(zip(document, row, strict=True)) for row in zip_longest(*document.values())]
    first = next(iter(document.values()))
    if all(_is_record(column) and column.keys() == first.keys() for column in document.values()):
        return [] if _is_located(first) else [{name: document[name][row] for name in document} for row in first]
    return []


def _read_socrata_record(columns: list[dict[str, Any]], row: list[Any]) -> dict[str, Any]:
    """Return a record without Socrata's bookkeeping. A location is a list: address, latitude, longitude and more."""
    record = {}
    for column, cell in zip(columns, row, strict=False):
        if column.get("dataTypeName") == "location" and isinstance(cell, list):
            record[str(column.get("name"))] = dict(zip(("latitude", "longitude"), cell[1:], strict=False))
        elif column.get("dataTypeName") != "meta_data":
            record[str(column.get("name"))] = cell
    return record


def _ungroup(items: list[Any]) -> list[Any]:
    """Return the places under items that are only headings, each with its heading's name as its group."""
    if not _is_record(items[0]) or _has_position(items[0]):
        return items
    key = next((key for item in items[:20] if _is_record(item) for key in item if _lists_places(item[key])), None)
    if key is None:
        return items
    records = []
    for item in items:
        if _is_record(item) and isinstance(item.get(key), list):
            records += [
                _add_fields({"group": title} if (title := _title(item)) else {}, record) for record in item[key]
            ]
        else:
            records.append(item)
    return records


def _title(item: object) -> str:
    fields = item if isinstance(item, dict) else {}
    titles = (fields[name] for role in ("category", "name") for name in fields if match(name, role) > 2)
    return next((title for title in titles if isinstance(title, str) and title != "FeatureCollection"), "")


def _is_record(value: object) -> bool:
    return isinstance(value, dict)


def _lists_places(value: Any) -> bool:  # noqa: ANN401
    """Say whether a value is a list of named places, and not of the corners of an outline."""
    if not (isinstance(value, list) and value and _is_located(value[0])):
        return False
    return any(match(key, "name") for key in flatten_record(value[0]))


def _has_position(keys: Any) -> bool:  # noqa: ANN401
    return any(match(key, role) > 2 for key in keys for role in ("lon", "lat", "x", "position"))


def _is_located(record: object) -> bool:
    return _has_position(flatten_record(record)) and not (isinstance(record, dict) and "features" in record)


def _are_alike(first: object, second: object) -> bool:
    if not (isinstance(first, dict) and isinstance(second, dict)):
        return False
    return 2 * len(first.keys() & second.keys()) >= min(len(first), len(second)) > 0


def _add_fields(fields: dict[str, str], record: object) -> object:
    if not isinstance(record, dict):
        return record
    if isinstance(record.get("properties"), dict):
        return {**record, "properties": fields | record["properties"]}
    return fields | record
