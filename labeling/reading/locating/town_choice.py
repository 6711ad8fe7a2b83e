"""Which of the towns that share a name a record means.

Each candidate is weighed by its people, by how closely it has that name, and by where the list's other towns lie. A
town that the atlas lacks is a candidate too, so that a namesake on another continent does not win by default.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from labeling.model.matches import Finding, Spot, Status
from labeling.model.projections import Floats, kilometers_between
from labeling.reading.locating.regions import load_regions
from labeling.reading.locating.spelling import is_kind_of_street, name_key, shorten, split_street_name
from labeling.reading.locating.town_index import Spelling, load_towns


@dataclass(frozen=True)
class _Tuning:
    closeness: dict[Spelling, float] = field(
        default_factory=lambda: {"own": 1.0, "short": 0.5, "other": 0.3, "loose": 0.1, "mistyped": 0.0015}
    )
    """The share of its weight that a town keeps for each way of naming it."""
    outranked: dict[Spelling, float] = field(default_factory=lambda: {"short": 0.2, "other": 0.03})
    """It keeps this share again if the name is the own name of a city, a larger town, or a town in its country."""
    growth: float = 0.9
    """A town's weight is its people to this power."""
    unknown_people: float = 40
    """The size of a town that is as likely as all those of one name that the atlas lacks."""
    sure: float = 0.85
    drawn: float = 0.5
    """The chances from which a match is sure, and from which it is drawn at all."""
    same_town: float = 12
    over_border: float = 8
    suburb: float = 30
    """In kilometers: candidates that count as one, the error of a province's border, and the reach of a city."""
    large: float = 40_000
    """The people of a town that is believed in spite of a wrong province."""
    few_towns: int = 2000
    most_anchors: int = 1500
    most_spots: int = 6


_TUNING = _Tuning()
_POSTCODE = re.compile(
    r"\b(?:[A-Z]{1,2}-)?(?:\d{4}-\d{3}|\d{5}(?:-\d{3,4})?|\d{2,3}[- ]\d{2,4}"
    r"|\d{4} ?(?!SA|WA|NT)[A-Z]{2}(?= \w)|\d{4,6})\b"
    r"|\b[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}\b|\b[A-Z]\d[A-Z] ?\d[A-Z]\d\b|(?i:\bcedex\b.*)"
)
_TITLE = re.compile(
    r"^(?:(?:city|town|village|borough) of|stadt|gemeinde|hansestadt|город|г\.|с\.|пос\.)\s*"
    r"|(?:[ -](?:city|town|township|twp|village|island|shi|si|gun|[NESW])|[市町村区县시군]|\s+\d{1,2}\w{0,3})\.?$",
    re.IGNORECASE,
)
_JAPANESE = re.compile(r"(東京都|北海道|京都府|大阪府|.{2,3}県)(?:.{1,4}郡)?(.{1,6}?[市区町村])(.*)")


class TownQuery(NamedTuple):
    text: str
    """A town, perhaps after a street and before a province or a country."""
    regions: tuple[str, ...] = ()
    """What the record's other columns say of its province and its country."""


class Candidates(NamedTuple):
    towns: dict[int, Spelling]
    is_possible: bool = True
    """False if the towns are only offered, since they contradict the rest of the record."""
    has_street: bool = False
    is_confined: bool = False
    """Whether the record itself names the province or the country, so that other records need not vouch for it."""
    is_whole: bool = True
    """False if a part of the text, which may tell namesakes apart, was not understood."""


