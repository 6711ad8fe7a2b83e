"""The work that a source starts with."""

from collections.abc import Collection
from dataclasses import replace

from labeling.composing import add_locator, choose_placement
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.reading import read_places
from labeling.ui.state.work import COMPOSED, Work, opening_settings


def open_work(places: Places, settings: Settings, *, stated: Collection[str] = ()) -> Work:
    """Return the work that a source opens with. `stated` names the settings that were given.

    A sample opens on the comparison, in the margin. One's own file opens on its map, in the placement that suits it.
    """
    defaults = places.defaults
    fits = not (defaults.compose or settings.compose or "size" in stated)
    if {"f", "mix", "labels"}.isdisjoint(stated):
        settings = replace(settings, labels=defaults.labels)
    kept = COMPOSED.intersection("size" if name == "paper" else name for name in stated)  # Paper is turned only now.
    work = Work(places, settings, fit_window=fits, stated=kept, screen=defaults.screen)
    if not defaults.compose:
        return work
    work = replace(work, offers=frozenset({"previews"}))
    if "placement" in stated and settings.placement != "auto":
        return work
    settings, reason = choose_placement(places, settings, stated)
    return replace(work, settings=add_locator(places, settings, stated), pick=(settings.placement, reason))


def open_sample_work() -> Work:
    places = read_places("sample:helsinki")
    return open_work(places, opening_settings(places))
