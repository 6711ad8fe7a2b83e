"""Tells a file's format from its content, since endings are often wrong."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath

from labeling.errors import InputError
from labeling.places import ReadOptions
from labeling.reading import SUFFIXES
from labeling.reading.decoding import decode
from labeling.reading.formats import (
    archives,
    delimited,
    gdal,
    json_files,
    openstreetmap,
    shapefile,
    spreadsheet,
    tables,
    xml_files,
)
from labeling.reading.records import Layers, Progress, Records

_UNKNOWN = "The file is not in a format that can be read; save it as CSV, xlsx, GeoJSON or GeoPackage."


def open_files(files: Mapping[str, bytes], options: ReadOptions, progress: Progress, depth: int = 0) -> Layers:
    """The layers of all the files. One that cannot be opened matters only if none can."""
    layers: Layers = {}
    errors = []
    has_shapes = any(name.lower().endswith(".shp") for name in files)
    for name, data in sorted(files.items()):
        path = PurePosixPath(name)
        if path.suffix.lower() in shapefile.PARTS[1:] and has_shapes:
            continue
        try:
            if path.suffix.lower() in shapefile.PARTS:
                found: Layers = {"": partial(shapefile.read_shapefile, name, files, options.encoding)}
            else:
                found = _open(name, data, options, progress, depth)
        except InputError as error:
            errors.append(error)
            continue
        for layer, load in found.items():
            label = layer or (path.stem if len(files) > 1 else "")
            layers[f"{name}/{layer}".rstrip("/") if label in layers else label] = load
    if not layers:
        raise errors[0] if errors else InputError("The file holds no table or map layer; check what was packed.")
    return layers


def _open(name: str, data: bytes, options: ReadOptions, progress: Progress, depth: int) -> Layers:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")) or archives.is_compressed(data):
        if depth > 2:
            raise InputError("The file holds archives within archives; unpack it first.")
        if archives.is_compressed(data):
            return open_files({PurePosixPath(name).stem: archives.decompress(data)}, options, progress, depth + 1)
        if archives.is_workbook(data):
            return spreadsheet.open_workbook(data)
        return open_files(archives.unzip(data, (*SUFFIXES, ".xml")), options, progress, depth + 1)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return spreadsheet.open_workbook(data)
    if data.startswith(b"PAR1"):
        return {"": partial(tables.read_parquet, data)}
    if data.startswith(b"SQLite format 3\0"):
        return gdal.open_geopackage(data)
    if data.startswith(b"fgb\x03"):
        return {"": partial(gdal.read_flatgeobuf, data)}
    if data[4:15] == b"\n\tOSMHeader":
        return {"": partial(openstreetmap.pbf_records, data, options)}
    return _open_text(data, options, progress)


def _open_text(data: bytes, options: ReadOptions, progress: Progress) -> Layers:
    if data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8")):
        raise InputError(_UNKNOWN)
    head = data[:2000].replace(b"\0", b"")
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 25 and not (
        data.startswith((b"\xff\xfe", b"\xfe\xff")) or options.encoding
    ):
        raise InputError(_UNKNOWN)
    text, encoding, notes = decode(data, options.encoding or xml_files.declared_encoding(data))
    start = text[:10_000].lstrip(" \t\r\n\x1e")
    if not start:
        raise InputError("The file is empty; check that the export finished.")
    if re.match(r"<[?!]|<[\w:]+(\s+[\w:]+\s*=|>\s*<)", start):
        layers: Layers = {"": partial(xml_files.read_xml, text, options)}
    elif re.match(r'\{|\[\s*([\[{"\]\d]|$)', start):
        layers = json_files.open_json(text, options)
    else:
        layers = {"": partial(delimited.read_delimited, text, progress)}

    def load(name: str) -> Records:
        records = layers[name]()
        return replace(records, encoding=encoding, notes=(*notes, *records.notes))

    return {name: partial(load, name) for name in layers}
