"""Reading an importance or a position that the user has typed, as the cells of a file are read.

Text that cannot be read, or can be read in two ways, raises an InputError that names the place.
"""

import math
import re

import numpy as np

from labeling.errors import InputError
from labeling.model.checks import FAR, check_degrees
from labeling.model.label import Point
from labeling.model.view import Floats
from labeling.reading.coordinates.hemispheres import translate_hemispheres
from labeling.reading.coordinates.numerals import parse_coordinate, parse_numbers, parse_plain_numbers, split_pair
from labeling.reading.table import Table


def read_importance(text: str, name: str, others: Floats) -> float:
    """Read a place's importance. The `others` say whether 1,234 and 1.234 can be taken as the app prints them.

    >>> [read_importance(text, "Oslo", np.array([22199.0])) for text in ("85,000", "85 000", "7,5", "1.234,5")]
    [85000.0, 85000.0, 7.5, 1234.5]
    """
    value = float(parse_numbers([text], decimal_comma=False)[0])
    if not abs(value) <= FAR:
        raise InputError(f"“{text}” is not an importance for {name}. Write a number, such as 12.5.")
    if found := re.fullmatch(r"([-+]?[1-9]\d{0,2})([.,])(\d{3})", text):
        whole, mark, rest = found.groups()
        suggests_thousands = rest == "000" or np.abs(others).max(initial=0) >= 1000
        if suggests_thousands != (mark == ","):
            decimal = f"{whole}.{rest.rstrip('0') or '0'}"
            decimal += "0" * decimal.endswith(f".{rest}")  # A fourth decimal leaves no doubt.
            raise InputError(f"Is the importance of {name} {whole}{rest} or {decimal}? Write one of those.")
    return value


def read_position(text: str, name: str, *, plain: bool) -> Point:
    """Read a place's longitude and latitude, or its x and y. Degrees start with the latitude unless letters differ.

    >>> {read_position(text, "Oslo", plain=False) for text in ("60.5° N, 24.25° W", "24°15′W 60°30′N", "60,5 -24,25")}
    {(-24.25, 60.5)}
    >>> read_position("400,300", "Hall", plain=True)
    (400.0, 300.0)
    """
    if plain:
        parts = split_pair(re.sub(r"^(-?\d+),(-?\d+)$", r"\1, \2", text))
        x, y = parse_plain_numbers(list(parts)).tolist()
        if not (abs(x) <= FAR and abs(y) <= FAR):
            raise InputError(f"“{text}” is not a position for {name}. Write x and y, such as 400, 300.")
        return x, y
    first, second = split_pair(_translate_hemispheres(text, name))
    axes = [_tell_axis(part) for part in (first, second)]
    lat, lon = map(parse_coordinate, (second, first) if axes[0] == "lon" or axes[1] == "lat" else (first, second))
    if math.isnan(lat + lon) or (axes[0] and axes[0] == axes[1]):
        raise InputError(
            f"“{text}” is not a position for {name}. Write latitude and longitude, as 60.17, 24.94 or 60°10′N 24°56′E."
        )
    check_degrees(name, lon, lat)
    return lon, lat


def _translate_hemispheres(text: str, name: str) -> str:
    try:
        return translate_hemispheres(Table({"position": [text]}, [1])).columns["position"][0]
    except InputError:
        raise InputError(f"Does {name} lie east (Ost) or west (oeste, ouest)? Write E or W in place of O.") from None


def _tell_axis(angle: str) -> str:
    """Say whether an angle's hemisphere makes it the "lat" or the "lon". The result is empty if it names none."""
    letters = re.findall(r"^[NSEW]|[NSEW]$", angle.strip().upper())
    return "" if not letters else "lat" if letters[0] in "NS" else "lon"
