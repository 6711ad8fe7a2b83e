"""Routes and areas on the page."""

from itertools import compress

import numpy as np
import shapely

from labeling.model.clipping import clip_to_box
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.projections import NOWHERE, Floats, project
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.frame import Frame
from labeling.page.journey import is_journey, join_stops
from labeling.reading.overlays import Shapes, read_overlays

_FINEST = 0.2  # pixels
_GRID = 4  # straight lines along meridians, and as many along parallels; so many were a help in drawing the file
_SUBJECT, _CONTEXT = 15, 0.3  # So many places are the subject, and a track that leaves them by such a share is not.


def overlays_on_page(
    places: Places, settings: Settings, view: View, frame: Frame, overscan: float = 20
) -> tuple[Shapes, ...]:
    """Each overlay's lines and polygons in page pixels, cut at `overscan` outside the frame's box.

    The legs of a journey come first, if there is one.
    """
    x0, y0, x1, y1 = frame.box
    window = (x0 - overscan, y0 - overscan, x1 + overscan, y1 + overscan)
    found, legs = [], [Shapes(join_stops(places, settings))] if is_journey(places, settings) else []
    overlays = list(read_overlays(places, settings))
    if settings.has_calm_signs and places.routes:
        overlays[0] = overlays[0]._replace(geometries=_drop_grid(places))
    for shapes in (*legs, *overlays):
        parts = [project_shape(part, view, frame) for part in shapely.get_parts(shapes.geometries)]
        cut = shapely.get_parts(clip_to_box(np.array(parts, dtype=object), window))
        found.append(shapes._replace(geometries=tuple(shapely.simplify(cut[~shapely.is_empty(cut)], _FINEST))))
    return tuple(found)


def overlay_positions(places: Places, settings: Settings) -> Floats:
    """The corners of all overlays, one a row, in the places' coordinates. A track that is only context has none."""
    overlays = [shapes.geometries for shapes in read_overlays(places, settings)]
    if settings.has_calm_signs and places.routes and len(places) >= _SUBJECT:
        area = shapely.box(places.lon.min(), places.lat.min(), places.lon.max(), places.lat.max())
        near = area.buffer(_CONTEXT * area.length / 4, join_style="mitre")
        overlays[0] = tuple(track for track in _drop_grid(places) if near.contains(track))
    return np.asarray(shapely.get_coordinates([geometry for each in overlays for geometry in each]), dtype=float)


@per_places
def _drop_grid(places: Places) -> tuple[shapely.Geometry, ...]:
    """Return the places' own tracks without those that rule the map into squares."""
    west, south, east, north = shapely.bounds(places.routes).T
    is_ruled = np.minimum(east - west, north - south) < 0.01 * np.maximum(east - west, north - south)
    is_ruled &= shapely.length(places.routes) > 0.3 * max(np.ptp(places.lon), np.ptp(places.lat))
    is_grid = np.bincount((east - west > north - south)[is_ruled], minlength=2).min() >= _GRID
    return tuple(compress(places.routes, ~is_ruled)) if is_grid else places.routes


def project_shape(geometry: shapely.Geometry, view: View, frame: Frame) -> shapely.Geometry | None:
    """Return a line or a polygon in page pixels, or None if the projection cannot show it."""
    lon, lat = shapely.get_coordinates(geometry).T
    x, y = project(lon, lat, view.projection)
    shown = x != NOWHERE
    if view.projection == "mercator" and len(x):  # The shape goes the short way round as a whole, so it never tears.
        x = x if np.ptp(x) > 0.999 else np.unwrap(x, period=1)
        x -= round((x.min() + x.max()) / 2 - view.center[0])
    points = (np.column_stack([x, y]) - view.center) * view.scale + frame.middle
    if isinstance(geometry, shapely.LineString):
        torn = np.abs(np.diff(x)) > (np.inf if view.is_plain or view.projection == "mercator" else 0.25)
        runs = np.split(np.arange(len(x)), np.flatnonzero(torn | ~shown[1:] | ~shown[:-1]) + 1)
        return shapely.MultiLineString([points[run] for run in runs if len(run) > 1])
    if not shown.all():
        return None
    return shapely.make_valid(shapely.transform(geometry, lambda _: points), method="structure", keep_collapsed=False)
