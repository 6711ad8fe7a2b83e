"""Drafts: a content laid out on a page of some size, and rated."""

from collections.abc import Collection
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from labeling.composing.areas import usual_side
from labeling.composing.choices import Size, sizes_for
from labeling.composing.inventory import inventory_of
from labeling.composing.rating import Rating, ports_of, rating_of
from labeling.errors import InputError
from labeling.model.categories import spell_out
from labeling.model.extras import Inset
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.division import Page
from labeling.page.fitting import at_scale
from labeling.page.insets import Drawn, positions_of, room_for, within
from labeling.page.opening_view import Subject, making_room, projection_name, subject_of, view_of, view_on
from labeling.placement.problem import page_for
from labeling.placement.ways import way_of


class Content(NamedTuple):
    """What a page shows, whatever its shape."""

    subject: Subject | None
    """None for what the settings or the source name: a view, a box, a picture or a home region."""
    projection: str
    insets: tuple[Inset, ...] = ()
    """Besides those that the user has stated."""
    growth: tuple[float, ...] = ()
    """Each inset's size, in times its usual one."""


class Draft(NamedTuple):
    content: Content
    size: Size
    page: Page
    view: View
    drawn: Drawn
    """Of the inventory's places."""
    rating: Rating


class Drafter:
    """Makes the drafts for one set of places and settings. Raises InputError if no page has room for a map."""

    def __init__(self, places: Places, settings: Settings, stated: Collection[str]) -> None:
        way = way_of(settings)
        self.places, self.traits = places, way.traits
        self.settings = way.spelled_out(places, spell_out(places, settings))
        self.pages: dict[Size, Page] = {}
        for size in sizes_for(settings.size, stated):
            try:
                self.pages[size] = page_for(places, replace(self.settings, size=size))
            except InputError:
                continue
        self.pages = self.pages or {settings.size: page_for(places, self.settings)}
        self.inventory = inventory_of(places, self.settings, self.traits)
        if self.inventory.is_whole and self.traits.in_margin:
            room = max(len(ports_of(self.inventory.widths, self.settings, page)) for page in self.pages.values())
            if room < len(self.inventory.wanted):
                self.inventory = inventory_of(places, self.settings, self.traits, may_be_whole=False)

    def share_shown_without(self) -> float:
        """The share of the places that is on the page if it is not composed."""
        try:
            frame, sample = page_for(self.places, self.settings).frame, self.inventory.places
        except InputError:
            return 1
        points = view_of(self.places, self.settings, frame).locate(sample.lon, sample.lat, frame.middle)
        return float(self.inventory.counted[frame.contains(points)].sum())

    def draft(self, content: Content, size: Size, *, exact: bool = False) -> Draft | None:
        """None if the content's insets find no room. Only an `exact` draft of a large file minds every place."""
        page, places = self.pages[size], self.places if exact else self.inventory.places
        frame, settings = page.frame, replace(self.settings, size=size, projection=content.projection)
        if content.subject is None:
            view = view_of(places, settings, frame)
        else:
            view = view_on(content.subject, projection_name(self.places, settings), frame)
            view = view if settings.scale is None else at_scale(view, settings.scale)
        if content.insets:
            wanted = (within(each.bbox, self.inventory.places)[self.inventory.wanted].sum() for each in content.insets)
            sides = [float(usual_side(count)) * by for count, by in zip_longest(wanted, content.growth, fillvalue=1)]
            try:
                if settings.view or settings.bbox or settings.scale:
                    room = room_for(places, content.insets, frame, view, sides=sides)
                else:
                    subject = content.subject or subject_of(places, settings)
                    view, room = making_room(places, content.insets, frame, view, subject, sides=sides)
            except InputError:
                return None
            if room.hidden >= 1:
                return None
            boxes = zip(content.insets, room.boxes, strict=True)
            settings = replace(settings, inset=tuple(Inset(each.bbox, box, frame.box) for each, box in boxes))
        elif settings.inset and exact:
            settings = replace(
                settings, inset=tuple(each.setting for each in positions_of(places, settings, frame, view).insets)
            )
        drawn = positions_of(self.inventory.places, settings, frame, view)
        return Draft(
            content, size, page, view, drawn, rating_of(self.inventory, settings, self.traits, page, view, drawn)
        )
