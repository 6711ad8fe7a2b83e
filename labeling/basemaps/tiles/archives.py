"""PMTiles and MBTiles, vector or raster. Only the tiles in the window are read."""

import gzip
import json
import sqlite3
import struct
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

import shapely
from pmtiles import tile as pmtiles

from labeling.basemaps.local.databases import open_read_only
from labeling.basemaps.source import GroundError
from labeling.basemaps.tiles.addresses import strip_links
from labeling.basemaps.tiles.grid import WORLD, Cell, Pyramid
from labeling.basemaps.tiles.mosaic import decode_picture, make_mosaic
from labeling.basemaps.tiles.raster import list_raster_cells
from labeling.basemaps.tiles.vector import join_tiles, list_vector_cells, unpack_tile
from labeling.basemaps.window import Window
from labeling.errors import InputError
from labeling.model.basemap import Basemap

_DAMAGED = "it is cut short or damaged; download it again"
_FAULTS = (ValueError, LookupError, TypeError, EOFError, gzip.BadGzipFile, zlib.error, struct.error, sqlite3.Error)
_DEEPEST_DIRECTORY = 4
_LARGEST_PART = 50_000_000
_SQL_STEPS = 50_000_000  # A view in a crafted database could compute for ever.


class _Archive(NamedTuple):
    pyramid: Pyramid
    is_vector: bool
    credit: str
    tile: Callable[[Cell], bytes | None]


@dataclass(frozen=True)
class TileArchive:
    path: Path

    def check(self) -> None:
        with self._open_archive():
            pass

    def read(self, window: Window) -> Basemap:
        with self._open_archive() as archive:
            credit, subject = archive.credit, f"The tiles in {self.path.name}"
            bounds = shapely.box(*archive.pyramid.bounds)
            if archive.is_vector:
                cells = list_vector_cells(archive.pyramid, window)
            else:
                cells = list_raster_cells(archive.pyramid, window, 0, subject)
            tiles = {cell: content for cell in cells if (content := archive.tile(cell)) is not None}
            if not tiles:
                if bounds.intersects(shapely.box(*window.span)) and not cells:
                    raise GroundError(f"{subject} start at zoom level {archive.pyramid.min_zoom}. Zoom in to see them.")
                raise GroundError(f"{subject} do not cover this part of the world.")
            if not archive.is_vector:
                return make_mosaic({cell: decode_picture(content) for cell, content in tiles.items()}, window, credit)
            basemap = join_tiles({cell: unpack_tile(content) for cell, content in tiles.items()}, credit)
        if basemap.extent is None or archive.pyramid.bounds[0] >= archive.pyramid.bounds[2]:
            return basemap
        # The tiles at the edge of an extract are only partly filled.
        return replace(basemap, extent=basemap.extent.intersection(bounds), is_cut=True)

    @contextmanager
    def _open_archive(self) -> Iterator[_Archive]:
        try:
            with (_open_pmtiles if self.path.suffix.lower() == ".pmtiles" else _open_mbtiles)(self.path) as archive:
                yield archive
        except InputError:
            raise
        except _FAULTS:
            raise InputError(_DAMAGED) from None


@contextmanager
def _open_pmtiles(path: Path) -> Iterator[_Archive]:
    with path.open("rb") as file:

        def part(start: int, size: int) -> bytes:
            file.seek(start)
            if len(content := file.read(min(size, _LARGEST_PART))) < size:
                raise InputError(_DAMAGED)
            return content

        if file.read(8) != b"PMTiles\x03":
            raise InputError("it is not PMTiles of version 3; an older file can be converted with `pmtiles convert`")
        header = pmtiles.deserialize_header(part(0, 127))
        inner = header["internal_compression"]
        if {inner, header["tile_compression"]} & {pmtiles.Compression.BROTLI, pmtiles.Compression.ZSTD}:
            raise InputError("it is compressed with Brotli or Zstandard; use a file that is compressed with gzip")
        if header["tile_type"].name not in ("MVT", "PNG", "JPEG", "WEBP"):
            raise InputError("its tiles are of a kind that cannot be drawn; use MVT, PNG, JPEG or WebP tiles")
        part(header["tile_data_offset"] + header["tile_data_length"] - 1, 1)

        def zipped(start: int, size: int) -> bytes:
            return part(start, size) if inner == pmtiles.Compression.GZIP else gzip.compress(part(start, size))

        @cache  # The library's own reader would parse the directories again for each tile.
        def directory(start: int, size: int) -> list[pmtiles.Entry]:
            return pmtiles.deserialize_directory(zipped(start, size))

        def tile(cell: Cell) -> bytes | None:
            start, size = header["root_offset"], header["root_length"]
            for _ in range(_DEEPEST_DIRECTORY):
                entry = pmtiles.find_tile(directory(start, size), pmtiles.zxy_to_tileid(cell.z, cell.x, cell.y))
                if entry is None or entry.run_length:
                    return part(header["tile_data_offset"] + entry.offset, entry.length) if entry else None
                start, size = header["leaf_directory_offset"] + entry.offset, entry.length
            return None

        metadata = json.loads(gzip.decompress(zipped(header["metadata_offset"], header["metadata_length"])) or "{}")
        corners = header["min_lon_e7"], header["min_lat_e7"], header["max_lon_e7"], header["max_lat_e7"]
        west, south, east, north = (value / 1e7 for value in corners)
        bounds = (west, south, east, north) if south < north else WORLD
        pyramid = Pyramid(header["min_zoom"], header["max_zoom"], bounds)
        credit = strip_links(dict(metadata).get("attribution"))
        yield _Archive(pyramid, header["tile_type"] == pmtiles.TileType.MVT, credit, tile)


@contextmanager
def _open_mbtiles(path: Path) -> Iterator[_Archive]:
    with open_read_only(path) as database:
        database.set_progress_handler(lambda: 1, _SQL_STEPS)
        if not {"tiles", "metadata"} <= {name for (name,) in database.execute("SELECT name FROM sqlite_master")}:
            raise InputError("it is a database, but not MBTiles; choose a file of map tiles")
        metadata = dict(database.execute("SELECT name, value FROM metadata"))

        def tile(cell: Cell) -> bytes | None:
            query = "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?"
            row = database.execute(query, (cell.z, cell.x, (1 << cell.z) - 1 - cell.y)).fetchone()
            return row[0] if row else None

        first = database.execute("SELECT tile_data FROM tiles LIMIT 1").fetchone()
        if first is None:
            raise InputError("it holds no tiles; export it again")
        zooms = [
            int(metadata.get(f"{end}zoom") or database.execute(f"SELECT {end}(zoom_level) FROM tiles").fetchone()[0])
            for end in ("min", "max")
        ]
        west, south, east, north = map(float, str(metadata["bounds"]).split(",")) if "bounds" in metadata else WORLD
        is_vector = not bytes(first[0]).startswith((b"\x89PNG", b"\xff\xd8", b"RIFF"))
        pyramid = Pyramid(max(zooms[0], 0), zooms[1], (west, south, east, north))
        yield _Archive(pyramid, is_vector, strip_links(metadata.get("attribution")), tile)
