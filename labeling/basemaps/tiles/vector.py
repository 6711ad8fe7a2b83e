"""Mapbox vector tiles as a basemap. GDAL decodes them, and schemas.py says what their features mean."""

import warnings
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyogrio
import pyogrio.raw
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from labeling.basemaps.tiles import schemas
from labeling.basemaps.tiles.grid import Cell, Pyramid, outline_cells
from labeling.basemaps.window import Window
from labeling.model.basemap import Basemap, Geometries, Layer, Name
from labeling.model.credits import merge_credits
from labeling.model.projections import EQUATOR, Floats, unproject

_MAX_TILES = 48
_MAX_UNPACKED = 20_000_000
_NO_TILE = "not a vector tile"
_NO_SIGN_OF_GROUND = {"area", "line", "border", "disputed", "province"}

# GDAL's remarks on odd tiles are no concern of the user's. Catching them call by call is not safe among threads.
warnings.filterwarnings("ignore", category=RuntimeWarning, module=r"pyogrio\.")


def list_vector_cells(pyramid: Pyramid, window: Window) -> list[Cell]:
    """List the tiles that cover the window. Vector tiles are made to be shown at about 512 pixels."""
    return pyramid.cover(window, window.zoom - 0.7, _MAX_TILES) or []


def unpack_tile(content: bytes) -> bytes:
    """Return the tile without its compression. Raises ValueError, with the end of a sentence."""
    if content.startswith((b"\x1f\x8b", b"\x78")):
        unpacker = zlib.decompressobj(zlib.MAX_WBITS | 32)
        try:
            content = unpacker.decompress(content, _MAX_UNPACKED)
        except zlib.error:
            raise ValueError(_NO_TILE) from None
        if not unpacker.eof:
            raise ValueError(_NO_TILE)
    at = 0
    while at < len(content):  # A tile is a row of layers, each a tag, a length in groups of seven bits, and its bytes.
        digits = next((count for count in range(1, 5) if content[at + count : at + count + 1] < b"\x80"), 0)
        length = sum((byte & 0x7F) << 7 * place for place, byte in enumerate(content[at + 1 : at + 1 + digits]))
        if content[at] != 0x1A or not digits or (at := at + 1 + digits + length) > len(content):
            raise ValueError(_NO_TILE)
    return content


def join_tiles(tiles: Mapping[Cell, bytes], attribution: str) -> Basemap:
    """Return one basemap of unpacked tiles. Those of no known schema are drawn as plain shapes, and hide nothing.

    Nor does an empty tile: whether it stands for land or for sea, only the offline ground can tell.
    """
    parts = [_decode(cell._replace(column=cell.x), content) for cell, content in tiles.items()]
    names = {name for part in parts for name in part.layers}
    layers = {name: np.concatenate([part.layers[name] for part in parts if name in part.layers]) for name in names}
    filled = [cell for cell, part in zip(tiles, parts, strict=True) if part.layers.keys() - _NO_SIGN_OF_GROUND]
    extent = outline_cells(filled) if filled else None
    attribution = merge_credits(attribution, *sorted({part.attribution for part in parts}, reverse=True))
    return Basemap(layers, attribution, tuple(name for part in parts for name in part.names), extent=extent)


@lru_cache(maxsize=96)
def _decode(cell: Cell, content: bytes) -> Basemap:
    shapes: dict[Layer, list[shapely.Geometry]] = defaultdict(list)
    names, credit = [], ""
    for source_layer, geometries, records in _read_layers(cell, content) if content else ():
        theme, credit = schemas.THEMES.get(source_layer, ""), credit or schemas.CREDITS.get(source_layer, "")
        dimensions = shapely.get_dimensions(geometries).tolist()
        for geometry, dimension, fields in zip(geometries, dimensions, records, strict=True):
            if dimension > 0 and not theme:
                shapes["area" if dimension == 2 else "line"].append(geometry)
            elif dimension > 0 and (layer := schemas.classify_shape(theme, dimension, fields)):
                shapes[layer].append(geometry)
            if (text := _get_first(fields, schemas.NAME_FIELDS)) and (
                meaning := schemas.classify_name(theme, dimension, fields)
            ):
                latin = _get_first(fields, schemas.LATIN_FIELDS)
                names += [Name(text, *meaning, part, latin) for part in shapely.get_parts(geometry)]
    return Basemap({layer: _join_pieces(found) for layer, found in shapes.items()}, credit, tuple(names))


def _join_pieces(shapes: list[shapely.Geometry]) -> Geometries:
    """Return the simple parts, with lines joined end to end. A tile can hold a road as thousands of tiny pieces."""
    parts: Geometries = shapely.get_parts(shapes)
    if (shapely.get_type_id(parts) == shapely.GeometryType.LINESTRING).all():
        distinct = list(dict(zip(shapely.to_wkb(parts).tolist(), parts, strict=True)).values())
        parts = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(distinct)))
    return parts


def _get_first(fields: schemas.Fields, keys: tuple[str, ...]) -> str:
    return next((str(fields[key]) for key in keys if key in fields), "")


def _read_layers(cell: Cell, content: bytes) -> Iterator[tuple[str, Geometries, list[dict[str, Any]]]]:
    """Yield each layer's name, its geometries in degrees, and their fields."""
    # Shapes keep the margin that they have around the tile, so that no seam shows.
    options = {"X": str(cell.x), "Y": str(cell.y), "Z": str(cell.z), "CLIP": "NO", "METADATA_FILE": ""}
    with TemporaryDirectory() as folder:
        (path := Path(folder, "tile.pbf")).write_bytes(content)
        source = f"MVT:{path}"  # The prefix keeps GDAL from taking the bytes for another format.
        try:
            found = [name for name, _ in pyogrio.list_layers(source)]
            for layer in (name for name in found if name not in schemas.UNUSED):
                meta, _, wkb, columns = pyogrio.raw.read(source, layer=layer, columns=schemas.FIELDS, **options)
                records: list[dict[str, Any]] = [{} for _ in wkb]
                for name, values in zip(meta["fields"], columns, strict=True):
                    for record, value in zip(records, values.tolist(), strict=True):
                        if value not in (None, "") and value == value:  # NaN is an empty number.
                            record[name] = value
                geometries = shapely.transform(shapely.from_wkb(wkb, on_invalid="ignore"), _to_degrees)
                yield layer, geometries, records
        except (DataSourceError, DataLayerError, UnicodeError):
            raise ValueError(_NO_TILE) from None


def _to_degrees(meters: Floats) -> Floats:
    return np.column_stack(unproject(meters[:, 0] / EQUATOR, -meters[:, 1] / EQUATOR, "mercator"))
