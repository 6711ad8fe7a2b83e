"""The library's entry point."""

from collections.abc import Mapping
from typing import Any, Unpack

from labeling.arrange import arrange
from labeling.drawing.tiles import tile_source
from labeling.errors import InputError
from labeling.layout import Layout
from labeling.paper import parse_size
from labeling.places import Places
from labeling.problem import pose
from labeling.settings import Options, Settings

_SEQUENCES = ("bbox", "sides", "size", "categories", "pin", "exclude")
_MAPPINGS = ("rename", "mix", "texts", "colors")


def label(places: Places, **options: Unpack[Options]) -> Layout:
    """Choose and place labels. The options are named as the command line's flags are.

    >>> import labeling
    >>> places = labeling.read_places("sample:helsinki")
    >>> labeling.label(places, categories=["Café", "Hotel"], method="balanced", f=3).counts
    {'Café': 3, 'Hotel': 3}
    """
    if not isinstance(places, Places):
        raise InputError(f"label() takes places, not a {type(places).__name__}. Call read_places() on it first.")
    return arrange(pose(places, Settings(**settings_fields(options))))


def settings_fields(options: Mapping[str, Any]) -> dict[str, Any]:
    """Options, as callers write them, in the forms that `Settings` holds."""
    if unknown := sorted(options.keys() - Options.__annotations__.keys()):
        raise InputError(f"Unknown option {unknown[0]!r}. Choose from {', '.join(Options.__annotations__)}.")
    fields = dict(options)
    if isinstance(fields.get("size"), str):
        fields["size"] = parse_size(fields["size"])
    for name, value in fields.items():
        try:
            if name in _SEQUENCES and (value is not None or name not in ("bbox", "categories")):
                fields[name] = (value,) if isinstance(value, str) else tuple(value)
            elif name in _MAPPINGS:
                fields[name] = dict(value)
        except (TypeError, ValueError):
            kind = "list" if name in _SEQUENCES else "dictionary"
            raise InputError(f"The option {name} takes a {kind}, not {value!r}.") from None
    if isinstance(fields.get("basemap"), str):
        tile_source(fields["basemap"])  # A wrong name should fail now, not when the map is drawn.
    return fields
