"""Fitting a view to positions or to a box, in any projection.

A `name` is a projection, or a family whose member is chosen here: `mercator`, `local` or `equal-earth`.
"""

import math
from dataclasses import replace

import numpy as np

from labeling.errors import InputError, Remedy
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.model.place_cache import per_places
from labeling.model.places import BBox, Places
from labeling.model.projections import NOWHERE, Floats, Projection, family, project
from labeling.model.view import MAX_ZOOM, MIN_ZOOM, View
from labeling.page.frame import Frame

POLAR_LATITUDE = 84.0
"""Web Mercator's tiles end at 85.05°."""
_LOCAL_DRIFT = 2.0  # degrees that a pan may lead away from the origin of `local` before that follows
_MOST_OF_THE_WORLD = 0.75
_SLIVER = 0.002  # of the frame; keeps rounding from pushing the outermost place out


@per_places
def plane_of(places: Places, projection: Projection) -> tuple[Floats, Floats]:
    """Return the places' projected positions, kept because every pan needs them."""
    return project(places.lon, places.lat, projection)


def fit_view(lon: Floats, lat: Floats, name: str, frame: Frame, share: float) -> View:
    """Return the view in which the positions reach that share of the way to the frame."""
    if family(name) == "plain":
        return _fit(lon, lat, name, frame, share)
    if name == "mercator":
        return _fit(lon, lat, mercator_or_polar(lat), frame, share)
    turns = short_way_round(lon / 360)
    meridian = math.remainder(360 * _middle(turns), 360)
    if name != "local":
        is_turned = name == "equal-earth" and turns.max() > 0.5
        return _fit(lon, lat, f"{name}@{round(meridian)}" if is_turned else name, frame, share)
    view = View(meridian, _middle(lat), 0)
    if abs(view.lat) > 50 and np.ptp(turns) > 0.5:  # The places lie round a pole.
        view = View(0, math.copysign(90, view.lat), 0)
    for _ in range(2):  # The middle of the places is known only once they are projected.
        view = _fit(lon, lat, _local(view.lon, view.lat), frame, share)
    return view


def bbox_view(bbox: BBox, frame: Frame, name: str = "mercator") -> View:
    """Return the closest view that shows the whole box, with a pixel to spare for rounding."""
    share = 1 - 2 / min(frame.width, frame.height)
    lon, lat = map(np.append, outline_of(bbox, 36), grid_over(bbox, 7))
    if name == "mercator":
        return _fit_plane(*project(lon, lat, projection := _pole_of(bbox[1], bbox[3])), projection, frame, share)
    if family(name) != "plain":
        lon = np.where(lon > 180, lon - 360, lon)
    if name == "equal-earth" and (bbox[2] - bbox[0] + 360 * (bbox[2] < bbox[0])) > 360 * _MOST_OF_THE_WORLD:
        return whole_globe(round(math.remainder((bbox[0] + bbox[2]) / 2 + 180, 360)) * (bbox[2] < bbox[0]), frame)
    return fit_view(lon, lat, name, frame, share)


def grid_over(bbox: BBox, steps: int) -> tuple[Floats, Floats]:
    """Return positions all over a box. Across longitude 180 they run on past it."""
    shares = np.linspace(0, 1, steps)
    return _at_shares(bbox, np.tile(shares, steps), np.repeat(shares, steps))


def outline_of(bbox: BBox, steps: int = 8) -> tuple[Floats, Floats]:
    """Return positions along a box's edges, in order, with longitudes as `grid_over` gives them."""
    shares = np.arange(4 * steps) / steps
    return _at_shares(bbox, np.interp(shares, range(5), (0, 1, 1, 0, 0)), np.interp(shares, range(5), (0, 0, 1, 1, 0)))


def whole_globe(meridian: int, frame: Frame) -> View:
    lon, lat = meridian + np.array([-179.99, 179.99, 0, 0]), np.array([0.0, 0, -90, 90])
    return _fit(lon, lat, f"equal-earth@{meridian}" if meridian else "equal-earth", frame, 0.99)