def find_towns(queries: Sequence[TownQuery]) -> list[Finding]:
    """Return a finding for each query. They are taken to be one list, and should all be different."""
    candidates = list(map(list_candidates, queries))
    weights = [_weigh(each) for each in candidates]
    towns = [np.array(list(each.towns), dtype=np.intp) for each in candidates]
    fits = [np.ones(len(each)) for each in towns]
    for _ in range(2):  # The second round knows the towns that the first has settled.
        anchors = {}
        for row, (own, weight, fit) in enumerate(zip(towns, weights, fits, strict=True)):
            if (
                len(own)
                and candidates[row].is_possible
                and (chances := _compute_chances(weight * fit)).max() >= _TUNING.drawn
            ):
                anchors[row] = int(own[chances.argmax()])
        company = _Company(anchors)
        fits = [company.fit(own, row) for row, own in enumerate(towns)]
        fits = [fit / fit.max() if each.is_confined else fit for each, fit in zip(candidates, fits, strict=True)]
    return [_judge(each, weight * fit) for each, weight, fit in zip(candidates, weights, fits, strict=True)]


def list_candidates(query: TownQuery, *, with_slips: bool = True) -> Candidates:
    """Return the towns of the first part of the text that agrees with all later parts and with the regions."""
    parts, index, regions = _split(query.text), load_towns(), load_regions()
    whole = _keep_agreeing(index.find(query.text), query.regions)  # Halle (Saale)
    if any(kind == "own" for kind in whole.values()) or (whole and len(parts) == 1):
        return Candidates(whole, is_confined=_names_region(query.regions))
    offered: dict[int, Spelling] = {}
    for position, part in enumerate(parts):
        before, after = parts[:position], parts[position + 1 :]
        if _is_street(part) and after and not index.find(part):
            continue
        named, after = _look_up(part, after)
        has_street = any(map(_is_street, before))
        agreeing = _keep_agreeing(named, (*after, *query.regions))
        if before and (provinces := regions.find(part)):  # Porto is a town and a district, and Kansas is no town.
            agreeing = {
                town: kind for town, kind in agreeing.items() if has_street and index.provinces[town] in provinces
            }
        if agreeing:
            is_address = bool(before) or any(map(_is_street, after))  # In Russia the town comes before the street.
            is_whole = all(regions.find(each) or index.find(each) or _is_street(each) for each in after)
            return Candidates(
                agreeing,
                True,
                is_address,
                _names_region((*after, *query.regions)),
                is_whole and (has_street or not before),
            )
        offered = offered or ({} if before and regions.find(part) else named)
    if not with_slips or not parts:
        return Candidates(offered, is_possible=False)
    first = next((position for position, part in enumerate(parts) if not _is_street(part)), 0)
    later = (*parts[first + 1 :], *query.regions)
    start = index.find(shorten(parts[first])) or index.find(parts[first].partition("-")[0])  # Berlin-Mitte
    loose = _keep_agreeing({town: "loose" for town, kind in start.items() if kind != "short"}, later)
    loose = loose or _excuse_province(offered, later) or _keep_agreeing(index.find_similar(parts[first]), later)
    # Among the few towns of one province, a slip is no accident.
    if any(0 < len(_list_towns_in(regions.find(name))) < _TUNING.few_towns for name in later):
        loose = dict.fromkeys(loose or _find_city_around(later), "loose")
    if loose:
        return Candidates(loose, True, first > 0, _names_region(later), is_whole=False)
    return Candidates(offered, is_possible=False)


def _excuse_province(towns: dict[int, Spelling], surroundings: Sequence[str]) -> dict[int, Spelling]:
    """Return the only town of its name in the country, if it is large: "Cardiff, England" can mean no other."""
    index, countries = load_towns(), _number_countries()
    named = [
        set(countries[_list_towns_in(found)].tolist()) for found in map(load_regions().find, surroundings) if found
    ]
    own = [town for town, kind in towns.items() if kind == "own" and all(countries[town] in each for each in named)]
    return {own[0]: "loose"} if len(own) == 1 and index.people[own[0]] >= _TUNING.large else {}


def _find_city_around(surroundings: Sequence[str]) -> dict[int, Spelling]:
    """Return the city that fills a province of its own name, as Seoul does, and so stands for its districts."""
    for name in surroundings:
        inside = _list_towns_in(load_regions().find(name))
        for city in load_towns().find(name) if len(inside) else ():
            if _measure_distances(city, inside).max() < _TUNING.suburb:
                return {city: "loose"}
    return {}


