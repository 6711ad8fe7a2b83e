"""A coarse picture of the offline ground under a map, so that labels can keep off its shores, borders and rivers."""

from typing import Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.basemap import Geometries, find_rows_meeting
from labeling.model.label import Box
from labeling.model.place_cache import per_places
from labeling.model.places import BBox, Places
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.focus import find_focus
from labeling.page.frame import Frame
from labeling.page.insets import bbox_of, split_at_180
from labeling.reading import atlas
from labeling.reading.regions import Region

Cells = NDArray[np.bool_]

_CELL, _MOST_CELLS = 4, 300  # pixels, and cells along the frame
_ON_SHORE, _AT_SEA = 0.3, 0.85  # the shares of a box that lie in the sea
_CLOSEST = 4  # meters to a pixel; closer in, the offline ground has no shapes


class Terrain(NamedTuple):
    """Which cells of the page hold what. They are indexed by column and row, from the page's corner."""

    cell: float
    """The side of a cell, in pixels."""
    sea: Cells
    """Lakes count as sea."""
    focus: Cells
    """The land of the region that the map picks out."""
    shore: Cells
    border: Cells
    """The borders of countries, and that of the focus."""
    river: Cells

    def find_any(self, cells: Cells, points: NDArray[np.complex128]) -> Cells:
        """Tell for each row of points whether any lies in one of the cells."""
        x, y = (
            np.clip(at // self.cell, 0, end - 1)
            for at, end in zip((points.real, points.imag), cells.shape, strict=True)
        )
        return np.asarray(cells[x.astype(np.intp), y.astype(np.intp)].any(axis=1))

    def find_main_ground(self, box: Box) -> Literal["sea", "shore", "focus", "surroundings", "land"]:
        """Say what a box lies on. It is the sea only if hardly any land is under the box."""
        left, top, right, bottom = (max(int(edge // self.cell), 0) for edge in box)
        sea, focus = (cells[left : right + 1, top : bottom + 1] for cells in (self.sea, self.focus))
        if sea.sum() >= _ON_SHORE * sea.size:
            return "sea" if sea.sum() >= _AT_SEA * sea.size else "shore"
        if 2 * focus.sum() >= (~sea).sum():
            return "focus"
        return "surroundings" if self.focus.any() else "land"


def has_terrain(places: Places, settings: Settings) -> bool:
    """Say whether the page is an automatic one over the offline ground."""
    return settings.auto and settings.basemap == "auto" and places.basemap is None and not places.is_plain


def find_terrain(places: Places, settings: Settings, view: View, frame: Frame) -> Terrain | None:
    """Return the terrain in a frame, or None unless an automatic page shows the offline ground's shapes there."""
    if not has_terrain(places, settings) or view.meters_per_pixel < _CLOSEST:
        return None
    return _survey(places, view, frame, find_focus(places, settings))


@per_places
def _survey(places: Places, view: View, frame: Frame, focus: Region | None) -> Terrain | None:
    """Paint the shapes in degrees, and look each cell up there. That needs no care for the edges of a projection."""
    if (bbox := bbox_of(frame.box, view, frame.middle)) is None:
        return None
    west, south, east, north = bbox
    boxes = split_at_180(bbox)
    cell = max(_CELL, max(frame.box[2:]) / _MOST_CELLS)
    x, y = np.meshgrid(*(np.arange(cell / 2, end + cell, cell) for end in frame.box[2:]), indexing="ij")
    points = np.column_stack([x.ravel(), y.ravel()])
    is_shown = frame.contains(points)
    lon, lat = np.nan_to_num(view.to_degrees(points[is_shown], frame.middle)).T
    size, span = round(max(frame.width, frame.height) / cell), (east - west) % 360 or 360
    shares = ((lon - west + 180 - span / 2) % 360 - 180 + span / 2) / span, (lat - south) / (north - south)
    column, row = np.clip(np.multiply(shares, size), 0, size - 1).astype(np.intp)

    def mark(shapes: Geometries) -> Cells:
        cells = np.zeros(len(points), bool)
        cells[is_shown] = _paint(shapes, (west, south, west + span, north), size)[row, column]
        return cells.reshape(x.shape)

    level = atlas.choose_level(2 * view.meters_per_pixel)
    land, borders = (mark(atlas.shapes(layer, level, boxes)) for layer in ("land", "border"))
    lakes = mark(atlas.drop_rough_lakes(atlas.shapes("water", level, boxes), view.meters_per_pixel, boxes))
    shown, land = is_shown.reshape(x.shape), land & ~lakes
    held = land & mark(shapely.get_parts(focus.territory) if focus else np.empty(0, object))
    sea = shown & ~land
    borders |= held & _find_neighbors(land & ~held)
    rivers = mark(_find_rivers(places, view.meters_per_pixel, boxes))
    return Terrain(cell, sea, held, land & _find_neighbors(sea), land & borders, land & rivers)


def _find_rivers(places: Places, meters_per_pixel: float, boxes: list[BBox]) -> Geometries:
    """Return the rivers that are drawn. A map of a continent has none that a label need mind."""
    level, points = atlas.choose_level(meters_per_pixel), np.column_stack([places.lon, places.lat])
    rivers = atlas.shapes("river", level, boxes if level >= 2 and meters_per_pixel >= atlas.RIVERS_FROM else [])
    shown = points[find_rows_meeting(np.tile(points, 2), boxes)]
    return rivers[~atlas.mark_false_rivers(rivers, shown, meters_per_pixel)]


def _paint(shapes: Geometries, bbox: BBox, size: int) -> Cells:
    """Return a square picture of the box, whose east may lie past 180°, with the cells that the shapes cover."""
    from PIL import Image, ImageDraw  # Imported late to save start-up time.

    west, south, east, north = bbox
    picture = Image.new("1", (size, size))
    pen, scale = ImageDraw.Draw(picture), size / np.array([east - west, north - south])
    is_area = shapely.get_dimensions(shapes) == 2
    rings, owners = shapely.get_rings(shapes[is_area], return_index=True)
    runs = np.concatenate([rings, shapes[~is_area]])
    is_hole = (np.diff(owners, prepend=-1) == 0).tolist()
    degrees, ends = shapely.get_coordinates(runs), np.cumsum(shapely.get_num_coordinates(runs))
    for turn in (0, 360)[: 1 + (east > 180)]:
        for number, run in enumerate(np.split((degrees - (west - turn, south)) * scale, ends)[:-1]):
            if number < len(rings):
                pen.polygon(run.ravel().tolist(), fill=not is_hole[number])
            else:
                pen.line(run.ravel().tolist(), fill=1)
    return np.asarray(picture)


def _find_neighbors(cells: Cells) -> Cells:
    """Return the cells that share a side with any of these."""
    around = np.pad(cells, 1)
    return around[2:, 1:-1] | around[:-2, 1:-1] | around[1:-1, 2:] | around[1:-1, :-2]
