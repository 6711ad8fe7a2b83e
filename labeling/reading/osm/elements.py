"""Nodes, ways and relations, whichever format they came from, and their shapes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.reading.editions import Edition

Tags = Mapping[str, str]
Track = NDArray[np.float64]
"""The longitude and latitude of each node of a way, with NaN where the file lacks the node."""


class Element(NamedTuple):
    """A node has a `point`, a way has one track, and a relation has the tracks of its members."""

    id: str
    """The kind's first letter and the number, such as "w42"."""
    tags: Tags
    point: tuple[float, float] | None = None
    tracks: Sequence[Track] = ()
    closed: bool = False
    """Whether the tracks are meant to enclose an area, even if the extract's edge cuts them."""


def name_of(tags: Tags, edition: Edition) -> str:
    """Return an element's name, or "" if it has none, or only a stopgap such as "..".

    >>> name_of({"name": ".."}, Edition()), name_of({"name": "7"}, Edition())
    ('', '7')
    """
    name = tags.get("name", "")
    return name if any(map(str.isalnum, name)) or not edition.tidies_sights else ""


def drop_missing_nodes(track: Track) -> Track:
    """Return the nodes of a track that the file holds."""
    return track[np.isfinite(track).all(axis=1)]


def build_lines(element: Element) -> list[shapely.LineString]:
    """Return the unbroken runs of an element's tracks."""
    runs = []
    for track in element.tracks:
        gaps = np.flatnonzero(np.isnan(track[:, 0]))
        runs += [drop_missing_nodes(run) for run in np.split(track, gaps)] if len(gaps) else [track]
    return [shapely.linestrings(run) for run in runs if len(run) > 1]


def build_polygons(element: Element) -> list[shapely.Polygon]:
    """Return the area that an element encloses. A ring that the extract cuts is closed with a straight line."""
    if not element.closed:
        return []
    tracks = [track for track in map(drop_missing_nodes, element.tracks) if len(track) > 1]
    if len(tracks) > 1:
        joined = shapely.line_merge(shapely.multilinestrings([shapely.linestrings(t) for t in tracks]))
        tracks = [shapely.get_coordinates(part) for part in shapely.get_parts(joined)]
    area = None
    for track in tracks:
        if len(track) < 3:
            continue
        ring = shapely.polygons(track)
        if not ring.is_valid:
            ring = shapely.make_valid(ring, method="structure", keep_collapsed=False)
        # Roles are often wrong or missing, so a ring inside another is a hole whatever it is called.
        area = ring if area is None else area.symmetric_difference(ring)
    return [part for part in shapely.get_parts(area) if isinstance(part, shapely.Polygon) and part.area > 0]


def find_position(element: Element) -> tuple[float, float]:
    """Return a point on the element, or NaN twice if the file does not say where it is."""
    if element.point is not None:
        return element.point
    if areas := build_polygons(element):
        largest = max(areas, key=shapely.area)
        point = largest.centroid if largest.contains(largest.centroid) else largest.point_on_surface()
    elif runs := build_lines(element):
        point = max(runs, key=shapely.length).interpolate(0.5, normalized=True)
    else:
        nodes = drop_missing_nodes(np.concatenate([np.empty((0, 2)), *element.tracks]))
        return (nodes[0, 0], nodes[0, 1]) if len(nodes) else (np.nan, np.nan)
    return point.x, point.y


def is_area_relation(tags: Tags) -> bool:
    """Say whether a relation's members are the rings of an area."""
    return tags.get("type") in ("multipolygon", "boundary")
