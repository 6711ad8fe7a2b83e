"""Drawing basemaps: cut to the window, projected and simplified, in one quiet style."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.source import LAND, WATER
from labeling.basemaps.window import METERS_PER_DEGREE, Window
from labeling.drawing.scene import Group, Shape, Tile
from labeling.model.basemap import Basemap, Geometries, Layer
from labeling.model.label import Box
from labeling.model.view import Floats


class _Pen(NamedTuple):
    color: str
    meters: float = 0
    """A line's true width, which is drawn between `thinnest` and `widest` pixels. Areas have none."""
    thinnest: float = 0
    widest: float = 0
    farthest: float = np.inf
    """The meters per pixel beyond which the layer is only clutter."""


_RIVER = "#c3d8e8"  # A thin line needs more color than an area to look the same.
_ROAD = _Pen("#e0d9cb", 45, 0.6, 1.6, 700)
_FAR_STREETS = {"main_street": _ROAD, "street": _Pen("#e9e4da", 8, 0.6, 0.6, 40)}
_PENS: dict[Layer, _Pen] = {
    "land": _Pen(LAND),
    "area": _Pen("#fbfaf8"),
    "park": _Pen("#dfebd7", farthest=150),
    "water": _Pen(WATER),
    "river": _Pen(_RIVER, 120, 0.9, 3),
    "stream": _Pen(WATER, 5, 0.7, 4, 60),
    "path": _Pen("#fcfbf9", 2, 0.5, 2.5, 4),
    "street": _Pen("#ffffff", 8, 0.7, 16, 40),
    "main_street": _Pen("#ffffff", 13, 1.6, 24),
    "road": _ROAD,
    "building": _Pen("#e4e0d9", farthest=15),
    "rail": _Pen("#cfccc7", 1.2, 0.5, 1.5, 150),
    "province": _Pen("#dcd7cf", 1, 0.6, 0.6),
    "line": _Pen("#c4bfb6", 1, 0.8, 0.8),
    "border": _Pen("#c3bcb3", 2500, 0.5, 1.1),
}
_WHITE_STREETS_WITHIN = 15  # meters per pixel; farther out no buildings set them off
_TOLERANCE = 0.25  # pixels
_SPECKS = {"land": 1.2, "water": 2.0}  # pixels across; other shapes are drawn from one pixel
_MAX_FEATURES = 12_000  # a layer; the largest are kept
_CURVE_STEP = 25  # pixels between the points of a line that a projection bends


def draw_basemaps(basemaps: Sequence[Basemap], window: Window) -> Iterator[Group | Tile]:
    """The layers from the bottom up. A basemap that hides nothing is mixed in with the one below it."""
    sheets: list[list[Basemap]] = []
    for basemap in basemaps:
        if sheets and basemap.extent is None and not basemap.pictures:
            sheets[-1].append(basemap)
        else:
            sheets.append([basemap])
    for number, sheet in enumerate(sheets):
        bottom = sheet[0]
        if number and bottom.extent is not None and not bottom.pictures:
            hidden = on_page(shapely.get_parts(bottom.extent), window)
            yield from _group("sheet", hidden, _Pen(color_of(bottom)), window)
        for picture in bottom.pictures:
            x0, y0, x1, y1 = window.from_plane(np.reshape(picture.box, (2, 2))).ravel().tolist()
            yield Tile(picture.url, (x0, y0, x1, y1))
        yield from _layers(sheet, window)


def color_of(basemap: Basemap) -> str:
    """What lies under its shapes."""
    return WATER if "land" in basemap.layers else LAND


def draw_globe(color: str, window: Window) -> Iterator[Group]:
    """The part of the window that shows the globe at all."""
    if window.edge is not None:
        outline = shapely.transform(shapely.get_parts(window.edge), window.to_page)
        yield from _group("globe", _clipped(shapely.simplify(outline, _TOLERANCE), window.box), _Pen(color), window)


