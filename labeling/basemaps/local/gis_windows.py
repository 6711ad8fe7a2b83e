"""Reading one window of a large GeoPackage, FlatGeobuf or shapefile, through the file's own index.

GDAL can follow references to other files and addresses, so it sees only files whose first bytes prove their format.
"""

import sqlite3
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pyogrio
import pyogrio.raw
import pyproj
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from labeling.basemaps.local.databases import read_only
from labeling.errors import InputError
from labeling.model.basemap import Geometries
from labeling.model.places import BBox
from labeling.reading.formats.gis import DAMAGED, SHAPEFILE, SQLITE

WHOLE_UP_TO = 5_000_000
"""Bytes of a file that is read once and kept whole."""
MOST_SHAPES = 300_000

_MARKS = {".gpkg": SQLITE, ".fgb": b"fgb\x03fgb", ".shp": SHAPEFILE}


def is_indexed(path: Path) -> bool:
    """Whether the file is worth reading by windows, and can be."""
    mark = _MARKS.get(path.suffix.lower())
    with path.open("rb") as file:
        start = file.read(16)
    return mark is not None and start.startswith(mark) and 0 in start and path.stat().st_size > WHOLE_UP_TO


def layers_within(path: Path, boxes: Sequence[BBox]) -> Iterator[tuple[str, Geometries, str | None]]:
    """The name, the shapes that meet any box, and the coordinate system of each layer that is not of points."""
    try:
        for name in _tables(path) if path.suffix.lower() == ".gpkg" else [None]:
            info = pyogrio.read_info(path, layer=name)
            if "Point" in (info["geometry_type"] or "Point"):
                continue
            crs = info["crs"] if info["crs"] and "Undefined" not in info["crs"] else None
            found = [
                pyogrio.raw.read(path, layer=name, columns=[], bbox=_in(crs, box), max_features=MOST_SHAPES + 1)[2]
                for box in boxes
            ]
            shapes = np.concatenate([np.empty(0, object), *found])
            if len(shapes) > MOST_SHAPES:
                raise InputError(f"it has over {MOST_SHAPES:,} shapes in view; zoom in, or convert it to PMTiles")
            yield name or path.stem, shapely.from_wkb(shapes, on_invalid="ignore"), crs
    except (DataSourceError, DataLayerError, sqlite3.Error, UnicodeError, IndexError):
        raise InputError(DAMAGED) from None
    except pyproj.exceptions.ProjError:
        raise InputError("its coordinate system is unknown; export it in WGS 84") from None


def _tables(path: Path) -> list[str | None]:
    """Without views and virtual tables, which can reach outside the file."""
    with read_only(path) as database:
        plain = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE sql LIKE 'CREATE TABLE%'")}
        if "gpkg_geometry_columns" not in plain:
            raise InputError("it is a database, but not a GeoPackage; choose a file of lines and polygons")
        return [name for (name,) in database.execute("SELECT table_name FROM gpkg_geometry_columns") if name in plain]


def _in(crs: str | None, box: BBox) -> BBox | None:
    """The box in the file's coordinates, or None if it is too wide to be given in them."""
    if crs is None:
        return box
    bounds = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform_bounds(*box)
    return bounds if box[2] - box[0] < 30 and np.isfinite(bounds).all() and bounds[0] < bounds[2] else None
