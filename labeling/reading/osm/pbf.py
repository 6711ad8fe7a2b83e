"""Reads .osm.pbf and .osm files with libosmium, also in the looser form that JOSM and Overpass write."""

import re
from pathlib import Path

import numpy as np
import osmium

from labeling.errors import InputError
from labeling.model.places import BBox
from labeling.reading.osm.elements import Element, Track, is_area_relation
from labeling.reading.osm.opening import OsmInput, open_extract

DAMAGED = "it is cut short or is not OpenStreetMap data; download it again"
_WKB_HEADER_BYTES = 9
NEW_IDS = 2**50
"""An editor's new nodes have negative ids, whose positions libosmium does not keep. They are counted from here."""

_ELEMENT = re.compile(rb"<(node|way|relation)\b([^<>]*+)(?:(?<=/)>|>.*?(?:</\1>|\Z))", re.DOTALL)
_DELETED = re.compile(rb"""\saction=["']delete["']""")
_NEW_NODE = re.compile(rb"""(<(?:node|nd)\b[^<>]*?\s(?:id|ref)=["'])-(\d{1,14})\b""")


def read_pbf(source: Path | bytes) -> tuple[list[Element], BBox | None]:
    """Return the tagged elements of a file or its content, and the bounds that its header declares."""
    try:
        if isinstance(source, Path):
            return _read(open_extract(source))
        return _read(osmium.io.FileBuffer(source, "pbf" if is_pbf(source) else "osm"))
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        raise InputError(DAMAGED) from error


def is_pbf(content: bytes) -> bool:
    return b"OSMHeader" in content[:20]


def _read(file: OsmInput) -> tuple[list[Element], BBox | None]:
    relations = [
        (item.id, dict(item.tags), [member.ref for member in item.members if member.type == "w"])
        for item in osmium.FileProcessor(file, osmium.osm.RELATION)
        if isinstance(item, osmium.osm.Relation) and not item.deleted
    ]
    members = {ref for _, _, refs in relations for ref in refs}

    tagged_nodes = osmium.filter.EmptyTagFilter()
    tagged_nodes.enable_for(osmium.osm.NODE)
    items = osmium.FileProcessor(file, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    factory = osmium.geom.WKBFactory()
    elements, tracks = [], {}
    for item in items.with_filter(tagged_nodes):
        if isinstance(item, osmium.osm.Node):
            point = (item.lon, item.lat) if item.location.valid() else None
            elements.append(Element(f"n{_restore_id(item.id)}", dict(item.tags), point))
        elif isinstance(item, osmium.osm.Way) and len(item.nodes):
            track = read_track(item, factory)
            if item.id in members:
                tracks[item.id] = track
            if tags := dict(item.tags):
                elements.append(Element(f"w{item.id}", tags, None, [track], item.is_closed()))
    elements += [
        Element(f"r{number}", tags, None, [tracks[r] for r in refs if r in tracks], is_area_relation(tags))
        for number, tags, refs in relations
    ]

    return elements, read_bounds(items.header)


def read_bounds(header: osmium.io.Header) -> BBox | None:
    """Return the bounds that an extract's header declares, if it does."""
    box = header.box()
    return (box.bottom_left.lon, box.bottom_left.lat, box.top_right.lon, box.top_right.lat) if box.valid() else None


def read_track(way: osmium.osm.Way, factory: osmium.geom.WKBFactory) -> Track:
    """Return the positions of a way's nodes."""
    try:
        # Many times faster than visiting the nodes from Python, but it needs all of them.
        wkb = bytes.fromhex(factory.create_linestring(way))
        return np.frombuffer(wkb, "<f8", offset=_WKB_HEADER_BYTES).reshape(-1, 2)
    except (osmium.InvalidLocationError, RuntimeError):
        return np.array([(n.lon, n.lat) if n.location.valid() else (np.nan, np.nan) for n in way.nodes])


def tidy_xml(content: bytes) -> bytes:
    """Return the XML without the elements marked as deleted, and with the nodes before the ways that use them."""
    first_way = content.find(b"<way")
    untidy = 0 <= first_way < content.rfind(b"<node") or _DELETED.search(content) or _NEW_NODE.search(content)
    if not (untidy and content.rstrip().endswith(b"</osm>") and (found := list(_ELEMENT.finditer(content)))):
        return content
    kept = sorted((each for each in found if not _DELETED.search(each[2])), key=lambda each: each[1] != b"node")
    body = _NEW_NODE.sub(lambda new: b"%b%d" % (new[1], NEW_IDS + int(new[2])), b"\n".join(each[0] for each in kept))
    return content[: found[0].start()] + body + b"</osm>"


def _restore_id(number: int) -> int:
    """Return the id that the file gave a node, before `tidy_xml` renumbered it."""
    return NEW_IDS - number if number > NEW_IDS else number
