"""Insets: where each stands, what it shows, and so where on the page each place is drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from labeling.model.extras import OVERVIEW_AREA, Inset
from labeling.model.label import Box, Point
from labeling.model.places import BBox, Places
from labeling.model.projections import NOWHERE, Projection, family, project, wrap_longitude
from labeling.model.settings import Settings
from labeling.model.view import Floats, View
from labeling.page.fitting import POLAR_LATITUDE, bbox_view, grid_over, outline_of, plane_of, whole_globe
from labeling.page.frame import Frame, Rectangle
from labeling.page.overlays import overlay_positions
from labeling.page.panels import find_panels
from labeling.page.pointers import Pointer, place_pointers
from labeling.page.room import GAP, Choices, Room, find_room, list_boxes_along, meet


class _Tuning(NamedTuple):
    least_side: int = 4
    """In pixels."""
    side: tuple[float, float, float] = (0.2, 0.045, 0.46)
    """As shares of the root of the frame's area: with no place, more by the root of their number, and at most."""
    overview: tuple[float, float, float] = (0.17, 54, 120)
    """The overview's side as such a share, and its least and most pixels."""
    longest: float = 0.75
    """As a share of the frame's width or height."""
    narrowest: float = 0.35
    """As a share of the inset's length."""
    outline_weight: float = 0.01
    """What it counts to hide a point of an area's outline, where a place counts 1."""
    unasked_weight: float = 1e-4
    ground_weight: float = 1.5
    overlay_weight: float = 0.5
    """The overlays' share of the ground's weight."""
    most_tilt: float = math.radians(12)
    most_stretch: float = 1.12


_TUNING = _Tuning()
_SQUARE = Rectangle((0, 0, 1000, 1000))


@dataclass(frozen=True, eq=False)
class InsetMap:
    """An inset as it stands on the page."""

    frame: Rectangle
    view: View
    bbox: BBox
    """The area shown, which is more than was asked for if the box has another shape."""
    area: Floats
    """Its outline on its parent, which can lie outside the frame. Empty if that projection cannot show it."""
    setting: Inset
    """What keeps it where it stands."""
    parent: int = -1
    """The inset of which this one enlarges a part, or -1 for the main map."""

    def shows_all_of(self, main: View, frame: Frame) -> bool:
        """Tell whether the inset is a wider view around the main map, which makes it an overview of that."""
        width = frame.width * main.meters_per_pixel / self.view.meters_per_pixel
        middle = self.view.locate([main.lon], [main.lat], self.frame.middle)
        return not main.is_plain and width < self.frame.width and bool(self.frame.contains(middle)[0])


class Drawn(NamedTuple):
    points: Floats
    """Where each place is drawn. Layout files hold hundredths of a pixel, so what is solved is rounded to those."""
    inside: NDArray[np.bool_]
    """Whether the place is on the page at all."""
    inset_of: NDArray[np.intp]
    """The inset that shows the place, or -1 for the main map."""
    insets: tuple[InsetMap, ...]
    pointers: tuple[Pointer, ...] = ()


class Ground(NamedTuple):
    """Positions besides the places that an inset should not cover."""

    lon: Floats
    lat: Floats
    weights: Floats
    """How much each would be missed. The sum is at most 1."""


def sample_overlays(places: Places, settings: Settings) -> Ground:
    """Return the routes and outlines that are drawn over the map, as ground to keep in sight."""
    lon, lat = overlay_positions(places, settings).T
    return Ground(lon, lat, np.full(len(lon), _TUNING.overlay_weight / max(len(lon), 1)))


def positions_of(places: Places, settings: Settings, frame: Frame, view: View) -> Drawn:
    """Put each place on the map that shows it largest, or at the main map's edge if it gets a pointer."""
    drawn = _put_on_maps(places, settings, frame, view)
    insets = [(inset.frame.box, inset.area) for inset in drawn.insets]
    pointers = place_pointers(places, settings, frame, view, insets, drawn.points, drawn.inside)
    for place, point, *_ in pointers:
        drawn.points[place], drawn.inside[place] = (point.real, point.imag), True
    return drawn._replace(pointers=pointers)


