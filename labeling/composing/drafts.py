"""Drafts: a content laid out on a page of some size, and rated."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import shapely

from labeling.composing.arranging import Group, fit_area, fit_main_view, lay_strips, size_inset
from labeling.composing.choices import Size, list_shapes
from labeling.composing.expected_ground import sample_ground
from labeling.composing.inventory import take_inventory
from labeling.composing.rating import Rating, Sketch, rate
from labeling.errors import InputError
from labeling.model.categories import spell_out
from labeling.model.extras import Inset
from labeling.model.label import Box
from labeling.model.places import BBox, Places
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.division import Page
from labeling.page.fitting import at_scale
from labeling.page.focus import find_focus
from labeling.page.frame import Frame
from labeling.page.insets import Drawn, Ground, positions_of, room_for, sample_overlays
from labeling.page.key.plan import usual_count
from labeling.page.opening_view import Subject, make_room, projection_name, subject_of, view_of
from labeling.page.panels import CAPTION_HEIGHT, move_middle
from labeling.page.pointers import count_pointers
from labeling.placement.problem import make_page
from labeling.placement.routed.tracks import estimate_ports
from labeling.placement.ways import way_of

_AIR = 2.8  # ems between a place and an inset or the frame, once the main map has made room


class Content(NamedTuple):
    """What a page shows, whatever its shape."""

    subject: Subject | None
    """None for what the settings or the source name: a view, a box, a picture or a home region."""
    projection: str
    groups: tuple[Group, ...] = ()
    """The places of each inset, besides those that the user has stated."""
    air: float = 1
    """The room at the main map's edges, in times the usual."""


class Draft(NamedTuple):
    content: Content
    size: Size
    page: Page
    view: View
    drawn: Drawn
    """Where the inventory's places are drawn."""
    rating: Rating


