"""What a label is worth at one zoom: its importance, and more where a reader would miss it.

The map is cut into windows in several ways. A reader first misses a window's most important places, so those gain
*prominence*. And in each window, the best place of a category that has no label yet earns a bonus. So a lone museum
earns it in all its windows, and one of fifty restaurants in few.

All labels come with the most important first, and `scale` turns their points into ems.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from labeling.model.ranking import Indices, in_turns, pick_best_of_each
from labeling.model.view import Floats
from labeling.placement.contact import Points
from labeling.views.zooms.candidates import Labels


class _Tuning(NamedTuple):
    sizes: tuple[float, ...] = (20, 40)
    """The sides of the windows, in ems. In the usual type, a phone's screen is about 32 by 58."""
    rank_bonuses: tuple[float, ...] = (32, 28, 24, 8, 4, 0)
    """For being the first, the second and so on in all of a place's windows, as a multiple of its own importance."""
    category_bonus: float = 24
    """For representing its category in all of them, as a multiple of the importance that is typical there."""


_TUNING = _Tuning()
_SHIFTS = [complex(step, 3 * step % 8) / 8 for step in range(8)]
"""Each gives a grid of windows of each size. They are spread evenly in both directions."""


def measure_prominence(labels: Labels, scale: float) -> Floats:
    """Return each label's importance, raised as far as it is among the first of its windows."""
    ranks = [in_turns(number_cells(x, y)) for x, y in _cut_windows(labels.point * scale)]
    prominence: Floats = labels.importance * (1 + np.take(_TUNING.rank_bonuses, ranks, mode="clip").mean(axis=0))
    return prominence


def rate_labels(labels: Labels, shown: Labels, scale: float) -> Floats:
    """Return the merit of each label that could join those that are shown: its prominence and its category's bonus.

    A window's typical importance is the geometric mean over the best place of each category.
    """
    points, codes = np.concatenate([labels.point, shown.point]) * scale, np.concatenate([labels.code, shown.code])
    rows, bonus = np.arange(len(labels)), np.zeros(len(labels))
    for x, y in _cut_windows(points):
        group, served = np.split(number_cells(x, y, codes), [len(rows)])
        best = pick_best_of_each(rows, group, labels.prominence, -rows.astype(float))
        window = number_cells(x[best], y[best])
        typical = np.exp(np.bincount(window, np.log(labels.importance[best]))[window] / np.bincount(window)[window])
        bonus[best] += typical * ~np.isin(group[best], served, kind="table")
    return labels.prominence + _TUNING.category_bonus * bonus / (len(_TUNING.sizes) * len(_SHIFTS))


def number_cells(x: Floats, y: Floats, codes: Indices | int = 0) -> Indices:
    """Return a small number for each point, which is the same for those with one code in one square of the unit grid.

    >>> number_cells(np.array([0.1, 0.9, 0.5, 0]), np.array([0, 0, 0, 1.5]), np.array([0, 0, 1, 0])).tolist()
    [0, 0, 1, 2]
    """
    numbers = np.zeros(len(x), np.intp)
    for part in (np.floor(x), np.floor(y), np.broadcast_to(codes, len(x))):
        digits = (part - part.min()).astype(np.intp)
        numbers = numbers * (digits.max() + 1) + digits
        if numbers.max() > 8 * len(x):  # Most cells are empty, and would take more room than the points.
            numbers = np.unique(numbers, return_inverse=True)[1]
    return numbers


def _cut_windows(points: Points) -> Iterator[tuple[Floats, Floats]]:
    """Yield the points' x and y for each way of cutting the map, so that its windows are the unit squares."""
    for size in _TUNING.sizes:
        for shift in _SHIFTS:
            yield points.real / size + shift.real, points.imag / size + shift.imag
