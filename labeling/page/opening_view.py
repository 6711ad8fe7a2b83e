"""Choosing the view that shows a bounding box, or a set of places, in a frame."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from labeling.model.places import BBox, Places
from labeling.model.view import Floats, Projection, View, project
from labeling.page.frame import Frame

_POLAR_LATITUDE = 84.0  # Web Mercator's tiles end at 85.05°.
_FAR_OFF = 6.0  # times the distance that holds nine places in ten
_BREATHING_ROOM = 0.92
_SLIVER = 0.002  # of the frame; keeps rounding from pushing the outermost place out
_CLOSEST_OPENING_ZOOM = 18.0


@lru_cache(maxsize=4)
def plane_of(places: Places, projection: Projection) -> tuple[Floats, Floats]:
    """The places' projected positions, kept because every pan needs them."""
    return project(places.lon, places.lat, projection)


def opening_view(places: Places, frame: Frame) -> View:
    """A view filled by the source's home region, or else one of all places but the far-off few."""
    if places.home is not None:
        return _home_view(places, places.home, frame)
    if not len(places):
        return View(0, 0, 0)
    projection, x, y = _core(places)
    share = _BREATHING_ROOM
    if projection == "mercator":
        # The world is one unit wide. Places that span nearly all of it give up their room, so its ends do not show.
        share = min(max(share, float(np.ptp(x)) + _SLIVER), 1 - _SLIVER)
    view = _fit(x, y, projection, frame, share)
    return replace(view, zoom=min(view.zoom, _CLOSEST_OPENING_ZOOM))


def bbox_view(bbox: BBox, frame: Frame) -> View:
    """The closest view that shows the whole box, with a pixel to spare for rounding."""
    projection = _projection_for(bbox[1], bbox[3])
    return _fit(*_edges(bbox, projection), projection, frame, 1 - 2 / min(frame.width, frame.height))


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


@lru_cache(maxsize=4)
def _core(places: Places) -> tuple[Projection, Floats, Floats]:
    """The projection that suits the places, and the positions of those that are not far off."""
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
    return projection, x[near], y[near]


def _short_way_round(x: Floats) -> Floats:
    """Cut the world at its widest empty band, unless cutting at longitude 180 is nearly as good."""
    degrees = np.flatnonzero(np.bincount(np.floor(x * 360).astype(int) + 180))
    gaps = np.diff(degrees)
    if not len(gaps) or gaps.max() < 360 - (degrees[-1] - degrees[0]) + 45:
        return x
    cut = (degrees[gaps.argmax()] + 1.5 - 180) / 360
    return np.where(x < cut, x + 1, x)
