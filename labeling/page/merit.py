"""Which places of a large file deserve a name, judged by what the file and the atlas say of them.

An editor names what readers have heard of. The signs of that are a name that the neighbors borrow, one that the atlas
knows, a grand kind of place, and a record that its author took trouble over.
Generic and numbered names come last, and a name without a word gets no merit.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.pictograms import find_pictogram
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.projections import METERS_PER_DEGREE
from labeling.model.ranking import make_tie_breaks, pick_best_rows
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.page.far_off import flat
from labeling.page.focus import find_focus
from labeling.reading import atlas
from labeling.reading.towns import plain
from labeling.text.tidy_names import word_place

_MOST_RATED, _MOST_COLUMNS = 15_000, 24  # Of a larger file, the most important places are rated, or else a sample.
_SAMPLE, _MOST_TIDIED = 300, 2000
_AUTO = Settings(auto=True, is_calm=True, placement="map")
_NEAR = 0.025  # of the places' extent
_USUAL = 5  # A word in so many names, all over the map, says what a place is and not which.
_ALONE = 3  # positions nearby, with its own
_MOSTLY, _NEARLY_ALL = 0.6, 0.85
_LONG, _LONGEST = 36, 60  # characters
_WORD = re.compile(r"[^\W\d_]{4,}|[\u0900-\u0eff\u3040-\ud7af]{2,}")
_CODE = re.compile(r"[A-Za-z]\d|\d[A-Z]|(?<!\d)\d{1,3}(?!\d)|\d{5}")  # Any number but a year.
_UNTIDY = re.compile(r"[\d!?(,:;/\n]| [-.] |\b[IV]+$")
_GRAND = {
    r"unesco|world heritage|weltkulturerbe|patrimo\w+ (mondial|mundial|de la humanidad)|世界遺産|世界遗产": 3.0,
    r"\b(na[tcsz]ional|narodn|национальн|федеральн|εθνικ)|国立|国家|국립|แห่งชาติ": 1.5,
    r"(par[kcq]\w*|reserv\w+|taman|santuario) (\w+ )?na[tcsz]ional|national ?park|национальный парк": 0.8,
    r"\b([ck]at+h?edra|duomo|собор|кремл|крепост|fortress|fortaleza|citadel|castle|castillo|chateau|schloss\b|burg\b"
    r"|palace|palacio\b|palais|дворец|abbey|abbaye|monast|монастыр)": 1.0,
    r"\b(muse[eou]|muze|музей|theat|teatr|театр|ar[cq]\w+olog)": 0.5,
}
"""The words for grand kinds of place and for titles of honor, as `plain` writes them, and the merit that they lend."""
_TRADES = ("beer", "bar", "restaurant", "cafe", "hotel", "shop")
_ANY_GRAND = re.compile("|".join(_GRAND))


@per_places
def rate_merit(places: Places) -> Floats:
    """Return each place's merit: 0 if its name should stay off the page, and else more."""
    ties = make_tie_breaks(places.lon, places.lat)
    rows = pick_best_rows(np.arange(len(places)), places.weights, ties, _MOST_RATED)
    merits = np.zeros(len(places))
    sample = pick_best_rows(rows, ties, ties, _SAMPLE).tolist()
    coded = sum(_is_code(word_place(places, row, _AUTO)) for row in sample)
    if coded >= len(sample) * (_MOSTLY if len(places) > _SAMPLE else _NEARLY_ALL):
        return merits
    # Tidying takes time, so among thousands it is only for the names that it could save.
    names = [
        word_place(places, row, _AUTO) if len(rows) <= _MOST_TIDIED or _CODE.search(name) else name
        for row, name in zip(rows.tolist(), places.names[rows].tolist(), strict=True)
    ]
    points, is_coded = np.column_stack(flat(places))[rows], np.array([_is_code(name) for name in names], bool)
    extent = float(np.ptp(np.quantile(points, [0.02, 0.98], axis=0), axis=0).max()) or 1.0
    spots, keys = points @ (1, 1j) / (_NEAR * extent), [plain(name) for name in names]
    merits += 0.5 + ties / 100  # The places that are not rated come last.
    company = _count_company(spots)
    fame, is_generic = _rate_words(keys, spots, company, _list_atlas_names(places, rows))
    lengths = np.array([len(name) for name in names])
    is_untidy = np.array([name[:1].islower() or name.isupper() or bool(_UNTIDY.search(name)) for name in names])
    # A pub may call itself a castle.
    is_trade = np.array([find_pictogram(name) in _TRADES for name in places.categories])[places.category_codes[rows]]
    merit = fame * ~is_untidy + _rate_records(places, rows) + np.array([_rate_kind(key) for key in keys]) * ~is_trade
    merit += 0.3 * (company > _ALONE) + 1 - is_untidy - np.maximum(lengths / _LONG - 1, 0) - 0.3 * (lengths < 7)
    merit = np.where(is_coded | is_generic | _find_strays(places, rows, company), 0.1, 1 + merit - merit.min())
    merits[rows] = (merit + ties[rows] / 100) * [bool(_WORD.search(name)) and len(name) <= _LONGEST for name in names]
    return merits


@per_places
def add_merit_to_weights(places: Places) -> Floats:
    """Return the weights with so little merit added that it only decides between equals."""
    steps = np.diff(np.unique(places.weights))
    weights: Floats = places.weights + (steps.min() / 1000 if len(steps) else 1) * rate_merit(places)
    return weights


def _rate_kind(key: str) -> float:
    return sum(merit for words, merit in _GRAND.items() if re.search(words, key)) if _ANY_GRAND.search(key) else 0


