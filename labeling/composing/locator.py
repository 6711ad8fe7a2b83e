"""Adding a locator to an automatic page that a reader could not place."""

import math
from collections.abc import Collection
from dataclasses import replace
from itertools import product

import numpy as np

from labeling.model.edits import apply_edits
from labeling.model.extras import OVERVIEW_AREA, Inset
from labeling.model.label import Box
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.areas import area_corners
from labeling.page.fitting import grid_over
from labeling.page.focus import find_focus
from labeling.page.frame import Frame, Rectangle
from labeling.page.home_country import find_home
from labeling.page.insets import positions_of, sample_overlays
from labeling.page.panels import box_around, find_panels, grow_box
from labeling.page.whereabouts import list_towns_near, measure_reach
from labeling.placement.problem import pose
from labeling.reading import atlas

_WIDEST = 300_000  # meters; a larger map has coasts and borders to go by, unless it is of a province
_SITE = 2500  # meters; a smaller map needs no smaller town to go by
_PEOPLE_TO_A_METER, _CITY = 5, 400_000  # A town places a map if it has so many people to each meter across, or in all.
_SIDE = (0.15, 70, 112)  # as a share of the root of the frame's area, and the least and most pixels
_CAPTION = 1.6  # ems
_ASPECTS = (0.7, 1.7)
_CLEARANCES = ((7, 2.5), (3.5, 1.8))  # ems beside and above the locator that hold no place: enough for a name, or half
_SIZES = (1, 0.8)


def add_locator(places: Places, settings: Settings, stated: Collection[str]) -> Settings:
    """Return the composed settings with an overview, if the page shows no town to go by and has a free corner."""
    if settings.overview or "overview" in stated or places.is_plain or settings.basemap == "none" or not settings.view:
        return settings
    view, frame = settings.view, pose(places, settings).page.frame
    if frame.shape != "rectangle" or _is_placed(places, settings, view, frame) or not (home := find_home(view, frame)):
        return settings
    box = _find_free_corner(apply_edits(places, settings.edits), settings, view, frame, home.aspect)
    if box is None:
        return settings
    return replace(settings, overview=True, inset=(*settings.inset, Inset(OVERVIEW_AREA, box, frame.box)))


def _is_placed(places: Places, settings: Settings, view: View, frame: Frame) -> bool:
    """Tell whether a reader knows where the map lies, by its size or by a town in it or around it."""
    across, focus = max(frame.width, frame.height) * view.meters_per_pixel, find_focus(places, settings)
    if across > _WIDEST and not (focus and focus.country):
        return True
    least = min(_PEOPLE_TO_A_METER * max(across, _SITE), _CITY)
    for town in (each for each in list_towns_near(view.lon, view.lat, across / 2) if each.rank >= least):
        around = grow_box(frame.box, measure_reach(town) / view.meters_per_pixel)
        point = view.locate([town.geometry.x], [town.geometry.y], frame.middle)
        if Rectangle(around).contains(point)[0]:
            return True
    return False


def _find_free_corner(places: Places, settings: Settings, view: View, frame: Frame, aspect: float) -> Box | None:
    """Return the box in a corner that is clear of all that is drawn, best at sea, or None if every corner is taken."""
    drawn, routes = positions_of(places, settings, frame, view), sample_overlays(places, settings)
    boxes = [inset.frame.box for inset in drawn.insets]
    boxes += [box_around(inset.area, settings.font_size) for inset in drawn.insets if frame.contains(inset.area).any()]
    boxes += [box for pointer in drawn.pointers for box in (pointer.arrow_box, pointer.text_box)]
    lon, lat = area_corners(places, drawn.inside & (drawn.inset_of < 0)).T
    boxes += [(*each.min(axis=0), *each.max(axis=0)) for each in view.locate(lon, lat, frame.middle).reshape(-1, 4, 2)]
    points = np.vstack([drawn.points[drawn.inside], view.locate(routes.lon, routes.lat, frame.middle)])
    taken = np.vstack([np.tile(points[frame.contains(points)], 2), np.reshape(boxes, (-1, 4))])
    side, stretch = np.clip(_SIDE[0] * math.sqrt(frame.area), *_SIDE[1:]), math.sqrt(np.clip(aspect, *_ASPECTS))
    main = find_panels(frame, [inset.frame.box for inset in drawn.insets]).main
    (left, top, right, bottom), em = main.box, settings.font_size
    for clearance, size in product(_CLEARANCES, _SIZES):
        width, height = size * side * stretch + em, size * side / stretch + (1 + _CAPTION) * em
        corners = np.array(
            [(x, y, x + width, y + height) for x in (right - width, left) for y in (top, bottom - height)]
        )
        gaps = np.maximum(corners[:, None, :2] - taken[:, 2:], taken[:, :2] - corners[:, None, 2:])
        room = (gaps / clearance / em).max(axis=2).min(axis=1, initial=3)
        if room.max() >= 1 and width < main.width / 3 and height < main.height / 2:
            spots = (view.to_degrees(np.column_stack(grid_over(box, 4)), frame.middle).T for box in corners)
            at_sea = 1 - np.array([atlas.is_on_land(*each).mean() for each in spots])
            return Rectangle(tuple(corners[((room >= 1) * (room + 4 * at_sea)).argmax()].round().tolist())).box
    return None
