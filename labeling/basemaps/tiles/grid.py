"""Web Mercator's grid of tiles: which of them cover a window."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.window import Window
from labeling.model.label import Box
from labeling.model.places import BBox
from labeling.model.projections import project, unproject

WORLD: BBox = (-180, -90, 180, 90)
MAX_ZOOM = 24


class Cell(NamedTuple):
    """A tile's place. `column` runs on past longitude 180, where `x` starts again."""

    z: int
    column: int
    y: int

    @property
    def x(self) -> int:
        return self.column % (1 << self.z)

    @property
    def box(self) -> Box:
        """On Mercator's plane."""
        size = 0.5**self.z
        return self.column * size - 0.5, self.y * size - 0.5, (self.column + 1) * size - 0.5, (self.y + 1) * size - 0.5

    def fill(self, template: str) -> str:
        """Return the tile's address. `{-y}` counts rows from the south."""
        for name, number in (("z", self.z), ("x", self.x), ("y", self.y), ("-y", (1 << self.z) - 1 - self.y)):
            template = template.replace(f"{{{name}}}", str(number))
        return template


class Pyramid(NamedTuple):
    """The tiles that a source has."""

    min_zoom: int = 0
    max_zoom: int = 19
    bounds: BBox = WORLD

    def cover(self, window: Window, zoom: float, most: int) -> list[Cell] | None:
        """Return the tiles at the level nearest `zoom` that needs at most `most`: a poster must not become a bulk
        download.

        None if even the coarsest level needs more.
        """
        for z in range(max(min(round(zoom), self.max_zoom, MAX_ZOOM), self.min_zoom), self.min_zoom - 1, -1):
            blocks = [self._find_block(box, add, z) for box, add in window.patches]
            if sum(len(columns) * len(rows) for columns, rows in blocks) <= most:
                return sorted({Cell(z, column, y) for columns, rows in blocks for column in columns for y in rows})
        return None

    def _find_block(self, box: BBox, add: int, z: int) -> tuple[range, range]:
        bounds = self.bounds if self.bounds[0] < self.bounds[2] else (-180, self.bounds[1], 180, self.bounds[3])
        (west, south), (east, north) = np.maximum(box[:2], bounds[:2]), np.minimum(box[2:], bounds[2:])
        if west >= east or south >= north:
            return range(0), range(0)
        x, y = (np.array(project([west + add, east + add], [north, south], "mercator")) + 0.5) * 2**z
        return range(math.floor(x[0]), math.ceil(x[1])), range(max(math.floor(y[0]), 0), min(math.ceil(y[1]), 2**z))


def outline_cells(cells: Iterable[Cell]) -> shapely.Geometry:
    """Return what the tiles cover, in degrees."""
    left, top, right, bottom = np.reshape([cell._replace(column=cell.x).box for cell in cells], (-1, 4)).T
    return shapely.union_all(shapely.box(*unproject(left, bottom, "mercator"), *unproject(right, top, "mercator")))
