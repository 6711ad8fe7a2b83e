"""KML, GPX and OpenStreetMap XML. Entities are refused and links are never followed."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import numpy as np
import shapely

from labeling.errors import InputError
from labeling.places import ReadOptions
from labeling.reading.formats.openstreetmap import overpass_records
from labeling.reading.geometry import anchors
from labeling.reading.limits import check_nesting
from labeling.reading.numbers import angle
from labeling.reading.records import Records, columns_of, numbered


def declared_encoding(data: bytes) -> str | None:
    """The code page that an XML declaration names. Claims of Unicode are checked against the bytes instead."""
    found = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", data, re.IGNORECASE)
    return found[1].decode() if found else None


def read_xml(text: str, options: ReadOptions) -> Records:
    """The records of whichever format the root element names."""
    found = re.search(r"<(?:\w+:)?(\w+)", text)
    kind = found[1] if found else ""
    if kind == "osm":
        return overpass_records(
            [_osm(e) for e in _parse(text) if e.tag in ("node", "way", "relation") and e.get("action") != "delete"],
            options,
        )
    if kind == "gpx":
        return _gpx(_parse(text))
    if kind in ("kml", "Document", "Folder"):
        return _kml(_parse(text))
    raise InputError("The file is a web page or XML other than KML, GPX or OSM; download the data file itself.")


def _parse(text: str) -> Element:
    builder, parser, depth = TreeBuilder(), expat.ParserCreate(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        check_nesting(depth)
        builder.start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse(*_: object) -> None:
        raise InputError("The XML declares entities, which are not read; export it again without them.")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, refuse
    # Hand-made files leave ampersands bare.
    text = re.sub(r"(?s)(<!\[CDATA\[.*?(?:\]\]>|$))|&(?!#?\w+;)", lambda m: m[1] or "&amp;", text.lstrip())
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise InputError(f"The XML is cut short or broken at line {error.lineno}; export it again.") from error
    return builder.close()


def _records(
    fields: list[dict[str, Any]], shapes: list[Any], categories: tuple[str, ...], notes: tuple[str, ...] = ()
) -> Records:
    columns = columns_of(fields)
    kinds = {name: len({item.get(name) for item in fields}) for name in categories}
    category = next((name for name in categories if kinds[name] > 1), None)
    roles = {"category": category} if category and "category" not in map(str.lower, columns) else {}
    return Records(columns, numbered(len(fields)), anchors(shapes), roles=roles, notes=notes)


def _kml(root: Element) -> Records:
    fields, shapes = [], []
    for folder, mark in _placemarks(root, None):
        item = {data.get("name", ""): data.findtext("value") for data in mark.iter("Data")}
        item |= {data.get("name", ""): data.text for data in mark.iter("SimpleData")}
        own = {"name": mark.findtext("name"), "description": mark.findtext("description"), "Folder": folder}
        fields.append(item | {key: value for key, value in own.items() if value})
        shapes.append(_kml_shape(mark))
    has_links = root.find(".//NetworkLink") is not None
    if has_links and not fields:
        raise InputError("The KML only links to another file, and links are not followed; export the data itself.")
    return _records(fields, shapes, ("Folder",), ("Network links in the KML were not followed.",) * has_links)


def _placemarks(parent: Element, folder: str | None) -> Iterator[tuple[str | None, Element]]:
    for child in parent:
        if child.tag == "Placemark":
            yield folder, child
        elif child.tag in ("Folder", "Document"):
            yield from _placemarks(child, child.findtext("name") or folder)


def _kml_shape(mark: Element) -> shapely.Geometry | None:
    for path, make in (
        ("Point", shapely.multipoints),
        ("outerBoundaryIs", shapely.polygons),
        ("LineString", shapely.linestrings),
    ):
        parts = []
        for node in mark.iterfind(f".//{path}//coordinates"):
            with suppress(ValueError, shapely.errors.ShapelyError):
                spots = np.array(
                    [spot.split(",")[:2] for spot in re.sub(r"\s*,\s*", ",", node.text or "").split()], float
                )
                parts += [make(spots)] if np.isfinite(spots).all() else []
        if parts:
            return max(parts, key=lambda part: (part.area, part.length))
    return None


def _gpx(root: Element) -> Records:
    fields, shapes = [], []
    for item in root:
        if item.tag not in ("wpt", "rte", "trk"):
            continue
        leaves = [*item.iterfind("extensions//*"), *item]
        fields.append(
            {leaf.tag.replace("Category", "category"): leaf.text for leaf in leaves if not len(leaf) and leaf.text}
        )
        spots = [
            (angle(node.get("lon", "")), angle(node.get("lat", ""))) for node in item.iter() if "lat" in node.attrib
        ]
        shapes.append(shapely.points(spots[len(spots) // 2]) if spots else None)
    return _records(fields, shapes, ("type", "sym"))


def _osm(node: Element) -> dict[str, Any]:
    """An element as Overpass writes it in JSON."""

    def spot(item: Element) -> dict[str, str | None]:
        return {"lon": item.get("lon"), "lat": item.get("lat")}

    center = node.find("center")
    return {
        "type": node.tag,
        "id": node.get("id"),
        **spot(node if center is None else center),
        "tags": {tag.get("k", ""): tag.get("v", "") for tag in node.iterfind("tag")},
        "nodes": [nd.get("ref") for nd in node.iterfind("nd")],
        "geometry": [spot(nd) for nd in node.iterfind("nd[@lat]")],
        "members": [{**m.attrib, "geometry": [spot(nd) for nd in m.iterfind("nd")]} for m in node.iterfind("member")],
    }
