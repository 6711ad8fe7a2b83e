"""Composing a page for some places: its shape, its view, its projection and its insets."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from labeling.composing.advice import would_help
from labeling.composing.drafts import Drafter
from labeling.composing.search import best_draft
from labeling.model.edits import edited
from labeling.model.places import Places
from labeling.model.settings import Settings

__all__ = ["composed", "would_help"]

_OPEN: dict[str, Any] = {"view": None, "bbox": None, "inset": (), "projection": Settings.projection}


def composed(places: Places, settings: Settings, *, stated: Collection[str] = ()) -> Settings:
    """The settings with the page worked out. `stated` names the fields that the user gave, which are kept.

    In place of "size" it can hold "paper", if only the orientation is open, or "bounds", for any page within that size.
    """
    settings = replace(settings, compose=True, **{name: _OPEN[name] for name in _OPEN.keys() - set(stated)})
    places = edited(places, settings.edits)
    settings.check_for(places)
    if not len(places):
        return settings
    best = best_draft(Drafter(places, settings, stated), stated)
    insets = tuple(inset.setting for inset in best.drawn.insets)
    return replace(settings, size=best.size, projection=best.content.projection, view=best.view, inset=insets)
