"""Searching for the best page: first its subject and shape, then one inset after another while that helps."""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import islice, zip_longest
from typing import NamedTuple

import numpy as np
import shapely

from labeling.composing.areas import Mask, area_around, bodies, clusters, usual_side
from labeling.composing.choices import Size, projection_for, sizes_for
from labeling.composing.crowding import Crowding
from labeling.composing.rating import Rating, ports_of, rating_of
from labeling.composing.survey import survey_of
from labeling.errors import InputError
from labeling.model.categories import spell_out
from labeling.model.extras import Inset
from labeling.model.places import BBox, Places
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.division import Page
from labeling.page.far_off import flat, near_places
from labeling.page.fitting import at_scale, outline_of
from labeling.page.insets import Positions, positions_of, room_for, within
from labeling.page.opening_view import (
    Subject,
    making_room,
    opening_view,
    projection_name,
    stated_view,
    subject_of,
    view_on,
)
from labeling.page.overlays import overlay_positions
from labeling.page.plain import stated_bounds
from labeling.placement.problem import page_for
from labeling.placement.ways import way_of

MOST_INSETS = 3

_MOST_LEFT_OUT = 0.07  # of the places, besides those that any opening view leaves out
_CLUSTERS_TRIED = 4
_HOPELESS = 0.25  # An inset that adds so much to the cost is not tried in other sizes and on other pages.
_GROWTHS = (0.8, 1.25)
_LEAST_RELIEF = 0.25  # in the cost of crowding; an enlargement must do more than shorten the leaders
_FAR_SCALE = 4  # times the main map's scale at most, for an inset of far-off places, which need their surroundings
_GRID = 64  # cells a side; one place of each stands for it in a subject


class Plan(NamedTuple):
    """What a page shows, whatever its shape."""

    subject: Subject | None
    """None for what the page opens on without composing."""
    projection: str
    insets: tuple[Inset, ...]
    growth: tuple[float, ...] = ()
    """Each inset's size, in times its usual one."""


class Draft(NamedTuple):
    plan: Plan
    size: Size
    page: Page
    view: View
    drawn: Positions
    rating: Rating


