"""What a label is worth at one zoom: its importance, and more where a reader would otherwise miss its category.

The map is cut into windows in several ways. In each window, a category that has no label yet names one of its places to
represent it, and that place earns a bonus. So a lone museum earns it in all its windows, and one of fifty restaurants
in few. A place that represents most of its windows is a *need*, which any label of its category nearby can meet.
"""

from typing import NamedTuple

import numpy as np

from labeling.model.ranking import Indices, pick_best_of_each
from labeling.model.view import Floats
from labeling.placement.contact import Mask
from labeling.views.zooms.candidates import Labels


class _Tuning(NamedTuple):
    sizes: tuple[float, ...] = (20, 40)
    """The sides of the windows, in ems. In the usual type, a phone's screen is about 32 by 58."""
    bonus: float = 8
    """For representing all of a place's windows, as a multiple of the importance that is typical there."""
    top_bonus: float = 4
    """For being the most important place in all of them, as a multiple of its own importance."""
    passes: int = 2
    """The windows choose again by merit, so that neighboring ones come to agree."""
    most_windows: float = 0.5


_TUNING = _Tuning()
_SHIFTS = [complex(step, 3 * step % 8) / 8 for step in range(8)]
"""Each gives a grid of windows of each size. They are spread evenly in both directions."""


class Rating(NamedTuple):
    """Parallel arrays with a row for each label that was rated."""

    merits: Floats
    need: Indices
    """The row of the need that the label would meet, or -1 if none."""
    is_top: Mask
    """Whether it is the most important in most of its windows. Such a label is a need that no other can meet."""


class _Grid(NamedTuple):
    group: Indices
    """For each label, a number that stands for its window and its category."""
    unserved: Indices
    """The rows whose category has no label in their window."""
    tops: Indices
    """The most important row of each window."""
    typical: Floats
    """For each label, the geometric mean of the greatest importance of each category in its window."""


def rate_labels(labels: Labels, shown: Labels, scale: float) -> Rating:
    """Rate the labels that could join those that are shown. `scale` turns their points into ems."""
    points, codes = np.concatenate([labels.point, shown.point]) * scale, np.concatenate([labels.code, shown.code])
    grids = [
        _lay_grid(points.real / size + shift.real, points.imag / size + shift.imag, codes, labels.importance)
        for size in _TUNING.sizes
        for shift in _SHIFTS
    ]
    rows, merits = np.arange(len(labels)), labels.importance
    for _ in range(_TUNING.passes):
        bonus, share = np.zeros((2, len(labels)))
        for grid in grids:
            representatives = pick_best_of_each(grid.unserved, grid.group, merits, -rows.astype(float))
            bonus[representatives] += grid.typical[representatives] / len(grids)
            share[representatives] += 1 / len(grids)
        merits = labels.importance + _TUNING.bonus * bonus
    top_share = np.bincount(np.concatenate([grid.tops for grid in grids]), minlength=len(labels)) / len(grids)
    is_top = top_share > _TUNING.most_windows
    need = _find_needs(grids[: len(_SHIFTS)], (share >= _TUNING.most_windows) & ~is_top)
    return Rating(merits + _TUNING.top_bonus * top_share * labels.importance, np.where(is_top, rows, need), is_top)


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


def _lay_grid(x: Floats, y: Floats, codes: Indices, importance: Floats) -> _Grid:
    """Cut the map into unit squares. The points begin with those that have an importance, and the rest are shown."""
    rows = np.arange(len(importance))
    window = number_cells(x[rows], y[rows])
    group, served = np.split(number_cells(x, y, codes), [len(rows)])
    best = pick_best_of_each(rows, group, importance, -rows.astype(float))
    logs, counts = np.bincount(window[best], np.log(importance[best])), np.bincount(window[best])
    tops = pick_best_of_each(best, window, importance, -rows.astype(float))
    return _Grid(group, rows[~np.isin(group, served, kind="table")], tops, np.exp(logs[window] / counts[window]))


def _find_needs(grids: list[_Grid], is_need: Mask) -> Indices:
    """Return for each label the row of a need that shares a window and a category with it, or -1."""
    needs = np.flatnonzero(is_need)
    found = np.where(is_need, np.arange(len(is_need)), -1)
    for grid in grids:
        need_of = np.full(grid.group.max() + 1, -1)
        need_of[grid.group[needs]] = needs
        found = np.where(found < 0, need_of[grid.group], found)
    return found
