"""Picking out a country or a province: its land is brighter, the other land is veiled, and one line runs between."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.generalizing import find_loose_ends
from labeling.basemaps.window import Window
from labeling.drawing.ground.shapes import paths_on_page
from labeling.drawing.ground.style import FOCUS, PARTS
from labeling.drawing.scene import Group, Shape
from labeling.model.basemap import Basemap, Geometries, Layer
from labeling.model.projections import METERS_PER_DEGREE
from labeling.reading import atlas
from labeling.reading.regions import Region

_CLOSEST = 20  # meters per pixel; closer in, the border would be seen to run through the wrong streets
_SAME_LINE = (2.0, 0.04)  # pixels, and degrees for the atlas's finest borders, which come from another source
_LEAST_LAKE = 8  # pixels across
_SCRAP = 20  # pixels; a shorter border that meets no other is where the rough territory grazes an islet
_OFF_SEAM = shapely.box(-179.99, -90, 179.99, 90)  # Longitude 180 cuts a territory, but is no border.
_MOST_KEPT = 20_000  # pieces of land


class Division(NamedTuple):
    """The land in a window, divided by a region's border. Each field holds simple shapes in degrees."""

    inside: Geometries
    outside: Geometries
    border: Geometries


def divide_land(region: Region, window: Window) -> Division | None:
    """Cut the atlas's land along the region's border. Return None if the view is too close for that border."""
    if window.meters_per_pixel < _CLOSEST:
        return None
    land, kept = (
        atlas.shapes("land", atlas.choose_level(window.meters_per_pixel), window.boxes),
        _keep_divisions(region),
    )
    is_near = shapely.intersects(shapely.envelope(land), shapely.box(*region.bounds))
    if len(kept) > _MOST_KEPT:
        kept.clear()
    shapely.prepare(territory := shapely.from_wkb(region.territory.wkb))  # One thread must own the copy.
    divisions = [Division(land[:0], land[~is_near], land[:0])]
    for piece in land[is_near]:
        if (entry := kept.get(id(piece))) is None:
            entry = kept[id(piece)] = piece, _divide_piece(piece, territory)
        divisions.append(entry[1])
    inside, outside, border = map(np.concatenate, zip(*divisions, strict=True))
    short = np.flatnonzero(shapely.length(border) < _SCRAP * window.meters_per_pixel / METERS_PER_DEGREE)
    return Division(inside, outside, np.delete(border, short[find_loose_ends(border, short, window).all(axis=1)]))


def mark_focus(basemap: Basemap, division: Division, window: Window) -> Basemap:
    """Return the basemap with the focus's bright land, and without the lines that would double its border."""
    layers = {**basemap.layers, "focus_land": division.inside}
    reach = _SAME_LINE[0] * window.meters_per_pixel / METERS_PER_DEGREE
    reach = max(reach, _SAME_LINE[1] * (atlas.choose_level(window.meters_per_pixel) == len(atlas.LEVELS) - 1))
    border = shapely.multilinestrings(division.border).simplify(reach / 4, preserve_topology=False)
    shapely.prepare(band := border.buffer(reach, quad_segs=2))
    doubled: tuple[Layer, ...] = ("border", "province")
    for name in filter(layers.__contains__, doubled):
        lines = layers[name]
        is_near = shapely.intersects(band, lines)
        cut = _split(shapely.difference(lines[is_near], band), 1)
        # A line that only meets the border must still reach it.
        ends = shapely.get_parts(shapely.boundary(cut[shapely.length(cut) > 4 * reach]))
        joints = shapely.shortest_line(ends[shapely.dwithin(border, ends, 1.01 * reach)], border)
        layers[name] = np.concatenate([lines[~is_near], cut, joints])
    return replace(basemap, layers=layers)


def draw_focus(division: Division, basemaps: Sequence[Basemap], window: Window) -> Group:
    """Return the layer that veils the land outside the focus, and draws the neighbors' borders and its own on that."""
    outside = paths_on_page(division.outside, window, smallest=1.2)[:-1].round(2)
    border = paths_on_page(division.border, window, smallest=0.3)[:-1].round(2)
    borders = [each.layers["border"] for each in basemaps[:1] if "border" in each.layers]
    others = paths_on_page(borders[0], window, smallest=0.3)[:-1].round(2) if borders else border[:0]
    # Under the veil, lakes would pass for land. A street map's bridges must stay above its water.
    lakes = np.concatenate(
        [division.border[:0], *(each.layers.get("water", ()) for each in basemaps[:1] if not each.extent)]
    )
    is_veiled = np.bincount(shapely.STRtree(lakes).query(division.outside, "intersects")[1], minlength=len(lakes)) > 0
    lakes = lakes[is_veiled & (len(basemaps) == 1)]
    shapes = (
        Shape(outside, FOCUS.veil, opacity=FOCUS.opacity),
        Shape(paths_on_page(lakes, window, smallest=_LEAST_LAKE)[:-1].round(2), PARTS["water"][0]),
        Shape(others, None, PARTS["border"][0], FOCUS.width / 2),
        Shape(border, None, FOCUS.border, FOCUS.width),
    )
    return Group("focus", tuple(shape for shape in shapes if len(shape.points)))


def _divide_piece(piece: shapely.Geometry, territory: shapely.Geometry) -> Division:
    whole = np.array([piece])
    if territory.contains(piece):
        return Division(whole, whole[:0], whole[:0])
    if not territory.intersects(piece):
        return Division(whole[:0], whole, whole[:0])
    border = shapely.line_merge(shapely.multilinestrings(_split(territory.boundary.intersection(piece & _OFF_SEAM), 1)))
    return Division(_split(piece.intersection(territory), 2), _split(piece.difference(territory), 2), _split(border, 1))


def _split(shapes: Geometries | shapely.Geometry, dimension: int) -> Geometries:
    """Return the simple parts of that dimension."""
    parts: Geometries = shapely.get_parts(shapes)
    kept: Geometries = parts[(shapely.get_dimensions(parts) == dimension) & ~shapely.is_empty(parts)]
    return kept


@lru_cache(maxsize=4)
def _keep_divisions(_region: Region) -> dict[int, tuple[shapely.Geometry, Division]]:
    """Return the store of divided pieces, by the id of each piece, which is held so that no other can get that id."""
    return {}
