"""Picks a light basemap out of OpenStreetMap elements: what someone in the street would see."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.basemap import AreaLayer, Basemap, LineLayer, Name, NameKind
from labeling.model.credits import OSM_CREDIT
from labeling.model.places import BBox
from labeling.model.projections import METERS_PER_DEGREE
from labeling.reading.osm.elements import Element, Tags, build_lines, build_polygons

_DEGREE = 0.81 * METERS_PER_DEGREE  # between a degree of latitude and of longitude, where most people live

AREA_TAGS: dict[AreaLayer, dict[str, list[str]]] = {
    "water": {"natural": ["water"], "waterway": ["riverbank", "dock"], "landuse": ["reservoir", "basin"]},
    "park": {
        "leisure": ["park", "garden", "golf_course", "common"],
        "landuse": ["grass", "forest", "cemetery", "meadow", "recreation_ground", "village_green"],
        "natural": ["wood", "scrub", "grassland"],
    },
}
LINE_TAGS: dict[LineLayer, dict[str, list[str]]] = {
    "main_street": {"highway": ["motorway", "trunk", "primary", "secondary", "motorway_link", "trunk_link"]},
    "street": {
        "highway": [
            "tertiary", "residential", "unclassified", "living_street", "pedestrian", "road", "busway",
            "primary_link", "secondary_link", "tertiary_link",
        ]
    },
    "path": {"highway": ["footway", "path", "steps", "track", "bridleway", "service"]},
    "rail": {"railway": ["rail", "light_rail", "narrow_gauge", "subway", "funicular"]},
    "stream": {"waterway": ["river", "stream", "canal"]},
}  # fmt: skip
PLACES: dict[str, tuple[NameKind, float]] = {
    "city": ("town", 200_000), "town": ("town", 20_000), "village": ("town", 1000),
    "borough": ("district", 4), "suburb": ("district", 3), "quarter": ("district", 2), "neighbourhood": ("district", 1),
}  # fmt: skip
"""The kind and the rank of the name of each kind of place."""
_SIDESTEP = 1e-7
_REACH = 0.1
"""How far from the edge, as a share of the extract's size, a coastline may end and still be joined to it."""


def build_basemap(elements: Iterable[Element], bounds: BBox) -> Basemap:
    """Return the basemap of an extract. `bounds` is the part that it covers fully, where the sea can be told."""
    shapes: dict[AreaLayer | LineLayer, list[shapely.Geometry]] = defaultdict(list)
    coastlines = []
    names: list[Name] = []
    for element in elements:
        if _is_out_of_sight(element.tags):
            continue
        if "name" in element.tags:
            names += _list_names(element)
        if not element.tracks:
            continue
        if element.tags.get("natural") == "coastline":
            coastlines += build_lines(element)
        elif element.closed and (area := _classify_area(element.tags)):
            shapes[area] += build_polygons(element)
        elif element.id.startswith("w") and (line := _classify_line(element.tags)):
            shapes[line] += build_lines(element)
    shapes["water"] += build_sea(coastlines, bounds)

    layers: dict[AreaLayer | LineLayer, NDArray[np.object_]] = {}
    for layer, found in shapes.items():
        if found and layer in LINE_TAGS:
            # Streets are split wherever a tag changes; joined up, they are fewer and draw without seams.
            layers[layer] = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(found)))
        elif found:
            layers[layer] = np.array(found, dtype=object)
    return Basemap(layers, OSM_CREDIT, tuple(names), extent=shapely.box(*bounds))


def _list_names(element: Element) -> list[Name]:
    tags = element.tags
    text, latin = tags["name"], tags.get("name:en", "")
    if element.point is not None and tags.get("place") in PLACES:
        kind, rank = PLACES[tags["place"]]
        is_known = kind == "district" and "wikidata" in tags  # An old quarter is mostly mapped as a neighborhood.
        return [Name(text, kind, rank + is_known, shapely.Point(element.point), latin)]
    if element.closed and tags.get("natural") == "water" and tags.get("water") not in ("river", "canal"):
        lake = max(build_polygons(element), key=shapely.area, default=None)
        return [Name(text, "water", lake.area**0.5 * _DEGREE, lake.point_on_surface(), latin)] if lake else []
    layer = _classify_line(tags) if element.id.startswith("w") else None
    if layer in ("main_street", "street"):
        return [Name(text, "street", 1 + (layer == "main_street"), line, latin) for line in build_lines(element)]
    if layer == "stream" and tags.get("waterway") != "stream":
        return [
            Name(text, "water", 1 + (tags.get("waterway") == "river"), line, latin) for line in build_lines(element)
        ]
    return []


def _is_out_of_sight(tags: Tags) -> bool:
    below = tags.get("layer", "").startswith("-") and "waterway" not in tags and "natural" not in tags
    return (
        tags.get("tunnel", "no") != "no"
        or tags.get("indoor", "no") != "no"
        or tags.get("location") in ("underground", "indoor", "roof")
        or tags.get("parking") == "underground"
        or ("building" not in tags and tags.get("level", "0") != "0")
        or (below and "building" not in tags)
    )


def _classify_area(tags: Tags) -> AreaLayer | None:
    if tags.get("building", "no") not in ("no", "roof"):
        return "building"
    for layer, wanted in AREA_TAGS.items():
        if any(tags.get(key) in values for key, values in wanted.items()):
            return layer
    return None


def _classify_line(tags: Tags) -> LineLayer | None:
    if tags.get("area") == "yes":
        return None
    for layer, wanted in LINE_TAGS.items():
        if any(tags.get(key) in values for key, values in wanted.items()):
            return None if layer == "path" and _is_clutter(tags) else layer
    return None


def _is_clutter(tags: Tags) -> bool:
    """Say whether a way only repeats the street beside it, as pavements, crossings and driveways do."""
    if tags.get("highway") == "service":
        return "name" not in tags
    return tags.get("footway") in ("sidewalk", "crossing", "traffic_island", "link")


def build_sea(coastlines: Sequence[shapely.LineString], bounds: BBox) -> list[shapely.Polygon]:
    """Return the parts of `bounds` that lie on the water side. A coast that ends inland gives none."""
    box = shapely.box(*bounds)
    reach = _REACH * max(bounds[2] - bounds[0], bounds[3] - bounds[1])
    joined = shapely.line_merge(shapely.multilinestrings(coastlines), directed=True) if coastlines else None
    coasts = [_extend_to_edge(coast, box, reach) for coast in shapely.get_parts(joined)]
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


def _extend_to_edge(coast: shapely.LineString, box: shapely.Polygon, reach: float) -> shapely.LineString:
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
