"""Spreading labels along a line."""

import numpy as np

from labeling.model.view import Floats


def settle(earliest: Floats, ideal: Floats, latest: Floats, *, room: Floats) -> Floats:
    """Move labels, given in order along a line, as near to their ideal starts as their neighbors allow.

    With the room of all earlier labels subtracted, starts only have to be ascending: this is isotonic
    regression, solved by pooling adjacent violators.
    """
    before = np.cumsum(room) - room
    pools: list[tuple[float, int]] = []
    for value in (ideal - before).tolist():
        total, size = value, 1
        while pools and pools[-1][0] / pools[-1][1] > total / size:
            earlier_total, earlier_size = pools.pop()
            total, size = total + earlier_total, size + earlier_size
        pools.append((total, size))
    pooled = np.array([total / size for total, size in pools for _ in range(size)])
    low = np.maximum.accumulate(earliest - before)
    high = np.minimum.accumulate((latest - before)[::-1])[::-1]
    settled: Floats = np.clip(pooled, low, high) + before
    return settled
