"""The towns, provinces or countries under whose names a long key lists its entries."""

import math
import re
from collections.abc import Iterator

import numpy as np
import shapely

from labeling.model.basemap import Name
from labeling.model.categories import fold
from labeling.model.markers import has_headings
from labeling.model.places import Places
from labeling.model.ranking import Indices
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.page.name_wording import word_name
from labeling.reading import atlas
from labeling.reading.regions import list_regions_at
from labeling.text.font import drawable
from labeling.text.tidy_names import Habits, tidy_name

_DIVIDED = range(45, 400)
"""A key of fewer places is taken in at a glance, and one of more lists only some of them."""
_LEAST_MEAN = 6  # entries under a heading
_LONGEST = 24  # characters of a heading
_REGIONAL = 2.0  # degrees across; a smaller map is not divided by provinces
_NEAR = 0.15  # degrees
_COLUMN = re.compile(
    r"city|town|county|district|borough|neighbou?rhood|province|region|country|stadt|ort|(land)?kreis|bezirk|stadtteil"
    r"|ville|commune|quartier|ciudad|municipio|barrio|bairro|provincia|cidade|comune|citta|gemeente|plaats|город|район"
)


def is_listed_by_area(settings: Settings) -> bool:
    """Say whether the key's headings may name parts of the map."""
    is_by_position = settings.key_order in ("area", "position") and not settings.number
    return settings.has_calm_signs and is_by_position and not has_headings(settings)


def name_parts(places: Places, listed: Indices, settings: Settings) -> list[str]:
    """Return each listed place's heading: its town in the file, or its country or province.

    All are "" if none of these divides the places well.
    """
    for names in _propose_headings(places, listed, settings) if len(listed) in _DIVIDED and not places.is_plain else ():
        titles, sizes = np.unique(names, return_counts=True)
        is_even = 2 <= len(titles) <= len(listed) / _LEAST_MEAN and sizes.max() < 0.7 * len(listed)
        if is_even and all(len(title.encode()) > 2 and len(title) <= _LONGEST for title in titles):
            return names
    return [""] * len(listed)


def _propose_headings(places: Places, listed: Indices, settings: Settings) -> Iterator[list[str]]:
    """Yield a heading for each listed place, in one way after another. A place that has none gets ""."""
    for column in places.reading.available_columns:
        if places.cells and _COLUMN.fullmatch(fold(column)):
            yield [drawable(tidy_name(cell, Habits(in_capitals=True))) for cell in places.cells(column)[listed]]
    lon, lat = places.lon[listed], places.lat[listed]
    for of_provinces in (False, True) if max(np.ptp(lon), np.ptp(lat)) > _REGIONAL else ():
        regions = _name_regions(lon, lat, are_provinces=of_provinces)
        worded = {
            each: word_name(Name(each, "country", 0, shapely.Point()), places, settings, "") for each in {*regions}
        }
        yield [worded[each] for each in regions]


def _move_inland(lon: float, lat: float) -> tuple[float, float]:
    """Return the position or, for one off the regions' rough coast, that of the nearest village, if there is one."""
    if not any(shapely.intersects_xy(region.land, lon, lat) for region in list_regions_at(lon, lat)):
        near = atlas.names(len(atlas.LEVELS) - 1, [(lon - _NEAR, lat - _NEAR, lon + _NEAR, lat + _NEAR)])
        spots = [(name.geometry.x, name.geometry.y) for name in near if name.kind in atlas.SETTLEMENTS]
        return min(spots, key=lambda spot: math.dist(spot, (lon, lat)), default=(lon, lat))
    return lon, lat


def _name_regions(lon: Floats, lat: Floats, *, are_provinces: bool) -> list[str]:
    """Return the country or province of each position. Some stay blank if there are too many for headings."""
    names = np.full(len(lon), "", dtype=object)
    lon, lat = np.transpose([_move_inland(*each) for each in zip(lon.tolist(), lat.tolist(), strict=True)])
    for _ in range(len(lon) // _LEAST_MEAN):
        if not len(left := np.flatnonzero(names == "")):
            break
        for region in list_regions_at(lon[left[0]], lat[left[0]]):
            if bool(region.country) == are_provinces:
                names[left[shapely.intersects_xy(region.territory, lon[left], lat[left])]] = region.name
    return list(names)
