"""The atlas's towns by name. data/build_gazetteer.py adds each town's province and its other names."""

from collections import defaultdict
from difflib import get_close_matches
from functools import cache, cached_property
from itertools import compress
from typing import Literal

import numpy as np

from labeling.reading import atlas
from labeling.reading.locating.regions import load_regions
from labeling.reading.locating.spelling import name_key, name_keys, shorten

TOWNS_FILE = "towns.json.xz"

Spelling = Literal["own", "other", "short", "loose", "mistyped"]
"""How a text names a town: as the atlas does, in another language, without its ending, with more, or with a slip."""

_ALIKE = 0.86  # the share of letters that a mistyped name must have right
_NO_VILLAGE = 5000  # people


class TownIndex:
    """A town is its position in these arrays."""

    def __init__(self, provinces: list[int], other_names: list[str]) -> None:
        towns = atlas.read_all_towns()
        self.names = [latin or text for latin, text in zip(towns.latin, towns.texts, strict=True)]
        self.people, self.lon, self.lat = towns.people, towns.lon, towns.lat
        self.provinces = np.array(provinces)
        own = name_keys(self.names)
        local = [town for town, latin in enumerate(towns.latin) if latin]
        short = {
            town: cut for town, name in enumerate(self.names) if not name.isalpha() and (cut := shorten(name)) != name
        }
        others = [(town, key) for town, keys in enumerate(other_names) if keys for key in keys.split()]
        self._keys: dict[Spelling, _Keys] = {
            "other": _Keys([key for _, key in others], [town for town, _ in others]),
            "short": _Keys(name_keys(list(short.values())), list(short)),
            "own": _Keys(own + name_keys([towns.texts[town] for town in local]), [*range(len(own)), *local]),
        }

    def find(self, name: str) -> dict[int, Spelling]:
        """Return the towns that go by a name, each with the closest way in which it does."""
        key = name_key(name)
        return {town: kind for kind, keys in self._keys.items() for town in keys.find(key)} if key else {}

    def find_similar(self, name: str) -> dict[int, Spelling]:
        """Return the towns whose names differ from this one by a slip, after the first two letters."""
        key = name_key(name)
        similar = get_close_matches(key, self._by_start.get(key[:2], ()), 5, _ALIKE) if len(key) > 4 else []
        return {town: "mistyped" for each in similar for keys in self._keys.values() for town in keys.find(each)}

    def title(self, town: int) -> str:
        parts = [self.names[town], *load_regions().provinces[self.provinces[town]].title.split(", ")]
        return ", ".join(dict.fromkeys(parts))

    @cached_property
    def _by_start(self) -> dict[str, set[str]]:
        """The keys of all but villages, among which nearly every word is a slip for one."""
        by_start = defaultdict(set)
        for keys in self._keys.values():
            for key in compress(keys.texts, self.people[keys.towns] >= _NO_VILLAGE):
                by_start[key[:2]].add(key)
        return by_start


class _Keys:
    """Towns by key. Sorted hashes are built in a fraction of the time and memory of a dictionary of lists."""

    def __init__(self, texts: list[str], towns: list[int]) -> None:
        self.texts, self.towns = texts, np.array(towns)
        hashes = np.fromiter(map(hash, texts), np.int64, len(texts))
        self._order = np.argsort(hashes, kind="stable")
        self._hashes = hashes[self._order]

    def find(self, key: str) -> list[int]:
        start, end = self._hashes.searchsorted((hash(key), hash(key) + 1))
        towns: list[int] = self.towns[self._order[start:end]].tolist()
        return towns


@cache
def load_towns() -> TownIndex:
    """Return the bundled towns. They are read once, which takes about a second."""
    return TownIndex(**atlas.read_bundled("gazetteer", TOWNS_FILE))
