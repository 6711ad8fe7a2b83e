"""The marker symbols, grown plump enough to hold a number. Each fills the square from -1 to 1, y downwards."""

from typing import NamedTuple

import numpy as np

from labeling.model.view import Floats


class BadgeShape(NamedTuple):
    outline: Floats
    middle: tuple[float, float]
    """Where the number stands."""
    room: float
    """The widest that the number may be."""


def widen(outline: Floats, by: float) -> Floats:
    """Cut the outline down the middle, and move each half out by `by`. A circle becomes a pill.

    >>> widen(np.array([(0.0, -1), (1, 1), (-1, 1)]), 2).tolist()
    [[-2.0, -1.0], [2.0, -1.0], [3.0, 1.0], [2.0, 1.0], [-2.0, 1.0], [-3.0, 1.0]]
    """
    points, corners = [], outline.round(9).tolist()
    for (last_x, last_y), (x, y) in zip([corners[-1], *corners], corners, strict=False):
        side = float(np.sign(last_x))
        if last_x and last_x * x <= 0:
            crossing = last_y + (y - last_y) * last_x / (last_x - x)
            points += [(side * by, crossing), (-side * by, crossing)]
        if x:
            points.append((x + np.sign(x) * by, y))
    return np.array(points)


def _mirrored(*right: tuple[float, float]) -> Floats:
    """A polygon from its right half, given from the top down."""
    return np.array([*right, *((-x, y) for x, y in reversed(right) if x)], dtype=float)


def _star(points: int, inner: float) -> Floats:
    angles = np.arange(2 * points) * np.pi / points
    radii = np.tile([1, inner], points)
    star = np.column_stack([radii * np.sin(angles), -radii * np.cos(angles)])
    stretched: Floats = 2 * (star - star.min(axis=0)) / np.ptp(star, axis=0) - 1
    return stretched


def _transposed(polygon: Floats) -> Floats:
    return polygon[::-1, ::-1]


def _upside_down(polygon: Floats) -> Floats:
    flipped: Floats = polygon[::-1] * (1, -1)
    return flipped


_TRIANGLE = _mirrored((0, -1), (0.42, -0.62), (0.73, -0.14), (0.92, 0.36), (1, 0.88))
_CROSS = _mirrored((0.56, -0.98), (0.56, -0.6), (0.98, -0.6), (0.98, 0.6), (0.56, 0.6), (0.56, 0.98))
_X = _mirrored((0, -0.74), (0.52, -0.98), (0.98, -0.52), (0.78, 0), (0.98, 0.52), (0.52, 0.98), (0, 0.74))
_HOURGLASS = _mirrored((0.98, -0.9), (0.66, 0), (0.98, 0.9))
_LOZENGE = _mirrored((0, -1), (0.72, -0.36), (0.72, 0.36), (0, 1))

CALM_SHAPES = ("circle", "square", "hexagon", "circle", "square", "circle", "hexagon", "square")
"""The shapes that leave a number its full room, in such an order that like colors of the palette get unlike ones."""
SHAPES = {
    "circle": BadgeShape(_star(16, 1) * 0.96, (0, 0), 1.55),
    "square": BadgeShape(_mirrored((0.87, -0.87), (0.87, 0.87)), (0, 0), 1.55),
    "triangle-up": BadgeShape(_TRIANGLE, (0, 0.24), 1.36),
    "diamond": BadgeShape(_mirrored((0, -1), (0.58, -0.58), (1, 0), (0.58, 0.58), (0, 1)), (0, 0), 1.35),
    "cross": BadgeShape(_CROSS, (0, 0), 1.6),
    "triangle-down": BadgeShape(_upside_down(_TRIANGLE), (0, -0.24), 1.36),
    "star": BadgeShape(_star(5, 0.72), (0, 0.08), 1.28),
    "x": BadgeShape(_X, (0, 0), 1.38),
    "triangle-right": BadgeShape(_transposed(_upside_down(_TRIANGLE)), (-0.16, 0), 1.3),
    "hourglass": BadgeShape(_HOURGLASS, (0, 0), 1.25),
    "diamond-tall": BadgeShape(_LOZENGE, (0, 0), 1.3),
    "triangle-left": BadgeShape(_transposed(_TRIANGLE), (0.16, 0), 1.3),
    "bowtie": BadgeShape(_transposed(_HOURGLASS), (0, 0), 1.6),
    "diamond-wide": BadgeShape(_transposed(_LOZENGE), (0, 0), 1.3),
    "hexagon": BadgeShape(_mirrored((0, -1.04), (0.93, -0.54), (0.93, 0.54), (0, 1.04)), (0, 0), 1.55),
    "hexagram": BadgeShape(_star(6, 0.72), (0, 0), 1.3),
}