class Composer:
    """The drafts for one set of places and settings."""

    def __init__(self, places: Places, settings: Settings, stated: Collection[str]) -> None:
        way = way_of(settings)
        self.places, self.traits, self.stated = places, way.traits, stated
        self.settings = way.spelled_out(places, spell_out(places, settings))
        self._pages: dict[Size, Page] = {}
        refusal = None
        for size in sizes_for(settings.size, stated):
            try:
                self._pages[size] = page_for(places, replace(self.settings, size=size))
            except InputError as error:
                refusal = error
        if refusal and not self._pages:
            raise refusal
        self.sizes = list(self._pages)
        self.survey = survey_of(places, self.settings, self.traits)
        if self.survey.is_whole and self.traits.in_margin:
            room = max(len(ports_of(self.survey.widths, self.settings, page)) for page in self._pages.values())
            if room < len(self.survey.wanted):
                self.survey = survey_of(places, self.settings, self.traits, may_be_whole=False)

    def best(self) -> Draft:
        usual = self._usual_plan()
        drafts = [draft for plan in (usual, *self._other_plans(usual)) if (draft := self._shaped(plan))]
        # A subject with insets for far-off places has less room left for enlargements, so the best without runs too.
        starts = {id(draft): draft for draft in (_cheapest(drafts), _cheapest(d for d in drafts if d.plan.insets == usual.insets)) if draft}
        best = _cheapest(map(self._enlarged, starts.values()))
        assert best is not None, "The usual plan is always drafted."
        return best

    def _enlarged(self, best: Draft) -> Draft:
        while "inset" not in self.stated and len(best.plan.insets) < MOST_INSETS:
            drafts = (self.draft(plan, best.size) for plan in self._enlargements(best))
            tried = _cheapest(d for d in drafts if d and d.rating.crowding < best.rating.crowding - _LEAST_RELIEF)
            if tried is None or tried.rating.cost > best.rating.cost + _HOPELESS:
                break
            # A page of another shape may have the room that this one lacks.
            better = self._resized(self._climbed(tried))
            if better.rating.cost >= best.rating.cost:
                break
            best = better
        return best

    def _resized(self, draft: Draft) -> Draft:
        """With the newest inset larger or smaller, if that is better."""
        growth = (*draft.plan.growth, *[1.0] * (len(draft.plan.insets) - 1 - len(draft.plan.growth)))
        plans = (draft.plan._replace(growth=(*growth, factor)) for factor in _GROWTHS)
        return _cheapest([draft, *(self.draft(plan, draft.size) for plan in plans)]) or draft

    def draft(self, plan: Plan, size: Size, places: Places | None = None) -> Draft | None:
        """None if an inset of the composer's own would hide a place, or if too many would be off the page.

        It is made of the survey's sample, unless all the `places` are given, and is then not rated.
        """
        page, sample = self._pages[size], self.survey.places
        settings = replace(self.settings, size=size, projection=plan.projection, inset=plan.insets)
        is_own = plan.subject is not None or plan.insets != self.settings.inset
        try:
            view, settings, hidden = self._laid_out(plan, places or sample, settings, page)
        except InputError:
            if is_own:
                return None
            raise
        drawn = positions_of(sample, settings, page.frame, view)
        left_out = self.survey.counted[~drawn.inside & near_places(sample)].sum()
        if (hidden >= 1 and plan.insets != self.settings.inset) or (plan.subject and left_out > _MOST_LEFT_OUT):
            return None
        return Draft(plan, size, page, view, drawn, rating_of(self.survey, settings, self.traits, page, view, drawn))

    def _laid_out(self, plan: Plan, places: Places, settings: Settings, page: Page) -> tuple[View, Settings, float]:
        frame, view = page.frame, stated_view(places, settings, page.frame)
        is_free = view is None and settings.scale is None
        if view is None and plan.subject is None:
            view = opening_view(places, settings, frame)
        elif view is None and plan.subject is not None:
            view = view_on(plan.subject, projection_name(self.places, settings), frame)
        assert view is not None
        view = view if settings.scale is None else at_scale(view, settings.scale)
        if not plan.insets:
            return view, settings, 0
        wanted = (within(each.bbox, self.survey.places)[self.survey.wanted].sum() for each in plan.insets)
        sides = [float(usual_side(count)) * by for count, by in zip_longest(wanted, plan.growth, fillvalue=1)]
        if is_free:
            subject = plan.subject or subject_of(places, settings)
            view, room = making_room(places, plan.insets, frame, view, subject, sides)
        else:
            room = room_for(places, plan.insets, frame, view, sides=sides)
        insets = tuple(Inset(each.bbox, box, frame.box) for each, box in zip(plan.insets, room.boxes, strict=True))
        return view, replace(settings, inset=insets), room.hidden

    def _shaped(self, plan: Plan) -> Draft | None:
        step = 4 if len(self.sizes) > 6 else 1
        best = _cheapest(self.draft(plan, size) for size in self.sizes[step // 2 :: step])
        return best and self._climbed(best)

    def _climbed(self, best: Draft) -> Draft:
        """The same plan on ever taller or wider pages, until two in a row are no better."""
        start = self.sizes.index(best.size)
        for sizes in (self.sizes[start + 1 :], self.sizes[:start][::-1]):
            misses = 0
            for size in sizes:
                draft = self.draft(best.plan, size)
                best, misses = (draft, 0) if draft and draft.rating.cost < best.rating.cost else (best, misses + 1)
                if misses == 2:
                    break
        return best

    def _usual_plan(self) -> Plan:
        settings, sample = self.settings, self.survey.places
        if settings.bbox is not None:
            west, south, east, north = settings.bbox
            lon = np.linspace(west, east + 360 * (east < west), 20)
            return Plan(None, self._projection((np.where(lon > 180, lon - 360, lon), np.linspace(south, north, 20))), settings.inset)
        return Plan(None, self._projection(subject_of(sample, settings)), settings.inset)

    def _other_plans(self, usual: Plan) -> Iterator[Plan]:
        """Other subjects: all places, and each body with insets for the largest groups that lie off it."""
        settings, sample = self.settings, self.survey.places
        if settings.view or settings.bbox or settings.inset or (sample.is_plain and stated_bounds(settings)):
            return
        near = near_places(sample)
        if sample.home is not None or not near.all():
            yield self._plan_of(np.ones(len(sample), dtype=bool))
        if sample.home is not None and not near.all():
            yield self._plan_of(near)
        for body, groups in () if sample.is_plain or sample.home is not None else bodies(self.survey):
            plan = self._plan_of(body)
            if plan.subject is None or projection_for(plan.subject, Settings()) == "equal-earth":
                continue  # Nothing is far off on a map of the world.
            frame = self._pages[self.sizes[len(self.sizes) // 2]].frame
            finest = view_on(plan.subject, "mercator", frame).meters_per_pixel / _FAR_SCALE / 2
            worth = self.survey.counted.copy()
            worth[self.survey.wanted] += self.survey.worth / 2
            groups = [group for group in groups[:MOST_INSETS] if worth[group].sum() > 0.02 and "inset" not in self.stated]
            yield plan._replace(insets=tuple(Inset(area_around(sample, rows, "mercator", finest)) for rows in groups))

    def _enlargements(self, draft: Draft) -> Iterator[Plan]:
        em, drawn, sample = self.settings.font_size, draft.drawn, self.survey.places
        root = math.sqrt(draft.page.frame.area) / em
        free = drawn.inside & (drawn.inset_of < 0)
        points = draft.view.locate(sample.lon, sample.lat, (0, 0)) / em
        name = draft.view.projection if sample.is_plain else "mercator"
        among = free[self.survey.wanted]
        crowding = Crowding.of(self.survey, among, points[self.survey.wanted[among]], self.settings, self.traits)
        groups = clusters(self.survey, points, free, root, crowding)
        areas = (area_around(sample, rows, name) for rows in groups)
        # Areas that overlap would leave the reader to wonder where a place is drawn.
        taken = [shapely.Polygon(inset.area) for inset in drawn.insets]
        for bbox in islice((bbox for bbox in areas if not _meets(bbox, taken, draft)), _CLUSTERS_TRIED):
            yield draft.plan._replace(insets=(*draft.plan.insets, Inset(bbox)))

    def _plan_of(self, body: Mask) -> Plan:
        sample = self.survey.places
        points = np.column_stack(flat(sample))[body]
        cells = ((points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1) * _GRID).astype(np.intp)
        one_each = np.unique(cells @ (_GRID + 1, 1), return_index=True)[1]
        rows = np.flatnonzero(body)[np.concatenate([one_each, points.argmin(axis=0), points.argmax(axis=0)])]
        lon, lat = overlay_positions(self.places, self.settings).T
        subject = np.append(sample.lon[rows], lon), np.append(sample.lat[rows], lat)
        return Plan(subject, self._projection(subject), ())

    def _projection(self, subject: Subject) -> str:
        if "projection" in self.stated or self.places.is_plain or self.settings.view is not None:
            return self.settings.projection
        return projection_for(subject, self.settings)


def _meets(bbox: BBox, areas: list[shapely.Polygon], draft: Draft) -> bool:
    outline = shapely.Polygon(draft.view.locate(*outline_of(bbox), draft.page.frame.middle))
    return bool(shapely.intersects(areas, outline).any())


def _cheapest(drafts: Iterable[Draft | None]) -> Draft | None:
    return min(filter(None, drafts), key=lambda draft: draft.rating.cost, default=None)