def _is_code(name: str) -> bool:
    """Say whether a name is a code, an address or one of a numbered series, or has too few words to be read.

    >>> [_is_code(name) for name in ("KLN20", "VA 7 Iso.G.4s", "Kiosk 12", "Expo 1958", "東京")]
    [True, True, True, False, False]
    """
    return bool(_CODE.search(name)) or 2 * sum(map(len, _WORD.findall(name))) < len("".join(name.split()))


def _count_company(spots: NDArray[np.complex128]) -> NDArray[np.intp]:
    """Count the different positions in each place's cell of a grid and in the eight around it."""
    sizes = Counter(np.round(np.unique(spots)).tolist())
    around = {cell: sum(sizes[cell + x + y] for x in (-1, 0, 1) for y in (-1j, 0, 1j)) for cell in sizes}
    return np.array([around[cell] for cell in np.round(spots).tolist()], np.intp)


def _rate_words(
    keys: Sequence[str], spots: NDArray[np.complex128], company: NDArray[np.intp], known: dict[str, float]
) -> tuple[Floats, NDArray[np.bool_]]:
    """Return the fame of each name, and whether it is generic.

    A word that several names share in one neighborhood, and few elsewhere, is a landmark's, unless it is a town's.
    Its fame goes to the plainest of them, such as "Lake Toba" and not "Toba View Inn".
    """
    users, namesakes = defaultdict(list), defaultdict(list)
    for row, key in enumerate(keys):
        namesakes[key].append(row)
    for key, rows in namesakes.items():
        for word in set(_WORD.findall(key)):
            users[word].append(rows[0])
    reach = np.minimum(_NEAR * len(keys) / company, 1) ** 2  # In a crowd, all are near each other.

    def count_together(rows: list[int]) -> int:
        if len(rows) == 1:
            return 1
        middle = rows[np.argsort(spots[rows].real)[len(rows) // 2]]
        return int((np.abs(spots[rows] - spots[middle]) < reach[middle]).sum())

    local = {word: count for word, rows in users.items() if (count := count_together(rows)) >= _MOSTLY * len(rows)}
    usual = {word for word, rows in users.items() if len(rows) >= _USUAL and word not in local and not known.get(word)}
    fame, is_generic = np.zeros(len(keys)), np.zeros(len(keys), bool)
    for key, rows in namesakes.items():
        own = [word for word in _WORD.findall(key) if word not in usual]
        is_generic[rows] = not own or count_together(rows) < len(rows)
        borrowed = max((np.log2(max(local.get(word, 0) - 1, 1)) for word in own if word not in known), default=0)
        in_atlas = max(known.get(key, 0), known.get(" ".join(own), 0))
        fame[rows] = min(borrowed, 1.2) / max(len(own), 1) ** 2 + in_atlas + 0.3 * (len(rows) > 1)
    return fame, is_generic


def _list_atlas_names(places: Places, rows: NDArray[np.intp]) -> dict[str, float]:
    """Return the atlas's names around the places, each with the fame that it lends. A town's grows with its size."""
    if places.is_plain:
        return {}
    (west, east), (south, north) = (np.quantile(each[rows], [0.02, 0.98]) for each in (places.lon, places.lat))
    level = atlas.choose_level(max(east - west, north - south) * METERS_PER_DEGREE / Settings.size[0])
    return {
        plain(text): float(np.interp(name.rank, (2e4, 3e5), (0, 1))) if name.kind in atlas.SETTLEMENTS else 2.0
        for name in atlas.names(level, [(west, south, east, north)])
        if name.kind != "country" and not name.geometry.length
        for text in filter(None, (name.text, name.latin, name.text.removeprefix("Lake ")))
    }


def _rate_records(places: Places, rows: NDArray[np.intp]) -> Floats:
    """Rate each record by its links and pictures, the length of its description, and any title of honor."""
    rating, reading = np.zeros(len(rows)), places.reading
    columns = [name for name in reading.available_columns if name != reading.columns.get("name")]
    for column in columns[:_MOST_COLUMNS] if places.cells else ():
        cells = places.cells(column)[rows].tolist()  # type: ignore[misc]
        lengths, texts = np.fromiter(map(len, cells), float, len(cells)), set(cells)
        if any("://" in cell for cell in texts):
            rating += 0.5 * (lengths > 0) + np.array(["wikipedia.org" in cell for cell in cells])
        elif lengths.max() > 2 * _LONGEST:
            rating += np.searchsorted(np.sort(lengths), lengths) / len(cells)
        if len(texts) <= 200:
            kinds = {text: _rate_kind(plain(text)) for text in texts}
            rating += np.array([kinds[cell] for cell in cells]) / 2
    return np.minimum(rating, 2.5)


def _find_strays(places: Places, rows: NDArray[np.intp], company: NDArray[np.intp]) -> NDArray[np.bool_]:
    """Find the places whose position is in doubt: those that are abroad, or alone at sea while others are ashore."""
    is_stray, lon, lat = np.zeros(len(rows), bool), places.lon[rows], places.lat[rows]
    if places.is_plain:
        return is_stray
    if focus := find_focus(places, _AUTO):
        is_stray = ~shapely.contains_xy(focus.territory.buffer(0.03), lon, lat)
    lone, usual = np.flatnonzero(company <= _ALONE), np.argsort(-company)[: len(rows) // 2 : len(rows) // 40 + 1]
    if len(lone) and len(usual) and atlas.is_on_land(lon[usual], lat[usual]).mean() > _MOSTLY:
        is_stray[lone] |= ~atlas.is_on_land(lon[lone], lat[lone])
    return is_stray