def _put_on_maps(places: Places, settings: Settings, frame: Frame, view: View) -> Drawn:
    points = view.to_page(*plane_of(places, view.projection), frame.middle).round(2)
    inside, inset_of = frame.contains(points), np.full(len(places), -1)
    if not settings.inset:
        return Drawn(points, inside, inset_of, ())
    ground = None if all(inset.box for inset in settings.inset) else sample_overlays(places, settings)
    asked = None if settings.view else settings.bbox
    boxes = room_for(places, settings.inset, frame, view, asked=asked, ground=ground).boxes
    insets = tuple(_map_inset(inset.bbox, box, frame, view) for inset, box in zip(settings.inset, boxes, strict=True))
    insets = tuple(_nest_inset(inset, insets, frame, view) for inset in insets)
    for inset in insets:
        inside &= ~inset.frame.contains(points)
    coarseness = np.where(inside, view.meters_per_pixel, np.inf)
    for number, inset in enumerate(insets):
        if inset.setting.is_overview:
            continue
        rows = np.flatnonzero(within(inset.bbox, places) & (inset.view.meters_per_pixel < coarseness))
        there = inset.view.locate(places.lon[rows], places.lat[rows], inset.frame.middle).round(2)
        shown = inset.frame.contains(there)
        rows = rows[shown]
        points[rows], inset_of[rows], coarseness[rows] = there[shown], number, inset.view.meters_per_pixel
    return Drawn(points, inside | (inset_of >= 0), inset_of, insets)


def room_for(
    places: Places,
    insets: Sequence[Inset],
    frame: Frame,
    view: View,
    *,
    subject: Floats | None = None,
    sides: Sequence[float] = (),
    asked: BBox | None = None,
    ground: Ground | None = None,
    air: float = 0,
) -> Room:
    """Find the insets' boxes. A stated one is kept unless it meets an earlier one.

    `subject` and `air` are as in `find_room`. `sides` gives the insets' sizes as shares of the root of the frame's
    area, and lets a large one span the frame. Hiding a place counts for little if it lies outside the area that was
    `asked` for. The `ground` should stay in sight too.
    """
    fixed: dict[int, Box] = {}
    stretched = _stretch_panels(insets, frame)
    for number, inset in enumerate(insets):
        if inset.box is not None:
            box = stretched.get(number) or _follow_frame(inset.box, inset.frame or frame.box, frame)
            if not meet(np.array(list(fixed.values())).reshape(-1, 4), np.array(box)).any():
                fixed[number] = box
    if len(fixed) == len(insets) and subject is None:
        return Room(tuple(fixed.values()), 1, (0, 0), 0)
    least, more, most = _TUNING.side
    may_span = bool(sides) and frame.shape == "rectangle"
    sides = sides or [min(least + more * math.sqrt(within(each.bbox, places).sum()), most) for each in insets]
    order = sorted(range(len(insets)), key=lambda number: number not in fixed)
    outlines = [view.locate(*outline_of(inset.bbox), frame.middle) for inset in insets]
    nearest = [outline.mean(axis=0) for outline in outlines]
    if insets[-1].is_overview:  # It has no area on the main map, and readers look for it at the upper right.
        outlines[-1], nearest[-1] = outlines[-1][:0], np.add(frame.middle, (0.3 * frame.width, -0.3 * frame.height))
    choices = [
        Choices(np.array([fixed[number]], dtype=float), np.zeros(1))
        if number in fixed
        else list_boxes_along(
            frame,
            _measure_inset(insets[number], frame, view, sides[number]),
            tuple(nearest[number]),
            may_span=may_span,
        )
        for number in order
    ]
    points = np.vstack([view.to_page(*plane_of(places, view.projection), frame.middle), *outlines])
    weights = np.where(np.arange(len(points)) < len(places), 1, _TUNING.outline_weight)
    if asked is not None:
        weights[: len(places)][~within(asked, places)] = _TUNING.unasked_weight
    if ground is not None:
        points = np.vstack([points, view.locate(ground.lon, ground.lat, frame.middle)])
        weights = np.append(weights, _TUNING.ground_weight * ground.weights)
    room = find_room(frame, choices, points, weights, subject, air=air)
    return room._replace(boxes=tuple(room.boxes[order.index(number)] for number in range(len(insets))))


def mark_places_of(number: int, insets: Sequence[InsetMap], inset_of: NDArray[np.intp]) -> NDArray[np.bool_]:
    """Mark the places of an inset, and of those that enlarge a part of it."""
    children = (mark_places_of(at, insets, inset_of) for at, each in enumerate(insets) if each.parent == number)
    return np.asarray(np.any([inset_of == number, *children], axis=0))


