"""The arrows and distances of the places that are drawn at the frame's edge because they lie beyond it."""

import numpy as np

from labeling.drawing.palette import INK, looks
from labeling.drawing.scene import PAPER, Item, Shape, Text
from labeling.drawing.whereabouts import describe_distance
from labeling.model.label import Box
from labeling.page.pointers import Pointer
from labeling.placement.problem import Problem

_TEXT = 0.85  # ems
_HEAD = np.array([0, -0.38 + 0.17j, -0.38 - 0.17j])  # from the tip, in lengths of the arrow


def draw_pointers(problem: Problem) -> tuple[list[Item], list[Box]]:
    """Return the items of all pointers, and the boxes that they take."""
    items = [item for pointer in problem.pointers for item in _draw_pointer(problem, pointer)]
    return items, [box for pointer in problem.pointers for box in (pointer.arrow_box, pointer.text_box)]


def _draw_pointer(problem: Problem, pointer: Pointer) -> list[Item]:
    """The distance is that from the spot of the map at which the place is drawn."""
    (place, point, tail, tip, (x0, y0, x1, y1)), settings = pointer, problem.settings
    color = looks(problem)[problem.categories[problem.codes[place]]].color
    tail = tail if problem.traits.has_key else point  # Only a badge stands on the place.
    shaft, head = np.array([tail, 0.7 * tip + 0.3 * tail]), tip + _HEAD * (tip - tail)
    items: list[Item] = [
        Shape(np.column_stack([shaft.real, shaft.imag]), None, color, round(settings.font_size / 7, 2)),
        Shape(np.column_stack([head.real, head.imag]), color),
    ]
    lon, lat = problem.view.to_degrees([(point.real, point.imag)], problem.page.frame.middle)[0].tolist()
    if np.isnan(lon):
        return items
    text = describe_distance((lon, lat), (problem.places.lon[place], problem.places.lat[place]), settings)
    size, y = _TEXT * settings.font_size, (y0 + y1) / 2 + 0.35 * _TEXT * settings.font_size
    if x0 > point.real:
        return [*items, Text(x0, y, text, size, INK, font=settings.font, halo=PAPER)]
    return [*items, Text(x1, y, text, size, INK, "right", font=settings.font, halo=PAPER)]
