"""Saying in words where some places lie, for an inset's caption or a pointer. No name is better than a false one."""

import math
import re
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np
import shapely

from labeling.model.basemap import Name, town_radius
from labeling.model.categories import fold
from labeling.model.languages import find_scripts
from labeling.model.place_cache import per_places
from labeling.model.places import BBox, Places
from labeling.model.projections import METERS_PER_DEGREE, wrap_longitude
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.page.focus import find_focus
from labeling.page.name_wording import word_name
from labeling.page.world_regions import REGIONS
from labeling.reading import atlas
from labeling.reading.regions import Region, list_regions_at
from labeling.reading.translations import translate_name


class _Tuning(NamedTuple):
    """Lengths are in meters."""

    region_sizes: tuple[float, float] = (0.2, 2.6)
    """A region can name a map if its diagonal is so many times the map's longer side."""
    loose_size: float = 8
    """If no town can, so may a province of so many times that side."""
    region_share: float = 0.95
    """It must also hold this share of the map's places."""
    regions_from: tuple[float, float] = (150_000, 40_000)
    """The width of an enlargement, and of a far-off inset, from which a region names it better than a town."""
    radii: float = 3
    least_reach: float = 2_500
    """A town reaches so many of its radii, and at least so far."""
    town_share: float = 0.6
    """The share of the places that it must reach to name them."""
    widths: tuple[float, float] = (6, 12)
    """A map may be so many times as wide as that reach under the town's bare name, and under "Around"."""
    wide_around: tuple[float, int] = (30_000, 20_000)
    """A map wider than this is "Around" only a town of so many people."""
    downtown: float = 0.35
    """The share of a town's reach that is its center."""
    search: float = 40_000
    other_province: float = 100_000
    abroad: float = 500_000
    overseas: float = 1_500_000
    """From so far, a pointer names a province if no town is near, a foreign country, and a province in any case."""
    offshore: float = 3
    """The degrees from its country's mainland at which an island goes by its own name."""
    renown: float = 25
    """A town is known for so many meters around for each of its people."""
    outskirts: float = 20_000
    """A pointer from nearer than this names only the town in which its place lies."""


_TUNING = _Tuning()


class _Spots(NamedTuple):
    """Positions that are to be named for a page."""

    places: Places
    settings: Settings
    lon: Floats
    lat: Floats

    def word(self, name: Name) -> str:
        return word_name(name, self.places, self.settings, self.settings.font)

    def word_region(self, english: str) -> str:
        if self.settings.language in ("", "en"):
            return self.word(Name(english, "country", 0, shapely.Point(), english))
        return translate_name(Name(english, "country", 0, shapely.Point()), self.settings.language)

    def measure_distances(self, name: Name) -> Floats:
        lon, lat = shapely.get_coordinates(name.geometry)[0]
        east = wrap_longitude(self.lon - lon) * math.cos(math.radians(lat))
        distances: Floats = np.hypot(east, self.lat - lat) * METERS_PER_DEGREE
        return distances

    def list_settlements(self) -> list[Name]:
        """List the towns and districts near the middle of the positions."""
        lon, lat, down = float(np.median(self.lon)), float(np.median(self.lat)), _TUNING.search / METERS_PER_DEGREE
        across = down / max(math.cos(math.radians(lat)), 0.05)
        names = atlas.names(atlas.choose_level(0), [(lon - across, lat - down, lon + across, lat + down)])
        return [each for each in names if each.kind in atlas.SETTLEMENTS and not each.geometry.length]


def name_area(
    places: Places, settings: Settings, lon: Floats, lat: Floats, across: float, *, is_far: bool, home: str = ""
) -> str:
    """Name a map that is so many meters `across` and shows these positions, or return "" if no name would be true.

    An area that `is_far` is not on the main map. `home` is the main map's name, from which an inset's must differ.
    """
    step = len(lon) // 100 + 1
    spots = _Spots(places, settings, lon[::step], lat[::step])
    least, most = np.multiply(_TUNING.region_sizes, across)
    is_wide = across > _TUNING.regions_from[is_far]
    focus = None if is_far else find_focus(places, settings)

    def name_region(most: float) -> str:
        name = _name_region(spots, least, most)
        return "" if name == home or (focus and name == spots.word_region(focus.name)) else name

    name = (is_wide and name_region(most)) or _name_by_town(spots, across, home, may_be_latin=False)
    if not name and (is_far or not is_wide):
        name = name_region(_TUNING.loose_size * across)
    return _name_by_town(spots, across, home, may_be_latin=True) if is_far and not name else name  # A panel needs one.


