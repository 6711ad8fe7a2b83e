"""KML, GPX and other XML. Links to other files are never followed.

GDAL refuses the bare ampersands and undeclared prefixes that real KML and GPX have, and can follow links.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from xml.etree import ElementTree as ET
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from labeling.errors import InputError
from labeling.model.places import WGS84
from labeling.reading.columns.vocabulary import match
from labeling.reading.coordinates.numerals import parse_coordinates
from labeling.reading.decoding import Decoded
from labeling.reading.editions import Edition
from labeling.reading.limits import MAX_NESTING
from labeling.reading.table import Table, to_columns

Record = tuple[dict[str, str], shapely.Geometry | None]

_FOLDER = "Folder"
_DEEPEST_WRAPPING, _DEEPEST_FIELD = 5, 4
_KEY_ATTRIBUTES = ("name", "nombre", "key")


def read_xml(decoded: Decoded, edition: Edition) -> Table:
    """Return the placemarks of KML, the waypoints of GPX, or the repeated elements of other XML as a table."""
    root = _parse(decoded.text)
    if root.tag in ("kml", "Document", "Folder"):
        shape_of = _read_kml_shape if edition.reads_whole_shapes else _read_first_kml_shape
        marks, category_keys = _list_placemarks(root, "", 0), [_FOLDER]
        records = [(fields | _read_balloon(mark, edition), shape_of(mark)) for fields, mark in marks]
    elif root.tag == "gpx":
        records, category_keys = list(_read_waypoints(root)), ["Category", "category", "type", "sym"]
    elif found := _find_records(root):
        return Table(to_columns(found), range(1, len(found) + 1), encoding=decoded.encoding, notes=decoded.notes)
    else:
        raise InputError(f"it is <{root.tag[:30]}>, not KML, GPX or OpenStreetMap XML; use the data file itself")
    links = sum(1 for _ in root.iter("NetworkLink"))
    if links and not records:
        raise InputError("it only links to other files, which are not fetched; export the places themselves")
    columns = to_columns([fields for fields, _ in records])
    varied = [key for key in category_keys if len(set(columns.get(key, ()))) > 1]
    roles = {"category": varied[0]} if varied else {}
    notes = (*decoded.notes, *(["Links to other files were not followed."] if links else []))
    geometry = np.array([shape for _, shape in records], dtype=object)
    rows, routes = range(1, len(records) + 1), _read_routes(root) if edition.draws_tracks else ()
    return Table(columns, rows, geometry, WGS84, decoded.encoding, roles=roles, notes=notes, routes=routes)


def _parse(text: str) -> Element:
    if "<!ENTITY" in text:
        raise InputError("it defines XML entities, which are not read; export it again without them")
    if re.match(r"\s*<(!doctype )?html", text, re.IGNORECASE):
        raise InputError("it is a web page, not a list of places; download the data file itself")
    text = f"<gpx>{text}</gpx>" if text.lstrip().startswith("<wpt ") else text  # Waypoints copied out of their file
    # Many writers leave ampersands bare, or use prefixes that they never declare. Namespaces tell nothing here.
    bare = re.sub(
        r"<!\[CDATA\[.*?(?:\]\]>|\Z)|(</?)[\w.-]++:|&(?!(?:amp|lt|gt|quot|apos|#x?\w++);)"
        r"|\s(?:xmlns|(?!xml:)[\w.-]++:[\w.-]++)\s*+=\s*+(?:\"[^\"<]*+\"|'[^'<]*+')(?=[^<>]{0,2000}+>)",
        _mend_markup,
        text,
        flags=re.DOTALL,
    )
    try:
        return ET.fromstring(bare.lstrip())
    except (ET.ParseError, UnicodeError) as error:
        raise InputError(f"it is cut short or is not valid XML ({error}); export it again") from None


def _mend_markup(found: re.Match[str]) -> str:
    if found[0] == "&":
        return "&amp;"
    return found[0] if found[0].startswith("<!") else found[1] or ""


def _list_placemarks(parent: Element, folder: str, depth: int) -> Iterator[tuple[dict[str, str], Element]]:
    if depth > MAX_NESTING:
        raise InputError(f"its folders are nested more than {MAX_NESTING} deep; flatten them")
    for child in parent:
        if child.tag == "Placemark":
            fields = {item.get("name", ""): item.findtext("value", "") for item in child.iter("Data")}
            fields |= {item.get("name", ""): item.text or "" for item in child.iter("SimpleData")}
            name = child.findtext("name") or fields.pop("name", "")
            yield {**fields, "name": name, _FOLDER: folder}, child
        elif child.tag in ("Folder", "Document"):
            yield from _list_placemarks(child, child.findtext("name") or folder, depth + 1)


def _read_balloon(placemark: Element, edition: Edition) -> dict[str, str]:
    text = placemark.findtext("description", "")
    return {"description": text} if edition.knows_dialects and "</tr>" in text.lower() else {}


def _read_kml_shape(placemark: Element) -> shapely.Geometry | None:
    """Return a placemark's point, where its author wants the label; or else all of its areas, or all of its lines."""
    if placemark.findtext(".//Point//coordinates"):
        return _read_first_kml_shape(placemark)
    areas = [area for part in placemark.iter("Polygon") if (area := _read_kml_polygon(part)) is not None]
    if areas:
        return areas[0] if len(areas) == 1 else shapely.multipolygons(areas)
    drawn = [_build_shape(_parse_corners(part.findtext("coordinates", ""))) for part in placemark.iter("LineString")]
    lines = [line for line in drawn if isinstance(line, shapely.LineString)]
    return shapely.multilinestrings(lines) if len(lines) > 1 else _read_first_kml_shape(placemark)


