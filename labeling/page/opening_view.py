"""The view that the settings ask for, or else the one that a page opens on."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from labeling.model.extras import Inset
from labeling.model.places import BBox, Places
from labeling.model.projections import Floats, project
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.areas import area_corners
from labeling.page.far_off import flat, near_places
from labeling.page.fitting import (
    at_scale,
    bbox_view,
    fit_view,
    grid_over,
    outline_of,
    plane_of,
    reproject,
    short_way_round,
    whole_globe,
)
from labeling.page.frame import Frame
from labeling.page.insets import Ground, room_for, sample_overlays, within
from labeling.page.overlays import overlay_positions
from labeling.page.plain import on_axes, opening_bounds, plain_projection
from labeling.page.room import Room

Subject = tuple[Floats, Floats]
"""The longitudes and latitudes that the main map is to show."""

CLOSEST_ZOOM = 18.0

_BREATHING_ROOM = 0.92  # of the way to the frame
_WORLD_FROM = 200  # degrees of longitude in view
_BESIDE = 0.12  # of the main map's size; an inset's area that is no farther from it is shown on it too


def view_of(places: Places, settings: Settings, frame: Frame) -> View:
    """In the settings' projection and at their scale. Any but a stated view leaves room for the insets."""
    if (view := _stated_view(places, settings, frame)) is not None:
        return view if settings.scale is None else at_scale(view, settings.scale)
    view = (
        bbox_view(settings.bbox, frame, projection_name(places, settings))
        if settings.bbox
        else _opening_view(places, settings, frame)
    )
    if settings.scale is not None:
        return at_scale(view, settings.scale)
    if not settings.inset:
        return view
    subject, ground = subject_of(places, settings), sample_overlays(places, settings)
    return make_room(places, settings.inset, frame, view, subject, asked=settings.bbox, ground=ground)[0]


def _opening_view(places: Places, settings: Settings, frame: Frame) -> View:
    """A view filled by the source's home region, or else one of the subject."""
    name = projection_name(places, settings)
    if bounds := opening_bounds(places, settings):
        return bbox_view(bounds, frame, name)
    if places.home is not None and not len(overlay_positions(places, settings)):
        return reproject(_home_view(places, places.home, frame), name, frame)
    lon, lat = subject_of(places, settings)
    if not len(lon):
        return View(0, 0, 0, name) if places.is_plain else reproject(View(0, 0, 0), name, frame)
    return view_on((lon, lat), name, frame)


def view_on(subject: Subject, name: str, frame: Frame) -> View:
    view = fit_view(*subject, name, frame, _BREATHING_ROOM)
    return replace(view, zoom=min(view.zoom, CLOSEST_ZOOM))


def make_room(
    places: Places,
    insets: Sequence[Inset],
    frame: Frame,
    view: View,
    subject: Subject,
    *,
    sides: Sequence[float] = (),
    asked: BBox | None = None,
    ground: Ground | None = None,
    air: float = 0,
) -> tuple[View, Room]:
    """Shift and shrink the view until the insets hide nothing, with as much of the subject in it as before.

    The options are those of `room_for`.
    """
    points = view.locate(*subject, frame.middle)
    points = points[frame.contains(points)]
    room = room_for(places, insets, frame, view, subject=points, sides=sides, asked=asked, ground=ground, air=air)
    if room.scale == 1 and room.shift == (0, 0):
        return view, room
    x, y = np.subtract(view.center, np.divide(room.shift, room.scale * view.scale)).tolist()
    return View.from_plane(x, y, room.scale * view.scale, view.projection), room


def subject_of(places: Places, settings: Settings) -> Subject:
    """What the main map is to show: the overlays, and the places but those far off or brought in by an inset."""
    if bounds := settings.bbox or opening_bounds(places, settings):
        return outline_of(bounds)
    shown = near_places(places)
    areas = [(inset.bbox, within(inset.bbox, places)) for inset in settings.inset if not inset.is_overview]
    rest = shown & ~np.any([held for _, held in areas], axis=0)
    if areas and rest.sum() > 1:
        x, y = flat(places)
        apart = np.hypot(*(v - v.clip(v[rest].min(), v[rest].max()) for v in (x, y)))
        beside = apart <= _BESIDE * np.hypot(np.ptp(x[rest]), np.ptp(y[rest]))
        for _, held in areas:
            # The many that an inset enlarges stay on the main map, however far from the others.
            if not beside[held].any() and held.sum() < rest.sum():
                shown = shown & ~held
    lon, lat = np.vstack([overlay_positions(places, settings), area_corners(places, shown)]).T
    return np.append(places.lon[shown], lon), np.append(places.lat[shown], lat)


def aspect_of(places: Places, settings: Settings) -> float:
    """The width of plain places on the page, divided by their height. The view plays no part."""
    x, y = plane_of(places, plain_projection(places, settings))
    return float((np.ptp(x) + 1e-9) / (np.ptp(y) + 1e-9)) if len(places) else 1.0


def projection_name(places: Places, settings: Settings) -> str:
    return plain_projection(places, settings) if places.is_plain else settings.projection


def shows_the_world(view: View, frame: Frame) -> bool:
    """Whether this is a world map in Mercator."""
    return view.projection == "mercator" and 360 * frame.width / view.scale >= _WORLD_FROM


def released_view(places: Places, settings: Settings, frame: Frame) -> View:
    """The view of work that was saved without one, before projects had format 3."""
    if settings.view or settings.bbox or places.home or not len(places):
        return view_of(places, settings, frame)
    x, y = flat(places)
    distance = np.hypot(x - np.median(x), y - np.median(y))
    usual = np.quantile(distance, 0.9, method="lower")
    near: NDArray[np.bool_] = distance <= (6 * usual if usual > 0 and len(places) >= 5 else np.inf)
    turns = short_way_round(places.lon[near] / 360)
    if settings.projection == "equal-earth" and np.ptp(turns) > 0.75:
        meridian = math.remainder(180 * (turns.min() + turns.max()), 360)
        return whole_globe(round(meridian) * bool(turns.max() > 0.5), frame)
    return view_on((places.lon[near], places.lat[near]), settings.projection, frame)


def _stated_view(places: Places, settings: Settings, frame: Frame) -> View | None:
    view = settings.view
    if view is None or view.is_plain != places.is_plain:
        return None
    if view.is_plain:
        return on_axes(view, places, settings)
    if settings.projection == "equal-earth" and shows_the_world(view, frame):
        return whole_globe(round(view.lon) * (abs(view.lon) > 90), frame)
    return reproject(view, settings.projection, frame)


def _home_view(places: Places, home: BBox, frame: Frame) -> View:
    """The widest view that shows nothing but the home region, moved to where its places are."""
    edges = project(*grid_over(home, 2), "mercator")
    lengths = (frame.width, frame.height)
    scale = max(length / max(float(np.ptp(edge)), 1e-9) for length, edge in zip(lengths, edges, strict=True))
    x, y = (
        float(np.clip(np.median(values), edge.min() + length / scale / 2, edge.max() - length / scale / 2))
        for values, edge, length in zip(plane_of(places, "mercator"), edges, lengths, strict=True)
    )
    return View.from_plane(x, y, scale, "mercator")
