"""Routes and areas, over the ground."""

from itertools import cycle

import numpy as np
import shapely

from labeling.drawing.dots import map_of
from labeling.drawing.scene import PAPER, Group, Shape, joined
from labeling.page.overlays import overlays_on_page
from labeling.placement.problem import Problem

# Far from the ground's colors and from the palette's first ones, whose leaders they must not pass for.
COLORS = ("#c4122f", "#5b3a9e", "#00767f", "#8a5a00")
_ROUTE, _CASING, _EDGE = 0.22, 0.42, 0.11  # ems
_TINT = 0.12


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
    return Group("overlay", (*areas, *routes))
