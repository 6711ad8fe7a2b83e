"""Drawing basemaps: cut to the window, projected and simplified."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from labeling.basemaps.source import LAND, WATER
from labeling.basemaps.window import METERS_PER_DEGREE, Window
from labeling.drawing.ground_style import CASING, RIM, Pen, pens
from labeling.drawing.scene import Group, Shape, Tile
from labeling.model.basemap import Basemap, Geometries, Layer
from labeling.model.label import Box
from labeling.model.view import Floats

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
            yield from _group("sheet", hidden, Pen(color_of(bottom)), window)
        yield from draw_pictures(bottom, window)
        yield from _layers(sheet, window)


def draw_pictures(basemap: Basemap, window: Window) -> Iterator[Tile]:
    for picture in basemap.pictures:
        x0, y0, x1, y1 = window.from_plane(np.reshape(picture.box, (2, 2))).ravel().tolist()
        yield Tile(picture.url, (x0, y0, x1, y1))


def color_of(basemap: Basemap) -> str:
    """What lies under its shapes."""
    return WATER if "land" in basemap.layers else LAND


def draw_globe(color: str, window: Window) -> tuple[list[Group], list[Group]]:
    """The part of the window that shows the globe at all, and a rim that holds pale land off the paper."""
    if window.edge is None:
        return [], []
    outline = shapely.simplify(shapely.transform(shapely.get_parts(window.edge), window.to_page), _TOLERANCE)
    inside, rim = _clipped(outline, window.box), _clipped(shapely.get_rings(outline), window.box)
    return list(_group("globe", inside, Pen(color), window)), list(_group("rim", rim, RIM, window))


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
    style = pens(window.meters_per_pixel, street_map=sheet[0].extent is not None)
    shapes = {name: _shapes(sheet, name, pen, window) for name, pen in style.items()}
    shapes["line"] = np.concatenate([shapely.get_rings(shapes["area"]), shapes["line"]])
    cased = [name for name, pen in style.items() if pen.casing]
    for name, pen in style.items():
        for other in cased if name in cased[:1] else ():  # All edges lie under all streets, so that junctions are open.
            width = style[other].width(window.meters_per_pixel) + CASING
            yield from _group(f"{other} edges", shapes[other], Pen(style[other].casing, 1, width, width), window)
        yield from _group(name, shapes[name], pen, window)
        if name == "area" and len(shapes["area"]) and len(shapes["land"]) and window.edge is None:
            # A district that reaches out to sea must not hide the coast.
            land = shapely.union_all(shapely.make_valid(shapes["land"], method="structure"))
            yield from _group("sea", shapely.get_parts(shapely.box(*window.box).difference(land)), Pen(WATER), window)


def _shapes(sheet: list[Basemap], name: Layer, pen: Pen, window: Window) -> Geometries:
    """A layer of a user's own shapes is drawn at any scale: it may be all that the file was chosen for."""
    smallest = 0.3 if pen.meters else _SPECKS.get(name, 1)  # A short line is often a link in a long one.
    parts = [
        on_page(basemap.layers[name], window, smallest=smallest, within=_cut_of(basemap))
        for basemap in sheet
        if name in basemap.layers and (basemap.extent is None or window.meters_per_pixel <= pen.farthest)
    ]
    return np.concatenate([np.empty(0, object), *parts])


def _cut_of(basemap: Basemap) -> Box | None:
    return basemap.extent.bounds if basemap.is_cut and basemap.extent is not None else None


def _group(name: str, shapes: Geometries, pen: Pen, window: Window) -> Iterator[Group]:
    if pen.meters:
        lines = shapes[shapely.get_dimensions(shapes) == 1]
        shape = Shape(_joined(lines), stroke=pen.color, stroke_width=pen.width(window.meters_per_pixel))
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
