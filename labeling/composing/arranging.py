"""Arranging the maps of a page: the strips beside the main map, each inset's size, and the view that fills a box."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from labeling.composing.inventory import Inventory, Rows
from labeling.model.label import Box, Point
from labeling.model.places import BBox
from labeling.model.traits import Traits
from labeling.model.view import Floats, View
from labeling.page.fitting import fit_view
from labeling.page.frame import Frame, Rectangle
from labeling.page.insets import bbox_of
from labeling.page.opening_view import CLOSEST_ZOOM, Subject, view_on
from labeling.page.panels import CAPTION_HEIGHT, grow_box, move_middle
from labeling.page.room import GAP


class _Tuning(NamedTuple):
    """Lengths are in ems."""

    name_air: Point = (5.5, 4.2)
    """Between the outermost places and a map's edge, across and down."""
    badge_air: Point = (3.3, 3.3)
    inset_air: float = 0.52
    """The share of that air which an inset has."""
    most_air: float = 0.25
    """As a share of the map's width or height."""
    focus_air: float = 0.11
    """The same for a map with a focus, whose subject reaches to its border."""
    room_for_name: float = 3.2
    """An inset has so many times the area of its names."""
    room_for_badge: float = 15.0
    """Square ems."""
    least_side: float = 10.0
    least_main: float = 0.3
    """The share of the frame's width or height that a strip leaves to the main map."""
    rim: float = 1.1
    """A place so near an inset's edge looks cut off."""
    widenings: tuple[float, ...] = (0, 0.07, 0.15)
    """The shares by which an inset's area may grow to take places off its rim."""
    most_counted: int = 150
    site: int = 10
    closer: float = 2
    """So many places close together are a site, such as a garden, which may be shown so many zooms closer."""


_TUNING = _Tuning()


class Group(NamedTuple):
    """Places that get an inset."""

    rows: Rows
    bbox: BBox
    """An area of a pleasing shape around them."""
    is_far: bool = False
    """Whether the main map leaves them out."""
    finest: float = 0
    """The least meters for a pixel of the inset."""
    side: int | None = None
    """The edge of the frame, as a box counts them, at which the inset stands beside the map. None is on the map."""
    growth: float = 1
    """The inset's side, in times its usual one."""


def usual_share(wanted: int | Rows) -> Floats:
    """Return the side of an inset whose labels stand in the margin, as a share of the root of the frame's area."""
    return np.minimum(0.16 + 0.08 * np.sqrt(wanted), 0.56)


def size_inset(
    group: Group, groups: Sequence[Group], inventory: Inventory, traits: Traits, frame: Frame, em: float
) -> float:
    """Return the side, in pixels, of a square that suits the group's labels, but for those of smaller groups in it."""
    is_held = np.isin(inventory.wanted, group.rows)
    for other in (each for each in groups if len(each.rows) < len(group.rows)):
        is_held &= ~np.isin(inventory.wanted, other.rows)
    if traits.in_margin:
        return float(usual_share(int(is_held.sum()))) * group.growth * math.sqrt(frame.area)
    area = _TUNING.room_for_badge * is_held.sum()
    if traits.names_on_map:
        area = _TUNING.room_for_name * inventory.name_areas[is_held].sum()
    return em * max((math.sqrt(area) + 2 * _TUNING.rim + CAPTION_HEIGHT) * group.growth, _TUNING.least_side)


