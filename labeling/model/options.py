"""Settings as callers write them, and their way into the forms that `Settings` holds."""

# ruff: noqa: ANN401

import reprlib
from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from itertools import cycle
from numbers import Integral, Real
from os import PathLike, fspath
from typing import Any, TypedDict

import numpy as np

from labeling.errors import InputError
from labeling.model.colors import hex_color
from labeling.model.edits import Edit
from labeling.model.extras import Inset, Overlay
from labeling.model.page_sizes import parse_length, parse_scale, parse_size
from labeling.model.places import Place
from labeling.model.settings import Count, Settings


class Options(TypedDict, total=False):
    """The keyword arguments of `label`: the fields of `Settings`, in the looser forms that callers write."""

    bbox: Sequence[float] | None
    frame: str
    sides: Sequence[str]
    size: Sequence[float] | str
    categories: Sequence[str] | None
    rename: Mapping[str, str]
    method: str
    f: int | None
    mix: Mapping[str, int]
    labels: Count
    pin: Sequence[str]
    exclude: Sequence[str]
    texts: Mapping[str, str]
    time_limit: float
    font_size: float | str
    spacing: float | str
    colors: Mapping[str, Any]
    title: str
    basemap: Any
    tile_attribution: str
    tile_key: str
    streets_url: str
    ground_names: bool
    projection: Any
    placement: str
    leaders: str
    positions: Mapping[str, Sequence[float]]
    subtitle: str
    source_line: str
    margin: float | str | None
    font: str | PathLike[str]
    text_color: str
    dots: bool
    grey_dots: bool
    legend: bool
    scale_bar: bool
    outlines: bool
    compose: bool
    inset: Sequence[Any]
    scale: float | str | None
    edits: Mapping[str, Any]
    symbols: str | Mapping[str, str]
    detail: str | None
    number: str | None
    key_order: str
    overlay: Any
    overlay_color: Any
    north_arrow: bool
    units: str
    extent: Sequence[float] | None
    y_axis: str
    palette_order: Sequence[str]


def settings_fields(options: Mapping[str, Any]) -> dict[str, Any]:
    """Options, as callers write them, in the forms that `Settings` holds."""
    if unknown := sorted(options.keys() - Options.__annotations__.keys()):
        near = get_close_matches(unknown[0], Options.__annotations__, n=1)
        offer = f"Did you mean {near[0]}?" if near else f"Choose from {', '.join(Options.__annotations__)}."
        raise InputError(f"Unknown option {unknown[0]!r}. {offer}")
    fields: dict[str, Any] = {name: _converted(name, value) for name, value in options.items()}
    if colors := fields.pop("overlay_color", ()):
        fields["overlay"] = _colored(fields.get("overlay", ()), colors)
    return fields


def _converted(name: str, value: object) -> object:
    if value is None:
        return "none" if name == "basemap" else getattr(_DEFAULTS, name, ())
    if isinstance(value, str) and name in _PARSERS:
        try:
            return _PARSERS[name](value)
        except InputError as error:
            raise InputError(f"The {name.replace('_', ' ')} {error}") from None
    if name not in _FORMS:
        return value.item() if isinstance(value, np.generic) else value
    convert, form = _FORMS[name]
    try:
        return convert(value)
    except InputError:
        raise
    except (TypeError, ValueError, KeyError):
        raise InputError(f"The option {name} takes {form}, not {reprlib.repr(value)}.") from None


def _listed(value: Any) -> tuple[Any, ...]:
    return (value,) if isinstance(value, str | Place) else tuple(value)


def _basemap(value: Any) -> str:
    """A provider of xyzservices goes by its name."""
    return str(value["name"] if isinstance(value, Mapping) else fspath(value))


def _projection(value: Any) -> str:
    """A `pyproj.CRS` or an EPSG code goes by its name."""
    if isinstance(value, str):
        return value
    if isinstance(value, Integral):
        return f"EPSG:{value}"
    if not hasattr(value, "to_string"):
        raise TypeError
    return str(value.to_string())


def _insets(value: Any) -> tuple[Inset, ...]:
    items = list(value)
    if isinstance(value, Mapping | Inset) or (items and isinstance(items[0], Real)):
        items = [value]
    insets = (
        Inset(**item) if isinstance(item, Mapping) else item if isinstance(item, Inset) else Inset(item)
        for item in items
    )
    return tuple(Inset._make(None if box is None else tuple(box) for box in inset) for inset in insets)


def _overlays(value: Any) -> tuple[Overlay, ...]:
    items = [value] if isinstance(value, str | PathLike | Mapping | Overlay) else value
    overlays = (
        Overlay(**item) if isinstance(item, Mapping) else item if isinstance(item, Overlay) else Overlay(fspath(item))
        for item in items
    )
    return tuple(Overlay(fspath(file), color and hex_color(color)) for file, color in overlays)


def _colors(value: Any) -> tuple[str, ...]:
    items = _listed(value)
    return (hex_color(items),) if items and isinstance(items[0], Real) else tuple(map(hex_color, items))


def _colored(overlays: tuple[Overlay, ...], colors: tuple[str, ...]) -> tuple[Overlay, ...]:
    """One color serves all. Without an overlay, it is that of the places' own tracks."""
    files = [overlay.file for overlay in overlays] or [""]
    if len(colors) not in (1, len(files)):
        raise InputError(f"There are {len(colors)} colors for the overlays. Give one for all, or one for each.")
    return tuple(map(Overlay, files, cycle(colors)))


def _edits(value: Any) -> dict[str, Edit]:
    return {key: edit if isinstance(edit, Edit) else Edit(**edit) for key, edit in dict(value).items()}


_DEFAULTS = Settings()
_PARSERS: dict[str, Callable[[str], object]] = {
    "size": parse_size,
    "scale": parse_scale,
    "symbols": str,
    **dict.fromkeys(("margin", "font_size", "spacing"), parse_length),
}
_FORMS: dict[str, tuple[Callable[[Any], object], str]] = {
    **dict.fromkeys(
        ("bbox", "sides", "size", "categories", "pin", "exclude", "extent", "palette_order"), (_listed, "a list")
    ),
    **dict.fromkeys(("rename", "mix", "texts", "symbols"), (dict, "a dictionary")),
    "font": (fspath, "a path"),
    "basemap": (_basemap, "a name, a path, a GeoDataFrame or None"),
    "colors": (lambda value: {key: hex_color(each) for key, each in dict(value).items()}, "a dictionary"),
    "positions": (lambda value: {key: tuple(each) for key, each in dict(value).items()}, "a dictionary"),
    "projection": (_projection, "a name, an EPSG code or a pyproj.CRS"),
    "inset": (_insets, "a list of areas, each (west, south, east, north)"),
    "overlay": (_overlays, "a path, a GeoDataFrame, or a list of those"),
    "overlay_color": (_colors, "a color, or a list of colors"),
    "edits": (_edits, f"a dictionary from ids to dictionaries of {', '.join(Edit._fields)}"),
}
