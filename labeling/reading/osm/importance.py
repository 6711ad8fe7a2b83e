"""Estimating how important a place is from the care with which it is tagged, and which categories suit a first map."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from labeling.model.places import Places
from labeling.reading.editions import LATEST, Edition
from labeling.reading.osm import categories
from labeling.reading.osm.elements import Tags

_SIGHTS = {
    "tourism": ("attraction", "museum", "zoo", "theme_park", "aquarium"),
    "amenity": ("theatre", "townhall", "university", "hospital", "marketplace"),
    "shop": ("mall", "department_store"),
    "railway": ("station",),
    "place": ("city", "town"),
}
_GREAT_BUILDINGS = ("cathedral", "basilica", "palace", "castle")
_DETAILS = ("website", "contact:website", "opening_hours", "phone", "cuisine", "stars", "artist_name")
_KNEE, _TOP = 6.0, 10.0
_STARS = 5


def estimate_importance(tags: Tags, edition: Edition = LATEST) -> float:
    """Return a weight from 1 to 10: encyclopedia links and translated names count most.

    >>> estimate_importance({"amenity": "cafe"}), estimate_importance({"tourism": "museum", "wikipedia": "fi:Ateneum"})
    (1.08, 5.16)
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
    if not edition.knows_sights:
        return round(min(score, _TOP), 1)
    great = any(tags.get(key) in _GREAT_BUILDINGS for key in ("building", "historic"))
    score += 1.5 * (great or tags.get("heritage") == "1") + 1.0 * (
        tags.get("tourism") == "attraction" and "wikidata" in tags
    )
    if _is_branch(tags):  # Its translations and details are its chain's, and come from a template.
        score = 1 + (score - 1) * 0.3
    if score > _KNEE:  # A cap would tie the best-known places, whose order matters most.
        score = _TOP - (_TOP - _KNEE) * math.exp((_KNEE - score) / (_TOP - _KNEE))
    return round(score, 2)


def _is_branch(tags: Tags) -> bool:
    """Say whether this is one of a chain's outlets, and not known for itself."""
    own_fame = "wikidata" in tags and tags["wikidata"] != tags.get("brand:wikidata")
    return not own_fame and ("brand" in tags or "brand:wikidata" in tags)


def feature_categories(places: Places, appeal: Mapping[str, float]) -> Places:
    """Rank the categories by their appeal to visitors, by their best-known places, and a little by their size."""
    order = np.lexsort((-places.weights, places.category_codes))
    starts = np.searchsorted(places.category_codes[order], np.arange(1, len(places.categories)))
    merits = {
        name: appeal.get(name, 0.0) * (weights[:_STARS].sum() + 3 * math.log2(len(weights)))
        for name, weights in zip(places.categories, np.split(places.weights[order], starts), strict=True)
    }
    return replace(places, featured=tuple(sorted(merits, key=lambda name: (-merits[name], name))))


def feature_sights(places: Places) -> Places:
    """Rank the categories of places that have those of a visitor's map."""
    return feature_categories(places, {name: categories.rate_appeal(name) for name in places.categories})
