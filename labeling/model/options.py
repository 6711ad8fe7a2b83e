"""Converting options from the loose forms that callers write to those that `Settings` holds."""

# ruff: noqa: ANN401

import reprlib
import sys
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from itertools import cycle
from numbers import Integral, Real
from os import PathLike, fspath
from typing import Any

import numpy as np

from labeling.errors import InputError
from labeling.model import option_forms as form
from labeling.model.edits import Edit
from labeling.model.extras import Inset, Note, Overlay
from labeling.model.option_list import OPTIONS, Option
from labeling.model.places import Place
from labeling.model.settings import Settings


def convert_options(options: Mapping[str, Any]) -> dict[str, Any]:
    """Convert options from the forms in which callers write them to those that `Settings` holds."""
    if unknown := sorted(options.keys() - OPTIONS.keys()):
        near = get_close_matches(unknown[0], OPTIONS, n=1)
        offer = f"Did you mean {near[0]}?" if near else f"Choose from {', '.join(OPTIONS)}."
        raise InputError(f"Unknown option {unknown[0]!r}. {offer}")
    fields: dict[str, Any] = {name: _convert(OPTIONS[name], value) for name, value in options.items()}
    if colors := fields.pop("overlay_color", ()):
        fields["overlay"] = _color_overlays(fields.get("overlay", ()), colors)
    if callouts := fields.pop("callout", ()):
        fields["note"] = (*fields.get("note", ()), *(note._replace(pointer=True) for note in callouts))
    return fields


def _convert(option: Option, value: object) -> object:
    if value is None:
        return "none" if option.form is form.BASEMAP else getattr(_DEFAULTS, option.name, ())
    if isinstance(value, str) and option.form.parse:
        try:
            value = option.form.parse(value)
        except InputError as error:
            raise InputError(f"The {option.name.replace('_', ' ')} {error}") from None
    if option.form not in _CONVERTERS:
        return value.item() if isinstance(value, np.generic) else value
    try:
        return _CONVERTERS[option.form](value)
    except InputError:
        raise
    except (TypeError, ValueError, KeyError):
        described = option.form.description
        raise InputError(f"The option {option.name} takes {described}, not {reprlib.repr(value)}.") from None


def _to_tuple(value: Any) -> tuple[Any, ...]:
    return (value,) if isinstance(value, str | Place) else tuple(value)


def _to_basemap(value: Any) -> str:
    """Return a basemap's path or name. A provider of xyzservices goes by its name."""
    return str(value["name"] if isinstance(value, Mapping) else fspath(value))


def _to_projection(value: Any) -> str:
    """Return a projection's name, also for a `pyproj.CRS` or an EPSG code."""
    if isinstance(value, str):
        return value
    if isinstance(value, Integral):
        return f"EPSG:{value}"
    if not hasattr(value, "to_string"):
        raise TypeError
    return str(value.to_string())


def _to_insets(value: Any) -> tuple[Inset, ...]:
    items = list(value)
    if isinstance(value, Mapping | Inset) or (items and isinstance(items[0], Real)):
        items = [value]
    insets = (
        Inset(**item) if isinstance(item, Mapping) else item if isinstance(item, Inset) else Inset(item)
        for item in items
    )
    return tuple(Inset._make(None if box is None else tuple(box) for box in inset) for inset in insets)


def _to_overlays(value: Any) -> tuple[Overlay, ...]:
    items = [value] if isinstance(value, str | PathLike | Mapping | Overlay) else value
    overlays = (
        Overlay(**item) if isinstance(item, Mapping) else item if isinstance(item, Overlay) else Overlay(fspath(item))
        for item in items
    )
    return tuple(Overlay(fspath(file), color and to_hex_color(color)) for file, color in overlays)


