"""Remedies in terms of the app's controls, and the clicks that carry them out."""

from collections.abc import Mapping
from typing import Any

from labeling.errors import InputError, Message, Remedy
from labeling.model.settings import Settings

READING_CONTROLS = {
    "name": "Name",
    "category": "Category",
    "weight": "Importance",
    "x": "Longitude or easting",
    "y": "Latitude or northing",
    "locate": "Town or address",
    "layer": "Layer or sheet",
    "level": "Part of the category",
    "crs": "Coordinate system",
    "encoding": "Text encoding",
    "repeats": "Keep repeated records",
}
"""The controls on Data, by the option of reading that each one sets."""

_STYLE_OPTIONS = (
    *("size", "margin", "compose", "scale", "font", "font_size", "leaders", "frame", "sides", "symbols", "detail"),
    *("number", "overlay", "north_arrow", "units", "basemap", "tile_key", "projection", "extent", "y_axis"),
    "tidy_names",
)
_WHERE = {
    **{option: f"under “{title}”" for option, title in READING_CONTROLS.items()},
    "repeats": f"with “{READING_CONTROLS['repeats']}”",
    "gazetteer": "under “Find house numbers and streets”",
    "categories": "under “Categories”",
    "placement": "under “Placement”",
    "labels": "under “Labels in all”",
    **dict.fromkeys(("mix", "rename"), "under Mix"),
    **dict.fromkeys(("method", "f"), "under “More”"),
    "inset": "with “Add”, above the map",
    **dict.fromkeys(("nominatim_url", "overpass_url"), "under “Servers”"),
    **dict.fromkeys(_STYLE_OPTIONS, "under Style"),
}
_WHERE_BY_ADVICE = {"Tell them apart": "with “Undo all renaming”, under Mix"}
WHERE_IN_SERIES = _WHERE | {
    "scale": "under “Sheet scale”",
    "size": "under “Sheet size”",
    "sheets": "with an overlay, under Style",
}

_MAP_BUTTONS = {"pin": "Pin it", "placement": "Try that", "leaders": "Try that", "method": "Try that"}
_READING_BUTTONS = {
    ("crs", "plain"): "Use plain positions",
    ("repeats", "keep"): "Keep them",
    ("crs", "EPSG:4326"): "Read them as written",
}


def word_for_app(message: str | Exception, where: Mapping[str, str] = _WHERE) -> str:
    """Say `where` each remedy's control is. Advice whose option has no control of its own stands alone.

    >>> remedies = Remedy("Name one", "weight"), Remedy("Or pin it", "pin", "7")
    >>> word_for_app(Message("No column gives importance.", *remedies))
    'No column gives importance. Name one under “Importance”. Or pin it.'
    """
    whole = _to_message(message)
    spots = (_WHERE_BY_ADVICE.get(each.advice) or where.get(each.option) for each in whole.remedies)
    advice = (
        " ".join(filter(None, (each.advice, spot))) + "." for each, spot in zip(whole.remedies, spots, strict=True)
    )
    return " ".join([whole.cause, *advice])


def list_reading_buttons(message: str | Exception) -> dict[str, Remedy]:
    """Return the remedies that reading the data again carries out, by the title of their button.

    >>> remedies = Remedy("", "crs", "plain"), Remedy("", "x", "lat"), Remedy("", "weight", "")
    >>> list(list_reading_buttons(Message("", *remedies)))
    ['Use plain positions', 'Set “Longitude or easting” to lat', 'Clear “Importance”']
    """
    buttons = {}
    for remedy in _to_message(message).remedies:
        if remedy.option in READING_CONTROLS and remedy.value is not None:
            control = f"“{READING_CONTROLS[remedy.option]}”"
            usual = f"Set {control} to {remedy.value}" if remedy.value else f"Clear {control}"
            usual = remedy.advice if remedy.value.endswith("|") else usual
            buttons[_READING_BUTTONS.get((remedy.option, remedy.value), usual)] = remedy
    return buttons


def list_map_buttons(message: str | Exception) -> dict[str, Remedy]:
    """Return the remedies that `find_changes` carries out, by the title of their button."""
    remedies = _to_message(message).remedies
    return {_MAP_BUTTONS[each.option]: each for each in remedies if each.option in _MAP_BUTTONS and each.value}


def find_changes(settings: Settings, option: str, value: str) -> dict[str, Any]:
    """Return the settings that a map's button changes. A browser can send anything, so other options change none."""
    if option == "pin":
        return {"pin": tuple(dict.fromkeys((*settings.pin, value)))}
    return {option: value} if option in _MAP_BUTTONS else {}


def _to_message(message: str | Exception) -> Message:
    if isinstance(message, InputError):
        return message.message
    return Message(message if isinstance(message, str) else str(message))
