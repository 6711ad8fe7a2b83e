"""What a method finds, what `solve` makes of it, and the error for an instance that is too large."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from solvers.arrays import Ints

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class LimitError(ValueError):
    """The instance is valid, but too large for the method that was asked for. The message names one that would do.

    Examples
    --------
    >>> from solvers import Intervals, solve
    >>> try:
    ...     solve(Intervals([0] * 40, [1] * 40, "ab" * 20), "vertex-cover")
    ... except LimitError as error:
    ...     print(str(error).partition(",")[0])
    The minimum vertex cover has 39 intervals
    """


@dataclass(frozen=True)
class Solution:
    """The answer of `solve`.

    Attributes
    ----------
    chosen : tuple of int
        Indices into the input, ascending.
    counts : dict from color to int
        The number chosen of each color, zeros included.
    weight : float
        The total weight of the chosen.
    bound : float
        No valid set with these counts weighs more. It equals `weight` once the weight is proved best, and is 0 when
        there is no solution.
    seconds : float
        The time that `solve` took, without loading and compiling.
    status : str
        "optimal" (proved), "feasible", "infeasible" (proved) or "unknown" (stopped with nothing).

    Examples
    --------
    >>> from solvers import Intervals, solve
    >>> solution = solve(Intervals([0, 2, 4], [3, 5, 6], ["cafe", "cafe", "park"], [1, 9, 1]))
    >>> solution.chosen, solution.counts, solution.weight, solution.status
    ((0, 2), {'cafe': 1, 'park': 1}, 2.0, 'optimal')
    """

    chosen: tuple[int, ...]
    counts: dict[Hashable, int]
    weight: float
    bound: float
    seconds: float
    status: Status


class Outcome(NamedTuple):
    """A method's result. `gap` is how much weight a better set could add, or None if it has no idea."""

    status: Status
    chosen: Ints = np.empty(0, np.int64)
    gap: float | None = None

    @property
    def found(self) -> bool:
        return self.status in ("optimal", "feasible")


INFEASIBLE = Outcome("infeasible")
UNKNOWN = Outcome("unknown")
