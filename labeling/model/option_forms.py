"""The forms that an option's value can take, and how each is read from text.

The command line and Python read text alike. This module imports little, since `--help` waits for it.
"""

import csv
from collections.abc import Callable
from typing import NamedTuple

from labeling.errors import InputError
from labeling.model.page_sizes import parse_length, parse_scale, parse_size


class Form(NamedTuple):
    """One kind of value."""

    description: str
    """What Python callers may give, to follow "The option … takes"."""
    parse: Callable[[str], object] | None = None
    """Reads the value from text, and raises InputError if it cannot. Without it, text stays text."""
    is_repeatable: bool = False
    """Whether the flag is given once for each item."""
    is_box: bool = False
    """Whether the flag takes four numbers."""


def parse_names(text: str) -> list[str]:
    """Read a list with commas, in which a name that holds a comma is quoted as in CSV.

    >>> parse_names('Café, "Food, fast"')
    ['Café', 'Food, fast']
    """
    row = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    return [name.strip() for name in row if name.strip()]


def _parse_pairs(text: str) -> dict[str, str]:
    pairs = [item.rpartition("=") for item in parse_names(text)]
    if not pairs or not all(name and value for name, _, value in pairs):
        raise InputError(f"{text!r} is not a list of NAME=VALUE pairs with commas between them.")
    return {name.strip(): value.strip() for name, _, value in pairs}


def _parse_symbols(text: str) -> str | dict[str, str]:
    """Read the name of a set, pairs, or both, as in "icons,bar=star"."""
    first, _, rest = text.partition(",")
    if first in ("icons", "shapes"):
        return {"*": first} | _parse_pairs(rest) if rest else first
    return _parse_pairs(text) if "=" in text else text


def _parse_counts(text: str) -> dict[str, int]:
    pairs = _parse_pairs(text)
    try:
        return {name: int(count) for name, count in pairs.items()}
    except ValueError:
        raise InputError(f"{text!r} needs whole numbers, as in cafe=3,bar=2.") from None


def _read_with(read: Callable[[str], object], complaint: str) -> Callable[[str], object]:
    def parse(text: str) -> object:
        try:
            return read(text)
        except ValueError:
            raise InputError(f"{text!r} is {complaint}.") from None

    return parse


_parse_box = _read_with(lambda text: [float(each) for each in text.replace(",", " ").split()], "not four numbers")

TEXT = Form("text")
COLUMN = Form("the name of a column")
PATH = Form("a path")
SWITCH = Form("True or False")
NUMBER = Form("a number", _read_with(float, "not a number"))
WHOLE_NUMBER = Form("a whole number", _read_with(int, "not a whole number"))
COUNT = Form(
    "a whole number, or 'all'",
    _read_with(lambda text: text if text == "all" else int(text), "neither a whole number nor 'all'"),
)
LENGTH = Form("pixels, or text such as '10mm' or '9pt'", parse_length)
SIZE = Form("a list of width and height in pixels, or text such as 'A4'", parse_size)
SCALE = Form("a number, or text such as '1:10,000'", parse_scale)
NAMES = Form("a list", parse_names)
PLACES = Form("a list of ids, names or places", is_repeatable=True)
BOX = Form("a list of four numbers", _parse_box, is_box=True)
INSETS = Form("a list of areas, each (west, south, east, north)", _parse_box, is_repeatable=True, is_box=True)
PAIRS = Form("a dictionary", _parse_pairs)
COUNTS = Form("a dictionary of whole numbers", _parse_counts)
SYMBOLS = Form("a dictionary, or the name of a set", _parse_symbols)
CATEGORY_COLORS = Form("a dictionary of colors, as names, '#rrggbb' or tuples", _parse_pairs)
COLORS = Form("a color, or a list of colors", is_repeatable=True)
COLOR = Form("a color, as a name, '#rrggbb' or a tuple")
PALETTE = Form("a list of colors, as names, '#rrggbb' or tuples", parse_names)
NOTES = Form("a list of notes, each (lon, lat, text)", is_repeatable=True)
POSITIONS = Form("a dictionary from ids to (x, y)")
EDITS = Form("a dictionary from ids to dictionaries of name, category, lon, lat, weight")
PROJECTION = Form("a name, an EPSG code or a pyproj.CRS")
BASEMAP = Form("a name, a path, a GeoDataFrame or None")
OVERLAYS = Form("a path, a GeoDataFrame, a Shapely shape, or a list of those", is_repeatable=True)
