"""The ground that needs no option: the bundled atlas."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.rough_shores import RIVERS_TRUE_FROM
from labeling.basemaps.window import Window
from labeling.model.basemap import TOWNS_APART, Basemap, Geometries, Layer, find_rows_meeting
from labeling.model.clipping import clip_to_box
from labeling.model.credits import GEONAMES_CREDIT, OSM_CREDIT
from labeling.model.projections import METERS_PER_DEGREE
from labeling.reading import atlas

ROUGH_BELOW = 45
"""Meters per pixel under which the atlas looks coarse: a frame of the usual size is then under 30 km across."""


class _Scales(NamedTuple):
    """The meters to a pixel at which each part of the atlas is drawn."""

    bare_below: float = 120
    shapes_from: float = 4
    """Closer in, its coast would put whole streets at sea."""
    rivers_from: float = 15
    """Its rivers are a few hundred meters off."""
    shards_below: float = 22
    """Its coast has a corner every 100 m or more."""
    provinces_from: float = 120
    plain_borders_from: float = 250
    """The finest borders join two sources, which leaves a few stretches broken or doubled."""
    countries: tuple[float, float] = (20, 8000)
    """Farther out, most are in view whole, and the point of each name will do."""
    roads: tuple[float, float] = (12, 700)
    built_up: tuple[float, float] = (110, 2200)


_SCALES = _Scales()
_SHORE_STEP = 0.003  # degrees; rounding takes at most a quarter of this, which is less than its chunks overlap


class _Roads(NamedTuple):
    """When the atlas's straight roads are true enough to be drawn."""

    longest_piece: float = 14_000
    """The meters from junction to junction, kept within `longest_pixels`."""
    longest_pixels: tuple[float, float] = (100, 300)
    whole_enough: float = 0.7
    """The share of the roads in view that must be left. Fewer would be a litter of stubs."""
    densest: float = 0.085
    """The pixels of road to a square pixel. More is a web that shows no way."""


_ROADS = _Roads()
_CREDITS = {
    OSM_CREDIT: ("land", "road", "border"),
    "GSHHG": ("water", "river"),
    "Natural Earth": ("water", "river", "border", "province", "built_up"),
}


@dataclass(frozen=True)
class Atlas:
    outlines_only: bool = False
    roads: bool = True
    names: bool = True
    built_up: bool = False
    coast: bool = False
    """Whether the coast is drawn however close the view. Where a street map has no tile, only it shows the sea."""

    def read(self, window: Window) -> Basemap:
        meters = window.meters_per_pixel
        level = atlas.choose_level(meters)
        wanted: dict[Layer, bool] = {
            "land": meters >= _SCALES.shapes_from or self.outlines_only or self.coast,
            "border": meters >= _SCALES.shapes_from or self.outlines_only,
            "water": meters >= _SCALES.rivers_from,
            "river": meters >= _SCALES.rivers_from and not self.outlines_only,
            "province": meters >= _SCALES.provinces_from and not self.outlines_only,
            "road": _SCALES.roads[0] <= meters <= _SCALES.roads[1] and self.roads and not self.outlines_only,
            "built_up": _SCALES.built_up[0] <= meters <= _SCALES.built_up[1] and self.built_up,
        }
        levels = {"road": 3, "built_up": 2, "province": min(level, 2)}  # The atlas has them at no others.
        if meters >= _SCALES.plain_borders_from:
            levels["border"] = min(level, 2)
        layers = {name: atlas.shapes(name, levels.get(name, level), window.boxes) for name in wanted if wanted[name]}
        if "road" in layers:
            layers["road"] = _keep_true_roads(layers["road"], window)
        if len(layers.get("river", ())) and meters < RIVERS_TRUE_FROM:
            layers["river"] = _round_corners(layers["river"])
        if "land" in layers and meters < _SCALES.shards_below:
            layers["land"] = _round_shores(layers["land"], window)
        around = replace(window, box=window.frame).grow(TOWNS_APART)
        names = tuple(atlas.names(level, around.boxes) if self.names and not self.outlines_only else ())
        if meters < _SCALES.rivers_from:
            names = tuple(name for name in names if name.kind in ("town", "district"))
        elif meters < RIVERS_TRUE_FROM:  # Their names follow still rougher lines.
            names = tuple(name for name in names if isinstance(name.geometry, shapely.Point))
        credit = [GEONAMES_CREDIT] * bool(names)
        if self.names and not self.outlines_only and _SCALES.countries[0] <= meters <= _SCALES.countries[1]:
            names += tuple(atlas.find_country_areas(around.boxes))
        drawn = {str(name) for name, shapes in layers.items() if len(shapes)}
        credit = [source for source, made in _CREDITS.items() if drawn.intersection(made)] + credit
        return Basemap(layers, " · ".join(credit), names)