class Drafter:
    """Makes the drafts for one set of places and settings. Raises InputError if no page has room for a map."""

    def __init__(self, places: Places, settings: Settings, stated: Collection[str]) -> None:
        way = way_of(settings)
        self.places, self.traits = places, way.traits
        self.settings = way.spell_out(places, spell_out(places, settings))
        self._pages: dict[Size, Page | None] = {}
        self._areas: dict[tuple[BBox, int, int], BBox] = {}
        self._variants: dict[tuple[Size, str], Settings] = {}
        self.count = 0
        """The drafts that were made."""
        self._listed: dict[Size, int] = {}
        self._grounds: dict[int, Ground] = {}
        self.shapes = [shape for shape in list_shapes(settings, stated) if self._divide(shape)]
        if not self.shapes:
            self.shapes, self._pages[settings.size] = [settings.size], make_page(places, self.settings)
        pages = list(filter(None, self._pages.values()))
        self.largest_frame = max((page.frame for page in pages), key=lambda frame: frame.area)
        self.inventory = take_inventory(places, self.settings, self.traits)
        if self.inventory.is_whole and self.traits.in_margin:
            room = max(len(estimate_ports(self.inventory.widths, self.settings, page)) for page in pages)
            if room < len(self.inventory.wanted):
                self.inventory = take_inventory(places, self.settings, self.traits, may_be_whole=False)
        focus = find_focus(places, self.settings)
        self.land = shapely.from_wkb(focus.land.wkb) if focus else None  # One thread must own a prepared shape.
        shapely.prepare(self.land)
        self._rim = shapely.get_coordinates(max(focus.land.geoms, key=shapely.area).convex_hull if focus else None)
        self.most_pointers = count_pointers(places, settings)
        self.is_view_open = not (settings.view or settings.bbox or settings.scale)

    def measure_share_shown(self) -> float:
        """Return the share of the places that is on the page if it is not composed."""
        if (page := self._divide(self.settings.size)) is None:
            return 1
        frame, sample = page.frame, self.inventory.places
        points = view_of(self.places, self.settings, frame).locate(sample.lon, sample.lat, frame.middle)
        return float(self.inventory.counted[frame.contains(points)].sum())

    def draft(self, content: Content, size: Size, *, exact: bool = False) -> Draft | None:
        """Return None if the insets find no room. Only an `exact` draft of a large file minds every place."""
        if (page := self._divide(size)) is None:
            return None
        self.count += 1
        places, frame = self.places if exact else self.inventory.places, page.frame
        if (key := (size, content.projection)) not in self._variants:  # Making settings checks them, which is slow.
            self._variants[key] = replace(self.settings, size=size, projection=content.projection)
        settings = self._variants[key]
        try:
            arranged = self._arrange(content, places, settings, frame)
        except InputError:
            if not content.groups:
                raise
            return None
        if arranged is None:
            return None
        view, boxes = arranged
        if content.groups:
            pairs = zip(content.groups, boxes, strict=True)
            insets = (Inset(self._fit_area(group, box, view), box, frame.box) for group, box in pairs)
            settings = replace(settings, inset=tuple(insets))
        elif settings.inset and exact:
            placed = positions_of(places, settings, frame, view).insets
            settings = replace(settings, inset=tuple(each.setting for each in placed))
        drawn = positions_of(self.inventory.places, settings, frame, view)
        ground = self._grounds.get(id(content.subject))
        rim = view.locate(self._rim[:, 0], self._rim[:, 1], frame.middle)
        rim = rim if 4 * frame.contains(rim).sum() > 3 * len(rim) else rim[:0]
        sketch = Sketch(page, view, drawn, ground, self._count_unlisted(page, size), self.land, rim)
        return Draft(content, size, page, view, drawn, rate(sketch, self.inventory, settings, self.traits))

    def _divide(self, size: Size) -> Page | None:
        """Return the page of that size, or None if it has no room for a map."""
        if size not in self._pages:
            try:
                self._pages[size] = make_page(self.places, replace(self.settings, size=size))
            except InputError:
                self._pages[size] = None
        return self._pages[size]

    def _count_unlisted(self, page: Page, size: Size) -> int:
        """Count the places of a file that is to be named whole for which the page's key has no room."""
        if not (self.traits.has_key and self.inventory.is_whole) or self.settings.labels is not None:
            return 0
        if size not in self._listed:
            self._listed[size] = usual_count(page.room, self.places, replace(self.settings, size=size))
        return max(len(self.inventory.wanted) - self._listed[size], 0)

    def _arrange(
        self, content: Content, places: Places, settings: Settings, frame: Frame
    ) -> tuple[View, list[Box]] | None:
        """Return the main view and each group's box, or None if an inset would hide a place."""
        em, groups = settings.font_size, content.groups
        sides = [size_inset(group, groups, self.inventory, self.traits, frame, em) for group in groups]
        if (strips := lay_strips(frame, groups, sides)) is None:
            return None
        main, boxes = strips
        if content.subject is None:
            view = view_of(places, settings, main)
        else:
            name = projection_name(self.places, settings)
            caption = CAPTION_HEIGHT * em * any(group.is_far and group.side is not None for group in groups)
            air, has_focus = content.air * em, self.land is not None
            view = fit_main_view(content.subject, name, main, self.traits, air, caption=caption, has_focus=has_focus)
            view = view if settings.scale is None else at_scale(view, settings.scale)
        if on_map := [number for number in range(len(groups)) if number not in boxes]:
            subject = content.subject or subject_of(places, settings)
            if id(content.subject) not in self._grounds:
                overlays = sample_overlays(self.places, settings)
                self._grounds[id(content.subject)] = sample_ground(subject, view, main, overlays)
            ground = self._grounds[id(content.subject)]
            insets = [Inset(groups[number].bbox) for number in on_map]
            shares = [sides[number] / math.sqrt(main.area) for number in on_map]
            if self.is_view_open:
                air = _AIR * content.air * em * self.traits.covers_map
                view, room = make_room(places, insets, main, view, subject, sides=shares, ground=ground, air=air)
            else:
                room = room_for(places, insets, main, view, sides=shares, ground=ground)
            if room.hidden >= 1:
                return None
            boxes |= dict(zip(on_map, room.boxes, strict=True))
        return move_middle(view, main, frame), [boxes[number] for number in range(len(groups))]

    def _fit_area(self, group: Group, box: Box, view: View) -> BBox:
        if self.traits.in_margin:
            return group.bbox
        projection = view.projection if view.is_plain else "mercator"
        if (key := (group.bbox, round(box[2] - box[0]), round(box[3] - box[1]))) not in self._areas:
            self._areas[key] = fit_area(group, box, self.inventory, self.traits, projection, self.settings.font_size)
        return self._areas[key]
