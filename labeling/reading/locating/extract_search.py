"""Finding house numbers, streets and named places in an OpenStreetMap extract."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

import numpy as np

from labeling.model.matches import Finding, Spot
from labeling.model.projections import Floats, kilometers_between
from labeling.reading.locating.queries import Query
from labeling.reading.locating.spelling import is_kind_of_street, name_key, split_street_name
from labeling.reading.osm.categories import choose_category
from labeling.reading.osm.elements import Element, drop_missing_nodes, find_position


class _Reach(NamedTuple):
    """In kilometers, but for the last."""

    town: float = 25
    """From a town's middle to its furthest address."""
    one_street: float = 1.0
    """The widest gap between two parts of one street."""
    one_place: float = 0.25
    """From a named place to its street, and between two entries for one house."""
    numbers: int = 12
    """How far a house number may be from the one that stands in for it."""


_REACH = _Reach()
_NAME_KEYS = ("name", "name:en", "alt_name", "official_name", "short_name", "old_name")
_NUMBER = r"\d{1,5}(?:/\d+)*(?: ?[a-zа-я]\d*\b){0,3}"  # 12, 12 a, 4/17 с14
_NUMBER_SIGN = re.compile(r"(?:\b(?:n\.?[oº°r]|n|д|дом)\.?|#) ?(?=\d)", re.IGNORECASE)
_NUMBER_FIRST = re.compile(r"(\d{1,5}[a-z]?)(?:\s?[-–/]\s?\d+\w?)?(?: bis| ter)?,?\s+(\D.*)", re.IGNORECASE)
_NUMBER_LAST = re.compile(
    rf"(.*[^\W\d].*?)[,\s]+({_NUMBER})(?:\s?[-–/]\s?\d+\w?)?(?:\s[^,]{{0,12}})?",
    re.IGNORECASE,
)


class _Entry(NamedTuple):
    title: str
    element: Element

    @property
    def spot(self) -> Spot:
        return Spot(self.title, *(round(float(value), 7) for value in find_position(self.element)))


class Extract:
    """The addresses, streets and names of an extract, by their keys."""

    def __init__(self, elements: Iterable[Element]) -> None:
        self._houses: defaultdict[str, defaultdict[str, list[_Entry]]] = defaultdict(lambda: defaultdict(list))
        self._streets: defaultdict[str, list[_Entry]] = defaultdict(list)
        self._places: defaultdict[str, list[_Entry]] = defaultdict(list)
        for element in elements:
            tags = element.tags
            if street := tags.get("addr:street") or tags.get("addr:place"):
                for number in _list_numbers(tags.get("addr:housenumber", "")):
                    self._houses[_make_street_key(street)][number].append(_Entry(f"{street} {number}", element))
            is_street = ("highway" in tags and element.point is None) or tags.get("place") == "square"
            for name in {tags[key] for key in _NAME_KEYS if key in tags}:
                if is_street:
                    self._streets[_make_street_key(name)].append(_Entry(name, element))
                elif "building" in tags or choose_category(tags):
                    self._places[name_key(name)].append(_Entry(name, element))
        self._street_keys = sorted({*self._streets, *self._houses})
        self._by_bare_key = defaultdict(list)
        for key in self._street_keys:
            self._by_bare_key[_drop_kind(key)].append(key)

    def find(self, query: Query, town: Finding) -> Finding | None:
        """Return the house, or else the named place, or else the street; None if the extract has none near the town."""
        around = town.spots[0] if town.status == "sure" else None
        text = query.address or query.town
        named = _list_spots(
            (each for name in (query.name, text.partition(",")[0]) for each in self._find_named(name)), around
        )
        readings = list(_read_address(text))
        for is_exact in (True, False):
            for street, number in readings:
                for key in [street] if is_exact else self._find_similar(street):
                    if finding := self._find_on_street(key, number, named, around):
                        return finding if is_exact else finding._replace(status="doubtful")
        # A name alone may be another branch's, if the record has an address that was not found.
        is_asked = bool(self._find_named(text)) or not (query.address or any(map(str.isdigit, text)))
        return _choose(named, _REACH.one_place, is_sure=is_asked) if named else None

    def _find_named(self, name: str) -> list[_Entry]:
        return self._places.get(name_key(name), []) if name else []

    def _find_similar(self, key: str) -> list[str]:
        """Return the streets that differ only in their kind, such as Road for Street, or by a slip."""
        alike = [other for other in self._street_keys if re.findall(r"\d+", other) == re.findall(r"\d+", key)]
        return self._by_bare_key.get(_drop_kind(key)) or get_close_matches(key, alike, 1, 0.85)

    def _find_on_street(self, key: str, number: str, named: list[Spot], around: Spot | None) -> Finding | None:
        houses: Mapping[str, list[_Entry]] = self._houses.get(key, {})
        digits = re.sub(r"\D.*", "", number)
        if exact := _list_spots(houses.get(number) or houses.get(digits, []), around):
            return _choose(exact, _REACH.one_place)
        entries = self._streets.get(key) or [entry for each in houses.values() for entry in each]
        if not (parts := _list_spots(entries, around)):
            return None
        course = np.vstack(
            [[spot[1:] for spot in parts], *(drop_missing_nodes(t) for each in entries for t in each.element.tracks)]
        )
        if beside := [spot for spot in named if _measure_distances(spot, course).min() < _REACH.one_place]:
            return _choose(beside, _REACH.one_place)
        same_side = [other for other in houses if digits and other.isdecimal() and (int(other) - int(digits)) % 2 == 0]
        nearest = min(same_side, key=lambda other: (abs(int(other) - int(digits)), other), default="")
        if nearest and abs(int(nearest) - int(digits)) <= _REACH.numbers:
            parts = _list_spots(houses[nearest], around) or parts
        return _choose(parts, _REACH.one_street)._replace(is_rough=True)


