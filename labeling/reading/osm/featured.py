"""The categories for a first map of OpenStreetMap data, whose commonest ones are banks and clinics, not sights."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from labeling.model.places import Places
from labeling.reading.osm import categories

_STARS = 5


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
