"""Arithmetic on colors, each written as #rrggbb. Contrast is WCAG's ratio, from 1 to 21."""

import math
from functools import lru_cache

_DARK = 0.18  # the luminance below which white has more contrast than black
_STEP = 0.96
_SHADES = {"#56b4e9": "#10b0c8"}  # Sky blue darkens by way of teal, or its text would pass for the first blue.


def mix(color: str, other: str, share: float) -> str:
    """Return the color with that share of the other.

    >>> mix("#000000", "#ff0000", 0.2)
    '#330000'
    """
    pairs = zip(_split(color), _split(other), strict=True)
    return "#" + bytes(round(ours + share * (theirs - ours)) for ours, theirs in pairs).hex()


def brighten(color: str, levels: float) -> str:
    """Add so many levels, of 255, to each channel."""
    return "#" + bytes(min(max(round(channel + levels), 0), 255) for channel in _split(color)).hex()


def measure_level(color: str) -> float:
    """Return the mean of the channels, from 0 to 255."""
    return sum(_split(color)) / 3


def is_dark(color: str) -> bool:
    """Say whether white is easier to read on the color than black."""
    return _measure_luminance(color) < _DARK


def measure_contrast(color: str, other: str) -> float:
    darker, lighter = sorted(map(_measure_luminance, (color, other)))
    return (lighter + 0.05) / (darker + 0.05)


def measure_difference(color: str, other: str) -> float:
    """Return the distance between the colors' channels, with each weighted about as the eye does."""
    return math.hypot(*(w * (a - b) for w, a, b in zip((1, 1.15, 0.9), _split(color), _split(other), strict=True)))


@lru_cache(maxsize=512)
def set_off(color: str, backdrop: str, contrast: float) -> str:
    """Darken the color, or on a dark backdrop lighten it, until it has that contrast or can gain no more."""
    channels, end = _split(_SHADES.get(color, color)), 255 * is_dark(backdrop)
    while measure_contrast("#" + channels.hex(), backdrop) < contrast and set(channels) != {end}:
        channels = bytes(end + int((channel - end) * _STEP) for channel in channels)
    return "#" + channels.hex()


def _measure_luminance(color: str) -> float:
    red, green, blue = (c / 255 / 12.92 if c <= 10 else ((c / 255 + 0.055) / 1.055) ** 2.4 for c in _split(color))
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)


def _split(color: str) -> bytes:
    return bytes.fromhex(color[1:])
