"""The order of a key's entries, and their numbers."""

from collections.abc import Sequence

import numpy as np

from labeling.page.key.survey import DIGITS, own_numbers
from labeling.placement.setup import Indices, Setup

_WIDE = 1.3  # A frame this much wider than high is numbered from left to right.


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
    return [int(text) if DIGITS.fullmatch(text) and text == str(int(text)) else text for text in texts]


def _natural(text: str) -> list[int | str]:
    """
    >>> sorted(["11a", "B", "2", "11", "a1"], key=_natural)
    ['2', '11', '11a', 'a1', 'B']
    """
    return [int(part) if at % 2 else part.casefold() for at, part in enumerate(DIGITS.split(text))]
