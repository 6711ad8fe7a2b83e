"""Bringing the content of an older project file up to today's format, so that it shows the map that it showed."""

from typing import Any

VERSION = 2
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


def migrated(stored: dict[str, Any]) -> dict[str, Any]:
    for version in range(max(stored[VERSION_KEY], 1), VERSION):
        stored = _STEPS[version](stored) | {VERSION_KEY: version + 1}
    return stored


def _from_format_1(stored: dict[str, Any]) -> dict[str, Any]:
    """It holds no boxes: with straight leaders, the places alone decide where their labels stand."""
    return stored | {
        "reading": stored["reading"] | {"level": None, "repeats": None, "rules": 1},
        "read_as": stored["read_as"] | {"level": "whole"},
        "settings": _FORMAT_1_SETTINGS | stored["settings"],
        "placed_with": {},
        "labels": [],
    }


_STEPS = {1: _from_format_1}
