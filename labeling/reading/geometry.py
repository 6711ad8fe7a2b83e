"""One point for each geometry."""

from typing import Any

import numpy as np
import shapely

from labeling.reading.records import Floats


def anchors(geometries: Any) -> Floats:
    """A point on each Shapely geometry: the middle of a line, or of an area's largest part; else NaN."""
    shapes = np.array(geometries, dtype=object)
    with np.errstate(all="ignore"):
        shapes[shapely.is_empty(shapes)] = None
        for index in np.flatnonzero(shapely.get_type_id(shapes) > 0):
            shapes[index] = _anchor(shapes[index])
        return np.column_stack([shapely.get_x(shapes), shapely.get_y(shapes)])


def are_points(geometries: Any) -> bool:
    """Whether at least half of the geometries are points or multipoints."""
    kinds = shapely.get_type_id(geometries)
    return bool(2 * np.isin(kinds, (0, 4)).sum() >= (kinds >= 0).sum())


def _anchor(shape: shapely.Geometry) -> shapely.Point | None:
    try:
        if shape.geom_type != "MultiPoint":
            shape = max(shapely.get_parts(shape), key=lambda part: (part.area, part.length))
        if shape.geom_type == "LineString":
            point = shape.interpolate(0.5, normalized=True)
        elif shape.geom_type == "Polygon" and shape.contains(shape.centroid):
            point = shape.centroid
        else:
            point = shape.point_on_surface()
    except shapely.errors.ShapelyError:
        return None
    return None if point.is_empty else point
