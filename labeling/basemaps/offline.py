"""The ground that needs no option: the bundled atlas. Each layer is drawn only at scales that its accuracy bears."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.generalizing import join_ends, prune_stubs, round_areas, round_lines
from labeling.basemaps.shores import Areas, Shores
from labeling.basemaps.window import Window
from labeling.model.basemap import TOWNS_APART, Basemap, Geometries, Layer, Name, find_rows_meeting
from labeling.model.clipping import clip_to_box
from labeling.model.credits import GEONAMES_CREDIT, OSM_CREDIT
from labeling.model.projections import METERS_PER_DEGREE
from labeling.reading import atlas

ROUGH_BELOW = 45
"""Meters per pixel under which the atlas looks coarse: a frame of the usual size is then under 30 km across."""


class _Use(NamedTuple):
    """How a layer is drawn. Scales are in meters to a pixel."""

    closest: float
    farthest: float = math.inf
    rounded_below: float = 0
    """Closer in, its corners would show, and are cut."""
    stub: tuple[float, float] = (0, 0)
    """A line that stops dead is left out if the frame shows fewer pixels of it than this, or fewer meters."""


_USES: dict[Layer, _Use] = {
    "land": _Use(4, rounded_below=22),
    "water": _Use(4, rounded_below=250),
    "built_up": _Use(150, rounded_below=500),
    "river": _Use(atlas.RIVERS_FROM, rounded_below=150, stub=(50, 30_000)),
    "road": _Use(18, 1100, rounded_below=300, stub=(120, 20_000)),
    "province": _Use(25, rounded_below=120, stub=(300, 0)),
    "border": _Use(12, stub=(4, 6000)),
}
_OUTLINES: tuple[Layer, ...] = ("land", "border", "water")
_SAME_RIVER = 0.025  # degrees by which the line of a name can miss its river
_PLAIN_BORDERS_FROM = 250  # The finest borders join two sources, which leaves a few stretches broken or doubled.
_COUNTRY_AREAS = (20, 8000)  # Farther out, most countries are in view whole, and the point of each name will do.
_BYWAYS_BELOW = 450
_BARE_BELOW = 120
_LONGEST_BRIDGE = 0.03  # degrees
_CITY = 250_000  # people; close in, the roads are too rough to pass for such a town's
_CREDITS = {
    OSM_CREDIT: ("land", "border"),
    "GSHHG": ("water", "river"),
    "Natural Earth": ("water", "river", "border", "province", "built_up", "road"),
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
        layers = {name: _read_layer(name, window) for name in _USES if self._shows(name, window)}
        shores = Shores([Basemap(layers)])
        if "province" in layers:  # Some run on through the sea, in scraps.
            middles = shapely.get_coordinates(shapely.line_interpolate_point(layers["province"], 0.5, normalized=True))
            layers["province"] = layers["province"][Areas(layers["land"]).hold(middles)]
        if meters < ROUGH_BELOW and any(n.kind == "town" and n.rank >= _CITY for n in atlas.names(3, window.boxes)):
            layers.pop("road", None)
        if "road" in layers and meters < _BARE_BELOW:  # One that misses its causeway would be seen to run in the sea.
            points, rows = shapely.get_coordinates(shapely.segmentize(layers["road"], 0.005), return_index=True)
            steps = np.hypot(*np.diff(points, axis=0).T) * (np.diff(rows) == 0)
            seen = find_rows_meeting(np.tile(points[:-1], 2), window.boxes)
            at_sea = np.bincount(
                rows[seen], steps[seen] * ~Areas(layers["land"]).hold(points[seen]), len(layers["road"])
            )
            layers["road"] = layers["road"][at_sea < _LONGEST_BRIDGE]
        for name, shapes in layers.items():
            if any(stub := _USES[name].stub):
                borders = layers["border"] if name == "province" else shapes[:0]
                layers[name] = prune_stubs(shapes, window, max(stub[0], stub[1] / meters), shores, borders)
        around = replace(window, box=window.frame).grow(TOWNS_APART)
        is_named = self.names and not self.outlines_only
        names = tuple(atlas.names(atlas.choose_level(meters), around.boxes) if is_named else ())
        if meters < _USES["river"].closest:
            names = tuple(name for name in names if name.kind in ("town", "district"))
        elif is_named and atlas.choose_level(meters) == len(atlas.LEVELS) - 1:
            names = _move_onto_rivers(names, layers["river"])
        credit = [GEONAMES_CREDIT] * bool(names)
        if is_named and _COUNTRY_AREAS[0] <= meters <= _COUNTRY_AREAS[1]:
            names += tuple(atlas.find_country_areas(around.boxes))
        drawn = {str(name) for name, shapes in layers.items() if len(shapes)}
        credit = [source for source, made in _CREDITS.items() if drawn.intersection(made)] + credit
        return Basemap(layers, " · ".join(credit), names)

    def _shows(self, name: Layer, window: Window) -> bool:
        if name == "land" and (self.outlines_only or self.coast):
            return True
        is_wanted = (
            name in _OUTLINES if self.outlines_only else {"road": self.roads, "built_up": self.built_up}.get(name, True)
        )
        return is_wanted and _USES[name].closest <= window.meters_per_pixel <= _USES[name].farthest


@lru_cache(maxsize=16)
def is_bare(window: Window) -> bool:
    """Tell whether the atlas has too little for a reader to find the way: the view is close, or has hardly a road."""
    meters = window.meters_per_pixel
    return meters < ROUGH_BELOW or (meters < _BARE_BELOW and _measure_lines(_read_layer("road", window), window) < 5)


def rank_rivers(basemap: Basemap, window: Window) -> Basemap:
    """Make streams of the stretches that the atlas's next coarser level lacks, unless the frame has only those."""
    level, rivers = atlas.choose_level(window.meters_per_pixel), basemap.layers.get("river", np.empty(0, object))
    if level < 2 or not len(rivers):
        return basemap
    coarser = shapely.simplify(atlas.shapes("river", level - 1, window.boxes), _SAME_RIVER / 3)
    band = shapely.union_all(shapely.buffer(coarser, 2 * _SAME_RIVER, quad_segs=2))
    parts, rows = shapely.get_parts(shapely.intersection(rivers, band), return_index=True)
    # A tributary only crosses the band.
    main = parts[shapely.length(parts) > np.minimum(8 * _SAME_RIVER, 0.9 * shapely.length(rivers[rows]))]
    is_ranked = _measure_lines(main, window) > 0
    return replace(basemap, layers={**basemap.layers, "river": main, "stream": rivers}) if is_ranked else basemap