def reproject(view: View, name: str, frame: Frame) -> View:
    """Return the view in another projection, with the same middle and scale. If it is in that one already, it stays."""
    if name in (view.projection, family(view.projection)) and not (name == "local" and _has_drifted(view, frame)):
        return view
    projection = _pole_of(view.lat, view.lat) if name == "mercator" else name
    if name == "local":
        projection = _local(view.lon, view.lat)
    moved = replace(view, projection=projection)
    x, y = project(view.lon, view.lat, projection)
    if x == NOWHERE:
        raise _out_of_reach(name)
    return View.from_plane(float(x), float(y), view.scale * moved.meters_per_pixel / view.meters_per_pixel, projection)


def at_scale(view: View, denominator: float) -> View:
    """Return the view at that scale on paper, which is true at its middle."""
    if view.is_plain:
        raise InputError("Plain positions are in no known unit, so their map has no scale. Leave the scale out.")
    wanted = denominator / (1000 * PIXELS_PER_UNIT["mm"])
    zoom = view.zoom + math.log2(view.meters_per_pixel / wanted)
    if not MIN_ZOOM <= zoom <= MAX_ZOOM:
        low, high = (denominator * 2 ** (zoom - limit) for limit in (MAX_ZOOM, MIN_ZOOM))
        raise InputError(
            f"A map of this place cannot be drawn at 1:{denominator:,.0f}.",
            Remedy(f"Choose from 1:{math.ceil(low):,} to 1:{math.floor(high):,}", "scale"),
        )
    return view if abs(zoom - view.zoom) < 1e-9 else replace(view, zoom=zoom)


def mercator_or_polar(lat: Floats) -> Projection:
    """Return Mercator, or a polar projection if the latitudes are those of places about a pole."""
    typical = float(np.median(lat))
    return _pole_of(typical, typical) if abs(typical) > POLAR_LATITUDE else _pole_of(lat.min(), lat.max())


def short_way_round(x: Floats) -> Floats:
    """Cut Mercator's plane at its widest empty band, unless cutting at longitude 180 is nearly as good."""
    degrees = np.flatnonzero(np.bincount(np.floor(x * 360).astype(int) + 181)) - 1
    gaps = np.diff(degrees)
    if not len(gaps) or gaps.max() < 360 - (degrees[-1] - degrees[0]) + 45:
        return x
    cut = (degrees[gaps.argmax()] + 1.5 - 180) / 360
    return np.where(x < cut, x + 1, x)


def _at_shares(bbox: BBox, across: Floats, up: Floats) -> tuple[Floats, Floats]:
    west, south, east, north = bbox
    return (1 - across) * west + across * (east + 360 * (east < west)), (1 - up) * south + up * north


def _fit(lon: Floats, lat: Floats, projection: Projection, frame: Frame, share: float) -> View:
    x, y = project(lon, lat, projection)
    shown = x != NOWHERE
    if not shown.any():
        raise _out_of_reach(projection)
    if projection == "mercator":
        x = short_way_round(x)
        # The world is one unit wide. Places that span nearly all of it give up their room, so its ends do not show.
        share = min(max(share, float(np.ptp(x)) + _SLIVER), 1 - _SLIVER)
    return _fit_plane(x[shown], y[shown], projection, frame, share)


def _fit_plane(x: Floats, y: Floats, projection: Projection, frame: Frame, share: float) -> View:
    middle_x, middle_y = _middle(x), _middle(y)
    reach = frame.reach(x - middle_x, y - middle_y).max()
    return View.from_plane(middle_x, middle_y, share / max(float(reach), 1e-12), projection)


def _middle(values: Floats) -> float:
    return float(values.min() + values.max()) / 2


def _has_drifted(view: View, frame: Frame) -> bool:
    """Say whether north is no longer up, or shapes no longer true, at the middle of a `local` view."""
    x, y = view.center
    if math.hypot(x, y) * view.scale < max(frame.width, frame.height) / 2:  # as after making room for an inset
        return False
    return math.hypot(x / max(math.cos(math.radians(view.lat)), 0.1), y) > _LOCAL_DRIFT / 360


def _local(lon: float, lat: float) -> Projection:
    return f"local@{round(lon, 2) + 0:g},{round(lat, 2) + 0:g}"


def _pole_of(south: float, north: float) -> Projection:
    if north > POLAR_LATITUDE and south > 50:
        return "north"
    if south < -POLAR_LATITUDE and north < -50:
        return "south"
    return "mercator"


def _out_of_reach(name: str) -> InputError:
    return InputError(
        f"The projection {name} cannot show this part of the world.", Remedy("Take one that can", "projection", "local")
    )
