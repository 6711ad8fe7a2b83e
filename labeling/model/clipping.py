"""Cutting shapes to a box or an area."""

from collections.abc import Sequence

import shapely

from labeling.model.basemap import Geometries


def clip_to_box(shapes: Geometries, box: Sequence[float]) -> Geometries:
    """Return what lies in the box of each shape. Polygons must be valid.

    GEOS's quick clip fails on a ring that only grazes a corner or an edge of the box. Its exact one then takes over.
    """
    try:
        return shapely.clip_by_rect(shapes, *box)  # type: ignore[no-any-return]
    except shapely.errors.GEOSException:
        return cut_to_area(shapes, shapely.box(*box))


def cut_to_area(geometries: Geometries, area: shapely.Geometry) -> Geometries:
    """Return what lies in the area of each shape, or None. Where a shape only touches the area, nothing is left."""
    valid = shapely.make_valid(geometries, method="structure", keep_collapsed=False)
    cut: Geometries = shapely.intersection(valid, area)
    parts, rows = shapely.get_parts(cut, return_index=True)
    for dimension, join in ((1, shapely.multilinestrings), (2, shapely.multipolygons)):
        is_ours = shapely.get_dimensions(geometries) == dimension
        chosen = is_ours[rows] & (shapely.get_dimensions(parts) == dimension) & ~shapely.is_empty(parts)
        cut[is_ours] = None
        if chosen.any():
            join(parts[chosen], indices=rows[chosen], out=cut)
    return cut
