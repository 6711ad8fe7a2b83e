"""Records from OpenStreetMap elements: a whole extract with its basemap, or the result of a query."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from labeling.errors import InputError
from labeling.places import BBox, ReadOptions
from labeling.reading.osm.basemap import ATTRIBUTION, build_basemap, is_street
from labeling.reading.osm.categories import PLACE_KEYS, group, kind
from labeling.reading.osm.elements import Element, Track, is_area_relation, position
from labeling.reading.osm.importance import importance
from labeling.reading.records import Floats, Records, columns_of, numbered

_NOWHERE = (np.nan, np.nan)


def pbf_records(data: bytes, options: ReadOptions) -> Records:
    """The records of an .osm.pbf file."""
    from labeling.reading.osm.pbf import read_pbf

    with TemporaryDirectory() as folder:
        (path := Path(folder, "extract.osm.pbf")).write_bytes(data)
        return _records(*read_pbf(path), options)


def overpass_records(items: list[Any], options: ReadOptions) -> Records:
    """The records of Overpass JSON, whether it was asked for centers, geometry or member nodes."""
    try:
        return _records(_elements(items), None, options)
    except (TypeError, KeyError, AttributeError) as error:
        raise InputError("The OpenStreetMap elements are malformed; run the query again.") from error


def _spot(item: Any) -> tuple[float, float]:
    try:
        return float(item["lon"]), float(item["lat"])
    except (TypeError, ValueError, KeyError):
        return _NOWHERE


def _elements(items: list[Any]) -> list[Element]:
    nodes = {item.get("id"): _spot(item) for item in items if item.get("type") == "node"}

    def track(item: dict[str, Any]) -> Track:
        spots = list(map(_spot, item.get("geometry") or ())) or [nodes.get(n, _NOWHERE) for n in item.get("nodes", ())]
        return np.array(spots).reshape(-1, 2)

    ways = {item.get("id"): track(item) for item in items if item.get("type") == "way"}
    elements = []
    for item in items:
        tags = {key: str(value) for key, value in (item.get("tags") or {}).items()}
        point = _spot(item.get("center", item))
        if item.get("type") == "way":
            tracks, refs = [track(item)], item.get("nodes") or item.get("geometry") or ()
            closed = len(refs) > 3 and refs[0] == refs[-1]
        else:
            members = [member for member in item.get("members", ()) if member.get("type") == "way"]
            tracks = [track(m) if m.get("geometry") or m.get("ref") not in ways else ways[m["ref"]] for m in members]
            closed = is_area_relation(tags)
        name = f"{item.get('type', 'n')[:1]}{item.get('id', '')}"
        elements.append(
            Element(name, tags, None if np.isnan(point[0]) else point, [t for t in tracks if len(t)], closed)
        )
    return elements


def _records(elements: list[Element], bounds: BBox | None, options: ReadOptions) -> Records:
    rows = numbered(len(elements))
    is_extract = any(e.tracks and is_street(e.tags) for e in elements) and any(group(e.tags) for e in elements)
    if is_extract:
        wanted = [i for i, e in enumerate(elements) if "name" in e.tags or not e.tags.keys().isdisjoint(PLACE_KEYS)]
        rows, chosen = rows[wanted], [elements[index] for index in wanted]
    else:
        chosen = elements
    fields = [{**e.tags, "@id": e.id, "@importance": importance(e.tags)} for e in chosen]
    points = np.array([position(element) for element in chosen]).reshape(-1, 2)
    roles = {"id": "@id", "weight": "@importance"} | ({"name": "name"} if any("name" in f for f in fields) else {})
    if not is_extract:
        return Records(columns_of(fields), rows, points, roles=roles, attribution=ATTRIBUTION)

    groups = [group(element.tags) for element in chosen]
    for item, element, category in zip(fields, chosen, groups, strict=True):
        item.update({"@group": category, "@kind": kind(element.tags)})
    records = Records(columns_of(fields), rows, points, roles=roles | {"category": "@group"}, attribution=ATTRIBUTION)
    if options.category in (None, "", "@group"):
        reason = "a street, stop, office or other minor feature"
        note = "Streets, stops, offices and street furniture were left out; --category @kind keeps all that are named."
        records = replace(records, faults={i: reason for i, found in enumerate(groups) if not found}, notes=(note,))
    home = _covered(points[[found is not None for found in groups]], bounds)
    return replace(records, home=home, basemap=build_basemap(elements, home) if home else None)


def _covered(points: Floats, bounds: BBox | None) -> BBox | None:
    """The declared bounds if the places fill them, else the box that holds all but stray ones."""
    points = points[np.isfinite(points).all(axis=1)]
    if not len(points):
        return bounds
    low, high = np.percentile(points, [5, 95], axis=0)
    if bounds and (np.subtract(bounds[2:], bounds[:2]) <= 3 * (high - low)).all():
        return bounds
    reach = (high - low) / 4
    near = points[((points >= low - reach) & (points <= high + reach)).all(axis=1)]
    near = near if len(near) else points
    (west, south), (east, north) = (near.min(axis=0) - 1e-4).tolist(), (near.max(axis=0) + 1e-4).tolist()
    return west, south, east, north
