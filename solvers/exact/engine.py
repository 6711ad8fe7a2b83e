"""The three questions that the exact methods ask about a quota: is it possible, find a set, find the heaviest."""

from collections.abc import Callable, Iterable
from time import perf_counter

import numpy as np

from solvers.arrays import Ints
from solvers.errors import LimitError
from solvers.exact.line import make_line
from solvers.exact.quota import admits
from solvers.exact.relaxation import relax
from solvers.exact.search import Search
from solvers.kernels.records import Quota
from solvers.request import Request
from solvers.solution import INFEASIBLE, Outcome

MAX_COLORS = 500
_ROUNDING = 1e-6


class Engine:
    """`codes` gives each interval one of `colors` colors, or the one after the last if it is required."""

    def __init__(self, request: Request, codes: Ints, colors: int) -> None:
        if colors > MAX_COLORS:
            raise LimitError(
                f"There are {colors:,} colors, and the limit of the exact methods is {MAX_COLORS}. "
                'Merge colors, or use "greedy".'
            )
        intervals = request.intervals
        self._request, self._codes = request, codes
        self.line = make_line(intervals.start, intervals.end, codes, intervals.weight, colors + 1)

    @property
    def pins_fit(self) -> bool:
        return bool(self.line.most_alone[-1] == len(self._request.groups))

    @property
    def out_of_time(self) -> bool:
        return perf_counter() > self._request.deadline

    def counts(self, chosen: Ints) -> Ints:
        return np.bincount(self._codes[chosen], minlength=self.line.colors)

    def meets(self, quota: Quota, chosen: Ints) -> bool:
        return bool(admits(quota, self.counts(chosen)[None])[0])

    def may_be_possible(self, quota: Quota | None) -> bool:
        """False is a proof: at some prices, the quota pays less than every set."""
        if quota is None:
            return False
        prices = np.zeros(sum(quota.width.shape))
        relaxed = relax(self.line.weightless.network, quota, prices, 1.0, -_ROUNDING, self._request.deadline)
        return relaxed.bound >= -_ROUNDING

    def find(self, quota: Quota | None, *, share_of_time: float) -> Outcome:
        """Any set that meets the quota, within a share of the time that is left."""
        if quota is None:
            return INFEASIBLE
        now = perf_counter()
        return Search(self.line.weightless, quota, now + share_of_time * (self._request.deadline - now)).run()

    def heaviest(self, quota: Quota, known: Iterable[Ints]) -> Outcome:
        """Those of the `known` sets that meet the quota are the ones to beat."""
        search = Search(self.line, quota, self._request.deadline)
        for chosen in known:
            if self.meets(quota, chosen):
                search.start_from(chosen, float(self._request.intervals.weight[chosen].sum()))
        return search.run()


def last_true(low: int, high: int, test: Callable[[int], bool]) -> int:
    """The largest number up to `high` that passes a test which only gets harder. `low` is not tested.

    >>> last_true(0, 9, lambda number: number * number < 20)
    4
    """
    if low == high or test(high):  # The top often passes.
        return high
    high -= 1
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if test(middle) else (low, middle - 1)
    return low
