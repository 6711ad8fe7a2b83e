"""Saying in words where some places lie, for an inset's caption or a pointer. No name is better than a false one."""

import math
import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.basemap import Name, town_radius
from labeling.model.categories import fold
from labeling.model.languages import find_scripts
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.projections import METERS_PER_DEGREE, wrap_longitude
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.page.focus import find_focus
from labeling.page.name_wording import word_name
from labeling.page.world_regions import REGIONS
from labeling.reading import atlas
from labeling.reading.regions import list_hosts, list_regions_at
from labeling.reading.translations import translate_name


class _Tuning(NamedTuple):
    """Lengths are in meters."""

    region_sizes: tuple[float, float, float] = (0.2, 3.7, 16)
    """A region's diagonal, in times a map's longer side: the least and most to name it, and the most to name a part."""
    region_share: float = 0.9
    """The share of the map's places that a region must hold."""
    regions_from: tuple[float, float] = (100_000, 40_000)
    """The width of an enlargement, and of a far-off inset, from which a region names it better than a town."""
    radii: float = 3
    least_reach: float = 2_500
    """A town reaches so many of its radii, and at least so far."""
    town_share: float = 0.6
    """The share of the places that it must reach to name them."""
    whole_town: float = 0.85
    """On the page of a town, an inset with a smaller share of that town's places is of a part of it."""
    widths: tuple[float, float] = (6, 0.08)
    """In times that reach, the widest map that bears the town's name, and the narrowest that is a quarter of it."""
    around: tuple[float, float] = (2.5, 160_000)
    """The greatest width of a map that is "Around" a town: for each of its people, and in all."""
    city: int = 200_000
    """The people of a town that is sure to reach as far as we reckon, so that its parts can be named."""
    central: float = 0.3
    """The share of the way to the edge of a region or a map that is its center."""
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
_DIRECTIONS = ("e", "ne", "north", "nw", "w", "sw", "south", "se")


class _Spots(NamedTuple):
    """Positions that are to be named for a page."""

    places: Places
    settings: Settings
    lon: Floats
    lat: Floats

    @property
    def middle(self) -> tuple[float, float]:
        return float(np.median(self.lon)), float(np.median(self.lat))

    def word(self, name: Name) -> str:
        return word_name(name, self.places, self.settings, self.settings.font)

    def word_region(self, english: str) -> str:
        if self.settings.language in ("", "en"):
            return self.word(Name(english, "country", 0, shapely.Point(), english))
        return translate_name(Name(english, "country", 0, shapely.Point()), self.settings.language)

    def word_phrase(self, key: str, name: str, offset: complex = 0) -> str:
        """Return a phrase about a named area, or "" if it has no name, or one that English words would not suit."""
        words, is_fit = self.settings.page_words, name and (self.settings.language or not find_scripts(name))
        return words.say(key, town=name, area=name, direction=words.say(find_direction(offset))) if is_fit else ""

    def measure_offsets(self, point: shapely.Geometry) -> NDArray[np.complex128]:
        """Return the meters east and north from a point to each position."""
        lon, lat = shapely.get_coordinates(point)[0]
        east = wrap_longitude(self.lon - lon) * math.cos(math.radians(lat))
        return np.asarray((east + 1j * (self.lat - lat)) * METERS_PER_DEGREE)

    def measure_distances(self, point: shapely.Geometry) -> Floats:
        return np.abs(self.measure_offsets(point))


def list_towns_near(lon: float, lat: float, meters: float = 0) -> list[Name]:
    """List the towns and districts that may reach to within so many `meters` of a position."""
    down = (meters + _TUNING.search) / METERS_PER_DEGREE
    across = down / max(math.cos(math.radians(lat)), 0.05)
    names = atlas.names(atlas.choose_level(meters / 500), [(lon - across, lat - down, lon + across, lat + down)])
    return [each for each in names if each.kind in atlas.SETTLEMENTS and not each.geometry.length]


