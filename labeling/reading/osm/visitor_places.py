"""Picks out of OpenStreetMap elements the places that a visitor's map would show."""

from collections.abc import Iterable, Mapping

import shapely

from labeling.model.places import BBox, Place
from labeling.reading.coordinates.geometry import point_on
from labeling.reading.editions import LATEST, Edition
from labeling.reading.osm.categories import group
from labeling.reading.osm.doubles import find_doubles
from labeling.reading.osm.elements import Element, name_of, polygons, position
from labeling.reading.osm.importance import importance


def visitor_places(
    elements: Iterable[Element],
    *,
    within: BBox,
    edition: Edition = LATEST,
    outlines: Mapping[str, Element] | None = None,
) -> list[Place]:
    """Return the named places inside a box.

    Overpass gives an area as the middle of its bounds, which can lie beside the area and outside the box. One whose
    outline is known stands on its part in the box instead; any other is left out if its point is outside.
    """
    west, south, east, north = within
    places = []
    for element in elements:
        name = " ".join(name_of(element.tags, edition).split())
        if name and (category := group(element.tags, edition)):
            lon, lat = _on_outline(element, (outlines or {}).get(element.id), within)
            if west <= lon <= east and south <= lat <= north:
                places.append(Place(element.id, name, category, lon, lat, importance(element.tags, edition)))
    doubles = find_doubles(places) if edition.tidies_sights else {}
    return [place for at, place in enumerate(places) if at not in doubles]


def _on_outline(element: Element, outline: Element | None, box: BBox) -> tuple[float, float]:
    given = position(element)
    parts = shapely.get_parts(shapely.intersection(polygons(outline), shapely.box(*box))) if outline else []
    if not (areas := [part for part in parts if part.area > 0]) or shapely.intersects_xy(areas, *given).any():
        return given
    point = point_on(max(areas, key=shapely.area))
    return point.x, point.y
