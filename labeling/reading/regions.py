"""The bundled countries and provinces, as data/atlas/regions.py packs them."""

from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, cached_property, lru_cache, partial

import numpy as np
import shapely

from labeling.errors import InputError
from labeling.model.categories import fold
from labeling.model.places import BBox
from labeling.reading.atlas import read_bundled

FILE, STEPS_PER_DEGREE = "regions.zip", 1000
_read_member = lru_cache(maxsize=12)(partial(read_bundled, "ground", FILE))


@dataclass(frozen=True, eq=False)
class Region:
    """A country, or a province of one. Its shapes are read when they are first asked for."""

    name: str
    """In English."""
    country: str
    """The English name of the country that a province lies in, or "" for a country."""
    other_names: list[str]
    bounds: BBox
    """Of its `territory`."""
    member: str
    """The member of the file that holds its shapes, at `row`."""
    row: int
    has_enclaves: bool = False
    """Whether its shapes take in what it surrounds, as Brandenburg does Berlin."""

    @property
    def full_name(self) -> str:
        return f"{self.name}, {self.country}" if self.country else self.name

    @cached_property
    def land(self) -> shapely.MultiPolygon:
        """Its rough shape, which is good for fitting a view or a name, and not for drawing."""
        return _unpack(_read_member(self.member)[self.row][0], filled=self.has_enclaves)

    @cached_property
    def territory(self) -> shapely.MultiPolygon:
        """Its exact borders, continued out to sea, so that the territory holds the coast of any other source."""
        return _unpack(_read_member(self.member)[self.row][1], filled=self.has_enclaves)


@cache
def list_regions() -> list[Region]:
    """Return the countries and then the provinces, each from the largest down."""
    return [Region(*row) for row in _read_member("index")]


def list_regions_at(lon: float, lat: float) -> list[Region]:
    """Return the countries and then the provinces whose bounds hold the position, each from the largest down."""
    return [
        each
        for each in list_regions()
        if each.bounds[0] <= lon <= each.bounds[2] and each.bounds[1] <= lat <= each.bounds[3]
    ]


def list_hosts(lon: float, lat: float) -> list[Region]:
    """Return the countries and then the provinces in whose territory the position lies."""
    return [each for each in list_regions_at(lon, lat) if shapely.intersects_xy(each.territory, lon, lat)]


@lru_cache(maxsize=64)
def find_region(text: str) -> Region:
    """Return the region of that name or ISO code. Of namesakes, a country comes first, and then the largest.

    >>> find_region("bayern").full_name, find_region("Georgia").full_name, find_region("Georgia, US").full_name
    ('Bavaria, Germany', 'Georgia', 'Georgia, United States')
    """
    regions, (name, _, country) = list_regions(), text.rpartition(",")
    found = _match_name(text, regions)
    if not found and name:
        countries = {each.name for each in _match_name(country, regions) if not each.country}
        found = _match_name(name, [each for each in regions if each.country in countries])
    if found:
        return found[0]
    names = {fold(each.name): each.full_name for each in reversed(regions)}
    close = [names[each] for each in get_close_matches(fold((name or text)[:80]), names, 1, 0.75)]
    advice = f"Did you mean {close[0]}?" if close else "Write one such as Nepal, or Bavaria, or none."
    raise InputError(f"There is no country or province called {text[:80]!r} to pick out. {advice}")


def _match_name(text: str, regions: list[Region]) -> list[Region]:
    wanted = fold(text.strip())
    found = [each for each in regions if wanted in map(fold, (each.name, *each.other_names))]
    return sorted(found, key=lambda each: (bool(each.country), fold(each.name) != wanted))


def _unpack(polygons: list[list[list[int]]], *, filled: bool) -> shapely.MultiPolygon:
    """Build a shape from its polygons' rings, each of which lists its steps in x and then its steps in y."""
    rings = [[np.reshape(steps, (2, -1)).T.cumsum(axis=0) / STEPS_PER_DEGREE for steps in each] for each in polygons]
    shape = shapely.MultiPolygon([(shell, [] if filled else holes) for shell, *holes in rings])
    return shapely.MultiPolygon(shapely.get_parts(shapely.union_all(shape.geoms)).tolist()) if filled else shape
