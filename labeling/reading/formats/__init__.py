"""Telling formats apart, by content first, and handing each to its reader."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath

from labeling.errors import InputError
from labeling.model.credits import OSM_CREDIT
from labeling.model.places import ReadOptions
from labeling.reading.decoding import Decoded, decode
from labeling.reading.editions import Edition
from labeling.reading.formats import archives, delimited, gis, json_files, spreadsheets, xml_files
from labeling.reading.formats.json_text import starts_as_json
from labeling.reading.osm.credit import is_credited
from labeling.reading.table import Layers, Table

SHAPEFILE_PARTS = (".shp", ".dbf", ".shx", ".prj", ".cpg")
TOWN_ENDING = ".osm-town.gz"
"""Of a town's download from OpenStreetMap, as a project's zip holds it."""

# In an archive, the likeliest to hold the places comes first. Anything else in it is ignored.
_SUFFIXES = (
    *(".gpkg", ".shp", ".geojson", ".fgb", ".parquet", ".geoparquet", ".kml", ".gpx", ".pbf", ".osm", ".xlsx", ".xls"),
    *(".ods", ".csv", ".tsv", ".json", ".jsonl", ".ndjson", ".kmz", ".zip", ".gz", ".txt"),
    *(".topojson", ".umap", ".jsonc"),
)
_OTHER_KINDS = {b"%PDF": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture", b"II*\0": "a picture"}
_MAX_PACKINGS = 2
# In UTF-16, zero bytes stand between the letters.
_TOPOLOGY = re.compile("|".join(r"\0*".join(word) for word in ('"topology"', '"arcs"')).encode(), re.IGNORECASE)


def list_main_files(files: Mapping[str, bytes]) -> list[str]:
    """Return the names that may hold places, the likeliest first."""
    known = [name for name in files if _suffix(name) in _SUFFIXES]
    known.sort(key=lambda name: (_SUFFIXES.index(_suffix(name)), not gis.holds_points(files[name]), name))
    # Of a GTFS feed's many tables, only this one holds places.
    return sorted(known, key=lambda name: PurePosixPath(name).name.lower() != "stops.txt")


def list_layers(files: Mapping[str, bytes], options: ReadOptions, packings: int = 0) -> Layers:
    """Return the tables in some files, each to be read when it is called."""
    layers = _list_layers_of_files(files, options, packings)
    return {name: partial(_read_with_credit, read) for name, read in layers.items()} if is_credited(files) else layers


def _read_with_credit(read: Callable[[], Table]) -> Table:
    table = read()
    return table if table.attribution else replace(table, attribution=OSM_CREDIT)


def _list_layers_of_files(files: Mapping[str, bytes], options: ReadOptions, packings: int) -> Layers:
    names = list_main_files(files) or (list(files) if len(files) == 1 else [])
    if len(names) == 1:
        return _list_layers_of_file(names[0], files, options, packings)
    layers: dict[str, Callable[[], Table]] = {}
    stems = [PurePosixPath(name).stem for name in names]
    for name, stem in zip(names, stems, strict=True):
        title = stem if stems.count(stem) == 1 else name
        try:
            inner = _list_layers_of_file(name, files, options, packings)
        except InputError as error:  # One bad file must not hide the others.
            inner = {"": partial(_fail, error)}
        layers |= {f"{title}/{layer}" if len(inner) > 1 else title: read for layer, read in inner.items()}
    return layers


def _fail(error: InputError) -> Table:
    raise error


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def _list_layers_of_file(name: str, files: Mapping[str, bytes], options: ReadOptions, packings: int) -> Layers:
    content = files[name]
    if not content.strip():
        raise InputError("it is empty; check that the export or download finished")
    if content.startswith((b"PK", b"\x1f\x8b")) and (unpacked := archives.unpack(name, content)) is not None:
        if "xl/workbook.xml" in unpacked or "xl/workbook.bin" in unpacked or "content.xml" in unpacked:
            return spreadsheets.list_sheets(content, options, unpacked)
        if packings == _MAX_PACKINGS:
            raise InputError("it holds archives inside archives; unpack it first")
        return list_layers(unpacked, options, packings + 1)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        return spreadsheets.list_sheets(content, options, {})
    if content.startswith(gis.SQLITE):
        return gis.list_geopackage_layers(content)
    if _suffix(name) in SHAPEFILE_PARTS:
        stem = name.rpartition(".")[0]
        parts = {_suffix(other): part for other, part in files.items() if other.rpartition(".")[0] == stem}
        return {"": partial(gis.read_shapefile, {s: parts[s] for s in SHAPEFILE_PARTS if s in parts}, options)}
    if _TOPOLOGY.search(content[:2000] + content[-2000:]) and starts_as_json(
        (text := _decode_text(content, options)).text
    ):
        return json_files.list_topojson_layers(text) or {"": partial(json_files.read_json, text, options)}
    return {"": partial(_read_table, name, content, options)}


def _read_table(name: str, content: bytes, options: ReadOptions) -> Table:
    if content.startswith(b"fgb\x03"):
        return gis.read_flatgeobuf(content)
    if content.startswith(b"PAR1"):
        from labeling.reading.formats.parquet import read_parquet  # Late, to save start-up time.

        return read_parquet(content, Edition(options.rules))
    if "<osm".encode("utf-16-le")[:-1] in content[:2000]:  # libosmium trusts a declaration, which is often stale.
        content = re.sub(r"\A\s*<\?xml[^>]*>", "", decode(content, options.encoding).text).encode(errors="replace")
    if b"OSMHeader" in content[:20] or re.search(rb"<osm[\s>]", content[:1000]):
        from labeling.reading.formats.extracts import read_extract  # Late, to save start-up time.

        return read_extract(content, Edition(options.rules))
    if kind := next((kind for mark, kind in _OTHER_KINDS.items() if content.startswith(mark)), None):
        raise InputError(f"it is {kind}, not a list of places; use CSV, xlsx, GeoJSON or another supported format")
    delimited.check_length(content)
    decoded = _decode_text(content, options)
    # Text copied from a chat or a README keeps its code fence.
    start = re.sub(r"\A\s*```\w*", "", decoded.text[:100_000]).lstrip()
    # A program's messages can precede the XML that it prints.
    if stray := re.match(r"(?:[^<\n]{0,200}\n){1,5}(?=<\?xml )", start):
        start, decoded = start[stray.end() :], decoded._replace(text=decoded.text[decoded.text.index("<?xml ") :])
    if start.startswith("<"):
        return xml_files.read_xml(decoded, Edition(options.rules))
    is_script = Edition(options.rules).knows_web_maps and _suffix(name) in (".js", ".mjs", ".ts")
    if is_script or starts_as_json(start) or _suffix(name) in (".json", ".geojson"):
        return json_files.read_json(decoded, options)
    return delimited.read_delimited(decoded, options)


def _decode_text(content: bytes, options: ReadOptions) -> Decoded:
    declared = re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", content)
    encoding = declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else None
    return decode(content, options.encoding or encoding)