def to_hex_color(color: object) -> str:
    """Return a color as #rrggbb. It may be given so, by a CSS name, or as three numbers up to 1 or up to 255.

    >>> to_hex_color("tomato"), to_hex_color((0, 0.5, 1)), to_hex_color((0, 114, 178))
    ('#ff6347', '#0080ff', '#0072b2')
    """
    channels = _look_up_color(color.strip()) if isinstance(color, str) else _scale_channels(color)
    if len(channels) == 4 and channels[3] < 255:
        raise InputError(f"The color {color!r} is translucent, and labels are not. Leave out its alpha.")
    if len(channels) not in (3, 4) or not all(0 <= channel <= 255 for channel in channels):
        raise InputError(f"{color!r} is not a color. Write it as #0072b2, as a name such as teal, or as three numbers.")
    return "#" + bytes(round(channel) for channel in channels[:3]).hex()


def _look_up_color(name: str) -> list[float]:
    from PIL import ImageColor  # Imported late to save start-up time.

    try:
        return list(ImageColor.getrgb(name))
    except ValueError:
        # Whoever writes "tab:blue" or "C0" has imported Matplotlib.
        theirs = sys.modules.get("matplotlib.colors")
        return _scale_channels(theirs.to_rgba(name)) if theirs and theirs.is_color_like(name) else []


def _scale_channels(color: object) -> list[float]:
    values = list(color) if isinstance(color, Iterable) else []
    if not all(isinstance(value, Real) for value in values):
        return []
    unit = 255 if max(values[:3], default=0) <= 1 else 1
    return [float(value) * unit for value in values[:3]] + [alpha * (255 if alpha <= 1 else 1) for alpha in values[3:]]


def _to_notes(value: Any) -> tuple[Note, ...]:
    items = [] if isinstance(value, str) else list(value)
    if isinstance(value, str | Mapping) or (items and isinstance(items[0], Real)):
        items = [value]
    notes = (Note(**item) if isinstance(item, Mapping) else Note(*item) for item in items)
    return tuple(
        note._replace(lon=float(note.lon), lat=float(note.lat), offset=note.offset and tuple(note.offset))  # type: ignore[arg-type]
        for note in notes
    )


def _to_colors(value: Any) -> tuple[str, ...]:
    items = _to_tuple(value)
    return (to_hex_color(items),) if items and isinstance(items[0], Real) else tuple(map(to_hex_color, items))


def _color_overlays(overlays: tuple[Overlay, ...], colors: tuple[str, ...]) -> tuple[Overlay, ...]:
    """Give the overlays their colors. One color serves all, and without an overlay the places' own tracks."""
    files = [overlay.file for overlay in overlays] or [""]
    if len(colors) not in (1, len(files)):
        raise InputError(f"There are {len(colors)} colors for the overlays. Give one for all, or one for each.")
    return tuple(map(Overlay, files, cycle(colors)))


def _to_edits(value: Any) -> dict[str, Edit]:
    return {key: edit if isinstance(edit, Edit) else Edit(**edit) for key, edit in dict(value).items()}


_DEFAULTS = Settings()
_CONVERTERS: dict[form.Form, Callable[[Any], object]] = {
    **dict.fromkeys((form.BOX, form.NAMES, form.SIZE, form.PLACES), _to_tuple),
    **dict.fromkeys((form.PAIRS, form.COUNTS), dict),
    form.SYMBOLS: lambda value: value if isinstance(value, str) else dict(value),
    form.PATH: fspath,
    form.BASEMAP: _to_basemap,
    form.CATEGORY_COLORS: lambda value: {key: to_hex_color(each) for key, each in dict(value).items()},
    form.POSITIONS: lambda value: {key: tuple(each) for key, each in dict(value).items()},
    form.PROJECTION: _to_projection,
    form.NOTES: _to_notes,
    form.INSETS: _to_insets,
    form.OVERLAYS: _to_overlays,
    form.COLOR: lambda value: "" if value == "" else to_hex_color(value),
    **dict.fromkeys((form.COLORS, form.PALETTE), _to_colors),
    form.EDITS: _to_edits,
}
