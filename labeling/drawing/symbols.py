"""Marker symbols: shapes, the badges that they grow into, and pictograms.

The shapes' names and proportions are Plotly's, so that its figures and the exports agree.
"""

import math
from difflib import get_close_matches
from functools import cache, lru_cache

import numpy as np

from labeling.drawing.badge_shapes import SHAPES, widen
from labeling.drawing.scene import joined, pieces
from labeling.errors import InputError
from labeling.model import pictograms
from labeling.model.settings import SYMBOL_SETS, Settings
from labeling.model.view import Floats


def _star(points: int, outer: float, inner: float) -> Floats:
    angles = np.arange(2 * points) * math.pi / points
    radii = np.tile([outer, inner], points)
    return np.column_stack([radii * np.sin(angles), -radii * np.cos(angles)])


def _turned(polygon: Floats, degrees: float) -> Floats:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turned: Floats = polygon @ np.array([[cos, sin], [-sin, cos]])
    return turned


_TRIANGLE = np.array([(-2 / math.sqrt(3), 0.5), (0, -1), (2 / math.sqrt(3), 0.5)])
_CROSS = np.vstack([_turned(np.array([(-0.4, -0.4), (-0.4, -1.2), (0.4, -1.2)]), 90 * turn) for turn in range(4)])
_BOWTIE = np.array([(1.0, 1), (1, -1), (-1, 1), (-1, -1)])

# Each symbol's outline at radius 1, and the factor on its size that makes all of them look equally large.
_SYMBOLS: dict[str, tuple[Floats, float]] = {
    "circle": (_star(16, 1, 1), 1.0),
    "square": (np.array([(-1.0, -1), (1, -1), (1, 1), (-1, 1)]), 0.9),
    "triangle-up": (_TRIANGLE, 1.3),
    "diamond": (_star(2, 1.3, 1.3), 0.97),
    "cross": (_CROSS, 1.0),
    "triangle-down": (_turned(_TRIANGLE, 180), 1.3),
    "star": (_star(5, 1.4, 1.4 * 0.382), 1.15),
    "x": (_turned(_CROSS, 45), 1.0),
    "triangle-right": (_turned(_TRIANGLE, 90), 1.3),
    "hourglass": (_turned(_BOWTIE, 90), 1.15),
    "diamond-tall": (_star(2, 1.4, 0.7), 1.2),
    "triangle-left": (_turned(_TRIANGLE, -90), 1.3),
    "bowtie": (_BOWTIE, 1.15),
    "diamond-wide": (_star(2, 0.7, 1.4), 1.2),
    "hexagram": (_star(6, 1.32, 0.76), 1.0),
}
SYMBOLS = tuple(_SYMBOLS)
BADGE = "badge "
"""Before a shape's name, it makes the name of that shape's badge. A number after that widens it by so many heights."""


def check_symbols(settings: Settings) -> None:
    """Raises InputError unless each category's choice is a shape or a pictogram."""
    for name in () if isinstance(settings.symbols, str) else settings.symbols.values():
        if name not in (*SYMBOL_SETS, *SYMBOLS) and not pictograms.is_pictogram(name):
            near = [pictograms.find_pictogram(name), *get_close_matches(name, [*SYMBOLS, *pictograms.names()])]
            offers = " or ".join(dict.fromkeys(filter(None, near)))
            choice = (
                f"Did you mean {offers}?" if offers else f"Choose from {', '.join([*SYMBOLS, *pictograms.names()])}."
            )
            raise InputError(f"There is no shape or pictogram {name[:80]!r}. {choice}")


def outline(symbol: str, size: float) -> Floats:
    """The points of a `Shape` about (0, 0). A "circle" has the diameter `size`, and a pictogram fits that circle."""
    return _unit_outline(symbol) * size / 2


@cache
def _unit_outline(symbol: str) -> Floats:
    if symbol in _SYMBOLS:
        return _SYMBOLS[symbol][0]
    if symbol.startswith(BADGE):
        shape, _, stretch = symbol.removeprefix(BADGE).partition(" ")
        return widen(SHAPES[shape].outline, float(stretch)) if stretch else SHAPES[shape].outline
    return joined(pictograms.rings(symbol)) / pictograms.RADIUS


@lru_cache(maxsize=256)
def relative_path(symbol: str, size: float) -> str:
    """The symbol as SVG path data that follows a move to its middle.

    >>> relative_path("square", 2)
    'm-1 -1 2 0 0 2 -2 0z'
    """
    path, start = "", np.zeros(2)
    for ring in pieces(outline(symbol, size).round(2)):
        steps = np.diff(ring, axis=0, prepend=[start]).round(2) + 0
        path, start = path + "m" + " ".join(f"{step:g}" for step in steps.ravel().tolist()) + "z", ring[0]
    return path


def optical_size(symbol: str, size: float) -> float:
    """The size at which the symbol looks as large as a circle of diameter `size`."""
    return size * _SYMBOLS[symbol][1]
