"""Signs of importance in a table that has no figure for it. Each becomes a column that the user can turn down."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from difflib import SequenceMatcher

import numpy as np
import shapely

from labeling.model.projections import Floats
from labeling.reading.columns.topics import is_about
from labeling.reading.columns.vocabulary import spelling
from labeling.reading.coordinates.positions import Positions
from labeling.reading.editions import FROZEN_DEGREE, Edition
from labeling.reading.table import MISSING, Cells, Table
from labeling.reading.towns import IN_TOWN, list_towns_near, plain

_FEW_AREAS, _FEW_PLACES, _FEW_TOWNS = 20, 100, 5
_MOST_TOWNS, _MOST_FOR_NAMESAKES = 3000, 200_000
_LARGE_CITY = 300_000
_ALIKE = 0.65  # the share of two spellings' letters that agree
_NEXT_DOOR = 0.006  # degrees
_MAIN = re.compile(r"\b(hbf|hb|haupt\w+|centra+l\w*|centro|international|glown[ay]|hl n|termini)\b")
_PICKED = re.compile(
    r"(?:true|yes|y|x|1|ja|oui|s[iíì]m?|да|high|top|hoch|haute|alta)$|must|essen[tcz]|impr?e[sr]|imperd|incontourn"
    r"|обязат|высок|[高必是★⭐]",
    re.IGNORECASE,
)


def add_renown(
    table: Table, names: Cells, positions: Positions, signs: Iterable[str], edition: Edition
) -> tuple[Table, str | None]:
    """Return the table with a column for the first of the signs that tells the places apart, and its name."""
    for sign in signs:
        if (weights := SIGNS[sign](table, names, positions, edition)) is not None:
            return replace(table, columns={**table.columns, sign: list(map(repr, weights.tolist()))}), sign
    return table, None


def _weigh_favorites(table: Table, _: Cells, __: Positions, edition: Edition) -> Floats | None:
    """Give 2 to the places that a column such as "featured" or "priority" picks out, and 1 to the others."""
    for name in table.columns:
        if edition.knows_web_maps and is_about(name, "favor"):
            picked = np.array([bool(_PICKED.match(cell.strip())) for cell in table.columns[name]])
            if picked.any() and not picked.all():
                return np.where(picked, 2.0, 1.0)
    return None


def _weigh_by_links(table: Table, *_: object) -> Floats | None:
    """Give each place 1, and 1 more for each link to Wikipedia that not every place has."""
    linking = [name for name in table.columns if re.match("(url)?wiki(pedia|data|link|url|$)", spelling(name))]
    filled = [
        [cell.strip() not in MISSING for cell in table.columns[name]] for name in linking if table.filled(name) < 1
    ]
    return 1 + np.sum(filled, axis=0) if any(map(any, filled)) else None


def _weigh_by_area(table: Table, _: Cells, positions: Positions, __: Edition) -> Floats | None:
    """Give each shape its hectares, since large parks and lakes matter most. In a grid, a unit counts as a meter."""
    if table.geometry is None or len(table.rows) < _FEW_AREAS:
        return None
    areas = np.nan_to_num(shapely.area(table.geometry), posinf=0)
    if (areas > 0).mean() < 0.8:
        return None
    if np.nanmax(np.abs(shapely.bounds(table.geometry))) <= 360:
        areas *= FROZEN_DEGREE**2 * np.nan_to_num(np.cos(np.radians(positions.y)))
    hectares: Floats = np.maximum(np.round(areas / 1e4, 2), 0.01)
    return hectares if np.ptp(hectares) else None


def _weigh_by_namesakes(_: Table, names: Cells, positions: Positions, __: Edition) -> Floats | None:
    """Let one of several namesakes weigh as much as all, since a station has a record for each of its lines."""
    if not _FEW_PLACES <= len(names) <= _MOST_FOR_NAMESAKES:
        return None
    points, records = positions.x + 1j * positions.y, defaultdict(list)
    for record in np.flatnonzero(np.isfinite(points)).tolist():
        if names[record].strip() not in MISSING:
            records[names[record].strip()].append(record)
    weights, scattered = np.ones(len(names)), 0
    for group in (group for group in records.values() if len(group) > 1):
        spots, first = np.unique(points[group], return_index=True)
        distances = np.abs(spots - spots.mean())
        if distances.max() < _NEXT_DOOR:
            weights[group[first[distances.argmin()]]] = len(spots)
        else:
            scattered += 1
    # The outlets of a chain share a name too, but all over the map.
    return weights if np.count_nonzero(weights > 1) > max(len(records) / 20, scattered) else None


def _weigh_by_town(_: Table, names: Cells, positions: Positions, edition: Edition) -> Floats | None:
    """Weigh by its town the one place that is named after it, in a country's list of towns, stations or airports.

    That place weighs as many as the town has hundreds of thousands of people, and 1 more.
    """
    known = np.flatnonzero((np.abs(positions.x) <= 180) & (np.abs(positions.y) <= 90))
    order = known[np.argsort(positions.y[known])]
    lon, lat = positions.x[order], positions.y[order]
    country = (20 if edition.doubts_namesakes else 10) * IN_TOWN  # Less is one city and its suburbs.
    if len(order) < _FEW_PLACES or np.ptp(lon) + np.ptp(lat) < country:
        return None
    weights, visited = np.ones(len(names)), set()
    usual, evident = _usual_words(names), set()
    for town in list_towns_near(lon, lat, edition=edition)[:_MOST_TOWNS]:
        start, end = np.searchsorted(lat, (town.lat - IN_TOWN, town.lat + IN_TOWN))
        near = start + np.flatnonzero(np.abs(lon[start:end] - town.lon) < 1.5 * IN_TOWN)
        if not len(near):
            continue
        nearest = order[near[np.argsort(np.hypot(lon[near] - town.lon, lat[near] - town.lat))[:20]]].tolist()
        visited.add(nearest[0])
        keys = {place: plain(names[place]) for place in nearest}
        namesakes = [place for place in nearest if f"{keys[place]} ".startswith(f"{town.key} ")]
        if not namesakes and town.people >= _LARGE_CITY:
            # Three letters bridge most languages, as from Munich to München.
            namesakes = [place for place in nearest if keys[place].startswith(town.key[:3])]
            if edition.doubts_namesakes:
                namesakes = [place for place in namesakes if _is_translation(keys[place], town.key)]
        evident |= {each for each in namesakes if usual.issuperset(keys[each].split()[len(town.key.split()) :])}
        if namesakes:
            place = min(namesakes, key=lambda place: _plainness(names[place]))
            weights[place] = max(weights[place], round(1 + town.people / 1e5, 2))
        if len(visited) == _FEW_PLACES and np.count_nonzero(weights > 1) < _FEW_PLACES / 8:
            return None  # Places that are not named after towns.
    if edition.doubts_namesakes and len(evident) < max(_FEW_TOWNS, len(visited) / 8, min(len(names), 1000) / 25):
        return None
    return weights if np.count_nonzero(weights > 1) >= max(_FEW_TOWNS, min(len(visited), _FEW_PLACES) / 8) else None


def _usual_words(names: Cells) -> set[str]:
    """Return the words that many names share, such as "station", which a town's namesake may add to its name."""
    sample = sorted(names)[:: len(names) // 5000 + 1]
    uses = Counter(word for name in sample for word in set(plain(name).split()))
    return {word for word, count in uses.items() if count >= len(sample) / 5 or _MAIN.fullmatch(word)}


def _is_translation(name: str, town: str) -> bool:
    """Say whether a name starts with a town's name in another language.

    >>> _is_translation("munchen hbf", "munich"), _is_translation("new noodle bar", "new york")
    (True, False)
    """
    start = " ".join(name.split()[: len(town.split())])
    return SequenceMatcher(None, start, town).ratio() >= _ALIKE


def _plainness(name: str) -> tuple[bool, bool, int, str]:
    """Return a key that sorts a town's main station first. A hyphen joins a suburb's name to its city's."""
    return not _MAIN.search(plain(name)), "-" in name, len(name), name


SIGNS: dict[str, Callable[[Table, Cells, Positions, Edition], Floats | None]] = {
    "the file's favorites": _weigh_favorites,
    "links to Wikipedia": _weigh_by_links,
    "area of its shape": _weigh_by_area,
    "number of namesakes next to it": _weigh_by_namesakes,
    "size of the town that it is named after": _weigh_by_town,
}