def _names_region(names: Sequence[str]) -> bool:
    return any(map(load_regions().find, names))


def _split(text: str) -> list[str]:
    """Split a town or an address at its commas, brackets and postcode.

    >>> _split("12 rue Haute 75001 Paris (France)"), _split("大阪府堺市南区1-2")
    (['12 rue Haute', 'Paris', 'France'], ['1 南区1-2', '堺市', '大阪府'])
    """
    if found := _JAPANESE.search(text[:300]):
        return [f"1 {found[3]}"] * bool(found[3]) + [found[2], found[1]]
    text = text[:300].strip()
    number = re.match(r"\d+\w? (?=[^,]* [^,]*,|.*\d{4})", text)  # A house number can look like a postcode.
    start = number.end() if number else 0
    marked = text[:start] + _POSTCODE.sub(",", text[start:])
    parts = (part.strip(" .-") for part in re.split(r"[,;/|()\n、，]| [-–] ", marked))
    return [part for part in parts if part][:12]


def _is_street(part: str) -> bool:
    words = split_street_name(part)
    return any(map(str.isdigit, part)) or (len(words) > 1 and any(map(is_kind_of_street, words)))


def _look_up(part: str, after: list[str]) -> tuple[dict[int, Spelling], list[str]]:
    """Return the towns of a name, which may have a title, or a region without a comma; and the parts that follow."""
    index = load_towns()
    if named := index.find(part) or index.find(_TITLE.sub("", part)):
        return named, after
    words = part.split()
    for cut in range(len(words) - 1, 0, -1):
        if load_regions().find(end := " ".join(words[cut:])) and (named := index.find(" ".join(words[:cut]))):
            return named, [end, *after]
    return {}, after


def _keep_agreeing(towns: dict[int, Spelling], surroundings: Sequence[str]) -> dict[int, Spelling]:
    """Return the towns that lie in each of these regions or cities. A name that is not known rules nothing out."""
    index = load_towns()
    for name in surroundings if towns else ():
        provinces = load_regions().find(name)
        inside = {town: kind for town, kind in towns.items() if index.provinces[town] in provinces}
        in_name = {town: kind for town, kind in towns.items() if len(name) > 3 and _ends_in(index.names[town], name)}
        cities = [city for city, kind in index.find(name).items() if kind == "own" or index.people[city] >= 1e5]
        near = (
            inside or in_name or _keep_near(towns, _list_towns_in(provinces), _TUNING.over_border, within_country=True)
        )
        near = near or _keep_near(towns, np.array(cities, dtype=np.intp), _TUNING.suburb)
        if near or provinces:
            towns = near
    return towns


def _ends_in(town: str, ending: str) -> bool:
    return shorten(town) != town and name_key(town).endswith(name_key(ending))


@cache
def _list_towns_in(provinces: frozenset[int]) -> NDArray[np.intp]:
    return np.flatnonzero(np.isin(load_towns().provinces, list(provinces)))


def _keep_near(
    towns: dict[int, Spelling], others: NDArray[np.intp], reach: float, *, within_country: bool = False
) -> dict[int, Spelling]:
    countries = _number_countries()

    def is_near(town: int) -> bool:
        nearby = others[countries[others] == countries[town]] if within_country else others
        return bool((_measure_distances(town, nearby) < reach).any())

    return {town: kind for town, kind in towns.items() if is_near(town)} if len(others) else {}


def _measure_distances(town: int, others: NDArray[np.intp]) -> Floats:
    index = load_towns()
    return kilometers_between(index.lon[town], index.lat[town], index.lon[others], index.lat[others])


@cache
def _number_countries() -> NDArray[np.intp]:
    """Return a number for the country of each town."""
    numbers = np.unique([province.country for province in load_regions().provinces], return_inverse=True)[1]
    countries: NDArray[np.intp] = numbers[load_towns().provinces]
    return countries


