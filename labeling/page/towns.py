"""The towns by which a reader finds their way on an automatic page. Labels leave them room where they can."""

from functools import lru_cache

import numpy as np
import shapely

from labeling.model.basemap import TOWNS_APART, town_radius
from labeling.model.label import Box
from labeling.model.view import Floats, View
from labeling.page.frame import Rectangle
from labeling.page.insets import bbox_of
from labeling.reading import atlas

_MOST = 6
_METERS = (40, 12_000)  # to a pixel; the ground marks towns by a ring at these scales
_WIDEST = 24  # pixels from its middle; a town that spreads farther has no one point


@lru_cache(maxsize=16)
def find_chief_towns(view: View, box: Box) -> Floats:
    """Return the points on the page of the largest towns in a map's box, the largest first."""
    frame, meters = Rectangle(box), view.meters_per_pixel
    if view.is_plain or not _METERS[0] <= meters <= _METERS[1] or (bbox := bbox_of(box, view, frame.middle)) is None:
        return np.empty((0, 2))
    west, south, east, north = bbox
    boxes = [bbox] if west < east else [(west, south, 180, north), (-180, south, east, north)]
    towns = [name for name in atlas.names(atlas.choose_level(meters), boxes) if name.kind == "town"]
    towns = sorted(towns, key=lambda town: -town.rank)[: 10 * _MOST]
    lon, lat = shapely.get_coordinates([town.geometry for town in towns]).T
    points = view.locate(lon, lat, frame.middle)
    spots = points @ (1, 1j)
    is_chief = frame.contains(points) & ~np.tril(np.abs(spots[:, None] - spots) < TOWNS_APART, -1).any(axis=1)
    is_chief &= np.array([town_radius(town.rank) < _WIDEST * meters for town in towns], bool)
    chiefs: Floats = points[is_chief][:_MOST]
    return chiefs
