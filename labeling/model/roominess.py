"""Where an area has the most room."""

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.label import Point
from labeling.model.view import Floats

_NEARLY = 0.8  # of the greatest distance from the edge
_PRECISION = 0.01  # of the root of the area


def is_roomy(areas: NDArray[np.object_], x: Floats, y: Floats) -> NDArray[np.bool_]:
    """Tell quickly which points lie about as deep in their areas as the middle of a convex one would."""
    depth = shapely.distance(shapely.boundary(areas), shapely.points(x, y))
    enough = _NEARLY * shapely.area(areas) / shapely.length(shapely.convex_hull(areas))
    return np.asarray(shapely.contains_xy(areas, x, y) & (depth >= enough))


def find_roomiest_point(area: shapely.Geometry, aspect: float = 1) -> Point:
    """Return the middle of the part that holds the largest ellipse whose width is `aspect` times its height.

    In a long strip many points are equally far from the edge, and the one halfway along is taken.

    >>> [round(value) for value in find_roomiest_point(shapely.box(0, 0, 100, 10))]
    [50, 5]
    """
    squeezed = shapely.transform(area, lambda corners: corners / (aspect, 1))
    tolerance = _PRECISION * squeezed.area**0.5
    rough = squeezed.simplify(tolerance, preserve_topology=False)
    radius = shapely.maximum_inscribed_circle(squeezed if rough.is_empty else rough, 2 * tolerance)
    deepest = shapely.get_point(radius, 0)
    cores = shapely.get_parts(rough.buffer(-_NEARLY * radius.length, quad_segs=2))
    middles = [core.centroid for core in cores if core.contains(deepest) and core.contains(core.centroid)]
    point = next((each for each in (*middles, deepest) if squeezed.contains(each)), None) or squeezed.point_on_surface()
    return point.x * aspect, point.y
