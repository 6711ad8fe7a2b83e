"""The numbers that a file gives its places: in a column, at the start of their names, or by their order."""

import re
from collections import Counter
from itertools import count, product
from string import ascii_lowercase, ascii_uppercase

import numpy as np
from numpy.typing import NDArray

from labeling.model.natural_order import DIGITS
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.ranking import Indices
from labeling.model.settings import Settings
from labeling.page.journey import is_journey, order_stops

_NUMBERED = re.compile(
    r"\s*(?:#|№|N[or]\.|n[°º])?\s*[(\[]?"
    r"(?P<number>[0-9]{1,4}[a-zA-Z]?(?: ?[-–] ?[0-9]{1,4}(?=[.):]))?)"
    r"(?P<mark>\s*[)\]:、．_](?![0-9])|\.(?![0-9])|\s+[-–—]\s|(?=\s))[\s.\-–—]*(?P<name>\S.*)",
    re.DOTALL,
)
_LOOSELY_NUMBERED = re.compile(
    r"(?P<word>\D{0,30}?)\s*(?P<sign>#|№|\bN[or]\b\.?|\b[Nn]\.?[°º])?\s*[(\[]?"
    r"0*(?P<number>[0-9]{1,4}[a-zA-Z]?(?: ?[-–] ?[0-9]{1,4}(?=[.):]))?)"
    r"(?P<mark>\s*[-–—.:：)）\]、．_|](?![0-9])|(?=\s|$))[\s.:\-–—]*(?P<name>\S.*|$)",
    re.DOTALL,
)
"""With any separator, after any word, and even with no name after it."""
_PADDED = re.compile(r"\A0[0-9]{2}(?![0-9.,:])[-\s]*(?=\S)")
_NUMBERED_SHARE, _DISTINCT_SHARE, _ONE_WORD = 0.6, 0.7, 0.8
_SPARSEST = 3  # Numbers that span more than so many times their count are those of houses or years.


def own_numbers(places: Places, settings: Settings) -> NDArray[np.object_] | None:
    """Each place's number as a text, or None if the key gives the numbers."""
    if settings.number:
        return _column_numbers(places, settings.number)
    if settings.key_order == "rows":
        return _row_numbers(places, is_journey(places, settings))
    return _name_numbers(places, settings.has_calm_signs) if settings.key_order == "names" else None


def number_stop(places: Places, index: int, settings: Settings, text: str) -> str:
    """Return the text after the place's turn, if it is a stop of a journey that has neither a badge nor a number."""
    if settings.placement == "key" or not is_journey(places, settings) or _NUMBERED.fullmatch(text):
        return text
    return f"{_row_numbers(places, True)[index]}.\N{NO-BREAK SPACE}{text}"


def split_number(text: str, *, loosely: bool = False) -> tuple[str, str]:
    """The number that a name begins with, or "", and the rest.

    >>> [split_number(name) for name in ("54a. Pool", "33 - 38. Halls", "01 Inn", "2.5 km post", "1st Street")]
    [('54a', 'Pool'), ('33–38', 'Halls'), ('01', 'Inn'), ('', '2.5 km post'), ('', '1st Street')]
    >>> [split_number(name, loosely=True) for name in ("042-Julio", "Stamp Nr.7 Tower", "Plaque 7a")]
    [('42', 'Julio'), ('7', 'Tower'), ('7a', '')]
    """
    found = (_LOOSELY_NUMBERED if loosely else _NUMBERED).fullmatch(text)
    return (re.sub(" ?[-–] ?", "–", found["number"]), found["name"]) if found else ("", text)


def drop_list_number(text: str) -> str:
    """Return the text without a number that is marked as that of a list.

    >>> [drop_list_number(name) for name in ("12. Mill", "033-Inn", "7-Eleven", "10 High St", "1912: The fire")]
    ['Mill', 'Inn', '7-Eleven', '10 High St', '1912: The fire']
    """
    found = _NUMBERED.fullmatch(text)
    return found["name"] if found and found["mark"] and len(found["number"]) < 4 else _PADDED.sub("", text)


