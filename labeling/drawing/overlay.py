"""The places' own areas, and the routes and areas of overlays, over the ground."""

from itertools import cycle

import numpy as np
import shapely

from labeling.drawing.dots import GREY, OTHER, is_drawn, map_of
from labeling.drawing.ground.shapes import paths
from labeling.drawing.palette import looks
from labeling.drawing.scene import PAPER, Group, Shape, joined
from labeling.model.clipping import clip_to_box
from labeling.page.areas import areas_on_plane
from labeling.page.overlays import overlays_on_page
from labeling.placement.problem import Problem

# Far from the ground's colors and from the palette's first ones, whose leaders they must not pass for.
COLORS = ("#c4122f", "#5b3a9e", "#00767f", "#8a5a00")
_ROUTE, _CASING, _EDGE = 0.22, 0.42, 0.11  # ems
_TINT = 0.12
_OWN_TINTS = ((0.15, 0.7), (0.3, 0.16))  # The more of the frame the places' areas cover, the paler they are.
_OWN_EDGE = 0.07  # ems
MAX_AREAS = 4000
"""On one map. The largest are drawn, and the others have only their dots."""


def overlay(problem: Problem, overscan: float, inset: int | None = None) -> Group:
    """Areas are tinted, so that the ground shows through. Routes lie above all of them, on a white casing."""
    (frame, view), em = map_of(problem, inset), problem.settings.font_size
    areas: list[Shape] = []
    routes: list[Shape] = []
    found = overlays_on_page(problem.places, problem.settings, view, frame, overscan + em)
    for shapes, usual in zip(found, cycle(COLORS)):
        parts, color = shapely.get_parts(np.array(shapes.geometries, dtype=object)), shapes.color or usual
        if len(rings := shapely.get_rings(shapely.orient_polygons(parts))):
            areas.append(Shape(joined(ring.coords for ring in rings), color, color, round(_EDGE * em, 2), _TINT))
        if len(lines := parts[shapely.get_dimensions(parts) == 1]):
            points = joined(line.coords for line in lines)
            routes.append(Shape(points, stroke=PAPER, stroke_width=round(_CASING * em, 2)))
            routes.append(Shape(points, stroke=color, stroke_width=round(_ROUTE * em, 2)))
    return Group("overlay", (*_draw_own_areas(problem, overscan + em, inset), *areas, *routes))


def _draw_own_areas(problem: Problem, overscan: float, inset: int | None) -> list[Group]:
    """Return a group for each category, in its tint."""
    if not problem.places.areas:
        return []
    (frame, view), look = map_of(problem, inset), looks(problem)
    window = tuple(np.add(frame.box, (-overscan, -overscan, overscan, overscan)))
    plane = areas_on_plane(problem.places, view.projection)
    rows = plane.visible(view, frame, window)
    rows, shapes = plane.on_page(rows[is_drawn(problem)[rows]][:MAX_AREAS], view, frame, window)
    cover = np.nansum(shapely.area(clip_to_box(shapes, frame.box))) / frame.area
    tint, width = round(float(np.interp(cover, *_OWN_TINTS)), 2), round(_OWN_EDGE * problem.settings.font_size, 2)
    groups = []
    for code, name in enumerate((OTHER, *problem.categories), -1):
        if len(ours := shapes[problem.codes[rows] == code]):
            fill, edge = (GREY, GREY) if code < 0 else (look[name].color, look[name].line_color)
            groups.append(Group(name, (Shape(paths(ours)[0][:-1], fill, edge, width, tint),)))
    return groups
