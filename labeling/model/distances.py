"""Distances on the Earth, as a page writes them."""

import numpy as np

from labeling.model.label import Point
from labeling.model.page_words import Words
from labeling.model.projections import RADIUS
from labeling.model.settings import Settings

UNITS = {"metric": (("km", 1000.0), ("m", 1.0)), "miles": (("mi", 1609.344), ("ft", 0.3048))}
"""The large and the small unit of each system, with their meters."""


def write_length(count: float, unit: str, words: Words) -> str:
    return f"{words.write_number(count)} {words.say(unit)}"


def describe_distance(here: Point, there: Point, settings: Settings) -> str:
    """Give the shortest distance between two positions, to two digits.

    >>> describe_distance((2.35, 48.85), (-0.13, 51.51), Settings()), describe_distance((0, 0), (0, 0.0031), Settings())
    ('340 km', '350 m')
    """
    (east, _), (start, end) = np.radians(np.subtract(there, here)), np.radians([here[1], there[1]])
    haversine = np.sin((end - start) / 2) ** 2 + np.cos(start) * np.cos(end) * np.sin(east / 2) ** 2
    distance = 2 * RADIUS * np.arcsin(np.sqrt(min(haversine, 1)))
    large, small = UNITS[settings.units]
    unit, meters = large if distance >= large[1] else small
    return write_length(float(f"{distance / meters:.2g}"), unit, settings.page_words)
