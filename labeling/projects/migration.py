"""Bringing the content of an older project file up to today's format, so that it shows the map that it showed."""

from typing import Any

from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.page.key.plan import with_released_count
from labeling.placement.problem import make_page
from labeling.placement.ways import way_of

VERSION = 7
VERSION_KEY = "balanced_labeling_project"

# What format 1 had no setting for, because there was no choice. Spelled out, so that a default is free to change.
_FORMAT_1_SETTINGS = {
    "projection": "mercator",
    "placement": "margin",
    "leaders": "straight",
    "margin": 8,
    "font": "",
    "text_color": "category",
    "dots": True,
    "legend": True,
    "scale_bar": True,
}
_FORMAT_2_SETTINGS: dict[str, Any] = {
    "grey_dots": False,
    "compose": False,
    "inset": [],
    "scale": None,
    "edits": {},
    "symbols": "shapes",
    "detail": "",
    "number": "",
    "key_order": "position",
    "overlay": [],
    "north_arrow": False,
    "units": "metric",
    "extent": None,
    "y_axis": "auto",
}
FORMAT_3_SETTINGS: dict[str, Any] = {
    "auto": False,
    "focus": "none",
    "relief": False,
    "overview": False,
    "language": "",
    "words": {},
    "scenarios": {},
    "marker_gap": 0,
    "bold_font": "",
    "italic_font": "",
    "bleed": 0,
    "logo": "",
    "paper_color": "#ffffff",
    "palette": [],
    "accent": "",
    "emphasize": [],
    "emphasize_categories": [],
    "note": [],
    "overlay_names": False,
    "ground": {},
}
"""Each setting that format 4 added, with the value, as JSON, that gives the map of format 3."""
FORMAT_4_SETTINGS: dict[str, Any] = {
    "confines_leaders": False,
    "grid": False,
    "index": False,
    "tidy_names": False,
    "series": {},
    "is_calm": False,
    "web_zoom": None,
}
"""Each setting that format 5 added, with the value, as JSON, that gives the map of format 4."""
FORMAT_5_SETTINGS: dict[str, Any] = {"journey": None, "edition": 5}
"""Each setting that format 6 added, with the value, as JSON, that gives the map of format 5."""
_EDITION_FLAGS = ("whole_entries", "follows_conventions")  # Formats 4 and 5 each added one, true in their own work.
_FORMAT_2_PAPERS = ([559.37, 793.7], [793.7, 1122.52], [1122.52, 1587.4], [816, 1056])  # A5, A4, A3, Letter


def migrate(stored: dict[str, Any]) -> dict[str, Any]:
    """Return a project's content in today's format. Format 7 added no setting, only an edition of the rules."""
    version = max(stored[VERSION_KEY], 1)
    stored = _migrate_format_1(stored) if version == 1 else dict(stored)
    if version <= 2:
        stored["checksums"] = ""
    if version <= 3:  # It has no frame and no verdict. Its labels are taken to stand where its positions say.
        positions = sorted(stored["settings"].get("positions", {}).values())
        stored["placed_with"] = stored["placed_with"] | {"positions": positions}
    return stored | {"settings": migrate_settings(stored["settings"], version), VERSION_KEY: VERSION}


def migrate_settings(settings: dict[str, Any], version: int) -> dict[str, Any]:
    """Add the settings of every format after this one, with the values that keep the map as it was."""
    if version <= 2:
        settings = migrate_format_2_settings(settings)
    if version <= 3:  # Until then, `compose` kept markers an em apart.
        settings = FORMAT_3_SETTINGS | {"marker_gap": int(settings.get("compose") is True)} | settings
    if version <= 4:  # Until then, `compose` confined the leaders.
        settings = FORMAT_4_SETTINGS | {"confines_leaders": settings.get("compose") is True} | settings
    if version <= 5:  # The edition takes the place of two flags.
        edition = 3 + sum(settings.get(flag) is True for flag in _EDITION_FLAGS)
        others = {name: value for name, value in settings.items() if name not in _EDITION_FLAGS}
        settings = FORMAT_5_SETTINGS | {"edition": edition} | others
    return settings


def _migrate_format_1(stored: dict[str, Any]) -> dict[str, Any]:
    """Migrate format 1, which holds no boxes: with straight leaders, the places alone decide where labels stand."""
    return stored | {
        "reading": stored["reading"] | {"level": None, "repeats": None, "rules": 1},
        "read_as": stored["read_as"] | {"level": "whole"},
        "settings": _FORMAT_1_SETTINGS | stored["settings"],
        "placed_with": {},
        "labels": [],
    }


def migrate_format_2_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """Add the settings of format 3, also for the app's saved work of that time."""
    settings = _FORMAT_2_SETTINGS | settings
    if settings["margin"] is None and sorted(settings["size"]) not in _FORMAT_2_PAPERS:
        settings["margin"] = 8  # More sizes count as paper now, and would get a printer's margin.
    return settings


def keep_format_2_key(places: Places, settings: Settings) -> Settings:
    """Give a key the size that it had by default in format 2. This is the one step that needs the data."""
    if not way_of(settings).traits.has_key:
        return settings
    return with_released_count(make_page(places, settings).room, places, settings)
