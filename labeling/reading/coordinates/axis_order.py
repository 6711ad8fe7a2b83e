"""Which number of a pair is the latitude, when neither its header nor its size tells."""

from functools import cache

import numpy as np
import shapely

from labeling.model.projections import Floats
from labeling.reading.atlas import is_on_land
from labeling.reading.samples import load_sample
from labeling.reading.table import Table
from labeling.reading.towns import find_named_towns, list_phrases, list_towns_near, sample_records

_NEAR_A_CITY = 0.3  # degrees
_CLEAR_LEAD = 0.4  # in the share of places
_MANY_TIMES = 3


def latitude_comes_first(
    table: Table,
    first: Floats,
    second: Floats,
    *,
    by_custom: bool = False,
    surely: bool = False,
    by_towns: bool = False,
) -> tuple[bool, str] | None:
    """Return whether the first number is the latitude, and why; or None if nothing tells.

    `by_custom`: such pairs are usually latitude first. `surely`: only what can overrule a header counts.
    `by_towns`: either order is usual, so the better settled region is enough.
    """
    known = (np.abs(first) <= 90) & (np.abs(second) <= 90)
    if 2 * known.sum() <= np.isfinite(first + second).sum():
        return None
    first, second, records = sample_records(table, first, second, known)
    readings, texts = ((second, first), (first, second)), list(map(list_phrases, records))
    named = [len(find_named_towns(texts, lon, lat)) / len(records) for lon, lat in readings]
    if abs(named[0] - named[1]) >= _CLEAR_LEAD:
        return named[0] > named[1], "that puts the places in the towns that the file names"
    # Wrecks and buoys lie at sea, so against a header the land must also have a city on it.
    land = [measure_share_on_land(lon, lat) for lon, lat in readings]
    urban = [measure_share_near_cities(lon, lat) for lon, lat in readings]
    if abs(land[0] - land[1]) >= _CLEAR_LEAD and (not surely or urban[0] >= _CLEAR_LEAD):
        return land[0] > land[1], "that puts the places on inhabited land"
    if surely:
        return None
    if abs(urban[0] - urban[1]) >= _CLEAR_LEAD:
        return urban[0] > urban[1], "that puts the places near a city"
    towns = [len(list_towns_near(lon, lat)) if by_towns else 0 for lon, lat in readings]
    if max(towns) > _MANY_TIMES * min(towns):
        return towns[0] > towns[1], "that puts the places near more towns"
    return (True, "that is the custom, and puts the places on land") if by_custom and land[0] >= 0.5 else None


def measure_share_on_land(lon: Floats, lat: Floats) -> float:
    """Return the share of the positions that are on land outside Antarctica."""
    return float((is_on_land(lon, lat) & (lat > -60)).mean())


def measure_share_near_cities(lon: Floats, lat: Floats) -> float:
    """Return the share of the positions that are near a large city."""
    return len(np.unique(_index_cities().query(shapely.points(lon, lat), "dwithin", _NEAR_A_CITY)[0])) / len(lon)


@cache
def _index_cities() -> shapely.STRtree:
    world = load_sample("world")
    return shapely.STRtree(shapely.points(world.lon, world.lat))