def on_page(geometries: Geometries, window: Window, *, smallest: float = 0, within: Box | None = None) -> Geometries:
    """The parts that lie in the window, and `within` some degrees, without those under `smallest` pixels."""
    degree = METERS_PER_DEGREE / window.meters_per_pixel  # in pixels
    bounds, found = shapely.bounds(geometries), [geometries[:0]]
    for box, add in window.patches:
        patch = np.array(box if within is None else (*np.maximum(box, within)[:2], *np.minimum(box, within)[2:]))
        rows = np.flatnonzero((bounds[:, :2] <= patch[2:]).all(axis=1) & (bounds[:, 2:] >= patch[:2]).all(axis=1))
        if not len(rows) or (patch[:2] >= patch[2:]).any():
            continue
        sizes = (bounds[rows, 2:] - bounds[rows, :2]).max(axis=1) * degree
        rows = np.sort(rows[np.argsort(-sizes, kind="stable")[: min(_MAX_FEATURES, (sizes >= smallest / 2).sum())]])
        shapes = shapely.transform(_clipped(geometries[rows], tuple(patch)), np.array([add, 0]).__add__)
        if window.edge is not None and window.edge.area < 359.99 * 180:
            shapes = _cut_to(shapes, window.edge)
        if window.view.projection != "mercator":
            shapes = shapely.segmentize(shapes, min(_CURVE_STEP / degree, 2))
            shapes = shapely.transform(shapes, lambda points: _off_the_cut(points, window.meridian))
        found.append(shapely.transform(shapes, window.to_page))
    page = np.concatenate(found)
    x0, y0, x1, y1 = shapely.bounds(page).T
    page = page[np.maximum(x1 - x0, y1 - y0) >= smallest]
    return _clipped(shapely.simplify(page, _TOLERANCE, preserve_topology=False), window.box)


def _layers(sheet: list[Basemap], window: Window) -> Iterator[Group]:
    meters = window.meters_per_pixel
    outlines = np.empty(0, object)
    for name, usual in _PENS.items():
        pen = _FAR_STREETS.get(name, usual) if meters > _WHITE_STREETS_WITHIN else usual
        if meters > pen.farthest:
            continue
        # A short line is often a link in a long one.
        smallest = 0.3 if pen.meters else _SPECKS.get(name, 1)
        parts = [
            on_page(found.layers[name], window, smallest=smallest, within=_cut_of(found))
            for found in sheet
            if name in found.layers
        ]
        shapes = np.concatenate([outlines if name == "line" else outlines[:0], *parts])
        if name == "area":
            outlines = shapely.get_rings(shapes)
        if name == "river" and any(found.extent is not None for found in sheet):
            pen = _PENS["stream"]._replace(meters=12, farthest=np.inf)  # A street map has the banks of wide rivers.
        yield from _group(name, shapes, pen, window)


def _cut_of(basemap: Basemap) -> Box | None:
    return basemap.extent.bounds if basemap.is_cut and basemap.extent is not None else None


def _group(name: str, shapes: Geometries, pen: _Pen, window: Window) -> Iterator[Group]:
    if pen.meters:
        width = min(max(pen.meters / window.meters_per_pixel, pen.thinnest), pen.widest)
        lines = shapes[shapely.get_dimensions(shapes) == 1]
        shape = Shape(_joined(lines), stroke=pen.color, stroke_width=round(width, 2))
    else:
        shape = Shape(_joined(shapely.get_rings(shapely.orient_polygons(shapes))), fill=pen.color)
    if len(shape.points):
        yield Group(name, (shape,))


def _off_the_cut(degrees: Floats, meridian: float) -> Floats:
    """A point exactly on the projection's cut could land on either side of the map."""
    half = 180 - 1e-7
    return np.column_stack([np.clip(degrees[:, 0], meridian - half, meridian + half), np.clip(degrees[:, 1], -90, 90)])


def _clipped(geometries: Geometries, box: Box) -> Geometries:
    bounds, clipped = shapely.bounds(geometries), geometries.copy()
    crossing = ((bounds[:, :2] < box[:2]) | (bounds[:, 2:] > box[2:])).any(axis=1)
    # The fast clip can turn an invalid polygon inside out.
    is_sound = crossing.copy()
    is_sound[crossing] = shapely.is_valid(geometries[crossing])
    clipped[is_sound] = shapely.clip_by_rect(geometries[is_sound], *box)
    parts: Geometries = shapely.get_parts(clipped[is_sound | ~crossing])
    parts = np.concatenate([parts, _cut_to(geometries[crossing & ~is_sound], shapely.box(*box))])
    kept: Geometries = parts[~shapely.is_empty(parts)]
    return kept


def _cut_to(geometries: Geometries, area: shapely.Geometry) -> Geometries:
    valid = shapely.make_valid(geometries, method="structure", keep_collapsed=False)
    parts: Geometries = shapely.get_parts(shapely.get_parts(shapely.intersection(valid, area)))
    kept: Geometries = parts[shapely.length(parts) > 0]
    return kept


def _joined(lines: Geometries) -> Floats:
    """The lines' points, with a row of NaN between two lines."""
    points, line = shapely.get_coordinates(lines, return_index=True)
    joined: Floats = np.insert(points.round(2), np.flatnonzero(np.diff(line)) + 1, np.nan, axis=0)
    return joined
