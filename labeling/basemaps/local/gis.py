"""The lines and polygons of a GIS file as the ground. Of a large file, only the window is read, through its index.

GDAL can follow references to other files and addresses, so it sees only files whose first bytes prove their format.
"""

import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
import pyogrio
import pyogrio.raw
import pyproj
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from labeling.basemaps.local.databases import open_read_only
from labeling.basemaps.window import Window
from labeling.errors import InputError
from labeling.model.basemap import Basemap, Geometries, Layer
from labeling.model.places import BBox
from labeling.reading.formats.gis import DAMAGED, SHAPEFILE, SQLITE
from labeling.reading.shapes import NO_SHAPES, convert_to_degrees, keep_lines_and_areas, read_shapes
from labeling.reading.sources import read_files_at

# A layer or a file whose name says what it holds is drawn as that: its areas, and its lines.
_NAMED: tuple[tuple[str, Layer, Layer], ...] = (
    (r"water|lake|river|stream|waterway|canal|sea|ocean", "water", "river"),
    (r"park|forest|wood|green", "park", "line"),
    (r"building", "building", "line"),
    (r"rail|railway", "area", "rail"),
    (r"road|street|highway", "area", "road"),
)
WHOLE_UP_TO = 5_000_000
"""Bytes of a file that is read once and kept whole."""
MOST_SHAPES = 300_000

_MARKS = {".gpkg": SQLITE, ".fgb": b"fgb\x03fgb", ".shp": SHAPEFILE}


@dataclass(frozen=True)
class GisFile:
    path: Path

    def check(self) -> None:
        if not _is_indexed(self.path):
            _read_whole(self.path, self.path.stat().st_mtime_ns)
        elif not list(_read_layers_within(self.path, [])):
            raise InputError(NO_SHAPES)

    def read(self, window: Window) -> Basemap:
        if not _is_indexed(self.path):
            return _read_whole(self.path, self.path.stat().st_mtime_ns)
        layers = _read_layers_within(self.path, window.boxes)
        return _sort_into_layers(
            {name: convert_to_degrees(keep_lines_and_areas(shapes), crs) for name, shapes, crs in layers}
        )


@lru_cache(maxsize=2)
def _read_whole(path: Path, _changed: int) -> Basemap:
    return _sort_into_layers(
        {name or path.stem: shapes for name, shapes in read_shapes(read_files_at(str(path))).items()}
    )


def _sort_into_layers(layers: dict[str, Geometries]) -> Basemap:
    """Return the file's layers, sorted into a basemap's by their names."""
    found: dict[Layer, list[Geometries]] = defaultdict(list)
    plain: list[Layer] = ["area", "line"]
    for name, shapes in layers.items():
        words = re.findall("[a-z]+", name.lower())
        named = (kinds for pattern, *kinds in _NAMED if any(re.fullmatch(f"({pattern})s?", word) for word in words))
        for layer, dimension in zip(next(named, plain), (2, 1), strict=True):
            if len(ours := shapes[shapely.get_dimensions(shapes) == dimension]):
                found[layer].append(ours)
    return Basemap({layer: np.concatenate(arrays) for layer, arrays in found.items()})


def _is_indexed(path: Path) -> bool:
    """Say whether the file is worth reading by windows, and can be."""
    mark = _MARKS.get(path.suffix.lower())
    with path.open("rb") as file:
        start = file.read(16)
    return mark is not None and start.startswith(mark) and 0 in start and path.stat().st_size > WHOLE_UP_TO


def _read_layers_within(path: Path, boxes: Sequence[BBox]) -> Iterator[tuple[str, Geometries, str | None]]:
    """Yield the name, the shapes that meet any box, and the coordinate system of each layer that is not of points."""
    try:
        for name in _list_tables(path) if path.suffix.lower() == ".gpkg" else [None]:
            info = pyogrio.read_info(path, layer=name)
            if "Point" in (info["geometry_type"] or "Point"):
                continue
            crs = info["crs"] if info["crs"] and "Undefined" not in info["crs"] else None
            found = [
                pyogrio.raw.read(
                    path, layer=name, columns=[], bbox=_transform_box(crs, box), max_features=MOST_SHAPES + 1
                )[2]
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


def _list_tables(path: Path) -> list[str | None]:
    """List the tables of shapes, without views and virtual tables, which can reach outside the file."""
    with open_read_only(path) as database:
        plain = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE sql LIKE 'CREATE TABLE%'")}
        if "gpkg_geometry_columns" not in plain:
            raise InputError("it is a database, but not a GeoPackage; choose a file of lines and polygons")
        return [name for (name,) in database.execute("SELECT table_name FROM gpkg_geometry_columns") if name in plain]


def _transform_box(crs: str | None, box: BBox) -> BBox | None:
    """Return the box in the file's coordinates, or None if it is too wide to be given in them."""
    if crs is None:
        return box
    bounds = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform_bounds(*box)
    return bounds if box[2] - box[0] < 30 and np.isfinite(bounds).all() and bounds[0] < bounds[2] else None
