"""The order of a key's entries, and their numbers."""

from collections.abc import Sequence

import numpy as np

from labeling.model.markers import has_headings
from labeling.model.natural_order import DIGITS, natural_key
from labeling.page.key.own_numbers import own_numbers, split_number
from labeling.page.key.tour import find_tour
from labeling.placement.setup import Indices, Setup
from labeling.text.detail import caption


def in_key_order(setup: Setup, indices: Indices) -> Indices:
    """Sort the places by their numbers in a series, under each heading. Where those do not decide, as on one map."""
    order = _order_on_one_map(setup, indices)
    if setup.numbers is None:
        return order
    return order[np.lexsort((setup.numbers[order], setup.codes[order] * has_headings(setup.settings)))]


def _order_on_one_map(setup: Setup, indices: Indices) -> Indices:
    """Sort the places as the file does, by their own numbers, or along a short path through each map in turn.

    Under headings, each category has a path of its own.
    """
    places, settings = setup.places, setup.settings
    if settings.key_order == "file":
        return indices[np.argsort(indices if places.rows is None else places.rows[indices], kind="stable")]
    indices = indices[np.argsort(places.ids[indices].astype(str))]
    if (numbers := own_numbers(places, settings)) is not None:
        return np.array(sorted(indices.tolist(), key=lambda index: natural_key(str(numbers[index]))), dtype=np.intp)
    parts = setup.codes[indices] * has_headings(settings) * (len(setup.insets) + 1) + setup.inset_of[indices]
    row_of = {key: row for row, key in enumerate(setup.listed)}
    if row_of and row_of.keys() >= set(places.ids[indices]):
        return indices[np.lexsort((np.array([row_of[key] for key in places.ids[indices]]), parts))]
    paths = [indices[parts == part] for part in np.unique(parts)]
    return np.concatenate([indices[:0], *(path[find_tour(setup.points[path])] for path in paths)])


def numbers_of(setup: Setup, listed: Indices) -> Sequence[int | str]:
    if (numbers := own_numbers(setup.places, setup.settings)) is None:
        return range(1, len(listed) + 1) if setup.numbers is None else list(map(int, setup.numbers[listed]))
    return [int(text) if DIGITS.fullmatch(text) and text == str(int(text)) else text for text in numbers[listed]]


def entry_caption(setup: Setup, index: int) -> str:
    """The caption without the number that it begins with, if the badge shows that number."""
    if (numbers := own_numbers(setup.places, setup.settings)) is not None:
        number, rest = split_number(setup.text(index))
        if number == numbers[index]:
            return caption(rest, setup.detail(index))
    return setup.caption(index)
