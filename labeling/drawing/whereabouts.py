"""Saying in words which area a map of the page shows, and how far from the main map it lies."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from labeling.model.basemap import Name, town_radius
from labeling.model.distances import describe_distance
from labeling.model.languages import find_scripts
from labeling.model.page_words import Words
from labeling.model.places import BBox
from labeling.model.projections import RADIUS
from labeling.model.settings import Settings
from labeling.model.view import Floats, View
from labeling.page.frame import Frame
from labeling.page.insets import bbox_of
from labeling.page.name_wording import word_name
from labeling.page.world_regions import REGIONS
from labeling.placement.problem import Problem
from labeling.reading import atlas
from labeling.reading.regions import list_regions_at
from labeling.reading.translations import translate_name

_POINTS = ("n", "ne", "e", "se", "s", "sw", "w", "nw")
_SIDES = ("north", "northeast", "east", "southeast", "south", "southwest", "west", "northwest")


class _Tuning(NamedTuple):
    region_sizes: tuple[float, float] = (0.2, 3)
    """A region can name a map if its diagonal is so many times the map's longer side."""
    region_share: float = 0.9
    """It must also hold this share of the map's places."""
    provinces_from: tuple[float, float] = (150_000, 40_000)
    """The meters across an enlargement, and a far-off inset, from which a province names it better than a town."""
    country_sizes: tuple[float, float] = (0.15, 1.3)
    central: float = 2.4
    """A map of fewer radii of its town shows only the center."""
    whole_town: float = 10
    surroundings: float = 36
    """Beyond so many radii, the town's bare name would mislead."""
    downtown: float = 0.6
    """A map within so many radii of its town's middle shows the center."""
    by_town: float = 1.5
    """A map of another town than the main map's bears that town's name within so many radii of its middle."""
    near_town: float = 20_000
    """Meters."""
    off_center: float = 2
    """A town at the edge of a map needs e to this power times the people of one in the middle to name it."""


_TUNING = _Tuning()


def name_area(problem: Problem, frame: Frame, view: View, number: int, *, home: str = "", is_far: bool = True) -> str:
    """Name what an inset shows, or the main map if `number` is -1. The name is empty if the gazetteer has none.

    `home` is the main map's name, from which an inset's must differ. An area that `is_far` is not on the main map.
    """
    if view.is_plain or (bbox := bbox_of(frame.box, view, frame.middle)) is None:
        return ""
    own, places = problem.inside & (problem.inset_of == number), problem.places
    own[[pointer.place for pointer in problem.pointers]] = False
    lon, lat = (places.lon[own], places.lat[own]) if own.any() else (np.array([view.lon]), np.array([view.lat]))
    across = max(frame.width, frame.height) * view.meters_per_pixel
    names = _find_names(bbox, view)
    degrees = shapely.get_coordinates([name.geometry for name in names]).T
    points, spots = view.locate(degrees[0], degrees[1], frame.middle), view.locate(lon, lat, frame.middle)
    offsets = (points - np.median(spots, axis=0)) * view.meters_per_pixel
    found = [
        _Found(name, text, math.hypot(x, y), math.degrees(math.atan2(-x, y)), is_shown)
        for name, (x, y), is_shown in zip(names, offsets.tolist(), frame.contains(points).tolist(), strict=True)
        if (is_shown or name.kind == "town" or (name.kind == "district" and math.hypot(x, y) < across))
        # A caption in Latin letters is better than one that names a village for its city.
        and (text := word_name(name, places, problem.settings, problem.settings.font) or name.latin or name.text)
    ]
    countries = [each for each in found if each.name.kind == "country" and each.name.rank > across / 20]
    least, most = _TUNING.country_sizes
    if len(countries) == 1 and is_far and least * across < countries[0].name.rank < most * across:
        return countries[0].text
    region, language = _name_region(lon, lat, across, is_far=is_far), problem.settings.language
    if language not in ("", "en"):
        region = translate_name(Name(region, "country", 0, shapely.Point()), language)
    words = problem.settings.page_words
    if not language and any(find_scripts(each.text) for each in found):  # An English word would not suit such a name.
        words = words._replace(replaced=dict.fromkeys(("around", "near", "central"), "{town}") | dict(words.replaced))
    return region or _name_by_town(found, across, home, words, is_far=is_far)


