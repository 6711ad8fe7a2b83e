"""Spreading labels along a line. With the room of all earlier labels subtracted, their starts only have to be
ascending, so the nearest such starts are an isotonic regression."""

import numpy as np

from labeling.model.view import Floats


def ascending(values: Floats, weights: Floats) -> Floats:
    """The ascending values nearest to these, by pooling adjacent violators. O(n).

    >>> ascending(np.array([1.0, 5, 3]), np.ones(3)).tolist()
    [1.0, 4.0, 4.0]
    """
    pools: list[tuple[float, float, int]] = []
    for value, weight in zip(values.tolist(), weights.tolist(), strict=True):
        total, mass, size = value * weight, weight, 1
        while pools and pools[-1][0] / pools[-1][1] > total / mass:
            earlier_total, earlier_mass, earlier_size = pools.pop()
            total, mass, size = total + earlier_total, mass + earlier_mass, size + earlier_size
        pools.append((total, mass, size))
    return np.array([total / mass for total, mass, size in pools for _ in range(size)])


def leeway(earliest: Floats, latest: Floats, room: Floats) -> tuple[Floats, Floats, Floats]:
    """The room of the labels before each and, with that subtracted, the least and the greatest start it can have."""
    before = np.cumsum(room) - room
    return before, np.maximum.accumulate(earliest - before), np.minimum.accumulate((latest - before)[::-1])[::-1]
