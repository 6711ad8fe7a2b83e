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
    for version in range(max(stored[VERSION_KEY], 1), VERSION):
        stored = _STEPS.get(version, dict)(stored) | {VERSION_KEY: version + 1}
    return stored


def _migrate_format_1(stored: dict[str, Any]) -> dict[str, Any]:
    """Migrate format 1, which holds no boxes: with straight leaders, the places alone decide where labels stand."""
    return stored | {
        "reading": stored["reading"] | {"level": None, "repeats": None, "rules": 1},
        "read_as": stored["read_as"] | {"level": "whole"},
        "settings": _FORMAT_1_SETTINGS | stored["settings"],
        "placed_with": {},
        "labels": [],
    }


def _migrate_format_2(stored: dict[str, Any]) -> dict[str, Any]:
    return stored | {"settings": migrate_format_2_settings(stored["settings"]), "checksums": ""}


def migrate_format_2_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """Add the settings of format 3, also for the app's saved work of that time."""
    settings = _FORMAT_2_SETTINGS | settings
    if settings["margin"] is None and sorted(settings["size"]) not in _FORMAT_2_PAPERS:
        settings["margin"] = 8  # More sizes count as paper now, and would get a printer's margin.
    return settings


def _migrate_format_3(stored: dict[str, Any]) -> dict[str, Any]:
    """Migrate format 3, which has no frame and no verdict. Its labels are taken to stand where its positions say."""
    placed_with = stored["placed_with"] | {"positions": sorted(stored["settings"].get("positions", {}).values())}
    return stored | {"settings": migrate_format_3_settings(stored["settings"]), "placed_with": placed_with}


def migrate_format_3_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """Add the settings of format 4, also for the app's saved work. Until then, `compose` kept markers an em apart."""
    return FORMAT_3_SETTINGS | {"marker_gap": int(settings.get("compose") is True)} | settings


def _migrate_format_4(stored: dict[str, Any]) -> dict[str, Any]:
    return stored | {"settings": migrate_format_4_settings(stored["settings"])}


def migrate_format_4_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """Add the settings of format 5, also for the app's saved work. Until then, `compose` confined the leaders."""
    return FORMAT_4_SETTINGS | {"confines_leaders": settings.get("compose") is True} | settings


def _migrate_format_5(stored: dict[str, Any]) -> dict[str, Any]:
    return stored | {"settings": migrate_format_5_settings(stored["settings"])}


def migrate_format_5_settings(settings: dict[str, Any]) -> dict[str, Any]:
    """Add the settings of format 6, also for the app's saved work. The edition takes the place of two flags."""
    edition = 3 + sum(settings.get(flag) is True for flag in _EDITION_FLAGS)
    others = {name: value for name, value in settings.items() if name not in _EDITION_FLAGS}
    return FORMAT_5_SETTINGS | {"edition": edition} | others


def keep_format_2_key(places: Places, settings: Settings) -> Settings:
    """Give a key the size that it had by default in format 2. This is the one step that needs the data."""
    if not way_of(settings).traits.has_key:
        return settings
    return with_released_count(make_page(places, settings).room, places, settings)


_STEPS = {1: _migrate_format_1, 2: _migrate_format_2, 3: _migrate_format_3, 4: _migrate_format_4, 5: _migrate_format_5}
"""Format 7 added no setting, so format 6 needs no step. Its `edition` and its `rules` keep it as it was."""
