"""Composing a page for some places: its shape, its view, its projection and its insets."""

from collections.abc import Collection

from labeling.choosing.result import Result
from labeling.model.places import Places
from labeling.model.settings import Settings


def composed(places: Places, settings: Settings, *, stated: Collection[str] = ()) -> Settings:
    """The settings with the page worked out. `stated` names the fields that the user gave, which are kept."""
    return settings


def would_help(layout: Result) -> str:
    """What composing would mend on this page, if that is much, or ""."""
    return ""
