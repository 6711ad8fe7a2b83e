"""The parts of the map under whose names a long key lists its entries."""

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
from labeling.reading.regions import list_regions_at
from labeling.text.font import drawable
from labeling.text.tidy_names import Habits, tidy_name

DIVIDED = range(45, 400)
"""A key of fewer places is taken in at a glance, and one of more lists only some of them."""
_LEAST_MEAN = 6  # entries under a heading
_LONGEST = 24  # characters of a heading
_REGIONAL = 2.0  # degrees across; a smaller map is not divided by provinces
_SIDES = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")
_COLUMN = re.compile(
    r"city|town|county|district|borough|neighbou?rhood|province|region|country|stadt|ort|(land)?kreis|bezirk|stadtteil"
    r"|ville|commune|quartier|ciudad|municipio|barrio|bairro|provincia|cidade|comune|citta|gemeente|plaats|город|район"
)


def is_listed_by_map(settings: Settings) -> bool:
    """Say whether the key lists the main map and then each inset, under headings. A journey keeps its own order."""
    return is_listed_by_area(settings) or (
        settings.has_calm_signs and settings.key_order == "names" and not settings.number
    )


def is_listed_by_area(settings: Settings) -> bool:
    """Say whether the key's headings may also name parts of the main map."""
    is_by_position = settings.key_order in ("area", "position") and not settings.number
    return settings.has_calm_signs and is_by_position and not has_headings(settings)


def name_parts(places: Places, listed: Indices, points: Floats, settings: Settings) -> list[str]:
    """Return each listed place's heading: its town in the file, its country or province, or its side of the map.

    All are "" if none of these divides the places well. The `points` are theirs on the map.
    """
    for names in _propose_headings(places, listed, points, settings) if len(listed) >= 3 * _LEAST_MEAN else ():
        titles, sizes = np.unique(names, return_counts=True)
        is_even = 2 <= len(titles) <= len(listed) / _LEAST_MEAN and sizes.max() < 0.7 * len(listed)
        if is_even and all(len(title.encode()) > 2 and len(title) <= _LONGEST for title in titles):
            return names
    return [""] * len(listed)


def _propose_headings(places: Places, listed: Indices, points: Floats, settings: Settings) -> Iterator[list[str]]:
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
    # English words must not head the names of a language that was not recognized.
    is_foreign = np.mean([not "".join(filter(str.isalpha, name)).isascii() for name in places.names[listed]]) > 0.05
    if len(listed) in DIVIDED and np.ptp(lon) < 60 and (settings.language or not is_foreign):
        yield [settings.page_words.say(f"{side}_area") for side in _name_sides(points)]


def _name_regions(lon: Floats, lat: Floats, *, are_provinces: bool) -> list[str]:
    """Return the country or province of each position. Some stay blank if there are too many for headings."""
    names = np.full(len(lon), "", dtype=object)
    for _ in range(len(lon) // _LEAST_MEAN):
        if not len(left := np.flatnonzero(names == "")):
            break
        for region in list_regions_at(lon[left[0]], lat[left[0]]):
            if bool(region.country) == are_provinces:
                names[left[shapely.intersects_xy(region.territory, lon[left], lat[left])]] = region.name
    return list(names)


def _name_sides(points: Floats) -> list[str]:
    """Find five clusters (by k-means), and say for each point on which side of the whole its cluster lies."""
    spots = (points - np.median(points, axis=0)) @ (1, 1j)
    spots = spots / (np.median(np.abs(spots)) or 1)
    middles = np.array([0, -1j, 1, 1j, -1])
    for _ in range(8):
        codes = np.abs(spots[:, None] - middles).argmin(axis=1)
        middles = np.array([spots[codes == code].mean() if code in codes else at for code, at in enumerate(middles)])
    return ["middle" if abs(at) < 0.5 else _SIDES[round(np.angle(1j * at, deg=True) / 45) % 8] for at in middles[codes]]