def _make_street_key(name: str) -> str:
    return " ".join(split_street_name(name))


def _drop_kind(key: str) -> str:
    return " ".join(word for word in key.split() if not is_kind_of_street(word)) or key


def _make_number_key(number: str) -> str:
    return number.casefold().replace(" ", "")


def _list_numbers(tag: str) -> Iterator[str]:
    """Yield each house number of a tag such as "12-16;20a"."""
    for part in filter(None, map(_make_number_key, re.split("[;,]", tag))):
        if (span := re.fullmatch(r"(\d{1,5})[-–](\d{1,5})", part)) and 0 < int(span[2]) - int(span[1]) < 100:
            yield from map(str, (*range(int(span[1]), int(span[2]), 2), int(span[2])))
        else:
            yield from {part, part.partition("/")[0]}


def _read_address(text: str) -> Iterator[tuple[str, str]]:
    """Yield each way to read a street's key and a house number from an address, the likeliest first.

    >>> ("downing st", "10") in _read_address("Flat 2, 10 Downing St, London")
    True
    >>> ("31 janeiro rua", "14") in _read_address("R. 31 de Janeiro, nº 14-16, Porto")
    True
    """
    text = _NUMBER_SIGN.sub("", text)
    parts = [part.strip() for part in re.split(r",|\s\d{4,5}(?:-\d{3})?\s(?=\D+$)", text) if part.strip()][:6]
    texts = [
        each for first, second in zip(parts, [*parts[1:], ""], strict=True) for each in (first, f"{first}, {second}")
    ]
    for each in texts:
        if (found := _NUMBER_FIRST.fullmatch(each)) and "," not in found[2]:
            yield _make_street_key(found[2]), _make_number_key(found[1])
        if (found := _NUMBER_LAST.fullmatch(each)) and "," not in found[1].rstrip(","):
            yield _make_street_key(found[1]), _make_number_key(found[2])
    for order, part in enumerate(parts):
        key = _make_street_key(re.sub(r"(?i)\bs/n\b", "", part))
        if order == 0 or _drop_kind(key) != key:
            yield key, ""


def _measure_distances(spot: Spot, points: Floats) -> Floats:
    return kilometers_between(spot.lon, spot.lat, points[:, 0], points[:, 1])


def _list_spots(entries: Iterable[_Entry], around: Spot | None) -> list[Spot]:
    """Return the positions of those entries that lie in the town, the nearest to its middle first."""
    spots = sorted({spot for entry in entries if np.isfinite((spot := entry.spot).lon)})
    if around is None or not spots:
        return spots
    distances = _measure_distances(around, np.array([spot[1:] for spot in spots]))
    return [spots[each] for each in np.argsort(distances, kind="stable") if distances[each] < _REACH.town]


def _choose(spots: Sequence[Spot], gap: float, *, is_sure: bool = True) -> Finding:
    """Return the middle one of each chain of spots that are no further than `gap` apart. Several are in doubt."""
    points, left, middles = np.array([spot[1:] for spot in spots]), list(range(len(spots))), list[Spot]()
    while left and len(middles) < 6:
        chain = [left.pop(0)]
        for member in chain:
            is_linked = _measure_distances(spots[member], points[left]) < gap
            chain += [each for each, linked in zip(left, is_linked, strict=True) if linked]
            left = [each for each, linked in zip(left, is_linked, strict=True) if not linked]
        center = Spot("", *points[chain].mean(axis=0))
        middles.append(spots[chain[_measure_distances(center, points[chain]).argmin()]])
    return Finding("sure" if is_sure and len(middles) == 1 else "doubtful", tuple(middles))
