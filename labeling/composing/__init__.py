"""Composing a page for some places: its shape, its view, its projection and its insets."""

from collections.abc import Collection
from dataclasses import replace

from labeling.choosing.result import Result
from labeling.composing.search import Composer
from labeling.model.edits import edited
from labeling.model.places import Places
from labeling.model.settings import Settings


def composed(places: Places, settings: Settings, *, stated: Collection[str] = ()) -> Settings:
    """The settings with the page worked out. `stated` names the fields that the user gave, which are kept.

    In place of "size" it can hold "paper", if only the orientation is open, or "bounds", for any page within that size.
    """
    open_fields = {"view": None, "bbox": None, "inset": (), "projection": Settings.projection}
    settings = replace(settings, compose=True, **{name: open_fields[name] for name in open_fields.keys() - set(stated)})
    places = edited(places, settings.edits)
    if not len(places):
        return settings
    composer = Composer(places, settings, stated)
    best = composer.best()
    if composer.survey.places is not places:
        best = composer.draft(best.plan, best.size, places) or best
    insets = tuple(inset.setting for inset in best.drawn.insets)
    return replace(settings, size=best.size, projection=best.plan.projection, view=best.view, inset=insets)


def would_help(layout: Result) -> str:
    """What composing would mend on this page, if that is much, or ""."""
    return ""