def _measure_lines(lines: Geometries, window: Window) -> float:
    """Return how many widths of the frame the lines run in it."""
    degrees = sum(np.nansum(shapely.length(clip_to_box(lines, box))) for box in replace(window, box=window.frame).boxes)
    return float(degrees * METERS_PER_DEGREE / window.meters_per_pixel / (window.frame[2] - window.frame[0]))


def _read_layer(name: Layer, window: Window) -> Geometries:
    """Return a layer's shapes in the detail that suits the scale."""
    meters = window.meters_per_pixel
    level = atlas.choose_level(meters)
    if name in ("built_up", "road", "province") or (name == "border" and meters >= _PLAIN_BORDERS_FROM):
        level = min(level, 2)  # The atlas has the first three at no finer level.
    shapes = atlas.shapes(name, level, window.boxes)
    if name == "water":
        shapes = atlas.drop_rough_lakes(shapes, meters, replace(window, box=window.frame).boxes)
    if name == "road" and meters < _BYWAYS_BELOW:
        shapes = np.append(shapes, atlas.shapes("byway", level, window.boxes))
    if meters >= _USES[name].rounded_below:
        return shapes
    if name not in atlas.AREAS:
        return join_ends(round_lines(shapes)) if name == "river" else round_lines(shapes)
    shapes = round_areas(shapes, window, 0.003 if name == "land" else 0.011)
    return _add_harbors(shapes, window) if name == "land" else shapes


def _move_onto_rivers(names: tuple[Name, ...], rivers: Geometries) -> tuple[Name, ...]:
    """Give the rivers' names, whose own lines are rougher, the stretches that are drawn along those lines."""
    moved = []
    for name in names:
        if not isinstance(name.geometry, shapely.LineString):
            moved.append(name)
            continue
        band = name.geometry.buffer(_SAME_RIVER, cap_style="flat", quad_segs=2)
        near = clip_to_box(rivers, band.bounds)
        parts = shapely.get_parts(shapely.intersection(near[~shapely.is_empty(near)], band))
        # A tributary only crosses the band.
        moved += [name._replace(geometry=part) for part in parts[shapely.length(parts) > 3 * _SAME_RIVER]]
    return tuple(moved)


def _add_harbors(land: Geometries, window: Window) -> Geometries:
    """Return the land with the finer coast that the atlas has for cities, whose quays must keep their corners."""
    cells = shapely.union_all(shapely.box(*atlas.find_harbor_cells(window.boxes).T))
    rest = shapely.get_parts(shapely.difference(land, cells))
    return np.concatenate([rest[shapely.area(rest) > 0], atlas.shapes("harbor", atlas.HARBORS, window.boxes)])