def under_insets(points: Floats, inside: NDArray[np.bool_], insets: Sequence[InsetMap]) -> NDArray[np.bool_]:
    """Mark the places that are not drawn because an inset covers them, as it can after a pan or a drag."""
    under: NDArray[np.bool_] = ~inside & np.any([inset.frame.contains(points) for inset in insets], axis=0)
    return under


def needs_title(frame: Frame, insets: Sequence[InsetMap]) -> bool:
    """Say whether the main map is one panel among others, since an area that it does not show stands beside it."""
    main, beside = find_panels(frame, [inset.frame.box for inset in insets])
    return any(insets[number].parent < 0 and not main.contains(insets[number].area).any() for number in beside)


def within(bbox: BBox, places: Places) -> NDArray[np.bool_]:
    west, south, east, north = bbox
    across = (places.lon >= west) & (places.lon <= east) if west < east else (places.lon >= west) | (places.lon <= east)
    return across & (places.lat >= south) & (places.lat <= north)


def split_at_180(bbox: BBox) -> list[BBox]:
    """Return the area as one box, or as two if it lies across longitude 180.

    >>> split_at_180((170, 0, -170, 10))
    [(170, 0, 180, 10), (-180, 0, -170, 10)]
    """
    west, south, east, north = bbox
    return [bbox] if west < east else [(west, south, 180, north), (-180, south, east, north)]


