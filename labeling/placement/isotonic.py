"""Spreading labels along a line. With the room of all earlier labels subtracted, their starts only have to be
ascending, so the nearest such starts are an isotonic regression."""

import numpy as np

from labeling.model.view import Floats


def find_nearest_starts(
    wanted: Floats, earliest: Floats, latest: Floats, room: Floats, *, whole: bool = False
) -> tuple[Floats, bool]:
    """Return starts that leave each label its room, and whether all lie in their ranges. This takes O(n).

    >>> find_nearest_starts(np.array([1.0, 7, 7]), np.zeros(3), np.full(3, 20), np.full(3, 2))
    (array([1., 6., 8.]), True)
    >>> find_nearest_starts(np.array([1.5, 2.5]), np.zeros(2), np.full(2, 20), np.ones(2), whole=True)
    (array([2., 3.]), True)
    """
    before, pools = np.cumsum(room) - room, list[tuple[float, int]]()
    for value in (wanted - before).tolist():
        total, size = value, 1
        while pools and pools[-1][0] / pools[-1][1] > total / size:
            earlier_total, earlier_size = pools.pop()
            total, size = total + earlier_total, size + earlier_size
        pools.append((total, size))
    ascending = [total / size for total, size in pools for _ in range(size)]
    low, high = np.maximum.accumulate(earliest - before), np.minimum.accumulate((latest - before)[::-1])[::-1]
    shifts = np.minimum(np.maximum(ascending, low), high)
    # Rounding the starts themselves could move two that touch toward each other.
    return (np.round(shifts) if whole else shifts) + before, bool((low <= high).all())
