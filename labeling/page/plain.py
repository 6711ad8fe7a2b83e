"""The plane for positions that are not on the Earth."""

import math
from dataclasses import replace

import numpy as np

from labeling.model.label import Box
from labeling.model.place_cache import per_places
from labeling.model.places import BBox, Places
from labeling.model.projections import PlainAxes, Projection, parse_plain_axes
from labeling.model.settings import Settings
from labeling.model.view import TILE_SIZE, View
from labeling.reading.picture import find_stated_bounds, is_picture, read_picture_size

_UNLIKE = 4  # Where one axis spans this many times the other, the two are taken to be in different units.
_PLOT_ASPECT = 1.4


def opening_bounds(places: Places, settings: Settings) -> BBox | None:
    """Return the extent, or the picture and the places that lie beside it. None if the places alone decide."""
    if not places.is_plain or (bounds := find_stated_bounds(settings)) is None:
        return None
    if read_picture_size(settings) is None or not len(places):
        return bounds
    own = _bounds(places)
    return min(bounds[0], own[0]), min(bounds[1], own[1]), max(bounds[2], own[2]), max(bounds[3], own[3])


def plain_projection(places: Places, settings: Settings) -> Projection:
    """Return the projection in which the picture, or else the places, lie about the origin and are one unit across.

    A picture keeps its shape whatever its extent. Without one, x and y have one scale if they can share a unit.
    """
    bounds = find_stated_bounds(settings)
    left, low, right, high = bounds or _bounds(places)
    width, height = right - left, high - low
    if size := read_picture_size(settings):
        stretch = height / width * size[0] / size[1]
    else:
        ratios = [height / width if width and height else 1.0] + ([] if bounds else [_usual_ratio(places)])
        stretch = ratios[0] * _PLOT_ASPECT if min(ratios) > _UNLIKE or max(ratios) < 1 / _UNLIKE else 1.0
    unit = max(width, height / stretch) or max(abs(left), abs(low), 1.0)
    across, down = _directions(settings)
    return PlainAxes((left + right) / 2, (low + high) / 2, across * unit, down * unit * stretch).projection


def on_axes(view: View, places: Places, settings: Settings) -> View:
    """Return a stored view with the directions, and the picture's shape, that the settings now give."""
    had, wanted = parse_plain_axes(view.projection), parse_plain_axes(plain_projection(places, settings))
    assert had is not None
    assert wanted is not None
    if settings.frame_box is not None:
        return view
    stretch = wanted.y_unit / wanted.x_unit if read_picture_size(settings) else had.y_unit / had.x_unit
    axes = had._replace(
        x_unit=math.copysign(had.x_unit, wanted.x_unit), y_unit=math.copysign(had.x_unit * stretch, wanted.y_unit)
    )
    return view if np.allclose(axes, had, rtol=1e-9, atol=0) else View(view.lon, view.lat, view.zoom, axes.projection)


def with_same_axes(old: Settings, new: Settings) -> Settings:
    """Return the new settings with y running as it did on a picture that they lack. Else the map would turn over."""
    has_lost_picture = is_picture(old.basemap) and not is_picture(new.basemap)
    is_left_open = new.y_axis == old.y_axis == "auto" and new.extent is None
    return replace(new, y_axis="down") if has_lost_picture and is_left_open else new


def page_view(frame: Box) -> View:
    """Return the view in which plain positions are page pixels."""
    x, y = (frame[0] + frame[2]) / 2, (frame[1] + frame[3]) / 2
    return View(x, y, 0, PlainAxes(x, y, TILE_SIZE, TILE_SIZE).projection)


def _directions(settings: Settings) -> tuple[int, int]:
    """Return for x and for y 1 if it grows as the page's does, to the right and down, and else -1."""
    extent = settings.extent
    if settings.y_axis != "auto":
        down = settings.y_axis == "down"
    else:
        down = extent[1] > extent[3] if extent else is_picture(settings.basemap)
    return -1 if extent and extent[0] > extent[2] else 1, 1 if down else -1


@per_places
def _bounds(places: Places) -> BBox:
    if not len(places):
        return 0, 0, 1, 1
    return float(places.lon.min()), float(places.lat.min()), float(places.lon.max()), float(places.lat.max())


@per_places
def _usual_ratio(places: Places) -> float:
    """Height over width of most places, so that one stray does not stretch a floor plan."""
    if not len(places):
        return 1.0
    width, height = (np.ptp(np.quantile(axis, [0.1, 0.9], method="nearest")) for axis in (places.lon, places.lat))
    return float(height / width) if width and height else 1.0
