"""The ground that a reader expects to see on a map of some places, and which an inset should therefore not cover."""

from typing import NamedTuple

import numpy as np
import shapely

from labeling.model.basemap import Geometries
from labeling.model.places import BBox
from labeling.model.projections import wrap_longitude
from labeling.model.view import View
from labeling.page.fitting import grid_over
from labeling.page.frame import Frame
from labeling.page.insets import Ground, bbox_of
from labeling.page.opening_view import Subject
from labeling.reading import atlas


class _Tuning(NamedTuple):
    """Land between the places has the weight 1."""

    steps: int = 28
    beyond: float = 0.06
    """How far past the places the ground is looked at, as a share of their extent."""
    sea_between: float = 0.12
    inland_beyond: float = 0.15
    """For land outside the places' hull. It rises to 1 with the share of sea, since a coast gives a map its shape."""


_TUNING = _Tuning()


def sample_ground(subject: Subject, view: View, frame: Frame, overlays: Ground) -> Ground:
    """Weigh the positions of a grid over the subject, which the view shows, and add the overlays."""
    points = view.locate(*subject, frame.middle)
    points = points[frame.contains(points)] if frame.contains(points).any() else frame.outline()
    air = _TUNING.beyond * np.ptp(points, axis=0).max() + 1
    (x0, y0), (x1, y1) = (points.min(axis=0) - air).tolist(), (points.max(axis=0) + air).tolist()
    grid = np.column_stack(grid_over((x0, y0, x1, y1), _TUNING.steps))
    degrees = view.to_degrees(grid, frame.middle)
    on_globe = np.isfinite(degrees).all(axis=1)
    lon, lat = degrees[on_globe].T
    is_between = shapely.contains_xy(shapely.multipoints(points).convex_hull.buffer(air / 2), grid[on_globe])
    is_land = np.ones(len(lon), dtype=bool)
    if not view.is_plain and (area := bbox_of((x0, y0, x1, y1), view, frame.middle)):
        land = _find_land(area, view.meters_per_pixel * max(x1 - x0, y1 - y0) / _TUNING.steps / 2)
        spots = shapely.STRtree(shapely.points(wrap_longitude(lon), lat))
        is_land = np.isin(np.arange(len(lon)), spots.query(land, "intersects")[1])
    beyond = np.interp(1 - is_land.sum() / max(len(lon), 1), (0.1, 0.6), (_TUNING.inland_beyond, 1))
    weights = np.where(is_land, np.where(is_between, 1, beyond), _TUNING.sea_between * is_between)
    weights *= (1 - overlays.weights.sum()) / (weights.sum() or 1)
    return Ground(*map(np.append, (lon, lat, weights), overlays))


def shows_land(area: BBox) -> bool:
    """Say whether any land lies in the area."""
    west, south, east, north = area
    return west >= east or bool(shapely.intersects(_find_land(area, 0), shapely.box(west, south, east, north)).any())


def _find_land(area: BBox, meters_per_pixel: float) -> Geometries:
    west, south, east, north = area
    return atlas.shapes(
        "land", atlas.choose_level(meters_per_pixel), [area if west < east else (-180, south, 180, north)]
    )
