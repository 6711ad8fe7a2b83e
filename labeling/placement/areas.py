"""The point at which an area is labeled: in the roomiest part of what is in view, and by its name if that fits inside.

A label never covers its own point, so the point of a name inside an area lies just above the middle of its box.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np
import shapely

from labeling.model.label import Point
from labeling.model.roominess import find_roomiest_point
from labeling.model.view import Floats, View
from labeling.page.areas import PageAreas, areas_on_plane
from labeling.page.frame import Frame
from labeling.placement.setup import Indices, Setup
from labeling.text.shapes import list_shapes

_Setup = TypeVar("_Setup", bound=Setup)


class AreaRules(NamedTuple):
    gap: float = 0.1
    """The ems between the point and the box of a name inside."""
    overhang: float = 0.15
    """The ems by which a box may cross the outline at its top and foot, where it holds no ink."""
    least_room: float = 2
    """The square ems of an area that must be in view for it to count as there."""
    clearance: float = 1
    """The ems that a name keeps from the other places in its area."""
    most_areas: int = 400
    """On one map. So many of the largest get a point for the view, which is more than it has room to name."""
    most_obstacles: int = 40
    """With more places in an area, its name does not try to avoid them."""


AREA_RULES = AreaRules()


def place_area_points(setup: _Setup, *, names_inside: bool) -> _Setup:
    """Return the setup with the areas that are in view, and with a point for each in what is seen of it."""
    if not setup.places.areas:
        return setup
    points, inside, inset_of, rooms = setup.points.copy(), setup.inside.copy(), setup.inset_of.copy(), {}
    moved_by_user = {key for key, edit in setup.settings.edits.items() if (edit.lon, edit.lat) != (None, None)}
    for number, areas, cut in _list_areas_in_view(setup):
        others, tree = setup.pool[setup.inset_of[setup.pool] == number], shapely.STRtree(areas.shapes)
        for row, shape, is_cut in zip(areas.rows.tolist(), areas.shapes, cut, strict=True):
            if inside[row] and inset_of[row] != number:
                continue
            rooms[row], point = shape, None
            if setup.places.ids[row] in moved_by_user:
                continue
            if names_inside:
                point = _find_point_of_name(setup, row, shape, tree, others[others != row], is_cut=is_cut)
            if point is None and is_cut:
                point = find_roomiest_point(shape)
            if point is not None:
                points[row], inside[row], inset_of[row] = np.round(point, 2), True, number
    return replace(setup, points=points, inside=inside, inset_of=inset_of, areas=rooms)


def fits_inside(area: shapely.Geometry, boxes: Floats, em: float) -> np.ndarray:
    """Tell which boxes lie in the area. `boxes` holds the rows left, top, right and bottom."""
    left, top, right, bottom = boxes
    overhang = AREA_RULES.overhang * em
    return np.asarray(shapely.contains(area, shapely.box(left, top + overhang, right, bottom - overhang)))


def _list_areas_in_view(setup: Setup) -> Iterator[tuple[int, PageAreas, np.ndarray]]:
    """Yield for each map its number, what it shows of the areas, and which of them it shows only in part."""
    maps: list[tuple[View, Frame]] = [
        (setup.view, setup.page.frame),
        *((each.view, each.frame) for each in setup.insets),
    ]
    for number, (view, frame) in enumerate(maps, -1):
        plane, seen = areas_on_plane(setup.places, view.projection), shapely.Polygon(frame.outline())
        for inset in setup.insets if number < 0 else ():
            seen = seen.difference(shapely.box(*inset.frame.box))
        rows = plane.visible(view, frame, frame.box)
        rows, shapes = plane.on_page(rows[setup.codes[rows] >= 0][: AREA_RULES.most_areas], view, frame, frame.box)
        is_cut = ~shapely.contains_properly(seen, shapes)
        shapes[is_cut] = shapely.buffer(shapely.intersection(shapes[is_cut], seen), 0)
        counts = shapely.area(shapes) >= AREA_RULES.least_room * setup.settings.font_size**2
        yield number, PageAreas(rows[counts], shapes[counts]), is_cut[counts]


def _find_point_of_name(
    setup: Setup, row: int, area: shapely.Geometry, neighbors: shapely.STRtree, others: Indices, *, is_cut: bool
) -> Point | None:
    """Return the point under which the name stands in the middle of the area's room, or None if it does not fit."""
    em, (x0, _, x1, _) = setup.settings.font_size, area.bounds
    room = max(setup.page.frame.width / em / 2, 4)
    wrappings = list_shapes(setup.caption(row), room, *setup.type_of(row), by_sense=setup.settings.is_proofread)
    halves = [np.array([each.half.real, each.half.imag]) * em for each in wrappings]
    halves = [half for half in halves if 2 * half[0] < x1 - x0 and 5 * half.prod() < area.area]
    if not halves:
        return None
    free = _clear_of_others(area, neighbors, setup.points[others], em)
    for room in [area] if free is area else [free, area]:
        for half in halves:
            # The place's own point lies in a roomy part of the whole area, which mostly spares the search.
            middle = setup.points[row]
            if is_cut or not fits_inside(room, np.append(middle - half - 1, middle + half + 1), em):
                middle = np.array(find_roomiest_point(room, (half[0] + em) / (half[1] + em)))
            if fits_inside(room, np.append(middle - half - 0.05, middle + half + 0.05), em):
                return middle[0], middle[1] - half[1] - AREA_RULES.gap * em
    return None


def _clear_of_others(area: shapely.Geometry, neighbors: shapely.STRtree, others: Floats, em: float) -> shapely.Geometry:
    """Return the area without the smaller areas and the places that lie in it, whose names need that room."""
    x0, y0, x1, y1 = area.bounds
    near = others[(others[:, 0] > x0) & (others[:, 0] < x1) & (others[:, 1] > y0) & (others[:, 1] < y1)]
    near = near[: 10 * AREA_RULES.most_obstacles]
    near = near[shapely.contains_xy(area, near)]
    if not 0 < len(near) <= AREA_RULES.most_obstacles:
        return area
    smaller = [each for each in neighbors.geometries[neighbors.query(area)] if each.area < area.area]
    discs = shapely.buffer(shapely.points(near), AREA_RULES.clearance * em, quad_segs=2)
    free = area.difference(shapely.union_all([*smaller, *discs]))
    return free if free.area > em**2 else area