@lru_cache(maxsize=16)
def is_bare(window: Window) -> bool:
    """Tell whether the atlas has too little for a reader to find the way: the view is close, or has hardly a road."""
    meters = window.meters_per_pixel
    if not ROUGH_BELOW <= meters < _SCALES.bare_below:
        return meters < ROUGH_BELOW
    roads = _keep_true_roads(atlas.shapes("road", 3, window.boxes), window)
    degrees = sum(np.nansum(shapely.length(clip_to_box(roads, box))) for box in window.boxes)
    return bool(degrees * METERS_PER_DEGREE / meters < 2 * (window.frame[2] - window.frame[0]))


def _keep_true_roads(roads: Geometries, window: Window) -> Geometries:
    """Return the roads that are true enough for the scale.

    The atlas has roads as straight lines between junctions. Where those are far apart, the lines would mislead.
    """
    points, road = shapely.get_coordinates(roads, return_index=True)
    ends = np.stack([points[:-1], points[1:]], axis=1)[road[:-1] == road[1:]]
    ends = ends[find_rows_meeting(np.hstack([ends.min(axis=1), ends.max(axis=1)]), window.boxes)]
    steps = ends[:, 1] - ends[:, 0]
    degrees = np.hypot(steps[:, 0] * np.cos(np.radians(window.view.lat)), steps[:, 1])
    pixels = degrees * METERS_PER_DEGREE / window.meters_per_pixel
    is_short = pixels <= np.clip(_ROADS.longest_piece / window.meters_per_pixel, *_ROADS.longest_pixels)
    is_web = (
        window.meters_per_pixel > _SCALES.bare_below and pixels.sum() > _ROADS.densest * shapely.box(*window.box).area
    )
    if is_web or pixels[is_short].sum() <= _ROADS.whole_enough * pixels.sum():
        return roads[:0]
    return _round_corners(shapely.get_parts(shapely.line_merge(shapely.multilinestrings(ends[is_short]))))


def _round_shores(land: Geometries, window: Window) -> Geometries:
    """Return the land in the window with its corners rounded, since so close in they would look like shards."""
    reach = 2 * _SHORE_STEP * np.array([-1, -1, 1, 1])
    parts = shapely.get_parts(
        np.concatenate([land[:0], *(clip_to_box(land, tuple(box + reach)) for box in window.boxes)])
    )
    rings, owners = shapely.get_rings(
        shapely.segmentize(parts[shapely.area(parts) > 0], _SHORE_STEP), return_index=True
    )
    if not len(rings):
        return land[:0]
    points, ring = shapely.get_coordinates(_round_corners(rings), return_index=True)
    rounded = shapely.polygons(shapely.linearrings(points, indices=ring), indices=owners)
    valid: Geometries = shapely.get_parts(shapely.make_valid(rounded, method="structure", keep_collapsed=False))
    return valid


def _round_corners(lines: Geometries) -> Geometries:
    """Cut the lines' corners twice, as Chaikin does: a road of ruled lines would look like a leader."""
    points, line = shapely.get_coordinates(lines, return_index=True)
    for _ in range(2):
        is_end = (np.diff(line, prepend=-1) != 0) | (np.diff(line, append=-1) != 0)
        cuts = [np.where(is_end[:, None], points, (3 * points + np.roll(points, by, axis=0)) / 4) for by in (1, -1)]
        points, line = np.stack(cuts, axis=1).reshape(-1, 2), line.repeat(2)
    rounded: Geometries = shapely.linestrings(points, indices=line)
    return rounded
