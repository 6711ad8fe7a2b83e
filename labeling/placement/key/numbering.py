"""The order of a key's entries, and their numbers."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.placement.setup import Indices, Setup

_WIDE = 1.3  # A frame this much wider than high is numbered from left to right.
_DIGITS = re.compile(r"([0-9]{1,9})")


def in_key_order(setup: Setup, indices: Indices) -> Indices:
    """By the file, by the user's numbers, or by category and then across the map, so that both find the other."""
    places, settings, frame = setup.places, setup.settings, setup.page.frame
    x, y = setup.points[indices].T
    sweep = (y, x) if frame.width > _WIDE * frame.height else (x, y)
    indices = indices[
        np.lexsort((places.ids[indices].astype(str), *sweep, setup.inset_of[indices], setup.codes[indices]))
    ]
    if settings.key_order == "file":
        return indices[np.argsort(indices if places.rows is None else places.rows[indices], kind="stable")]
    if settings.number:
        numbers = own_numbers(places, settings.number)
        return np.array(sorted(indices.tolist(), key=lambda index: _natural(str(numbers[index]))), dtype=np.intp)
    return indices


def numbers_of(setup: Setup, listed: Indices) -> Sequence[int | str]:
    if not setup.settings.number:
        return range(1, len(listed) + 1)
    texts = own_numbers(setup.places, setup.settings.number)[listed]
    return [int(text) if _DIGITS.fullmatch(text) and text == str(int(text)) else text for text in texts]


@per_places
def own_numbers(places: Places, column: str) -> NDArray[np.object_]:
    """As texts. The places that have none count on from the highest, so that no badge is blank or takes another's."""
    assert places.cells is not None, "The settings have been checked."
    texts = np.array([" ".join(text.split()) for text in places.cells(column)], dtype=object)
    highest = max((int(digits) for text in texts for digits in _DIGITS.findall(text)[:1]), default=0)
    blank = np.flatnonzero(texts == "")
    blank = blank[np.argsort(places.ids[blank] if places.rows is None else places.rows[blank], kind="stable")]
    texts[blank] = [str(highest + 1 + turn) for turn in range(len(blank))]
    return texts


def _natural(text: str) -> list[int | str]:
    """
    >>> sorted(["11a", "B", "2", "11", "a1"], key=_natural)
    ['2', '11', '11a', 'a1', 'B']
    """
    return [int(part) if at % 2 else part.casefold() for at, part in enumerate(_DIGITS.split(text))]
