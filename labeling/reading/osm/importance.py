"""Estimates how important a place is from the care with which it is tagged."""

import math

from labeling.reading.osm.elements import Tags

_SIGHTS = {
    "tourism": ("attraction", "museum", "zoo", "theme_park", "aquarium"),
    "amenity": ("theatre", "townhall", "university", "hospital", "marketplace"),
    "shop": ("mall", "department_store"),
    "railway": ("station",),
    "place": ("city", "town"),
}
_DETAILS = ("website", "contact:website", "opening_hours", "phone", "cuisine", "stars", "artist_name")


def importance(tags: Tags) -> float:
    """A weight from 1 to 10: encyclopedia links and translated names count most.

    >>> importance({"amenity": "cafe"}), importance({"tourism": "museum", "wikipedia": "fi:Ateneum"})
    (1.1, 5.2)
    """
    translations = sum(key.startswith("name:") for key in tags)
    score = (
        1.0
        + 2.5 * ("wikipedia" in tags)
        + 1.5 * ("wikidata" in tags)
        + 1.5 * any(tags.get(key) in values for key, values in _SIGHTS.items())
        + 0.5 * ("heritage" in tags or "historic" in tags)
        + 0.6 * math.log2(1 + translations)
        + 0.3 * sum(key in tags for key in _DETAILS)
        + 0.08 * min(len(tags), 20)
    )
    return round(min(score, 10.0), 1)
