"""The lines and polygons of a GIS file as the ground."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
import shapely

from labeling.basemaps.local.gis_windows import is_indexed, layers_within
from labeling.basemaps.window import Window
from labeling.errors import InputError
from labeling.model.basemap import Basemap, Geometries, Layer
from labeling.reading.shapes import NO_SHAPES, in_degrees, lines_and_areas, shapes_in
from labeling.reading.sources import files_at

# A layer or a file whose name says what it holds is drawn as that: its areas, and its lines.
_NAMED: tuple[tuple[str, Layer, Layer], ...] = (
    (r"water|lake|river|stream|waterway|canal|sea|ocean", "water", "river"),
    (r"park|forest|wood|green", "park", "line"),
    (r"building", "building", "line"),
    (r"rail|railway", "area", "rail"),
    (r"road|street|highway", "area", "road"),
)


@dataclass(frozen=True)
class GisFile:
    path: Path

    def check(self) -> None:
        if not is_indexed(self.path):
            _whole(self.path, self.path.stat().st_mtime_ns)
        elif not list(layers_within(self.path, [])):
            raise InputError(NO_SHAPES)

    def read(self, window: Window) -> Basemap:
        if not is_indexed(self.path):
            return _whole(self.path, self.path.stat().st_mtime_ns)
        layers = layers_within(self.path, window.boxes)
        return _sorted({name: in_degrees(lines_and_areas(shapes), crs) for name, shapes, crs in layers})


@lru_cache(maxsize=2)
def _whole(path: Path, _changed: int) -> Basemap:
    return _sorted({name or path.stem: shapes for name, shapes in shapes_in(files_at(str(path))).items()})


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
