"""What a method finds, and what `solve` makes of it."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from solvers.arrays import Ints

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Solution:
    """The answer of `solve`.

    Attributes:
        chosen: Indices into the input, ascending.
        counts: The number chosen of each color, zeros included.
        weight: The total weight of the chosen.
        bound: No valid set with these counts weighs more. It equals `weight` once the weight is proved best,
            and is 0 when there is no solution.
        seconds: The time that `solve` took.
        status: "optimal" (proved), "feasible", "infeasible" (proved) or "unknown" (stopped with nothing).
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
