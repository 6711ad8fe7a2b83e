"""Choosing the labels of a web map, from its first zoom to its last."""

from dataclasses import replace
from numbers import Integral
from typing import NamedTuple

import numpy as np

from labeling.errors import InputError, Remedy
from labeling.model.places import BBox, Places
from labeling.model.projections import project
from labeling.model.ranking import Indices, among, in_turns
from labeling.model.settings import Settings
from labeling.page.insets import within
from labeling.placement.contact import as_box
from labeling.placement.on_map.candidates import ADJACENT, measure_bulge
from labeling.placement.problem import Problem, pose
from labeling.text.detail import split_lines
from labeling.text.shapes import shapes_of
from labeling.views.sequence import Progress, Turn, label_views
from labeling.views.zooms.conflicts import WORLD, Labels, ZoomConflicts
from labeling.views.zooms.levels import ZoomLevels, ZoomPoint
from solvers import Graph, solve

LAST_ZOOM = 22
_ANCHORS = ("bottom-left", "left", "top-left", "bottom-right", "right", "top-right", "bottom", "top")


class _Level(NamedTuple):
    indices: Indices


def check_zoom(zoom: object) -> tuple[int, int]:
    """Return the first and the last zoom. Raises InputError if they are no such range."""
    pair = list(zoom) if isinstance(zoom, list | tuple) else []
    if len(pair) != 2 or not all(isinstance(each, Integral) and 0 <= each <= LAST_ZOOM for each in pair):
        raise InputError(f"Zooms are whole numbers from 0 to {LAST_ZOOM}.", Remedy("Give the first and last", "zoom"))
    return int(pair[0]), int(pair[1])


def choose_zoom_levels(
    places: Places,
    settings: Settings,
    zoom: tuple[int, int],
    *,
    area: BBox | None = None,
    progress: Progress | None = None,
) -> ZoomLevels:
    """Label the places at each zoom in turn. Of the settings, those of the page play no part."""
    first, last = check_zoom(zoom)
    if places.is_plain:
        raise InputError("Plain positions are not on the Earth, so they have no zoom levels. Use `label` for a page.")
    page = {name: getattr(Settings, name) for name in ("view", "bbox", "scale", "inset", "overview", "projection")}
    problem: Problem = pose(places, replace(settings, placement="map", **page))
    places, settings, em = problem.places, problem.settings, settings.font_size
    problem = replace(problem, inside=within(area or (-180, -90, 180, 90), places))
    pool = problem.eligible[np.argsort(-places.weights[problem.eligible], kind="stable")]
    shown = np.flatnonzero(problem.inside & (problem.codes >= 0)).tolist()
    shapes = {index: shapes_of(problem.caption(index), 50, *problem.type_of(index))[0] for index in shown}
    half = np.array([shapes[index].half * em for index in pool.tolist()], complex)
    near, direction, _ = ADJACENT[:8].T
    near = near * min(em, 17)
    near = near * (1 + measure_bulge(settings) / np.abs(near))
    middle = near + direction.real * half.real[:, None] + 1j * direction.imag * half.imag[:, None]
    x, y = project(places.lon[pool], places.lat[pool], "mercator")
    labels = Labels(pool, WORLD * (x + 1j * y), middle, half, among(pool, problem.pins), 0 * pool)
    standing, column_of = replace(labels[:0], middle=middle[:0, :1]), {}

    def label_view(turn: Turn) -> _Level:
        nonlocal standing
        conflicts, rest = ZoomConflicts(settings, first + turn.view), labels[~among(pool, turn.required)]
        for start in range(0, len(rest), 100):
            block = rest[start : start + 100]
            is_free = conflicts.find_free(block, standing)
            rows, columns = np.nonzero(is_free)
            graph = Graph(0 * rows, conflicts.find_edges(block, is_free), -rows - in_turns(rows) / 10)
            chosen = list(solve(graph, "priority").chosen)
            rows, columns = rows[chosen], columns[chosen]
            standing += replace(block[rows], middle=block.middle[rows, columns, None])
            column_of.update(zip(block.place[rows].tolist(), columns.tolist(), strict=True))
        return _Level(standing.place)

    views = label_views([pool] * (last - first + 1), label_view, place_count=len(places), progress=progress)
    row_of, points = {index: row for row, index in enumerate(standing.place.tolist())}, []
    for index in shown:
        place, (text, detail) = places[index], map("\n".join, split_lines(shapes[index].lines))
        position = None, None, None, None
        if (row := row_of.get(index)) is not None:
            box = tuple(round(edge, 2) for edge in as_box(standing.middle[row, 0], standing.half[row]))
            offset = complex(near[column_of[index]]) / em / shapes[index].scale
            minzoom = first + int(views.first_view[index])
            position = minzoom, box, _ANCHORS[column_of[index]], (round(offset.real, 4), round(offset.imag, 4))
        place = place._replace(category=problem.categories[problem.codes[index]])
        points.append(ZoomPoint(*place, text, detail, bool(problem.is_emphasized[index]), *position))
    return ZoomLevels(problem, (first, last), tuple(points))
