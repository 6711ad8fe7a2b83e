"""The few places that lie so far from the rest that a view of all would show little."""

import numpy as np
from numpy.typing import NDArray

from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.view import Floats
from labeling.page.fitting import mercator_or_polar, plane_of, short_way_round

_FEWEST = 5  # places; of fewer, none is far off
_MOST_SHARE = 0.1
# Leaving places out must enlarge the map by 1.25 times e to the power of 8 times their share: by a third for one place
# in a hundred, and nearly threefold for one in ten.
_LEAST_GAIN, _PRICE = 1.25, 8.0


def flat(places: Places) -> tuple[Floats, Floats]:
    """The places on a plane where distances can be compared, and where no cut runs through them."""
    if places.is_plain:
        return places.lon, places.lat
    projection = mercator_or_polar(places.lat)
    x, y = plane_of(places, projection)
    return short_way_round(x) if projection == "mercator" else x, y


@per_places
def near_places(places: Places) -> NDArray[np.bool_]:
    """Which places are not far off. On a plot, where the outliers matter most, none is."""
    count = len(places)
    if count < _FEWEST or places.is_plain:
        return np.ones(count, dtype=bool)
    x, y = flat(places)
    fewest = count - max(int(_MOST_SHARE * count), 1)
    distance = distance_from_body(x, y, fewest)
    order = np.argsort(distance, kind="stable")
    size = np.hypot(*(np.maximum.accumulate(v[order]) - np.minimum.accumulate(v[order]) for v in (x, y)))
    kept = np.arange(fewest, count)
    kept = kept[size[kept - 1] > 0]
    worth = np.log(size[-1] / size[kept - 1] / _LEAST_GAIN) - _PRICE * (count - kept) / count
    if not len(kept) or worth.max() <= 0:
        return np.ones(count, dtype=bool)
    near: NDArray[np.bool_] = distance <= distance[order[kept[worth.argmax()] - 1]]
    return near


def distance_from_body(x: Floats, y: Floats, count: int) -> Floats:
    """How far each point lies outside the box of the `count` points that stand closest together."""
    middle = float(np.median(x)), float(np.median(y))
    for _ in range(3):  # The median lies in the densest part, which can be at one end.
        distance = np.hypot(x - middle[0], y - middle[1])
        body = distance <= np.partition(distance, count - 1)[count - 1]
        bounds = [(v[body].min(), v[body].max()) for v in (x, y)]
        middle = sum(bounds[0]) / 2, sum(bounds[1]) / 2
    outside: Floats = np.hypot(*(v - v.clip(*ends) for v, ends in zip((x, y), bounds, strict=True)))
    return outside
