"""Representatives, and the places that they stand for."""

from collections.abc import Mapping

import numpy as np

from labeling.choosing.representatives import find_representatives
from labeling.choosing.result import Result
from labeling.drawing.palette import Look
from labeling.drawing.scene import Group, Shape, joined
from labeling.model.label import Box
from labeling.model.markers import marker_size
from labeling.model.view import Floats

REPRESENTATIVE = 1.1
"""The diameter of a marker, in ems."""

_TURNS = np.arange(400)
# A sunflower's seeds: evenly spread, the nearest first. The unit is a marker's diameter.
_SPIRAL = 0.3 * np.sqrt(_TURNS)[:, None] * np.column_stack([np.cos(2.4 * _TURNS), np.sin(2.4 * _TURNS)])


def points_apart(layout: Result) -> Floats:
    """Every place's point, but that a representative steps aside from a heavier one, so that all can be counted."""
    problem, points = layout.problem, layout.problem.points.copy()
    size = max(REPRESENTATIVE * problem.settings.font_size, marker_size(problem.settings))
    placed: list[int] = []
    for index in sorted(set(layout.indices), key=lambda at: (-problem.places.weights[at], problem.places.ids[at])):
        options, inset = (points[index] + _SPIRAL * size).round(2), int(problem.inset_of[index])
        free = (np.linalg.norm(options[:, None] - points[placed], axis=2) >= size).all(axis=1)
        points[index] = options[np.argmax(free & problem.get_map(inset)[0].contains(options))]
        placed.append(index)
    return points


def marker_boxes(layout: Result) -> list[Box]:
    """Where the representatives are drawn, if the layout has any."""
    if layout.problem.settings.method_traits.draws_labels:
        return []
    half = REPRESENTATIVE * layout.problem.settings.font_size / 2
    return [(x - half, y - half, x + half, y + half) for x, y in points_apart(layout)[layout.indices].tolist()]


def representation(layout: Result, looks: Mapping[str, Look], points: Floats) -> Group:
    """A line to each representative, in its color, from the places that it stands for and from its own."""
    problem, pen = layout.problem, round(layout.problem.settings.font_size / 20, 2)
    moved = {index: index for index in layout.indices if (points[index] != problem.points[index]).any()}
    lines: dict[str, list[Floats]] = {name: [] for name in looks}
    for place, chosen in sorted(
        (find_representatives(layout) | moved).items(), key=lambda pair: problem.places.ids[pair[0]]
    ):
        lines[problem.categories[problem.codes[chosen]]].append(np.array([problem.points[place], points[chosen]]))
    shapes = {name: Shape(joined(ours), None, looks[name].dot_color, pen) for name, ours in lines.items() if ours}
    return Group("representation", tuple(Group(name, (shape,)) for name, shape in shapes.items()))
