"""The lines and polygons of a GIS file as the ground."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np
import pyproj
import shapely

from labeling.basemaps.local.gis_windows import is_indexed, layers_within
from labeling.basemaps.source import NOT_ON_EARTH
from labeling.basemaps.window import Window
from labeling.errors import InputError
from labeling.model.basemap import Basemap, Geometries, Layer
from labeling.model.places import Places, ReadOptions
from labeling.reading.formats import SHAPEFILE_PARTS, layers_in

# A layer or a file whose name says what it holds is drawn as that: its areas, and its lines.
_NAMED: tuple[tuple[str, Layer, Layer], ...] = (
    (r"water|lake|river|stream|waterway|canal|sea|ocean", "water", "river"),
    (r"park|forest|wood|green", "park", "line"),
    (r"building", "building", "line"),
    (r"rail|railway", "area", "rail"),
    (r"road|street|highway", "area", "road"),
)
_NO_SHAPES = "it holds no lines or polygons; choose a file that has some, or open it as the places"


@dataclass(frozen=True)
class GisFile:
    path: Path

    def check(self) -> None:
        if not is_indexed(self.path):
            _whole(self.path, self.path.stat().st_mtime_ns)
        elif not list(layers_within(self.path, [])):
            raise InputError(_NO_SHAPES)

    def read(self, window: Window) -> Basemap:
        if not is_indexed(self.path):
            return _whole(self.path, self.path.stat().st_mtime_ns)
        layers = layers_within(self.path, window.boxes)
        return _sorted({name: _in_degrees(_lines_and_areas(shapes), crs) for name, shapes, crs in layers})


def with_ground(places: Places, geometries: Geometries, crs: str | None, name: str = "") -> Places:
    """The places, with lines and polygons under them as if from a GIS file of that name."""
    if places.is_plain:
        raise InputError(NOT_ON_EARTH)
    try:
        added = _sorted({name: _in_degrees(_lines_and_areas(geometries), crs)}).layers
    except InputError as error:
        raise InputError(f"The basemap cannot be used: {error}.") from None
    if not added:
        raise InputError("The basemap holds no lines or polygons. Give one that has some, or label it as the places.")
    own = places.basemap or Basemap()
    layers = {layer: np.concatenate([own.layers.get(layer, shapes[:0]), shapes]) for layer, shapes in added.items()}
    return replace(places, basemap=replace(own, layers={**own.layers, **layers}))


@lru_cache(maxsize=2)
def _whole(path: Path, _changed: int) -> Basemap:
    parts = [path]
    if path.suffix.lower() == ".shp":
        beside = (other for other in path.parent.iterdir() if other.stem == path.stem)
        parts = [other for other in beside if other.suffix.lower() in SHAPEFILE_PARTS]
    found, failure = {}, InputError(_NO_SHAPES)
    for name, read in layers_in({part.name: part.read_bytes() for part in parts}, ReadOptions()).items():
        try:
            table = read()
            found[name or path.stem] = _in_degrees(_lines_and_areas(table.geometry), table.crs)
        except InputError as error:  # One bad layer must not hide the others.
            failure = error
    if not (basemap := _sorted(found)).layers:
        raise failure
    return basemap


def _sorted(layers: dict[str, Geometries]) -> Basemap:
    """The file's layers, sorted into a basemap's by their names."""
    found: dict[Layer, list[Geometries]] = defaultdict(list)
    plain: list[Layer] = ["area", "line"]
    for name, shapes in layers.items():
        words = re.findall("[a-z]+", name.lower())
        named = (kinds for pattern, *kinds in _NAMED if any(re.fullmatch(f"({pattern})s?", word) for word in words))
        for layer, dimension in zip(next(named, plain), (2, 1), strict=True):
            if len(ours := shapes[shapely.get_dimensions(shapes) == dimension]):
                found[layer].append(ours)
    return Basemap({layer: np.concatenate(arrays) for layer, arrays in found.items()})


def _lines_and_areas(geometries: Geometries | None) -> Geometries:
    parts = shapely.get_parts(shapely.get_parts(np.empty(0, object) if geometries is None else geometries))
    kept: Geometries = shapely.force_2d(parts[(shapely.get_dimensions(parts) > 0) & ~shapely.is_empty(parts)])
    return kept


def _in_degrees(shapes: Geometries, crs: str | None) -> Geometries:
    if crs is not None:
        try:
            transformer = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
        except pyproj.exceptions.ProjError:
            raise InputError("its coordinate system is unknown; export it in WGS 84") from None
        shapes = shapely.transform(shapes, transformer.transform, interleaved=False)
    on_earth = (np.abs(shapely.bounds(shapes)) <= (360, 90.001, 360, 90.001)).all(axis=1)
    if len(shapes) and on_earth.mean() < 0.5:
        raise InputError("its coordinates are not degrees, and it names no system that fits; export it in WGS 84")
    kept: Geometries = shapes[on_earth]
    return kept