def _weigh(candidates: Candidates) -> Floats:
    index, countries = load_towns(), _number_countries()
    owners = [town for town, kind in candidates.towns.items() if kind == "own"]

    def is_outranked(town: int) -> bool:
        return any(
            countries[each] == countries[town] or index.people[each] >= min(index.people[town], 1e5) for each in owners
        )

    return np.array(
        [
            index.people[town] ** _TUNING.growth
            * _TUNING.closeness[kind]
            * (_TUNING.outranked[kind] if kind in _TUNING.outranked and is_outranked(town) else 1)
            for town, kind in candidates.towns.items()
        ]
    )


def _compute_chances(weights: Floats) -> Floats:
    chances: Floats = weights / (weights.sum() + _TUNING.unknown_people**_TUNING.growth)
    return chances


class _Company:
    """The towns that the rows of a list most likely mean, by row."""

    def __init__(self, anchors: dict[int, int]) -> None:
        self._anchors = anchors
        self._counts = Counter(_number_countries()[list(anchors.values())].tolist())
        # The order of the rows has no say in which towns stand for a long list.
        towns = np.unique(np.array(list(anchors.values()), dtype=np.intp))
        self._towns = towns[:: len(towns) // _TUNING.most_anchors + 1]
        self._rows_of = Counter(anchors.values())
        some = self._towns[:: len(self._towns) // 100 + 1].tolist()
        gaps = [np.partition(_measure_distances(town, self._towns), 1)[1] for town in some if len(self._towns) > 2]
        self._usual_gap = max(float(np.quantile(gaps, 0.75, method="lower")), _TUNING.suburb) if gaps else np.inf

    def fit(self, towns: NDArray[np.intp], row: int) -> Floats:
        """Return how well each town fits the other rows, where 1 is as well as they fit each other."""
        own, counts = self._anchors.get(row), self._counts.copy()
        if own is not None:
            counts[int(_number_countries()[own])] -= 1
        if not (counts := +counts) or not len(towns):
            return np.ones(len(towns))
        # A list goes on to a further country about as often as it has done so far.
        abroad = len(counts) / (counts.total() + len(counts)) * min(len(counts) / 10, 1)
        by_country = np.array([1 if country in counts else abroad for country in _number_countries()[towns].tolist()])
        others = self._towns if own is None or self._rows_of[own] > 1 else self._towns[self._towns != own]
        gaps = np.array([_measure_distances(town, others).min(initial=2e4) for town in towns.tolist()])
        fits: Floats = by_country * np.maximum(1 / (1 + (gaps / (3 * self._usual_gap)) ** 2), max(abroad, 0.01))
        return fits


def _judge(candidates: Candidates, weights: Floats) -> Finding:
    if not candidates.towns:
        return Finding("missing")
    index, order = load_towns(), np.argsort(-weights, kind="stable")
    towns, chances = np.array(list(candidates.towns))[order], _compute_chances(weights)[order]
    best = int(towns[0])
    is_apart = _measure_distances(best, towns) > _TUNING.same_town
    chance = chances[~is_apart].sum() if candidates.is_possible else 0
    # Frankfurt alone is the short form of two towns' names, however much larger one of them is.
    is_open = candidates.towns[best] in ("loose", "mistyped") or (
        is_apart.any() and (not candidates.is_whole or (candidates.towns[best] == "short" and chance < 0.97))
    )
    status: Status = "missing" if chance < _TUNING.drawn else "doubtful" if chance < _TUNING.sure or is_open else "sure"
    shown = [best]
    for town in towns[chances >= chances[0] / 500].tolist() if status != "sure" else ():
        if len(shown) < _TUNING.most_spots and _measure_distances(town, np.array(shown)).min() > _TUNING.same_town:
            shown.append(town)
    spots = tuple(Spot(index.title(town), float(index.lon[town]), float(index.lat[town])) for town in shown)
    return Finding(status, spots, candidates.has_street)
