"""Choosing the view that shows a bounding box, or a set of places, in a frame."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from labeling.errors import InputError
from labeling.model.place_cache import per_places
from labeling.model.places import BBox, Places
from labeling.model.projections import NOWHERE, Floats, Projection, family, project
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.frame import Frame

_POLAR_LATITUDE = 84.0  # Web Mercator's tiles end at 85.05°.
_FAR_OFF = 6.0  # times the distance that holds nine places in ten
_BREATHING_ROOM = 0.92
_SLIVER = 0.002  # of the frame; keeps rounding from pushing the outermost place out
_CLOSEST_OPENING_ZOOM = 18.0
_WORLD_FROM = 200  # degrees of longitude in view
_MOST_OF_THE_WORLD = 0.75
_LOCAL_DRIFT = 2.0  # degrees that a pan may lead away from the origin of `local` before that follows


@per_places
def plane_of(places: Places, projection: Projection) -> tuple[Floats, Floats]:
    """The places' projected positions, kept because every pan needs them."""
    return project(places.lon, places.lat, projection)


def view_of(places: Places, settings: Settings, frame: Frame) -> View:
    """The view that the settings ask for, in their projection."""
    name = settings.projection
    if settings.view is not None:
        if name == "equal-earth" and shows_the_world(settings.view, frame):
            return _whole_globe(round(settings.view.lon) * (abs(settings.view.lon) > 90), frame)
        return _reprojected(settings.view, name)
    if settings.bbox is not None:
        return bbox_view(settings.bbox, frame, name)
    if name == "mercator":
        return opening_view(places, frame)
    if places.home is not None or not len(places):
        return _reprojected(opening_view(places, frame), name)
    near = _core(places)[3]
    view = _fit_degrees(places.lon[near], places.lat[near], name, frame, _BREATHING_ROOM)
    return replace(view, zoom=min(view.zoom, _CLOSEST_OPENING_ZOOM))


def shows_the_world(view: View, frame: Frame) -> bool:
    """Whether this is a world map in Mercator."""
    return view.projection == "mercator" and 360 * frame.width / view.scale >= _WORLD_FROM


def opening_view(places: Places, frame: Frame) -> View:
    """A view filled by the source's home region, or else one of all places but the far-off few."""
    if places.home is not None:
        return _home_view(places, places.home, frame)
    if not len(places):
        return View(0, 0, 0)
    projection, x, y, _ = _core(places)
    share = _BREATHING_ROOM
    if projection == "mercator":
        # The world is one unit wide. Places that span nearly all of it give up their room, so its ends do not show.
        share = min(max(share, float(np.ptp(x)) + _SLIVER), 1 - _SLIVER)
    view = _fit(x, y, projection, frame, share)
    return replace(view, zoom=min(view.zoom, _CLOSEST_OPENING_ZOOM))


def bbox_view(bbox: BBox, frame: Frame, name: str = "mercator") -> View:
    """The closest view that shows the whole box, with a pixel to spare for rounding."""
    west, south, east, north = bbox
    share = 1 - 2 / min(frame.width, frame.height)
    if name != "mercator":
        lon, lat = np.meshgrid(np.linspace(west, east + 360 * (east < west), 37), np.linspace(south, north, 37))
        return _fit_degrees(np.where(lon > 180, lon - 360, lon).ravel(), lat.ravel(), name, frame, share)
    projection = _projection_for(south, north)
    return _fit(*_edges(bbox, projection), projection, frame, share)


def _reprojected(view: View, name: str) -> View:
    """The same middle at the same scale. A view that is in that projection already stays as it is."""
    if name in (view.projection, family(view.projection)) and not (name == "local" and _has_drifted(view)):
        return view
    projection = _projection_for(view.lat, view.lat) if name == "mercator" else name
    if name == "local":
        projection = _local(view.lon, view.lat)
    moved = replace(view, projection=projection)
    x, y = project(view.lon, view.lat, projection)
    if x == NOWHERE:
        raise _out_of_reach(name)
    return View.from_plane(float(x), float(y), view.scale * moved.meters_per_pixel / view.meters_per_pixel, projection)


def _has_drifted(view: View) -> bool:
    """Whether north is no longer up, or shapes no longer true, at the middle of a `local` view."""
    x, y = view.center
    return math.hypot(x / max(math.cos(math.radians(view.lat)), 0.1), y) > _LOCAL_DRIFT / 360


def _local(lon: float, lat: float) -> Projection:
    return f"local@{round(lon, 2) + 0:g},{round(lat, 2) + 0:g}"