def are_numbered(names: list[str], *, loosely: bool = False) -> bool:
    """Whether most names begin with numbers that count the places, unlike those of addresses.

    >>> are_numbered(["1 Inn", "3 Mill", "2 Well", "Gate"]), are_numbered(["10 High St", "221 Baker St", "4 Elm Rd"])
    (True, False)
    >>> are_numbered(["Farm 1", "Farm 2", "Farm 3", "Farm 4", "Stall 1", "Stall 2"], loosely=True)
    False
    """
    found = list(filter(None, _match_numbers(names, loosely=loosely)))
    if len(found) < max(_NUMBERED_SHARE * len(names), 2, loosely * (len(names) - len(ascii_lowercase))):
        return False
    values = [int(DIGITS.findall(match["number"])[0]) for match in found]
    marks = (match["sign"] or (match["mark"] and not match["word"]) if loosely else match["mark"] for match in found)
    is_marked = sum(map(bool, marks)) >= _NUMBERED_SHARE * len(found)
    is_run = min(values) <= 1 and np.quantile(values, 0.9, method="lower") <= _SPARSEST * len(found)
    return len({match["number"] for match in found}) >= _DISTINCT_SHARE * len(found) and bool(is_marked or is_run)


def _match_numbers(names: list[str], *, loosely: bool) -> list[re.Match[str] | None]:
    """Find each name's number. Loosely, it may follow one word, if that comes before nearly all such numbers."""
    found = [(_LOOSELY_NUMBERED if loosely else _NUMBERED).fullmatch(name) for name in names]
    if not loosely:
        return found
    words = Counter(match["word"].casefold() for match in found if match)
    worded = words.total() - words[""]
    allowed = {"", *(word for word, uses in words.items() if 2 * uses > len(names) and uses >= _ONE_WORD * worded)}
    return [match if match and match["word"].casefold() in allowed else None for match in found]


@per_places
def _column_numbers(places: Places, column: str) -> NDArray[np.object_]:
    """The places that have none count on from the highest, so that no badge is blank or takes another's."""
    assert places.cells is not None, "The settings have been checked."
    texts = np.array([" ".join(text.split()) for text in places.cells(column)], dtype=object)
    highest = max((int(digits) for text in texts for digits in DIGITS.findall(text)[:1]), default=0)
    blank = _blank_rows(places, texts)
    texts[blank] = [str(highest + 1 + turn) for turn in range(len(blank))]
    return texts


@per_places
def _name_numbers(places: Places, loosely: bool) -> NDArray[np.object_]:
    """The places that have none get letters, which no reader takes for the file's numbers. Repeated names come last."""
    found = _match_numbers(places.names.tolist(), loosely=loosely)
    texts = np.array([split_number(each.string, loosely=loosely)[0] if each else "" for each in found], dtype=object)
    blank = _blank_rows(places, texts)
    _, codes, uses = np.unique(places.names[blank], return_inverse=True, return_counts=True)
    alphabet = ascii_lowercase if loosely else ascii_uppercase  # Capitals are those of the insets.
    letters = ("".join(each) for length in count(1) for each in product(alphabet, repeat=length))
    texts[blank[np.argsort(uses[codes], kind="stable")]] = [next(letters) for _ in blank]
    return texts


@per_places
def _row_numbers(places: Places, are_stops: bool) -> NDArray[np.object_]:
    """Each place's turn in the file, or in its journey, from 1."""
    texts = np.full(len(places), "", dtype=object)
    texts[order_stops(places) if are_stops else _blank_rows(places, texts)] = [
        str(turn + 1) for turn in range(len(places))
    ]
    return texts


def _blank_rows(places: Places, texts: NDArray[np.object_]) -> Indices:
    """The places without a text, in the order of the file."""
    blank = np.flatnonzero(texts == "")
    return blank[np.argsort(places.ids[blank] if places.rows is None else places.rows[blank], kind="stable")]
