"""Composing a page for some places: its shape, its view, its projection, its insets and, if asked, its placement."""

from collections.abc import Collection

from labeling.composing.advice import would_help
from labeling.composing.locator import add_locator
from labeling.composing.page_choice import compose_page
from labeling.composing.placement_choice import choose_page, choose_placement
from labeling.model.places import Places
from labeling.model.settings import Settings

__all__ = ["add_locator", "choose_placement", "compose", "would_help"]


def compose(places: Places, settings: Settings, *, stated: Collection[str] = ()) -> Settings:
    """Return the settings with the page worked out. `stated` names the settings that the user gave, which are kept.

    In place of "size" it can hold "paper", if only the orientation is open, or "bounds", for any page within that size.
    """
    if settings.placement == "auto":
        return add_locator(places, choose_placement(places, settings, stated).settings, stated)
    return (choose_page if settings.auto else compose_page)(places, settings, stated)
