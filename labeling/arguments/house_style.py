"""A house style: options in a TOML file, which can be applied to any map. docs/house-style.md describes it."""

import json
import re
import tomllib
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from importlib.resources import files
from os import PathLike, fspath
from os.path import normpath
from pathlib import Path
from typing import Any

from labeling.errors import InputError
from labeling.model import logo, pictograms
from labeling.model.categories import count_by_category, fold
from labeling.model.option_list import STYLE
from labeling.model.options import convert_options
from labeling.model.places import Places
from labeling.model.settings import FONTS, Settings

SUFFIX = ".toml"
SHIPPED = ("standard", "newspaper", "dark")

SAVED = (
    *(
        *FONTS,
        "font_size",
        "spacing",
        "margin",
        "bleed",
        "paper_color",
        "palette",
        "accent",
        "text_color",
        "dots",
        "grey_dots",
    ),
    *("legend", "scale_bar", "units", "north_arrow", "outlines", "ground_names", "relief", "source_line", "logo"),
    *("symbols", "colors", "ground"),
)
"""The settings that a saved style holds. The others belong to one map, as its title does."""

_KEYS = sorted({*SAVED, *(option.name for option in STYLE), "size", "leaders", "frame", "sides"} - {"style", "overlay"})

Locate = Callable[[str], str]
"""Gives the path of a file that a style names. It may raise InputError."""


def load_style(style: object) -> dict[str, Any]:
    """Return the options of a shipped style or of a file. Raises InputError if they cannot be used."""
    from labeling.reading.artwork import read_file  # Imported late to save start-up time.

    if not isinstance(style, str | PathLike):
        raise InputError(f"A style is the path of a {SUFFIX} file, or one of {', '.join(SHIPPED)}, not {style!r}.")
    if style in SHIPPED:
        return parse_style(str(style), (files(__package__) / "styles" / f"{style}{SUFFIX}").read_bytes(), str)
    path = Path(style)
    if not path.suffix:
        raise InputError(f"There is no style {fspath(style)!r}. Choose from {', '.join(SHIPPED)}, or a {SUFFIX} file.")
    content, folder = read_file(str(path)), path.expanduser().absolute().parent
    return parse_style(path.name, content, lambda file: file if file.startswith("~") else normpath(folder / file))


def parse_style(name: str, content: bytes, locate: Locate) -> dict[str, Any]:
    """Return a style's options, checked, and with its pictures embedded."""
    try:
        table = tomllib.loads(content.decode("utf-8-sig"))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid TOML: {error}. Mend it, or save the style again.") from None
    options = {key.replace("-", "_"): value for key, value in table.items()}
    for key in options.keys() - _KEYS:
        near = get_close_matches(key, _KEYS, n=1)
        offer = f"Did you mean {near[0]}?" if near else f"Choose from {', '.join(_KEYS)}."
        raise InputError(f"{name} has the key {key!r}, which is no part of a style. {offer}")
    try:
        fields = embed_artwork(convert_options(options), locate)
        fields |= {key: locate(fields[key]) for key in FONTS if fields.get(key)}
        Settings(**fields)
    except InputError as error:
        raise InputError(f"In {name}: {error}") from None
    return fields | {key: options[key] for key in options.keys() & {"size"}}  # "A4" leaves the orientation open.


def embed_artwork(fields: Mapping[str, Any], locate: Locate = str) -> dict[str, Any]:
    """Return fields of `Settings` in which the logo and the symbols stand for themselves, and not for files."""
    result, picture, symbols = dict(fields), fields.get("logo", ""), fields.get("symbols", "")
    named = {} if isinstance(symbols, str) else {key: fspath(each) for key, each in symbols.items() if _is_art(each)}
    if named or picture:
        from labeling.reading import artwork  # Imported late to save start-up time.

        if picture and not picture.startswith(logo.PREFIX):
            result["logo"] = artwork.read_logo(Path(picture).name, artwork.read_file(locate(picture)))
        for key, file in named.items():
            own = artwork.read_symbol(Path(file).name, artwork.read_file(locate(file)))
            result["symbols"] = {**result["symbols"], key: own}
    return result


def merge_style(style: Mapping[str, Any], given: Mapping[str, Any], places: Places, base: Settings) -> dict[str, Any]:
    """Return the fields of a style under the `given` ones. It may name categories that these places lack."""
    fields = convert_options(style)
    known = {fold(name): name for name in count_by_category(places, given.get("rename", base.rename))} | {"*": "*"}
    merged = fields | dict(given)
    for key in ("colors", "symbols", "ground"):
        if isinstance(ours := fields.get(key), Mapping) and isinstance(theirs := given.get(key, {}), Mapping):
            if key != "ground":
                ours = {known[fold(name)]: value for name, value in ours.items() if fold(name) in known}
            merged[key] = {**ours, **theirs}
    return merged


def write_style(settings: Settings, name_font: Callable[[str], str]) -> str:
    """Return the text of a style. `name_font` gives the way to a font's file from where the style will lie."""
    values = {name: value for name in SAVED if (value := getattr(settings, name)) is not None}
    values |= {name: name_font(values[name]) for name in FONTS if values[name]}
    # A source line is mostly typed for one map, and an empty one must not erase that.
    values = {name: value for name, value in values.items() if value or name not in ("source_line", "colors")}
    lines = ['# A house style for balanced-labeling. Lengths are pixels, or text such as "9pt" and "3mm".']
    tables = {name: values.pop(name) for name in list(values) if isinstance(values[name], Mapping)}
    lines += [f"{name} = {_write_value(value)}" for name, value in values.items()]
    for name, table in tables.items():
        lines += ["", f"[{name}]", *(f"{_write_key(key)} = {_write_value(value)}" for key, value in table.items())]
    return "\n".join(lines) + "\n"


def _is_art(symbol: object) -> bool:
    is_path = isinstance(symbol, str | PathLike) and not pictograms.is_own(name := str(symbol))
    return is_path and name.lower().endswith((".svg", ".png"))


def _write_key(key: str) -> str:
    return key if re.fullmatch("[A-Za-z0-9_-]+", key) else _write_value(key)


def _write_value(value: object) -> str:
    """Write a value as TOML. JSON's strings, numbers and lists are TOML's too, but for two kinds of character."""
    return re.sub("[\x7f\ud800-\udfff]", " ", json.dumps(value, ensure_ascii=False))
