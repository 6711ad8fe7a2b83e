"""Drawing basemaps, layer by layer."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from labeling.basemaps.source import LAND, WATER
from labeling.basemaps.window import Window
from labeling.drawing.ground.shapes import clipped, dashed, paths, paths_on_page, shapes_on_page, simplified
from labeling.drawing.ground.style import CASING, RIM, Pen, pens
from labeling.drawing.scene import Group, Shape, Tile
from labeling.model.basemap import Basemap, Layer, Picture
from labeling.model.label import Box
from labeling.model.view import Floats

_SPECKS = {
    "land": 1.2,
    "focus_land": 1.2,
    "water": 2.0,
    "built_up": 9.0,
}  # pixels across; other shapes are drawn from one pixel


def draw_basemaps(basemaps: Sequence[Basemap], window: Window) -> Iterator[Group | Tile]:
    """The layers from the bottom up. A basemap that hides nothing is mixed in with the one below it."""
    tiers: list[list[Basemap]] = []
    for basemap in basemaps:
        if tiers and basemap.extent is None and not basemap.pictures:
            tiers[-1].append(basemap)
        else:
            tiers.append([basemap])
    for number, tier in enumerate(tiers):
        bottom = tier[0]
        if number and bottom.extent is not None and not bottom.pictures:
            hidden = paths_on_page(shapely.get_parts(bottom.extent), window)
            yield from _group("backdrop", hidden, Pen(color_of(bottom)), window)
        yield from draw_pictures(bottom, window)
        yield from _layers(tier, window)


def draw_pictures(basemap: Basemap, window: Window) -> Iterator[Tile]:
    return (draw_picture(picture, window) for picture in basemap.pictures)


def draw_picture(picture: Picture, window: Window) -> Tile:
    x0, y0, x1, y1 = window.from_plane(np.reshape(picture.box, (2, 2))).ravel().tolist()
    return Tile(picture.url, (x0, y0, x1, y1))


def color_of(basemap: Basemap) -> str:
    """What lies under its shapes."""
    return WATER if "land" in basemap.layers else LAND


def draw_globe(color: str, window: Window) -> tuple[list[Group], list[Group]]:
    """The part of the window that shows the globe at all, and a rim that holds pale land off the paper."""
    if window.edge is None:
        return [], []
    outline = simplified(shapely.transform(shapely.get_parts(window.edge), window.to_page))
    inside, rim = (paths(clipped(shapes, window.box))[0] for shapes in (outline, shapely.get_rings(outline)))
    return list(_group("globe", inside, Pen(color), window)), list(_group("rim", rim, RIM, window))


def _layers(tier: list[Basemap], window: Window) -> Iterator[Group]:
    style = pens(window.meters_per_pixel, street_map=tier[0].extent is not None)
    found = {name: _paths(tier, name, pen, window) for name, pen in style.items()}
    found["line"] = np.concatenate([found["area"], found["line"]])
    cased = [name for name, pen in style.items() if pen.casing]
    for name, pen in style.items():
        for other in cased if name in cased[:1] else ():  # All edges lie under all streets, so that junctions are open.
            width = style[other].width(window.meters_per_pixel) + CASING
            yield from _group(f"{other} edges", found[other], Pen(style[other].casing, 1, width, width), window)
        yield from _group(name, found[name], pen, window)
        if name == "area" and len(found["area"]) + len(found["built_up"]) and len(found["land"]) and not window.edge:
            yield from _group("sea", _sea(tier[0], window), Pen(WATER), window)


def _sea(basemap: Basemap, window: Window) -> Floats:
    """Drawn over built-up areas and a user's: one that reaches out to sea must not hide the coast."""
    land = simplified(shapes_on_page(basemap.layers["land"], window)[0])
    sea = shapely.box(*window.box).difference(shapely.union_all(shapely.make_valid(land, method="structure")))
    return paths(np.array([sea]))[0]


def _paths(tier: list[Basemap], name: Layer, pen: Pen, window: Window) -> Floats:
    """A layer of a user's own shapes is drawn at any scale: it may be all that the file was chosen for."""
    smallest = 0.3 if pen.meters else _SPECKS.get(name, 1)  # A short line is often a link in a long one.
    parts = [
        paths_on_page(basemap.layers[name], window, smallest=smallest, within=_cut_of(basemap))
        for basemap in tier
        if name in basemap.layers and (basemap.extent is None or window.meters_per_pixel <= pen.farthest)
    ]
    return np.concatenate([np.empty((0, 2)), *parts])


def _cut_of(basemap: Basemap) -> Box | None:
    return basemap.extent.bounds if basemap.is_cut and basemap.extent is not None else None


def _group(name: str, points: Floats, pen: Pen, window: Window) -> Iterator[Group]:
    points = (dashed(points, pen.dash) if pen.dash else points)[:-1].round(2)
    if len(points) and pen.meters:
        yield Group(name, (Shape(points, stroke=pen.color, stroke_width=pen.width(window.meters_per_pixel)),))
    elif len(points):
        yield Group(name, (Shape(points, fill=pen.color),))