def bbox_of(box: Box, view: View, middle: Point) -> BBox | None:
    """Return the least area that holds all that a box of the page shows, or None if it lies beside the globe."""
    degrees = view.to_degrees(np.column_stack(grid_over(box, 13)), middle)
    lon, lat = degrees[np.isfinite(degrees).all(axis=1)].T
    if len(lon) < 2 or not (np.ptp(lon) and np.ptp(lat)):
        return None
    if view.is_plain:
        return float(lon.min()), float(lat.min()), float(lon.max()), float(lat.max())
    south, north = float(lat.min()), float(lat.max())
    poles = view.locate([0, 0], [-90, 90], middle)
    has_south, has_north = Rectangle(box).contains(poles) & (view.projection != "mercator")
    if view.projection != "mercator":
        lon = wrap_longitude(lon, lon[len(lon) // 2])
    if has_south or has_north or np.ptp(lon) >= 359:
        return -180, -90 if has_south else south, 180, 90 if has_north else north
    return math.remainder(lon.min(), 360), south, math.remainder(lon.max(), 360), north


@lru_cache(maxsize=64)  # Every pan and every draft asks again.
def _fit_inset(bbox: BBox, width: float, height: float, main: Projection) -> tuple[View, BBox, Floats]:
    """Return the view of the area in a box of that size, all that it shows, and the degrees of its outline."""
    own = Rectangle(box := (0, 0, width, height))
    view = bbox_view(bbox, own, _choose_projection(bbox, main))
    asked = view.locate(*outline_of(bbox), own.middle)
    # An area that is no rectangle here, or another one, leaves room in which places would be missed.
    is_exact = own.reach(*(asked - own.middle).T).min() > 1 - 6 / min(own.width, own.height)
    shown = bbox if is_exact else bbox_of(box, view, own.middle) or bbox
    degrees = view.to_degrees(np.column_stack(outline_of(box)), own.middle)
    return view, shown, degrees[np.isfinite(degrees).all(axis=1)]


def _map_inset(bbox: BBox, box: Box, frame: Frame, main: View) -> InsetMap:
    own = Rectangle(box)
    if bbox == OVERVIEW_AREA:
        return InsetMap(own, whole_globe(0, own), bbox, np.empty((0, 2)), Inset(bbox, box, frame.box))
    view, shown, degrees = _fit_inset(bbox, own.width, own.height, main.projection)
    x, y = project(degrees[:, 0], degrees[:, 1], main.projection)
    area = main.to_page(x, y, frame.middle)
    is_torn = not main.is_plain and ((x == NOWHERE).any() or (np.abs(np.diff(area[:, 0])) > main.scale / 4).any())
    return InsetMap(own, view, shown, area[:0] if is_torn else area, Inset(bbox, box, frame.box))


def _nest_inset(inset: InsetMap, insets: Sequence[InsetMap], frame: Frame, main: View) -> InsetMap:
    """Move the outline to the closest of the other insets that show all of its area, if there is one."""
    for number, other in sorted(enumerate(insets), key=lambda each: each[1].view.meters_per_pixel):
        if other.view.meters_per_pixel > inset.view.meters_per_pixel and not other.setting.is_overview:
            area = other.view.locate(*outline_of(inset.bbox), other.frame.middle)
            if other.frame.contains(area).all() and not other.shows_all_of(main, frame):
                return replace(inset, area=area, parent=number)
    return inset


def _choose_projection(bbox: BBox, main: Projection) -> str:
    """Choose that of the main map, unless it would tilt or stretch the area, as it does far from its own middle."""
    west, south, east, north = bbox
    if family(main) == "plain" or (main == "mercator" and max(north, -south) <= POLAR_LATITUDE):
        return main
    span = east - west + 360 * (east < west)
    if span > 150 and south < 30 and north > -30:
        return "equal-earth"
    lon, lat, step = math.remainder(west + span / 2, 360), min(max((south + north) / 2, -89), 89), 0.01
    x, y = project(lon + np.array([0, step / math.cos(math.radians(lat)), 0]), [lat, lat, lat + step], main)
    eastward, northward = complex(x[1] - x[0], y[1] - y[0]), complex(y[0] - y[2], x[2] - x[0])
    is_true = (
        bool(eastward and northward)
        and max(abs(np.angle(eastward)), abs(np.angle(northward))) < _TUNING.most_tilt
        and 1 / _TUNING.most_stretch < abs(eastward / northward) < _TUNING.most_stretch
    )
    return main if is_true and family(main) not in ("mercator", "equal-earth") else "local"


def _measure_inset(inset: Inset, frame: Frame, main: View, share: float) -> Point:
    """Return the inset's width and height, in the shape of its area."""
    if inset.box is not None:
        box = _follow_frame(inset.box, inset.frame or frame.box, frame)
        return box[2] - box[0], box[3] - box[1]
    if inset.is_overview:
        share, least, most = _TUNING.overview
        side = min(max(share * math.sqrt(frame.area), least), most, frame.width / 2, frame.height / 2)
        return side, side
    aspect = _measure_aspect(inset.bbox, main.projection)
    side = share * math.sqrt(frame.area) * (0.8 if frame.shape == "circle" else 1)
    width, height = side * math.sqrt(aspect), side / math.sqrt(aspect)
    shrink = min(_TUNING.longest * frame.width / width, _TUNING.longest * frame.height / height, 1)
    return width * shrink, height * shrink


@lru_cache(maxsize=64)
def _measure_aspect(bbox: BBox, main: Projection) -> float:
    view = bbox_view(bbox, _SQUARE, _choose_projection(bbox, main))
    width, height = np.ptp(view.locate(*outline_of(bbox), _SQUARE.middle), axis=0) + 1e-9
    return float(min(max(width / height, _TUNING.narrowest), 1 / _TUNING.narrowest))


def _stretch_panels(insets: Sequence[Inset], frame: Frame) -> dict[int, Box]:
    """Return the boxes of the insets that stood beside the map in another frame, stretched to do so in this one."""
    was = next((inset.frame for inset in insets if inset.frame), frame.box)
    if was == frame.box or frame.shape != "rectangle":
        return {}
    boxes = {number: inset.box for number, inset in enumerate(insets) if inset.box and inset.frame == was}
    beside = find_panels(Rectangle(was), list(boxes.values())).beside
    # With the gap counted in, neighbors share an edge, which rounds alike for both.
    gap, stretched = np.array([0, 0, GAP, GAP]), {}
    had, has = (np.tile(np.subtract(each[2:], each[:2]) + GAP, 2) for each in (was, frame.box))
    for number in (number for at, number in enumerate(boxes) if at in beside):
        shares = (boxes[number] + gap - np.tile(was[:2], 2)) / had
        x0, y0, x1, y1 = ((shares * has).round() + np.tile(frame.box[:2], 2) - gap).tolist()
        if min(x1 - x0, y1 - y0) >= _TUNING.least_side:
            stretched[number] = x0, y0, x1, y1
    return stretched


def _follow_frame(box: Box, was: Box, frame: Frame) -> Box:
    """Move a box that was chosen for another frame. It keeps its shape, its share of the area and its side."""
    size, had, has = (np.maximum(np.subtract(each[2:], each[:2]), 1) for each in (box, was, frame.box))
    share = np.subtract(box[:2], was[:2]) / np.maximum(had - size, 1)
    grow = min(math.sqrt(has.prod() / had.prod()), *(np.maximum(size / had, _TUNING.longest) * has / size))
    size = np.maximum(size * grow, _TUNING.least_side)
    start = frame.box[:2] + share * (has - size)
    return frame.holding(tuple(np.append(start, start + size).tolist()))
