"""What a street map leaves out: where it ends inside the frame, and what the atlas must lend it."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import shapely

from labeling.basemaps.offline import ROUGH_BELOW, Atlas
from labeling.basemaps.shores import Areas
from labeling.basemaps.window import Window
from labeling.model.basemap import Basemap, Geometries, Layer
from labeling.model.clipping import cut_to_area
from labeling.model.credits import merge_credits
from labeling.model.projections import METERS_PER_DEGREE, Floats
from labeling.reading import atlas

_NOTICED = 0.05  # of the frame; a smaller gap passes for open country
_NEARLY = 0.85  # A side is named if its land is nearly as bare as the barest's.
_OFFSHORE = 150  # meters; the atlas's coast is never that far off
_DRY = 0.25  # of the open sea; a street map that shows more of it as land was made without a coast


def name_bare_sides(window: Window, extents: Iterable[shapely.Geometry | None]) -> str:
    """Say where the frame shows land that none of the extents covers, such as "in the north and east", or return ""."""
    is_bare = ~np.any([np.zeros(len(window.grid), bool), *map(window.mark_covered, extents)], axis=0)
    if is_bare.mean() < _NOTICED:
        return ""
    is_land = Areas(_read_atlas("land", window)).hold(window.grid)  # Nobody misses streets at sea.
    if (is_bare & is_land).mean() < _NOTICED:
        return ""
    rows = np.arange(len(is_land)).reshape(math.isqrt(len(is_land)), -1)
    edges = {"north": rows[0], "east": rows[:, -1], "south": rows[-1], "west": rows[:, 0]}
    shares = {side: (is_bare & is_land)[edge].sum() / max(is_land[edge].sum(), 1) for side, edge in edges.items()}
    *others, last = [side for side, share in shares.items() if share >= _NEARLY * max(shares.values())]
    if len(others) == 3:
        return "all around" if shares[last] else "in the middle"
    return f"in the {', '.join(others)} and {last}" if others else f"in the {last}"


def find_open_sea(window: Window) -> Floats:
    """Return the points of the window's grid that surely lie at sea."""
    points, meters = window.grid[np.isfinite(window.grid[:, 0])], max(_OFFSHORE, 3 * window.meters_per_pixel)
    land = Areas(_read_atlas("land", window.grow(2 * meters / window.meters_per_pixel)))
    steps = np.array([(0, 0), (2, 0), (-2, 0), (0, 1), (0, -1)]) * meters / METERS_PER_DEGREE
    for step in steps:
        points = points[~land.hold(points + step)] if len(points) else points
    return points


def add_missing_sea(streets: Basemap, window: Window) -> Basemap:
    """Lend the atlas's coast to a street map that would show the sea as land, as tiles made without one do."""
    if "land" in streets.layers or not len(sea := find_open_sea(window)):
        return streets
    sea = sea[Areas(np.array([streets.extent])).hold(sea)]
    if not len(sea) or 1 - Areas(streets.layers.get("water", np.empty(0, object))).hold(sea).mean() <= _DRY:
        return streets
    land = shapely.get_parts(cut_to_area(_read_atlas("land", window), streets.extent))
    return replace(streets, layers={**streets.layers, "land": land})


def add_countries_and_seas(streets: Basemap, window: Window, *, names: bool) -> Basemap:
    """Lend a street map the atlas's names of countries and seas, and its borders if the street map has none.

    Tiles name these too, but do not say how large they are, which decides the scales at which a name suits.
    """
    if window.meters_per_pixel < ROUGH_BELOW:
        return streets
    offline = Atlas(roads=False, names=names).read(window)
    known = {text for name in streets.names if name.kind == "water" for text in (name.text, name.latin)}
    wide = [name for name in offline.names if name.kind in ("country", "water") and name.text not in known]
    wide = [
        name for name in wide if shapely.get_dimensions(name.geometry) != 1 and name.geometry.intersects(streets.extent)
    ]
    borders = offline.layers["border"][: 0 if "border" in streets.layers else None]
    credit = merge_credits(streets.attribution, "Natural Earth" if wide or len(borders) else "")
    layers: dict[Layer, Geometries] = {"border": borders, **streets.layers}
    return replace(streets, layers=layers, names=(*streets.names, *wide), attribution=credit)


def _read_atlas(layer: Layer, window: Window) -> Geometries:
    return atlas.shapes(layer, atlas.choose_level(window.meters_per_pixel), window.boxes)