def lay_strips(frame: Frame, groups: Sequence[Group], sides: Sequence[float]) -> tuple[Frame, dict[int, Box]] | None:
    """Return the main map's frame and the boxes of the groups beside it, or None if the map would be too small.

    `sides` are as `size_inset` gives them. The insets of a strip stand in the order in which their areas lie.
    """
    main, boxes = frame, {}
    for side in dict.fromkeys(group.side for group in groups if group.side is not None):
        across, along, inward = side % 2, 1 - side % 2, 1 if side < 2 else -1
        strip = [number for number, group in enumerate(groups) if group.side == side]
        strip.sort(key=lambda number: groups[number].bbox[along] * (-1 if along else 1))
        own, start, end = np.array([sides[number] for number in strip]), main.box[along], main.box[along + 2] + GAP
        # A depth between that of squares and that of the same area.
        depth = round(math.sqrt(own.max() * max((own**2).sum() / (end - start), 0.7 * own.max())))
        cuts = (start + np.append(0, own.cumsum()) / own.sum() * (end - start)).round().tolist()
        box, rest = list(main.box), list(main.box)
        box[(side + 2) % 4], rest[side] = box[side] + inward * depth, box[side] + inward * (depth + GAP)
        if rest[across + 2] - rest[across] < _TUNING.least_main * (frame.width, frame.height)[across]:
            return None
        if np.diff(cuts).min() < GAP + 0.5 * own.min():
            return None
        for number, low, high in zip(strip, cuts, cuts[1:], strict=False):
            box[along], box[along + 2] = low, high - GAP
            boxes[number] = box[0], box[1], box[2], box[3]
        main = Rectangle((rest[0], rest[1], rest[2], rest[3]))
    return main, boxes


def fit_main_view(
    subject: Subject, projection: str, frame: Frame, traits: Traits, air: float, *, caption: float, has_focus: bool
) -> View:
    """Fit a view to the subject. Labels on the map get their usual air at the edges, with `air` pixels to the em."""
    if traits.in_margin or frame.shape != "rectangle":
        return view_on(subject, projection, frame)
    if has_focus:
        air = min(air, _TUNING.focus_air * min(frame.width / _TUNING.name_air[0], frame.height / _TUNING.name_air[1]))
    inner = _leave_air(frame.box, traits, air, caption)
    view = fit_view(*subject, projection, inner, 1)
    closest = CLOSEST_ZOOM + _TUNING.closer * (len(subject[0]) >= _TUNING.site)
    return move_middle(replace(view, zoom=min(view.zoom, closest)), inner, frame)


def fit_area(group: Group, box: Box, inventory: Inventory, traits: Traits, projection: str, em: float) -> BBox:
    """Return the area that fills the box with the group's places, and whose edges pass between the other places."""
    places, inner = inventory.places, _leave_air(box, traits, _TUNING.inset_air * em, CAPTION_HEIGHT * em)
    view = fit_view(places.lon[group.rows], places.lat[group.rows], projection, inner, 1)
    finest = view.zoom + math.log2(view.meters_per_pixel / group.finest) if group.finest else math.inf
    view = replace(view, zoom=min(view.zoom, finest, CLOSEST_ZOOM))
    points = view.locate(places.lon, places.lat, inner.middle)
    size = np.subtract(box[2:], box[:2])
    points = points[Rectangle(grow_box(box, max(_TUNING.widenings) * size.max())).contains(points)]
    points = points[:: len(points) // _TUNING.most_counted + 1]
    # The area may grow a little toward any side, if that takes places off its rim.
    growth, across, down = (each.reshape(-1, 1) for each in np.meshgrid(_TUNING.widenings, (0.5, 0, 1), (0.5, 0, 1)))
    low = box[:2] - growth * size * np.hstack([across, down])
    seen = (points - low[:, None]) / (1 + growth[..., None])
    rim = _TUNING.rim * em
    is_in = ((seen > -2 * rim) & (seen < size + 2 * rim)).all(axis=2)
    is_clear = ((seen > (rim, rim + CAPTION_HEIGHT * em)) & (seen < size - rim)).all(axis=2)
    best = int(((is_in & ~is_clear).sum(axis=1) + 5 * growth[:, 0]).argmin())
    (x0, y0), (x1, y1) = low[best].tolist(), (low[best] + (1 + growth[best]) * size).tolist()
    return bbox_of((x0, y0, x1, y1), view, inner.middle) or group.bbox


def _leave_air(box: Box, traits: Traits, em: float, caption: float) -> Rectangle:
    x0, y0, x1, y1 = box
    usual = _TUNING.name_air if traits.names_on_map else _TUNING.badge_air
    x, y = np.minimum(np.multiply(usual, em), _TUNING.most_air * np.array([x1 - x0, y1 - y0])).tolist()
    return Rectangle((x0 + x, y0 + y + min(0.7 * caption, (y1 - y0) / 4), x1 - x, y1 - y))
