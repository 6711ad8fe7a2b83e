"""A small dot for every place, or for as many as the eye and the browser can take."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from labeling.drawing.palette import Look
from labeling.drawing.scene import Group, Markers
from labeling.drawing.symbols import optical_size
from labeling.model.categories import category_of
from labeling.model.label import Box
from labeling.model.places import Places
from labeling.model.ranking import pick_best_of_each
from labeling.model.view import Floats
from labeling.page.fitting import plane_of
from labeling.placement.problem import Problem
from labeling.text.category_names import readable_names

MAX_DOTS, MAX_SOLID_DOTS, MAX_DRAFT_DOTS = 8000, 16_000, 2500
OTHER, GREY = "other categories", "#a3a09b"
"""The group and the color of the dots whose categories are left out."""

_CROWDS = (50, 600, 2000, 8000)  # dots in view
_SIZES = (0.42, 0.3, 0.23, 0.17)  # ems
_OPACITIES = (0.85, 0.7, 0.55, 0.55)
_BOLDER = 1.2
_SOLID_SIZES = (0.56, 0.47, 0.38, 0.28)  # ems, on a distribution map
_LEAST_SHAPE = 4.6  # pixels; a smaller shape cannot be made out, and a circle is quicker to draw
_RIM = 0.09  # of a solid dot's size
_STACKS = (5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
_STACK_SIZES = (0.95, 1.35, 1.8)  # ems
_STACKED = 0.25  # of the places; where stacks hide fewer, dots of one size tell the truth well enough
_STACK_SHARE = 0.01  # of the places; a smaller stack hides too little to be worth a sign of its own
_CLEAR = (0.4, 0.1)  # ems beside and above a label
_SHUFFLE = (754_877.666247, 569_840.290998)  # turns a degree; any large, unrelated numbers do

_Rows = NDArray[np.intp]


class Stack(NamedTuple):
    """Places of one category on one spot, which a larger dot stands for."""

    rows: _Rows
    point: Floats
    least: int
    most: int
    """The range of places that a dot of this size stands for."""
    size: float


_stacks: WeakKeyDictionary[Problem, dict[int | None, list[Stack]]] = WeakKeyDictionary()


def points_on(problem: Problem, inset: int | None) -> Floats:
    """Every place's position in an inset or on the main map, which also shows the places that an inset enlarges."""
    if not problem.insets:
        return problem.points
    frame, view = problem.get_map(inset)
    points = view.to_page(*plane_of(problem.places, view.projection), frame.middle).round(2)
    own = problem.inside & (problem.inset_of == (-1 if inset is None else inset))
    points[own] = problem.points[own]  # An area's point, or a displaced marker, is not where the file puts it.
    return points


def has_dot(problem: Problem) -> NDArray[np.bool_]:
    """Tell it for each place. A shared symbol may have been moved aside, and its dot would then pass for another."""
    dotted = is_drawn(problem) & problem.settings.dots
    dotted[problem.symbolized] &= not problem.settings.has_calm_signs
    if problem.settings.has_calm_signs and not problem.settings.shows_distribution:  # Its namesake's label names it.
        dotted[problem.doubles] = False
    return dotted


def is_drawn(problem: Problem) -> NDArray[np.bool_]:
    """Tell it for each place. A user's own file keeps its left-out categories; an extract holds everything in town."""
    places = problem.places
    is_extract = places.basemap is not None and places.basemap.extent is not None
    is_own_file = places.defaults.grey_dots and not (is_extract or places.reading.source.startswith("osm:"))
    drawn: NDArray[np.bool_] = (problem.codes >= 0) | (is_own_file and problem.settings.grey_dots)
    drawn[problem.indices(problem.settings.exclude)] = False
    return drawn


def grey_count(problem: Problem) -> int:
    """The number of places on the page whose categories are left out, and which are drawn as grey dots."""
    return int((has_dot(problem) & problem.inside & (problem.codes < 0)).sum())


