"""Choosing a page for one placement: its shape, its view, its projection and its insets."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from labeling.composing.drafts import Drafter
from labeling.composing.search import best_draft
from labeling.model.edits import edited
from labeling.model.markers import COMPOSED_MARKER_GAP
from labeling.model.places import Places
from labeling.model.settings import Settings

_OPEN: dict[str, Any] = {"view": None, "bbox": None, "inset": (), "projection": Settings.projection}


def compose_page(places: Places, settings: Settings, stated: Collection[str]) -> Settings:
    """Return the settings with the best page of their size's area. Those that are `stated` are kept."""
    reset = {name: _OPEN[name] for name in _OPEN.keys() - set(stated)}
    settings = replace(settings, compose=True, marker_gap=COMPOSED_MARKER_GAP, **reset)
    places = edited(places, settings.edits)
    settings.check_for(places)
    if not len(places):
        return settings
    best = best_draft(Drafter(places, settings, stated), stated)
    insets = tuple(inset.setting for inset in best.drawn.insets)
    return replace(settings, size=best.size, projection=best.content.projection, view=best.view, inset=insets)