def name_part(area: Floats, main: Frame, words: Words) -> str:
    """Say where on the main map an outline lies, such as "Northeast area"."""
    x, y = (area.mean(axis=0) - main.middle) / (main.width, main.height)
    side = "middle" if math.hypot(x, y) < 0.2 else _SIDES[round(math.degrees(math.atan2(x, -y)) / 45) % 8]
    return words.say(f"{side}_area")


def describe_way(here: View, there: View, settings: Settings) -> str:
    """Give the distance between two views' middles and its direction with north up, such as "1,400 km SW"."""
    east = math.remainder(there.lon - here.lon, 360) * math.cos(math.radians((here.lat + there.lat) / 2))
    bearing = math.degrees(math.atan2(east, there.lat - here.lat))
    distance = describe_distance((here.lon, here.lat), (there.lon, there.lat), settings)
    return f"{distance} {settings.page_words.say(_POINTS[round(bearing / 45) % 8])}"


class _Found(NamedTuple):
    """A name of the gazetteer, as a map's places see it."""

    name: Name
    text: str
    distance: float
    """The meters to the middle of the places."""
    bearing: float
    """The degrees from north in which the places lie from it."""
    is_shown: bool


def _find_names(bbox: BBox, view: View) -> list[Name]:
    """Find the countries, towns and districts in the area or near it."""
    down = math.degrees(_TUNING.near_town / RADIUS)
    across = down / max(math.cos(math.radians(view.lat)), 0.05)
    west, south, east, north = bbox[0] - across, bbox[1] - down, bbox[2] + across, bbox[3] + down
    boxes = (
        [(west, south, east, north)] if bbox[0] < bbox[2] else [(west, south, 180, north), (-180, south, east, north)]
    )
    names = atlas.names(atlas.choose_level(view.meters_per_pixel), boxes)
    return [each for each in names if each.kind in ("country", "town", "district") and not each.geometry.length]


def _name_region(lon: Floats, lat: Floats, across: float, *, is_far: bool) -> str:
    """Return the smallest part of the world, country or province that holds the places and is about as large."""
    least, most = np.multiply(_TUNING.region_sizes, across)
    areas = [(size, name, shapely.box(*box)) for name, box in REGIONS.items() if least < (size := _measure(box)) < most]
    if across > _TUNING.provinces_from[is_far]:
        hosts = (
            (_measure(each.bounds), each) for each in list_regions_at(float(np.median(lon)), float(np.median(lat)))
        )
        areas += [(size, each.name, each.territory) for size, each in hosts if across / 2 < size < most]
    holding = (each[:2] for each in areas if shapely.intersects_xy(each[2], lon, lat).mean() >= _TUNING.region_share)
    return min(holding, default=(0, ""))[1]


def _measure(bounds: BBox) -> float:
    """Return the meters along an area's diagonal."""
    west, south, east, north = bounds
    return RADIUS * math.radians(math.hypot((east - west) * math.cos(math.radians((south + north) / 2)), north - south))


def _name_by_town(found: list[_Found], across: float, home: str, words: Words, *, is_far: bool) -> str:
    """Name a map by the chief town or district on it, or else by the town that it lies near.

    A bare name is best, since it suits a page in any language.
    """

    def weigh(each: _Found) -> float:
        return math.log(max(each.name.rank, 1)) - _TUNING.off_center * (2 * each.distance / across) ** 2

    def count_radii(each: _Found, meters: float) -> float:
        return meters / max(town_radius(each.name.rank), 300)

    towns = [each for each in found if each.name.kind == "town"]
    nearest = min(towns, key=lambda each: count_radii(each, each.distance), default=None)
    chief = max((each for each in towns if each.is_shown), key=weigh, default=None)
    if nearest and nearest.text != home:
        is_by_it = count_radii(nearest, nearest.distance) < _TUNING.by_town
        if is_by_it and count_radii(nearest, across) < _TUNING.whole_town:
            return nearest.text
    if chief and count_radii(chief, across) > _TUNING.surroundings:
        return words.say("around", town=chief.text)
    if chief and chief.text != home:
        return chief.text
    if chief and count_radii(chief, across) < _TUNING.central:
        return words.say("central", town=chief.text)
    districts = [each for each in found if each.name.kind == "district"]
    if district := max(districts, key=weigh, default=None):
        return district.text
    if nearest and nearest.text == home and count_radii(nearest, nearest.distance) < _TUNING.downtown:
        return words.say("central", town=home)
    # An enlargement's name must tell it from the rest of the main map.
    is_near = nearest and nearest.text != home and nearest.distance < (_TUNING.near_town if is_far else across)
    return words.say("near", town=nearest.text) if nearest and is_near else ""
