"""Picks out of OpenStreetMap elements the places that a visitor's map would show."""

from collections.abc import Iterable

from labeling.model.places import BBox, Place
from labeling.reading.osm.categories import group
from labeling.reading.osm.elements import Element, position
from labeling.reading.osm.importance import importance


def visitor_places(elements: Iterable[Element], *, within: BBox) -> list[Place]:
    """The named places inside a box. A long park or bay that only reaches into it is left out."""
    west, south, east, north = within
    places = []
    for element in elements:
        name = " ".join(element.tags.get("name", "").split())
        if name and (category := group(element.tags)):
            lon, lat = position(element)
            if west <= lon <= east and south <= lat <= north:
                places.append(Place(element.id, name, category, lon, lat, importance(element.tags)))
    return places