def dots(
    problem: Problem,
    looks: Mapping[str, Look],
    window: Box,
    covered: Sequence[Box],
    *,
    draft: bool,
    inset: int | None = None,
) -> Group:
    """None is drawn in or by the `covered` boxes, where it would pass for an accent or a full stop."""
    places, points, em = problem.places, points_on(problem, inset), problem.settings.font_size
    x, y = points.T
    dotted = has_dot(problem)
    # The dot of a place that an enlargement names would pass for one without a label.
    is_solid = problem.settings.shows_distribution
    enlargements = [at for at, each in enumerate(problem.insets) if inset in (None, each.parent)]
    is_ours = dotted & ~np.isin(problem.inset_of, enlargements) if enlargements and not is_solid else dotted
    visible = is_ours & (x >= window[0]) & (y >= window[1]) & (x <= window[2]) & (y <= window[3])
    most = MAX_DRAFT_DOTS if draft else MAX_SOLID_DOTS if is_solid else MAX_DOTS
    stacks = find_stacks(problem, inset)
    for stack in stacks:
        visible[stack.rows] = False
    rows = _thinned(places, points, np.flatnonzero(visible & (problem.codes >= 0)), window, most)
    grey = _thinned(places, points, np.flatnonzero(visible & (problem.codes < 0)), window, max(most - len(rows), 500))
    rows = np.concatenate([rows, grey])
    rows = rows[np.argsort(places.ids[rows])]
    # The fewer the dots, the more each may stand out.
    crowd = min((dotted & problem.inside).sum(), most)
    size = float(np.interp(crowd, _CROWDS, _SIZES)) * em
    opacity = round(float(np.interp(crowd, _CROWDS, _OPACITIES)), 2)
    if problem.settings.auto:  # Most of a large file has only its dots, which must not fade to dust.
        size, opacity = min(_BOLDER * size, _SIZES[0] * em), min(round(_BOLDER * opacity, 2), _OPACITIES[0])
    if is_solid:
        size, opacity = measure_dot(problem), 1
    if covered:
        boxes, reach = np.array(covered), np.multiply(_CLEAR, em) + (-0.1 * em if is_solid else size / 2)
        (x0, y0), (x1, y1) = (boxes[:, :2] - reach).T, (boxes[:, 2:] + reach).T
        x, y = x[rows, None], y[rows, None]
        rows = rows[~((x > x0) & (x < x1) & (y > y0) & (y < y1)).any(axis=1)]
    groups = []
    layers = list(enumerate((OTHER, *problem.categories), -1))
    if is_solid:  # A rare category must not be buried.
        sizes = np.bincount(problem.codes + 1, minlength=len(layers))
        layers[1:] = sorted(layers[1:], key=lambda layer: -sizes[layer[0] + 1])
    for code, category in layers:
        if len(ours := rows[problem.codes[rows] == code]):
            if code < 0:
                color, kinds = GREY, _category_names(places, ours, problem.settings.rename)
            else:
                color, kinds = looks[category].dot_color, [looks[category].name] * len(ours)
            ids, tooltips = tuple(places.ids[ours]), tuple(zip(places.names[ours], kinds, strict=True))
            markers = Markers(points[ours], "circle", round(size, 2), color, color, 0, opacity, ids, tooltips)
            if is_solid and code >= 0:
                markers = replace(draw_solid(looks[category], points[ours], size), ids=ids, tooltips=tooltips)
            groups.append(Group(category, (markers,)))
    discs = []
    for stack in stacks:
        first = stack.rows[:1]
        look = looks[problem.categories[problem.codes[first[0]]]]
        tooltip = f"{places.names[first[0]]} + {len(stack.rows) - 1:,}", look.name
        disc = draw_solid(look, stack.point, stack.size)
        discs.append(replace(disc, ids=tuple(places.ids[first]), tooltips=(tooltip,)))
    return Group("places", tuple(groups) + (Group("stacks", tuple(discs)),) * bool(discs))


def measure_dot(problem: Problem) -> float:
    """Return the diameter of every dot of a distribution map. The fewer the dots, the larger."""
    return round(float(np.interp(len(problem.eligible), _CROWDS, _SOLID_SIZES)) * problem.settings.font_size, 2)


def draw_solid(look: Look, points: Floats, size: float) -> Markers:
    """Draw the dots of a distribution map in their category's shape. A thin rim tells apart those that overlap."""
    symbol = look.symbol if size >= _LEAST_SHAPE else "circle"
    rim, optical = round(min(_RIM * size, 0.7), 2), round(optical_size(symbol, size), 2)
    if look.hollow:
        return Markers(points, symbol, 0.8 * optical, look.backdrop, look.color, 1.5 * rim)
    return Markers(points, symbol, optical, look.color, look.backdrop, rim)


def list_all_stacks(problem: Problem) -> list[Stack]:
    return [stack for inset in (None, *range(len(problem.insets))) for stack in find_stacks(problem, inset)]


