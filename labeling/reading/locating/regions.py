"""Countries and provinces by their names in many languages, as data/build_gazetteer.py packs them."""

from collections import defaultdict
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from labeling.reading.atlas import read_bundled
from labeling.reading.locating.spelling import name_key

REGIONS_FILE = "regions.json.xz"


class Province(NamedTuple):
    country: str
    """Its country's two-letter code."""
    title: str
    """With its country, in English."""


class Regions:
    """A region is a set of provinces, each given by its position in `provinces`."""

    def __init__(self, countries: dict[str, dict[str, Any]], provinces: list[list[str]]) -> None:
        self.provinces = [
            Province(code, ", ".join(filter(None, (name, countries[code]["name"])))) for code, name, _ in provinces
        ]
        self.country_names: dict[str, str] = {code: country["name"] for code, country in countries.items()}
        self._squares = {code: frozenset(np.cumsum(country["squares"]).tolist()) for code, country in countries.items()}
        self._countries = {key: code for code, country in countries.items() for key in country["keys"].split()}
        self._of_country: defaultdict[str, set[int]] = defaultdict(set)
        self._by_key: defaultdict[str, set[int]] = defaultdict(set)
        for number, (code, _, keys) in enumerate(provinces):
            self._of_country[code].add(number)
            for key in keys.split():
                self._by_key[key].add(number)

    def find_country(self, name: str) -> str | None:
        """Return the code of the country that has this name or code."""
        return self._countries.get(name_key(name[:100]))

    def find(self, name: str) -> frozenset[int]:
        """Return the provinces of every country and region that has this name: CA is Canada and California."""
        key = name_key(name[:100])
        return frozenset((*self._by_key.get(key, ()), *self._of_country.get(self._countries.get(key, ""), ())))

    def is_near(self, country: str, lon: float, lat: float) -> bool:
        """Say whether a position is in a country, or within a degree or two of it."""
        around = (square_of(lon + east, lat + north) for east in (-1, 0, 1) for north in (-1, 0, 1))
        return not self._squares[country].isdisjoint(around)


def square_of(lon: float, lat: float) -> int:
    """Return the number of the square degree that a position is in."""
    return int(lat + 90) * 360 + int(lon + 540) % 360


@cache
def load_regions() -> Regions:
    """Return the bundled countries and provinces, which are read once."""
    return Regions(**read_bundled("gazetteer", REGIONS_FILE))
