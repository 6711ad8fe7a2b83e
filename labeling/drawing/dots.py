"""A small dot for every place, or for as many as the eye and the browser can take."""

from collections.abc import Mapping, Sequence

import numpy as np

from labeling.drawing.palette import Look
from labeling.drawing.scene import Group, Markers
from labeling.model.label import Box
from labeling.placement.problem import Problem
from labeling.placement.stage import Indices

MAX_DOTS, MAX_DRAFT_DOTS = 8000, 2500

_CROWDS = (50, 600, 2000, 8000)  # dots in view
_SIZES = (0.42, 0.3, 0.23, 0.17)  # ems
_OPACITIES = (0.85, 0.7, 0.55, 0.55)
_CLEAR = (0.4, 0.1)  # ems beside and above a label
_SHUFFLE = (754_877.666247, 569_840.290998)  # turns a degree; any large, unrelated numbers do


def dots(problem: Problem, looks: Mapping[str, Look], window: Box, covered: Sequence[Box], *, draft: bool) -> Group:
    """None is drawn in or by the `covered` boxes, where it would pass for an accent or a full stop."""
    if not problem.settings.dots:
        return Group("places", ())
    x, y = problem.points.T
    visible = (problem.codes >= 0) & (x >= window[0]) & (y >= window[1]) & (x <= window[2]) & (y <= window[3])
    indices = _thinned(problem, np.flatnonzero(visible), window, MAX_DRAFT_DOTS if draft else MAX_DOTS)
    indices = indices[np.argsort(problem.places.ids[indices])]
    # The fewer the dots, the more each may stand out.
    crowd = problem.inside[indices].sum()
    size = float(np.interp(crowd, _CROWDS, _SIZES)) * problem.settings.font_size
    opacity = round(float(np.interp(crowd, _CROWDS, _OPACITIES)), 2)
    if covered:
        points, boxes = problem.points[indices, None], np.array(covered)
        reach = size / 2 + np.multiply(_CLEAR, problem.settings.font_size)
        under = ((points > boxes[:, :2] - reach) & (points < boxes[:, 2:] + reach)).all(axis=2)
        indices = indices[~np.any(under, axis=1)]
    groups = []
    for code, category in enumerate(problem.categories):
        ours = indices[problem.codes[indices] == code]
        if len(ours):
            color = looks[category].dot_color
            tooltips = tuple((name, looks[category].name) for name in problem.places.names[ours])
            ids = tuple(problem.places.ids[ours])
            markers = Markers(problem.points[ours], "circle", round(size, 2), color, color, 0, opacity, ids, tooltips)
            groups.append(Group(category, (markers,)))
    return Group("places", tuple(groups))


def _thinned(problem: Problem, indices: Indices, window: Box, most: int) -> Indices:
    """A grid keeps the lonely and the important places, but evens the crowds out. A sample brings them back."""
    if len(indices) <= most:
        return indices
    spread = _one_a_cell(problem, indices, window, most // 2)
    rest, room = indices[~np.isin(indices, spread, kind="table")], most - len(spread)
    # Drawn by position, so that the same dots stay through a pan and for any order of the rows.
    lots = (problem.places.lon[rest] * _SHUFFLE[0] + problem.places.lat[rest] * _SHUFFLE[1]) % 1
    return np.concatenate([spread, rest[lots < np.partition(lots, room)[room]]])


def _one_a_cell(problem: Problem, indices: Indices, window: Box, most: int) -> Indices:
    """The most important place in each cell of a grid that is just coarse enough."""
    cell = 3.0
    while len(indices) > most:
        column, row = ((problem.points[indices] - window[:2]) / cell).astype(np.intp).T
        cells = row * (column.max() + 1) + column
        for merit in (problem.places.weights, problem.places.lon, problem.places.lat):
            best = np.full(cells.max() + 1, -np.inf)
            np.maximum.at(best, cells, merit[indices])
            winners = merit[indices] == best[cells]
            indices, cells = indices[winners], cells[winners]
        by_id = np.argsort(problem.places.ids[indices])
        indices = indices[by_id[np.unique(cells[by_id], return_index=True)[1]]]
        cell *= 1.5
    return indices
