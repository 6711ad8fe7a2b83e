"""Builds the sea from coastlines, which OpenStreetMap draws with the water on their right."""

from collections.abc import Sequence

import numpy as np
import shapely

from labeling.model.places import BBox

_SIDESTEP = 1e-7
_REACH = 0.1
"""How far from the edge, as a share of the extract's size, a coastline may end and still be joined to it."""


def sea(coastlines: Sequence[shapely.LineString], bounds: BBox) -> list[shapely.Polygon]:
    """Return the parts of `bounds` that lie on the water side. A coast that ends inland gives none."""
    box = shapely.box(*bounds)
    reach = _REACH * max(bounds[2] - bounds[0], bounds[3] - bounds[1])
    joined = shapely.line_merge(shapely.multilinestrings(coastlines), directed=True) if coastlines else None
    coasts = [_to_edge(coast, box, reach) for coast in shapely.get_parts(joined)]
    if not coasts:
        return []
    faces = shapely.get_parts(shapely.polygonize([shapely.union_all([box.exterior, *coasts])]))

    nodes = [shapely.get_coordinates(coast) for coast in coasts]
    starts = np.concatenate([track[:-1] for track in nodes])
    steps = np.concatenate([np.diff(track, axis=0) for track in nodes])
    middles = starts + steps / 2
    right = steps[:, ::-1] * (1, -1) * _SIDESTEP / np.maximum(np.hypot(*steps.T), _SIDESTEP)[:, None]
    return [
        face
        for face in faces
        if box.contains(face.point_on_surface())
        and shapely.contains_xy(face, middles + right).sum() > 4 * shapely.contains_xy(face, middles - right).sum()
    ]


def _to_edge(coast: shapely.LineString, box: shapely.Polygon, reach: float) -> shapely.LineString:
    """Extend a coast to the edge that it crosses. It stops just short, since extracts drop the nodes outside them."""
    if coast.is_closed:
        return coast
    nodes = shapely.get_coordinates(coast)
    outside = box.buffer(_SIDESTEP, join_style="mitre").exterior
    ends = []
    for end in shapely.points(nodes[[0, -1]]):
        link = shapely.shortest_line(end, outside)
        is_cut = box.intersects(end) and link.length < reach
        ends.append(shapely.get_coordinates(link)[1:] if is_cut else np.empty((0, 2)))
    return shapely.linestrings(np.concatenate([ends[0], nodes, ends[1]]))