def list_area_names(
    places: Places, settings: Settings, lon: Floats, lat: Floats, across: float, *, is_far: bool
) -> Iterator[str]:
    """Yield true names, the best first, for a map that is so many meters `across` and shows these positions.

    An area that `is_far` is not on the main map.
    """
    spots = _Spots(places, settings, lon, lat)
    wholes, parts = _name_by_region(spots, across, is_far=is_far)
    is_wide = across > _TUNING.regions_from[is_far]
    by_town = _name_by_town(spots, across, is_far=is_far)
    return filter(None, chain(wholes * is_wide, by_town, wholes, parts, _name_by_neighbor(spots, across)))


def find_direction(offset: complex) -> str:
    """Return the key of the page's word for the part of an area that lies so many of its radii east and north."""
    return "center" if abs(offset) < _TUNING.central else _DIRECTIONS[round(np.angle(offset, deg=True) / 45) % 8]


@per_places  # Every draft and every pan asks again.
def name_destination(places: Places, index: int, language: str, font: str) -> str:
    """Name the town, island or country of a far-off place, or return "" if its own name says so or none is known."""
    spot = _Spots(places, Settings(auto=True, language=language, font=font), places.lon[[index]], places.lat[[index]])
    middle = shapely.Point(np.median(places.lon), np.median(places.lat))
    distance = spot.measure_distances(middle)[0]
    hosts = list_hosts(*spot.middle) if distance > _TUNING.other_province else []
    at_home = list_hosts(middle.x, middle.y) if hosts else []
    known_afar = [each for each in list_towns_near(*spot.middle) if each.rank * _TUNING.renown > distance]
    town = _find_town(spot, known_afar, 1 + (distance > _TUNING.outskirts))
    if hosts and distance > _TUNING.abroad and hosts[0] not in at_home:
        mainland = _find_main_part(hosts[0].territory)
        is_overseas = shapely.distance(mainland, shapely.Point(spot.middle)) > _TUNING.offshore
        provinces = [each for each in hosts if each.country and is_overseas]
        name = spot.word_region((provinces or hosts)[0].name)
    elif town and distance < _TUNING.overseas:
        home = spot._replace(lon=np.array([middle.x]), lat=np.array([middle.y]))
        name = spot.word(town) if home.measure_distances(town.geometry)[0] > measure_reach(town) else ""
    else:
        name = next((spot.word_region(each.name) for each in hosts if each not in at_home), "")
    # Spellings and endings differ: Luwero is Luweero.
    words = re.findall(r"\w+", own := fold(places.names[index]))
    return "" if fold(name) in own or get_close_matches(fold(name), words, 1, 0.8) else name


