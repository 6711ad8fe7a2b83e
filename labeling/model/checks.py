"""Checks of single values. Each raises InputError, with the value's `name` as the sentence's subject."""

import math
import re
from collections.abc import Collection, Sequence
from numbers import Real

from labeling.errors import InputError
from labeling.model import option_forms
from labeling.model.option_list import Option

FAR = 1e15
"""No coordinate is larger."""


def check_option(option: Option, value: object) -> None:
    """Check a value against what the list of options says of it. A new way of labeling can add a placement."""
    noun = option.noun or option.name.replace("_", " ")
    if option.choices and option.name != "placement":
        check_choice(noun, value, option.choices)
    elif option.limits:
        check_number(f"The {noun}", value, *option.limits)
    elif option.form is option_forms.SWITCH and not isinstance(value, bool):
        raise InputError(f"The option {option.name} is True or False, not {value!r}.")
    elif option.form in (option_forms.TEXT, option_forms.COLUMN, option_forms.PATH):
        check_text(value)


def check_text(value: object) -> None:
    if not isinstance(value, str):
        raise InputError(f"Ids, categories and titles are text, but {value!r} is not. Put it in quotes.")


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"Unknown {name} {value!r}. Choose from {', '.join(choices)}.")


def check_number(name: str, value: object, low: float = -FAR, high: float = FAR) -> None:
    if isinstance(value, bool) or not (
        isinstance(value, Real) and math.isfinite(value) and low <= float(value) <= high
    ):
        kind = "a finite number" if (low, high) == (-FAR, FAR) else f"a number from {low:,.15g} to {high:,.15g}"
        raise InputError(f"{name} must be {kind}, not {value!r}.")


def check_color(color: object) -> None:
    if not isinstance(color, str) or not re.fullmatch("#[0-9a-fA-F]{6}", color):
        raise InputError(f"{color!r} is not a color. Write it as #rrggbb, such as #0072b2.")


def check_box(name: str, box: Sequence[float], edges: str = "west, south, east, north") -> None:
    """Check that four numbers enclose something, in either direction."""
    if len(box) != 4:
        raise InputError(f"{name} is four numbers: {edges}.")
    for edge, value in zip(edges.split(", "), box, strict=True):
        check_number(f"{name}'s {edge}", value)
    if box[0] == box[2] or box[1] == box[3]:
        raise InputError(f"{name} is empty. Give it as {edges}.")


def check_area(name: str, area: Sequence[float]) -> None:
    check_box(name, area)
    if area[1] > area[3]:
        raise InputError(f"{name} is empty. Give it as west, south, east, north.")


def check_degrees(name: str, lon: float | None, lat: float | None) -> None:
    for what, value, limit in (("longitude", lon, 180), ("latitude", lat, 90)):
        if value is not None:
            check_number(f"{name}'s {what}, in degrees,", value, -limit, limit)
