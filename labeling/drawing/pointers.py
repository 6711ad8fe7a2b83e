"""The arrows and distances of the places that are drawn at the frame's edge because they lie beyond it."""

from dataclasses import replace

import numpy as np

from labeling.choosing.result import Result
from labeling.drawing.palette import INK, looks
from labeling.drawing.scene import PAPER, Item, Shape, Text
from labeling.model.label import Box
from labeling.model.settings import Settings
from labeling.page.pointers import TEXT_SIZE, Pointer
from labeling.placement.problem import Problem

_HEAD = np.array([0, -0.33 + 0.12j, -0.33 - 0.12j])  # from the tip, in lengths of the arrow


def draw_pointers(layout: Result) -> tuple[list[Item], list[Box]]:
    """Return the items of all pointers, and the boxes that they take."""
    problem, items, boxes = layout.problem, [], []
    details = dict(zip(layout.indices, (label.detail for label in layout.labels), strict=False))
    for pointer in problem.pointers:
        items += _draw_arrow(problem, pointer)
        # A label that was saved in format 4 lacks its distance, as a badge does.
        length = pointer.distance.rpartition(", ")[2]
        is_said = not problem.has_badges and details.get(pointer.place, length).endswith(length)
        items += [_write_distance(pointer, problem.settings)] if pointer.distance and not is_said else []
        boxes += pointer.list_obstacles(has_badge=not is_said)
    return items, boxes


def _draw_arrow(problem: Problem, pointer: Pointer) -> list[Item]:
    (place, point, tail, tip, *_), settings = pointer, problem.settings
    color = looks(problem)[problem.categories[problem.codes[place]]].color
    tail = tail if problem.traits.has_key else point  # Only a badge stands on the place.
    shaft, head = np.array([tail, 0.7 * tip + 0.3 * tail]), tip + _HEAD * (tip - tail)
    return [
        Shape(np.column_stack([shaft.real, shaft.imag]), None, color, round(settings.font_size / 12, 2)),
        Shape(np.column_stack([head.real, head.imag]), color),
    ]


def _write_distance(pointer: Pointer, settings: Settings) -> Text:
    (x0, y0, x1, y1), size = pointer.text_box, TEXT_SIZE * settings.font_size
    text = Text(x0, (y0 + y1) / 2 + 0.35 * size, pointer.distance, size, INK, font=settings.font, halo=PAPER)
    return text if x0 > pointer.point.real else replace(text, x=x1 - 0.3 * size, align="right")
