"""The inner loop of `solvers.intervals.dp`."""

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Ints, Table
from solvers.jit import kernel


@kernel
def fill_first_steps(
    first_step: NDArray[np.int32], next_step: Table[NDArray[np.int32]], counts: Ints, top: Ints, begin: int, stop: int
) -> None:
    """Fill `first_step[begin:stop]`, for cardinality vectors numbered with the first color running fastest.

    `counts` is the vector numbered `begin - 1` on entry, and the one numbered `stop - 1` on return.
    """
    never = next_step.shape[1] - 1
    for vector in range(begin, stop):
        color = 0
        while counts[color] == top[color]:
            counts[color] = 0
            color += 1
        counts[color] += 1

        earliest = never
        stride = 1
        for color in range(len(top)):
            if counts[color]:
                candidate = next_step[color, first_step[vector - stride]]
                if candidate < earliest:
                    earliest = candidate
            stride *= top[color] + 1
        first_step[vector] = earliest