def name_destination(places: Places, settings: Settings, index: int) -> str:
    """Name the town, island or country of a far-off place, or return "" if its own name says so or none is known."""
    known = _remember_destinations(places, settings.language, settings.font)
    if index not in known:
        spot = _Spots(places, settings, places.lon[[index]], places.lat[[index]])
        middle = shapely.Point(np.median(places.lon), np.median(places.lat))
        distance = spot.measure_distances(Name("", "town", 0, middle))[0]
        hosts = _list_hosts(spot.lon[0], spot.lat[0]) if distance > _TUNING.other_province else []
        at_home = _list_hosts(middle.x, middle.y) if hosts else []
        known_afar = [each for each in spot.list_settlements() if each.rank * _TUNING.renown > distance]
        town = _find_town(spot, known_afar, 1 + (distance > _TUNING.outskirts))
        if hosts and distance > _TUNING.abroad and hosts[0] not in at_home:
            mainland = max(hosts[0].territory.geoms, key=shapely.area)  # Gran Canaria is not “Spain”.
            is_overseas = shapely.distance(mainland, shapely.Point(spot.lon[0], spot.lat[0])) > _TUNING.offshore
            provinces = [each for each in hosts if each.country and is_overseas]
            name = spot.word_region((provinces or hosts)[0].name)
        elif town and distance < _TUNING.overseas:
            home = spot._replace(lon=np.array([middle.x]), lat=np.array([middle.y]))
            name = spot.word(town) if home.measure_distances(town)[0] > _measure_reach(town) else ""
        else:
            name = next((spot.word_region(each.name) for each in hosts if each not in at_home), "")
        # Spellings and endings differ: Luwero is Luweero.
        words = re.findall(r"\w+", own := fold(places.names[index]))
        known[index] = "" if fold(name) in own or get_close_matches(fold(name), words, 1, 0.8) else name
    return known[index]


@per_places
def _remember_destinations(_places: Places, _language: str, _font: str) -> dict[int, str]:
    """Return the names that were found so far, since every draft and every pan asks again."""
    return {}


def _list_hosts(lon: float, lat: float) -> list[Region]:
    """List the country and then the provinces in which a position lies."""
    return [each for each in list_regions_at(lon, lat) if shapely.intersects_xy(each.territory, lon, lat)]


def _name_region(spots: _Spots, least: float, most: float) -> str:
    """Name the smallest part of the world, country or province of such a diagonal that holds the positions."""
    lon, lat, at_sea = spots.lon, spots.lat, ~atlas.is_on_land(spots.lon, spots.lat)
    areas = [(name, shapely.box(*box)) for name, box in REGIONS.items()]
    hosts = list_regions_at(float(np.median(lon)), float(np.median(lat)))
    areas += [(each.name, max(each.territory.geoms, key=shapely.area)) for each in hosts]  # Mayotte is not “France”.
    fitting = (
        (size, spots.word_region(name))
        for name, area in areas
        if least < (size := _measure_diagonal(area.bounds)) < most
        # A place at sea belongs to any coast.
        and shapely.intersects_xy(np.where(at_sea, area.envelope, area), lon, lat).mean() >= _TUNING.region_share
    )
    return min((each for each in fitting if each[1]), default=(0, ""))[1]


def _measure_diagonal(bounds: BBox) -> float:
    west, south, east, north = bounds
    return METERS_PER_DEGREE * math.hypot((east - west) * math.cos(math.radians((south + north) / 2)), north - south)


def _measure_reach(town: Name) -> float:
    return max(_TUNING.radii * town_radius(town.rank), _TUNING.least_reach)


def _find_town(spots: _Spots, names: list[Name], times: float) -> Name | None:
    """Return the town in which most positions lie deepest, if they lie within so many `times` its reach."""
    towns = [each for each in names if each.kind == "town"]
    distances = [float(np.quantile(spots.measure_distances(each), _TUNING.town_share)) for each in towns]
    held = [(far, town) for far, town in zip(distances, towns, strict=True) if far < times * _measure_reach(town)]
    return min(held, key=lambda each: each[0] / max(town_radius(each[1].rank), 100))[1] if held else None


def _name_by_town(spots: _Spots, across: float, home: str, *, may_be_latin: bool) -> str:
    """Name the positions by their town or, on a map of that town, by their district."""
    names, words = spots.list_settlements(), spots.settings.page_words
    if (town := _find_town(spots, names, _TUNING.widths[1] / 4)) is None:
        return ""
    text, reach = spots.word(town) or (town.latin or town.text) * may_be_latin, _measure_reach(town)
    distance = float(np.median(spots.measure_distances(town)))
    if not spots.settings.language and find_scripts(text):  # An English word would not suit such a name.
        words = words._replace(replaced=dict.fromkeys(("around", "central"), "{town}") | dict(words.replaced))
    # What is said to be around a town, or its center, must show the town's middle.
    box = shapely.multipoints(np.column_stack([spots.lon, spots.lat])).envelope
    shows_it = box.distance(town.geometry) * METERS_PER_DEGREE < 0.15 * across + 200
    if text and text != home:
        if distance < reach and across < _TUNING.widths[0] * reach:
            return text
        is_known = across < _TUNING.wide_around[0] or town.rank >= _TUNING.wide_around[1]
        return words.say("around", town=text) if is_known and shows_it and across < _TUNING.widths[1] * reach else ""
    if text and shows_it and distance < _TUNING.downtown * reach:
        return words.say("central", town=text)
    # A district must lie amid the places, and be the only one there.
    amid = [each for each in names if each.kind == "district" and np.median(spots.measure_distances(each)) < across / 2]
    return spots.word(amid[0]) if len(amid) == 1 else ""
