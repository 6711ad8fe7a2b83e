"""A map measured against each category's most important places in view, wherever they lie.

This knows nothing of how places are chosen or placed, so a map can fall short of it.
"""

from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from labeling.choosing.result import Result

_LEADING = 3


class Standing(NamedTuple):
    share: float | None
    """The labels' importance over that of the top places of each category, in the same numbers.

    None where any choice would score the same, or where weights below zero make a ratio meaningless.
    """
    missed: tuple[int, ...]
    """The leading places that have no label, nor a namesake or an equal in their stead. The greatest come first."""


_standings: WeakKeyDictionary[Result, Standing] = WeakKeyDictionary()


def standing(layout: Result) -> Standing:
    if layout not in _standings:
        _standings[layout] = _measured(layout)
    return _standings[layout]


def _measured(layout: Result) -> Standing:
    weights, labeled = layout.problem.places.weights, set(layout.indices)
    best, weights_differ, missed = 0.0, False, []
    for count, top, lightest in _tops(layout):
        best += float(weights[top[:count]].sum())
        weights_differ |= bool(count and lightest < weights[top[0]])
        missed += [index for index in top[:_LEADING] if index not in labeled]
    namesakes = layout.problem.namesakes(np.array(missed, np.intp), np.array(layout.indices, np.intp))
    missed = [index for index, row in zip(missed, namesakes, strict=True) if not row.any()]
    meaningful = weights_differ and layout.labels and best > 0 and weights[layout.indices].min() >= 0
    share = layout.weight / best if meaningful else None
    return Standing(share, tuple(sorted(missed, key=lambda index: -weights[index])))


def _tops(layout: Result) -> Iterator[tuple[int, list[int], float]]:
    """For each category in view: its count, as many of its top places (one at least), and its least weight.

    Of equally important places, the labeled ones come first.
    """
    problem, weights = layout.problem, layout.problem.places.weights
    codes = problem.codes[problem.pool]
    for code, count in enumerate(layout.counts.values()):
        members = problem.pool[codes == code]
        if size := min(max(count, 1), len(members)):
            ours = weights[members]
            contenders = members[ours >= np.partition(ours, -size)[-size]]
            order = np.lexsort((~np.isin(contenders, layout.indices), -weights[contenders]))
            yield count, contenders[order[:size]].tolist(), float(ours.min())
