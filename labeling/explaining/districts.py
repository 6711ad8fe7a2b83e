"""The mix across the map: the places and labels of each category, in each district or in each square of a grid."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.model.ranking import Indices
from labeling.page.overlays import project_shape
from labeling.reading.overlays import list_polygons

_SQUARES = 12  # about so many
_FEWEST_LOPSIDED = 3  # labels
_ELSEWHERE = "Elsewhere"


class District(NamedTuple):
    name: str
    outline: shapely.Geometry
    """Its part of the frame, in page pixels. It is empty for the places that lie in no district."""
    places: list[int]
    """The places in view, for each category shown."""
    labels: list[int]


def divide_by_grid(layout: Result) -> list[District]:
    """Return the squares of a grid over the frame that hold a place, from A1 at the top left, row by row."""
    problem, frame = layout.problem, layout.problem.page.frame
    side = math.sqrt(frame.width * frame.height / _SQUARES)
    columns, rows = (min(max(round(length / side), 1), _SQUARES) for length in (frame.width, frame.height))
    xs, ys = np.linspace(*frame.box[::2], columns + 1), np.linspace(*frame.box[1::2], rows + 1)
    squares = [
        (f"{chr(ord('A') + column)}{row + 1}", shapely.box(xs[column], ys[row], xs[column + 1], ys[row + 1]))
        for row in range(rows)
        for column in range(columns)
    ]
    # A place in an inset counts where it lies on the main map.
    points = problem.view.locate(*_get_positions(layout), frame.middle)
    column, row = np.searchsorted(xs[1:-1], points[:, 0]), np.searchsorted(ys[1:-1], points[:, 1])
    is_inside = frame.contains(points) | (problem.inset_of[problem.eligible] < 0)
    return _count_by_district(layout, squares, np.where(is_inside, row * columns + column, len(squares)))


def divide_by_polygons(layout: Result) -> list[District]:
    """Return the districts of the overlays that hold a place. Polygons of one name are one district.

    A place in several polygons belongs to the smallest. The list is empty if no polygon holds a place.
    """
    problem = layout.problem
    if not (found := list_polygons(problem.places, problem.settings)):
        return []
    found = [(name or f"Area {number}", polygon) for number, (name, polygon) in enumerate(found, 1)]
    parts: dict[str, list[shapely.Geometry | None]] = {name: [] for name, _ in found}
    numbers, (lon, lat) = {name: number for number, name in enumerate(parts)}, _get_positions(layout)
    owners = np.full(len(lon), len(parts))
    for name, polygon in sorted(found, key=lambda each: -each[1].area):
        west, south, east, north = polygon.bounds
        near = np.flatnonzero((lon >= west) & (lon <= east) & (lat >= south) & (lat <= north))
        owners[near[shapely.intersects_xy(polygon, lon[near], lat[near])]] = numbers[name]
    if (owners == len(parts)).all():
        return []
    used = set(np.unique(owners).tolist())
    for name, polygon in found:
        if numbers[name] in used:
            parts[name].append(project_shape(polygon, problem.view, problem.page.frame))
    return _count_by_district(layout, [(name, shapely.union_all(each)) for name, each in parts.items()], owners)


def find_dominant(district: District, layout: Result) -> int | None:
    """Return the category that makes a district lopsided, by its position, or None.

    It has more than half of the district's labels, and half as many again as an equal share would give it.
    """
    total, most = sum(district.labels), max(district.labels, default=0)
    is_lopsided = total >= _FEWEST_LOPSIDED and 2 * most > total and 2 * most * len(layout.problem.present) >= 3 * total
    return district.labels.index(most) if is_lopsided else None


def _get_positions(layout: Result) -> tuple[np.ndarray, np.ndarray]:
    places, eligible = layout.problem.places, layout.problem.eligible
    return places.lon[eligible], places.lat[eligible]


def _count_by_district(
    layout: Result, areas: Sequence[tuple[str, shapely.Geometry]], owners: Indices
) -> list[District]:
    """Count the places and labels of each district.

    `owners` has for each eligible place its position in `areas`, or their number if it lies in none.
    """
    problem = layout.problem
    frame, codes = shapely.Polygon(problem.page.frame.outline()), problem.codes[problem.eligible]
    is_labeled = np.isin(problem.eligible, layout.indices)
    places, labels = np.zeros((2, len(areas) + 1, len(problem.categories)), dtype=int)
    np.add.at(places, (owners, codes), 1)
    np.add.at(labels, (owners[is_labeled], codes[is_labeled]), 1)
    return [
        District(name, shapely.intersection(outline, frame), places[row].tolist(), labels[row].tolist())
        for row, (name, outline) in enumerate([*areas, (_ELSEWHERE, shapely.Polygon())])
        if places[row].any()
    ]
