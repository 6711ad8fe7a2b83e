"""Settings as callers write them, and their way into the forms that `Settings` holds."""

from collections.abc import Mapping, Sequence
from os import PathLike, fspath
from typing import Any, TypedDict

from labeling.errors import InputError
from labeling.model.page_sizes import parse_length, parse_size
from labeling.model.settings import Count

_SEQUENCES = ("bbox", "sides", "size", "categories", "pin", "exclude")
_MAPPINGS = ("rename", "mix", "texts", "colors")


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
    font_size: float
    spacing: float
    colors: Mapping[str, str]
    title: str
    basemap: str | PathLike[str]
    tile_attribution: str
    tile_key: str
    streets_url: str
    ground_names: bool
    projection: str
    placement: str
    leaders: str
    positions: Mapping[str, Sequence[float]]
    subtitle: str
    source_line: str
    margin: float | str | None
    font: str | PathLike[str]
    text_color: str
    dots: bool
    legend: bool
    scale_bar: bool
    outlines: bool


def settings_fields(options: Mapping[str, Any]) -> dict[str, Any]:
    """Options, as callers write them, in the forms that `Settings` holds."""
    if unknown := sorted(options.keys() - Options.__annotations__.keys()):
        raise InputError(f"Unknown option {unknown[0]!r}. Choose from {', '.join(Options.__annotations__)}.")
    fields = dict(options)
    if isinstance(fields.get("size"), str):
        fields["size"] = parse_size(fields["size"])
    if isinstance(fields.get("margin"), str):
        fields["margin"] = parse_length(fields["margin"])
    for name, value in fields.items():
        try:
            if name in _SEQUENCES and (value is not None or name not in ("bbox", "categories")):
                fields[name] = (value,) if isinstance(value, str) else tuple(value)
            elif name in _MAPPINGS:
                fields[name] = dict(value)
            elif name == "positions":
                fields[name] = {key: tuple(position) for key, position in dict(value).items()}
            elif name in ("basemap", "font") and isinstance(value, PathLike):
                fields[name] = fspath(value)
        except (TypeError, ValueError):
            kind = "list" if name in _SEQUENCES else "dictionary"
            raise InputError(f"The option {name} takes a {kind}, not {value!r}.") from None
    return fields
