"""A largest independent set of intervals, by the classic sweep that always takes the earliest end.

O(n log n).
"""

import numpy as np

from solvers.arrays import Floats, Ints


def find_largest_packing(start: Floats, end: Floats) -> Ints:
    """Return the indices of a largest independent set, from left to right.

    >>> find_largest_packing(np.array([0, 1, 3]), np.array([9, 2, 4])).tolist()
    [1, 2]
    """
    order = np.argsort(end, kind="stable")
    latest_start = np.maximum.accumulate(start[order])
    following = np.searchsorted(latest_start, end[order], side="right").tolist()
    taken = []
    position = 0
    while position < len(order):
        taken.append(position)
        position = following[position]
    return order[taken]
