"""A file as the ground: finding its reader, and saying what is wrong with it."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Protocol

import numpy as np
import shapely

from labeling.basemaps.source import GroundError, Source
from labeling.basemaps.window import Window
from labeling.errors import InputError
from labeling.model.basemap import Basemap, find_rows_meeting
from labeling.model.credits import merge_credits
from labeling.reading.picture import is_picture, is_tiff

ENDINGS = (
    *(".pmtiles", ".mbtiles", ".pbf", ".osm", ".gpkg", ".shp", ".zip", ".fgb", ".geojson", ".json", ".jsonl"),
    *(".ndjson", ".kml", ".kmz", ".gpx", ".parquet", ".geoparquet", ".csv", ".tsv", ".gz", ".tif", ".tiff"),
)


class _Reader(Source, Protocol):
    def check(self) -> None:
        """Check the file. Raises InputError, with the end of a sentence, unless the file can be read."""


@dataclass(frozen=True)
class GroundFile:
    name: str
    attribution: str = ""
    is_for_print: bool = False

    def check(self) -> None:
        with self._open_reader() as reader:
            reader.check()

    def read(self, window: Window) -> Basemap:
        with self._open_reader() as reader:
            basemap = reader.read(window)
        if not (basemap.pictures or basemap.relief) and not _reaches(basemap, window):
            raise GroundError(f"The basemap {Path(self.name).name} has nothing in this part of the world.")
        return replace(basemap, attribution=merge_credits(basemap.attribution, self.attribution))

    @contextmanager
    def _open_reader(self) -> Iterator[_Reader]:
        try:
            path = Path(self.name).expanduser()
            if not path.is_file():
                raise InputError(f"there is no file {self.name}; check the path")
            # The readers are imported late to save start-up time.
            if path.suffix.lower() in (".pmtiles", ".mbtiles"):
                from labeling.basemaps.tiles.archives import TileArchive

                yield TileArchive(path)
            elif path.suffix.lower() in (".pbf", ".osm"):
                from labeling.basemaps.local.osm import OsmFile

                yield OsmFile(path)
            elif is_tiff(self.name) or is_picture(self.name) or _holds_raster(path):
                from labeling.basemaps.local.rasters import RasterFile

                yield RasterFile(path, self.is_for_print)
            else:
                from labeling.basemaps.local.gis import GisFile

                yield GisFile(path)
        except (OSError, InputError) as error:
            if str(error).startswith("The basemap"):  # A picture's reader has said it all.
                raise
            cause = (error.strerror or "it cannot be read").lower() if isinstance(error, OSError) else error
            raise InputError(f"The basemap {Path(self.name).name} cannot be used: {cause}.") from None


def _holds_raster(path: Path) -> bool:
    """Tell whether the file is a zip of a picture and the files that locate it, and not of a Shapefile or a KML."""
    if path.suffix.lower() != ".zip":
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            names = [name.lower() for name in archive.namelist()]
    except (ValueError, NotImplementedError, zipfile.BadZipFile):
        return False
    has_shapes = any(name.endswith(ENDINGS) and not is_tiff(name) for name in names)
    return not has_shapes and any(is_picture(name) or is_tiff(name) for name in names)


def _reaches(basemap: Basemap, window: Window) -> bool:
    bounds = shapely.bounds(np.concatenate([np.empty(0, object), *basemap.layers.values()]))
    return len(find_rows_meeting(bounds, window.boxes)) > 0
