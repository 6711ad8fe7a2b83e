"""Choosing a page for one placement: its shape, its view, its projection and its insets."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from labeling.composing.drafts import Draft, Drafter
from labeling.composing.expected_ground import sample_ground
from labeling.composing.search import best_draft
from labeling.model.edits import apply_edits
from labeling.model.extras import Inset
from labeling.model.places import Places
from labeling.model.settings import COMPOSED_RULES, Settings
from labeling.model.view import MIN_ZOOM, View
from labeling.page.insets import room_for, sample_overlays
from labeling.page.opening_view import make_room, subject_of
from labeling.page.panels import find_panels, grow_box

_OPEN: dict[str, Any] = {"view": None, "bbox": None, "inset": (), "projection": Settings.projection}
_STEPS = np.linspace(0, 0.06, 21)  # zoom levels


def compose_page(places: Places, settings: Settings, stated: Collection[str]) -> Settings:
    """Return the settings with the best page of their size's area. Those that are `stated` are kept."""
    return draft_page(places, settings, stated, None)[0]


def draft_page(
    places: Places, settings: Settings, stated: Collection[str], smaller: Draft | None
) -> tuple[Settings, Draft | None]:
    """Compose as `compose_page` does, but from the draft of a `smaller` page, and return this page's draft too."""
    reset = {name: _OPEN[name] for name in _OPEN.keys() - set(stated)}
    settings = replace(settings, compose=True, **COMPOSED_RULES, **reset)
    places = apply_edits(places, settings.edits)
    settings.check_for(places)
    if not len(places):
        return settings, None
    drafter = Drafter(places, replace(settings, overview=False), stated)
    best = best_draft(drafter, stated, smaller)
    maps = list(best.drawn.insets)
    view = _clear_edges(places, best, settings.font_size) if settings.auto and drafter.is_view_open else best.view
    if settings.auto and not settings.inset:  # Their letters then run in reading order, and from the wide to the close.
        maps.sort(key=lambda each: (each.parent >= 0 and 1 / each.view.meters_per_pixel, each.frame.box[1::-1]))
    insets = tuple(each.setting for each in maps)
    composed = replace(settings, size=best.size, projection=best.content.projection, view=view, inset=insets)
    return _fit_overview(drafter, best, composed) if settings.overview else composed, best


def _clear_edges(places: Places, draft: Draft, em: float) -> View:
    """Zoom out by a trifle, if the main map's edge then cuts fewer markers."""
    view, frame = draft.view, draft.page.frame
    main = find_panels(frame, [inset.frame.box for inset in draft.drawn.insets]).main
    outer, inner = (type(main)(grow_box(main.box, ems * em)) for ems in (0.4, -0.8))
    points = view.locate(places.lon, places.lat, frame.middle)
    moved = ((points[~inner.contains(points)] - frame.middle) * 2**-step + frame.middle for step in _STEPS)
    cut = [np.sum(outer.contains(each) & ~inner.contains(each)) for each in moved]
    return replace(view, zoom=max(view.zoom - float(_STEPS[np.argmin(cut)]), MIN_ZOOM))


def _fit_overview(drafter: Drafter, draft: Draft, settings: Settings) -> Settings:
    """Put the overview where it hides nothing of the subject. A map without other insets may shrink for that."""
    places, frame, view = drafter.inventory.places, draft.page.frame, draft.view
    subject = draft.content.subject or subject_of(places, settings)
    ground = sample_ground(subject, view, frame, sample_overlays(drafter.places, settings))
    if drafter.is_view_open and not draft.drawn.insets:
        view, room = make_room(places, settings.inset, frame, view, subject, ground=ground, air=settings.font_size)
    else:
        room = room_for(places, settings.inset, frame, view, ground=ground)
    insets = (Inset(inset.bbox, box, frame.box) for inset, box in zip(settings.inset, room.boxes, strict=True))
    return replace(settings, view=view, inset=tuple(insets))
