"""Where the offline ground is too rough for the scale, the places are the better witness of what is land."""

import math
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.basemaps.shores import Areas
from labeling.basemaps.window import Window
from labeling.model.basemap import Basemap, Geometries, find_rows_meeting
from labeling.model.places import Places
from labeling.model.projections import METERS_PER_DEGREE, Floats
from labeling.reading import atlas

_COAST_ERROR, _LAKE_ERROR = 60, 400  # meters
_SEEN = 1.5  # pixels of error
_MARKER = 5  # pixels from a marker's middle to its edge
_MOST = 5000  # places that are looked at


def fit_to_places(basemap: Basemap, places: Places, window: Window) -> Basemap:
    """Drop the rivers that run under many places, and move the shores past the places that they only just drown.

    If most places lie in water, they are taken to belong there.
    """
    meters, layers = window.meters_per_pixel, dict(basemap.layers)
    if meters > _LAKE_ERROR / _SEEN:
        return basemap
    rows = find_rows_meeting(np.column_stack([places.lon, places.lat] * 2), replace(window, box=window.frame).boxes)
    points = np.column_stack([places.lon[rows], places.lat[rows]])[:: len(rows) // _MOST + 1]
    if "river" in layers and (is_false := atlas.mark_false_rivers(layers["river"], points, meters)).any():
        layers["river"], gone = layers["river"][~is_false], shapely.multilinestrings(layers["river"][is_false])
        names = (name for name in basemap.names if name.kind != "water" or not name.geometry.dwithin(gone, 1e-4))
        basemap = replace(basemap, names=tuple(names))
    if "land" in layers and meters < _COAST_ERROR / _SEEN:
        at_sea = ~Areas(layers["land"]).hold(points)
        layers["land"] = np.append(layers["land"], _make_banks(points, at_sea, layers["land"], _COAST_ERROR, window))
    if "water" in layers:
        lakes = layers["water"]
        if len(banks := _make_banks(points, Areas(lakes).hold(points), lakes, _LAKE_ERROR, window)):
            layers["water"] = shapely.get_parts(shapely.difference(lakes, shapely.union_all(banks)))
    return replace(basemap, layers=layers)


def _make_banks(
    places: Floats, is_wet: NDArray[np.bool_], areas: Geometries, error: float, window: Window
) -> Geometries:
    """Return for each wet place within `error` meters of an edge a disc of land that reaches from there past it."""
    if not 0 < is_wet.sum() <= len(places) / 2 or not len(areas):
        return areas[:0]
    scale = np.array([math.cos(math.radians(window.view.lat)), 1]) * METERS_PER_DEGREE
    edges = shapely.transform(shapely.boundary(areas), scale.__mul__)
    points = shapely.points(places[is_wet] * scale)
    ours, nearest = shapely.STRtree(edges).query_nearest(points, max_distance=error, all_matches=False)
    ways, rim = shapely.shortest_line(edges[nearest], points[ours]), _MARKER * window.meters_per_pixel / 2
    discs = shapely.buffer(shapely.get_point(ways, 0), shapely.length(ways) + rim)
    banks: Geometries = shapely.transform(discs, lambda meters: meters / scale)
    return banks