def _read_kml_polygon(polygon: Element) -> shapely.Geometry | None:
    def rings(boundary: str) -> list[shapely.Geometry]:
        texts = polygon.iterfind(f"{boundary}//coordinates")
        shapes = (_build_shape(_parse_corners(each.text or ""), closed=True) for each in texts)
        return [shape.exterior for shape in shapes if isinstance(shape, shapely.Polygon)]

    outlines = rings("outerBoundaryIs")
    return shapely.Polygon(outlines[0], rings("innerBoundaryIs")) if outlines else None


def _read_first_kml_shape(placemark: Element) -> shapely.Geometry | None:
    for kind in ("Point", "Polygon", "LineString", "LinearRing"):
        if text := placemark.findtext(f".//{kind}//coordinates"):
            return _build_shape(_parse_corners(text), closed=kind in ("Polygon", "LinearRing"))
    return _build_shape([(item.text or "").split()[:2] for item in placemark.iter("coord")])


def _parse_corners(text: str) -> list[list[str]]:
    return [corner.split(",")[:2] for corner in ",".join(map(str.strip, text.split(","))).split()]


def _read_waypoints(root: Element) -> Iterator[Record]:
    for item in root:
        if item.tag in ("wpt", "rte", "trk"):
            fields = {part.tag: part.text or "" for part in item if not len(part)}
            extensions = (part for group in item.findall("extensions") for part in group.iter() if not len(part))
            spots = [spot for spot in item.iter() if spot.tag in ("wpt", "rtept", "trkpt")]
            shape = _build_shape([[spot.get("lon", ""), spot.get("lat", "")] for spot in spots])
            yield {part.tag: part.text or "" for part in extensions} | fields, shape


def _read_routes(root: Element) -> tuple[shapely.Geometry, ...]:
    """Return every unbroken line in KML or GPX, without the points that are unreadable or off the Earth."""
    runs = [_parse_corners(line.findtext("coordinates", "")) for line in root.iter("LineString")]
    runs += [[(spot.text or "").split()[:2] for spot in track.iter("coord")] for track in root.iter("Track")]
    for run, tag in (("trkseg", "trkpt"), ("rte", "rtept")):
        runs += [[[spot.get("lon", ""), spot.get("lat", "")] for spot in each.iter(tag)] for each in root.iter(run)]
    lines = (
        parse_coordinates([value for spot in run if len(spot) == 2 for value in spot]).reshape(-1, 2) for run in runs
    )
    sound = (line[(np.abs(line) <= (180, 90)).all(axis=1) & line.any(axis=1)] for line in lines)
    return tuple(shapely.linestrings(line) for line in sound if len(line) > 1)


def _build_shape(points: list[list[str]], *, closed: bool = False) -> shapely.Geometry | None:
    try:
        values = np.array(points, dtype=float).reshape(len(points), 2)
        if len(values) < 2:
            return shapely.points(values[0])
        return shapely.polygons(values) if closed and len(values) > 3 else shapely.linestrings(values)
    except (ValueError, IndexError, shapely.errors.ShapelyError):
        return None


def _find_records(root: Element) -> list[dict[str, str]]:
    """Return the fields of the outermost elements that repeat and say where they are, or else none."""
    parents = [root]
    for _ in range(_DEEPEST_WRAPPING):
        alike = defaultdict(list)
        for child in (child for parent in parents for child in parent):
            alike[child.tag].append(child)
        for elements in sorted(alike.values(), key=len, reverse=True):
            if len(elements) > 1 and any(map(_is_one_place, elements[:20])):
                return [_read_record(element) for element in elements]
        parents = [child for elements in alike.values() for child in elements]
    return []


def _read_record(element: Element) -> dict[str, str]:
    """Return the fields of one element. Of a field that repeats, the first counts."""
    record: dict[str, str] = {}
    for key, value in _list_fields(element, "", 0):
        record.setdefault(key, value)
    return record


def _is_one_place(element: Element) -> bool:
    """Say whether an element says just once where it is, unlike a heading over several places."""
    keys = [key for key, _ in _list_fields(element, "", 0)]
    placing = [key for key in keys if any(match(key.rpartition(".")[2], role) for role in ("lon", "x", "position"))]
    return bool(placing) and len(set(placing)) == len(placing)


def _list_fields(element: Element, prefix: str, depth: int) -> list[tuple[str, str]]:
    fields = [(prefix + key, value) for key, value in element.attrib.items()]
    for child in element if depth < _DEEPEST_FIELD else ():
        # As in <field name="title">Old Mill</field>.
        key = prefix + next((child.attrib[key] for key in _KEY_ATTRIBUTES if key in child.attrib), child.tag)
        if text := (child.text or "").strip():
            fields.append((key, text))
        else:
            fields += _list_fields(child, f"{prefix}{child.tag}.", depth + 1)
    return fields