def _fit_degrees(lon: Floats, lat: Floats, name: str, frame: Frame, share: float) -> View:
    turns = _short_way_round(lon / 360)
    meridian = math.remainder(360 * _middle(turns), 360)
    if name != "local":
        across_180 = name == "equal-earth" and turns.max() > 0.5
        if name == "equal-earth" and np.ptp(turns) > _MOST_OF_THE_WORLD:  # A globe with its sides cut looks wrong.
            return _whole_globe(round(meridian) * bool(across_180), frame)
        return _fit_shown(lon, lat, f"{name}@{round(meridian)}" if across_180 else name, frame, share)
    view = View(meridian, _middle(lat), 0)
    if abs(view.lat) > 50 and np.ptp(turns) > 0.5:  # The places lie round a pole.
        view = View(0, math.copysign(90, view.lat), 0)
    for _ in range(2):  # The middle of the places is known only once they are projected.
        view = _fit_shown(lon, lat, _local(view.lon, view.lat), frame, share)
    return view


def _whole_globe(meridian: int, frame: Frame) -> View:
    lon, lat = meridian + np.array([-179.99, 179.99, 0, 0]), np.array([0.0, 0, -90, 90])
    return _fit_shown(lon, lat, f"equal-earth@{meridian}" if meridian else "equal-earth", frame, 0.99)


def _fit_shown(lon: Floats, lat: Floats, projection: Projection, frame: Frame, share: float) -> View:
    x, y = project(lon, lat, projection)
    shown = x != NOWHERE
    if not shown.any():
        raise _out_of_reach(projection)
    return _fit(x[shown], y[shown], projection, frame, share)


def _out_of_reach(name: str) -> InputError:
    return InputError(f"The projection {name} cannot show this part of the world. Choose local, or another system.")


def _home_view(places: Places, home: BBox, frame: Frame) -> View:
    """The widest view that shows nothing but the home region, moved to where its places are."""
    edges = _edges(home, "mercator")
    lengths = (frame.width, frame.height)
    scale = max(length / max(float(np.ptp(edge)), 1e-9) for length, edge in zip(lengths, edges, strict=True))
    x, y = (
        float(np.clip(np.median(values), edge.min() + length / scale / 2, edge.max() - length / scale / 2))
        for values, edge, length in zip(plane_of(places, "mercator"), edges, lengths, strict=True)
    )
    return View.from_plane(x, y, scale, "mercator")


def _edges(bbox: BBox, projection: Projection) -> tuple[Floats, Floats]:
    """Points along the box's southern and northern edge, which are arcs about a pole."""
    west, south, east, north = bbox
    lon = np.linspace(west, east + 360 if east < west else east, 73)
    return project(np.tile(lon, 2), np.repeat([south, north], len(lon)), projection)


def _fit(x: Floats, y: Floats, projection: Projection, frame: Frame, share: float) -> View:
    middle_x, middle_y = _middle(x), _middle(y)
    reach = frame.reach(x - middle_x, y - middle_y).max()
    return View.from_plane(middle_x, middle_y, share / max(float(reach), 1e-12), projection)


def _middle(values: Floats) -> float:
    return float(values.min() + values.max()) / 2


def _projection_for(south: float, north: float) -> Projection:
    if north > _POLAR_LATITUDE and south > 50:
        return "north"
    if south < -_POLAR_LATITUDE and north < -50:
        return "south"
    return "mercator"


@per_places
def _core(places: Places) -> tuple[Projection, Floats, Floats, NDArray[np.bool_]]:
    """The projection that suits the places, and the positions and the mask of those that are not far off."""
    typical = float(np.median(places.lat))
    projection = _projection_for(min(typical, places.lat.min()), max(typical, places.lat.max()))
    if abs(typical) > _POLAR_LATITUDE:
        projection = _projection_for(typical, typical)
    x, y = plane_of(places, projection)
    if projection == "mercator":
        x = _short_way_round(x)
    distance = np.hypot(x - np.median(x), y - np.median(y))
    usual = np.quantile(distance, 0.9, method="lower")
    near = distance <= (_FAR_OFF * usual if usual > 0 and len(places) >= 5 else math.inf)
    return projection, x[near], y[near], near


def _short_way_round(x: Floats) -> Floats:
    """Cut the world at its widest empty band, unless cutting at longitude 180 is nearly as good."""
    degrees = np.flatnonzero(np.bincount(np.floor(x * 360).astype(int) + 180))
    gaps = np.diff(degrees)
    if not len(gaps) or gaps.max() < 360 - (degrees[-1] - degrees[0]) + 45:
        return x
    cut = (degrees[gaps.argmax()] + 1.5 - 180) / 360
    return np.where(x < cut, x + 1, x)