def _name_by_region(spots: _Spots, across: float, *, is_far: bool) -> tuple[list[str], list[str]]:
    """Name the regions that hold the positions, the smallest first: those that the map fills, and then larger ones."""
    lon, lat = (each[:: len(each) // 100 + 1] for each in (spots.lon, spots.lat))
    at_sea, (least, whole, most) = ~atlas.is_on_land(lon, lat), np.multiply(_TUNING.region_sizes, across)
    hosts = {each.name: each for each in list_regions_at(*spots.middle)[::-1] if each.name not in REGIONS}
    areas = {name: shapely.box(*box) for name, box in REGIONS.items()}
    areas |= {name: _find_main_part(each.territory) for name, each in hosts.items()}
    focus, wholes, parts = find_focus(spots.places, spots.settings), [], []
    everyone = np.column_stack([spots.places.lon, spots.places.lat])[:: len(spots.places) // 50 + 1]
    for size, name in sorted((abs(_measure_size(area)), name) for name, area in areas.items()):
        # A place at sea belongs to any coast, and so does one on the region's own islands near it.
        is_by = at_sea | (name in hosts and shapely.intersects_xy(hosts[name].territory, lon, lat))
        held = shapely.intersects_xy(np.where(is_by, areas[name].envelope, areas[name]), lon, lat).mean()
        text = spots.word_region(name) if least < size < most and held >= _TUNING.region_share else ""
        # "Thailand" does not tell a far-off inset from a main map that is of Thailand too.
        is_home = bool(text) and name in hosts and shapely.intersects_xy(hosts[name].territory, everyone).mean() > 0.5
        is_foreign = is_far and (2 * len(spots.lon) > len(spots.places) or not is_home)
        if size < whole and (is_foreign or not (is_far or (focus and focus.name == name))):
            wholes.append(text)
        elif is_foreign:
            parts.append(text)
        elif text and name in hosts:
            land = _find_main_part(hosts[name].land)
            offset, half = spots.measure_offsets(land.centroid).mean(), _measure_size(land) / 2
            offset = complex(offset.real / half.real, offset.imag / half.imag)
            parts.append(spots.word_phrase("part", text, offset))
    return wholes, parts


def _name_by_town(spots: _Spots, across: float, *, is_far: bool) -> Iterator[str]:
    """Name the positions by their town, by their part of it, or as lying around the largest town amid them."""
    names, middle = list_towns_near(*spots.middle), shapely.Point(spots.lon.mean(), spots.lat.mean())
    center = spots._replace(lon=np.array([middle.x]), lat=np.array([middle.y]))
    amid = [each for each in names if center.measure_distances(each.geometry)[0] < 0.4 * across + 600]
    if (town := _find_town(spots, names, 1)) and across < _TUNING.widths[0] * (reach := measure_reach(town)):
        text = spots.word(town) or (town.latin or town.text) * is_far  # A panel needs a name.
        everyone = spots._replace(lon=spots.places.lon, lat=spots.places.lat)
        here, in_town = ((each.measure_distances(town.geometry) < reach).sum() for each in (spots, everyone))
        if 2 * in_town <= len(spots.places) or here >= _TUNING.whole_town * in_town:
            yield text
        if town in amid and across > _TUNING.widths[1] * reach:
            yield spots.word_phrase("central", text)
        middlemost = min(amid, key=lambda each: middle.distance(each.geometry), default=town)
        if middlemost.kind == "district" and 3 * across < reach:
            yield spots.word_phrase("around", spots.word(middlemost))
        offset = center.measure_offsets(town.geometry)[0] / reach
        if town not in amid and town.rank >= _TUNING.city and across > _TUNING.widths[1] * reach:
            yield spots.word_phrase("part" if abs(offset) >= _TUNING.central else "central", text, offset)
    largest = max((each for each in amid if each.kind == "town"), key=lambda each: each.rank, default=None)
    if largest and measure_reach(largest) / 2 < across < min(_TUNING.around[0] * largest.rank, _TUNING.around[1]):
        yield spots.word_phrase("around", spots.word(largest)) or spots.word(largest)


def _name_by_neighbor(spots: _Spots, across: float) -> Iterator[str]:
    """Name the positions as lying near the largest town within the map's width, unless they lie in that town."""
    towns = [each for each in list_towns_near(*spots.middle) if each.kind == "town"]
    apart = {town: np.median(spots.measure_distances(town.geometry)) for town in towns}
    largest = max((town for town in towns if apart[town] < across), key=lambda town: town.rank, default=None)
    if largest and _TUNING.least_reach / 2 < across < _TUNING.search and apart[largest] > 2 * town_radius(largest.rank):
        yield spots.word_phrase("near", spots.word(largest))


def _find_main_part(area: shapely.MultiPolygon) -> shapely.Polygon:
    """Return the largest part of a region. Mayotte is not “France”, nor Gran Canaria “Spain”."""
    return max(area.geoms, key=shapely.area)


def _measure_size(area: shapely.Geometry) -> complex:
    """Return the meters that an area spans to the east and to the north."""
    west, south, east, north = area.bounds
    return METERS_PER_DEGREE * complex((east - west) * math.cos(math.radians((south + north) / 2)), north - south)


def measure_reach(town: Name) -> float:
    """Return the meters from its middle within which a place counts as lying in a town."""
    return max(_TUNING.radii * town_radius(town.rank), _TUNING.least_reach)


def _find_town(spots: _Spots, names: list[Name], times: float) -> Name | None:
    """Return the town in which most positions lie deepest, if they lie within so many `times` its reach."""
    towns = [each for each in names if each.kind == "town"]
    apart = np.reshape([spots.measure_distances(each.geometry) for each in towns], (len(towns), len(spots.lon)))
    distances = np.quantile(apart, _TUNING.town_share, axis=1).tolist() if towns else []
    held = [(far, town) for far, town in zip(distances, towns, strict=True) if far < times * measure_reach(town)]
    return min(held, key=lambda each: each[0] / max(town_radius(each[1].rank), 100))[1] if held else None