def find_stacks(problem: Problem, inset: int | None) -> list[Stack]:
    """Find the spots of a distribution map where one dot would hide many of its category, the largest first."""
    if not (problem.settings.shows_distribution and problem.settings.dots) or len(problem.eligible) > MAX_SOLID_DOTS:
        return []
    known = _stacks.setdefault(problem, {})
    if inset not in known:
        known[inset] = _gather_stacks(problem, inset)
    return known[inset]


def _gather_stacks(problem: Problem, inset: int | None) -> list[Stack]:
    points, pitch = points_on(problem, inset), measure_dot(problem)
    is_own = problem.inset_of == (-1 if inset is None else inset)
    is_shown = problem.inside & problem.get_map(inset)[0].contains(points)
    rows = np.flatnonzero(has_dot(problem) & (problem.codes >= 0) & is_shown)
    steps = [step for step in _STACKS if step == _STACKS[0] or step <= _STACK_SHARE * len(problem.eligible)]
    steps, stacks = list(_STACKS[len(steps) - 1 :: 2][: len(_STACK_SIZES)]), []
    ranges = [(low, high - 1) for low, high in pairwise([*steps, len(points) + 1])]
    for code in np.unique(problem.codes[rows]).tolist():
        free = rows[problem.codes[rows] == code]
        spots = points[free] @ (1, 1j)
        # The fullest cells of a grid are the likeliest middles.
        cells, counts = np.unique(np.round(spots / pitch), return_counts=True)
        is_free = np.ones(len(free), bool)
        for cell in np.argsort(-counts, kind="stable")[: np.count_nonzero(2 * counts >= steps[0])][:300].tolist():
            if not (is_near := is_free & (np.abs(spots / pitch - cells[cell]) < 0.71)).any():
                continue
            near = spots[is_near]
            middle = near[np.abs(near - near.mean()).argmin()]
            if (is_near := is_free & (np.abs(spots - middle) < pitch / 2)).sum() < steps[0]:
                continue
            for _ in steps:  # A larger disc covers further dots, which count too.
                step = int(np.searchsorted(steps, is_near.sum(), "right")) - 1
                size = round(_STACK_SIZES[step] * problem.settings.font_size, 2)
                if step:
                    is_near = is_free & (np.abs(spots - middle) < size / 2)
            is_free &= ~is_near
            stacks.append(Stack(free[is_near], np.array([[middle.real, middle.imag]]), *ranges[step], size))
    # What an enlargement shows apart is no reason for discs, but gets one too, or the foot would understate it.
    is_telling = sum(max(is_own[stack.rows].sum() - 1, 0) for stack in stacks) >= _STACKED * is_own[rows].sum() > 0
    return sorted(stacks, key=lambda stack: -len(stack.rows)) if is_telling else []


def _category_names(places: Places, rows: _Rows, rename: Mapping[str, str]) -> list[str]:
    categories = [category_of(places, row, rename) for row in rows]
    names = readable_names(tuple(dict.fromkeys(categories)), rename.values())
    return [names[category] for category in categories]


def _thinned(places: Places, points: Floats, rows: _Rows, window: Box, most: int) -> _Rows:
    """A grid keeps the lonely and the important places, but evens the crowds out. A sample brings them back."""
    if len(rows) <= most:
        return rows
    spread = _one_a_cell(places, points, rows, window, most // 2)
    rest, room = rows[~np.isin(rows, spread, kind="table")], most - len(spread)
    # Drawn by position, so that the same dots stay through a pan and for any order of the rows.
    lots = (places.lon[rest] * _SHUFFLE[0] + places.lat[rest] * _SHUFFLE[1]) % 1
    return np.concatenate([spread, rest[lots < np.partition(lots, room)[room]]])


def _one_a_cell(places: Places, points: Floats, rows: _Rows, window: Box, most: int) -> _Rows:
    """The most important place in each cell of a grid that is just coarse enough."""
    cell = 3.0
    while len(rows) > most:
        column, line = ((points[rows] - window[:2]) / cell).astype(np.intp).T
        cells = line * (column.max() + 1) + column
        best = pick_best_of_each(np.arange(len(rows)), cells, places.weights[rows], places.lon[rows], places.lat[rows])
        best = best[np.argsort(places.ids[rows[best]])]
        rows = rows[best[np.unique(cells[best], return_index=True)[1]]]
        cell *= 1.5
    return rows
