"""The leading places that a map leaves out.

This knows nothing of how places are chosen or placed, so it also finds those that the method could not keep.
"""

from collections.abc import Iterator

import numpy as np

from labeling.choosing.result import Result
from labeling.placement.request import LEADING


def find_missed_places(layout: Result) -> list[int]:
    """Return the leading places with no label, nor a namesake or an equal in their stead, the most important first."""
    weights, labeled = layout.problem.places.weights, set(layout.indices)
    missed = [index for index in _list_leading_places(layout) if index not in labeled]
    namesakes = layout.problem.namesakes(np.array(missed, np.intp), np.array(layout.indices, np.intp))
    missed = [index for index, row in zip(missed, namesakes, strict=True) if not row.any()]
    return sorted(missed, key=lambda index: -weights[index])


def _list_leading_places(layout: Result) -> Iterator[int]:
    """Yield each category's most important places: as many as it has labels, but one at least and `LEADING` at most.

    Of equally important places, the labeled ones come first.
    """
    problem, weights = layout.problem, layout.problem.places.weights
    codes = problem.codes[problem.pool]
    for code, count in enumerate(layout.counts.values()):
        members = problem.pool[codes == code]
        if size := min(max(count, 1), LEADING, len(members)):
            ours = weights[members]
            contenders = members[ours >= np.partition(ours, -size)[-size]]
            order = np.lexsort((~np.isin(contenders, layout.indices), -weights[contenders]))
            yield from contenders[order[:size]].tolist()
