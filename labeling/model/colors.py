"""Colors as callers write them."""

import sys
from collections.abc import Iterable
from numbers import Real

from labeling.errors import InputError


def hex_color(color: object) -> str:
    """Return a color as #rrggbb. It may be given so, by a CSS name, or as three numbers up to 1 or up to 255.

    >>> hex_color("tomato"), hex_color((0, 0.5, 1)), hex_color((0, 114, 178))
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
