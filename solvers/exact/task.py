"""A request set up for the exact engine, with the steps that `fair` and `balanced` share."""

from collections.abc import Callable

import numpy as np

from solvers.arrays import Ints
from solvers.exact import search
from solvers.exact.line import Line, make_line
from solvers.kernels.records import Quota
from solvers.request import Request
from solvers.solution import LimitError, Outcome

MAX_COLORS = 500


class Task:
    """Counts here are those of the real colors, required groups included.

    Attributes:
        most: The count that each color could reach if it were alone.
        pins_fit: Whether one member of every required group can be chosen.
    """

    def __init__(self, request: Request) -> None:
        if len(request.colors) > MAX_COLORS:
            raise LimitError(
                f"There are {len(request.colors):,} colors, and the limit of this method is {MAX_COLORS}. "
                'Merge some colors, or use "greedy".'
            )
        intervals = request.intervals
        self.request = request
        self._codes = request.pinned_codes()
        self.line = make_line(intervals.start, intervals.end, self._codes, intervals.weight, len(request.colors) + 1)
        self.most: Ints = self.line.most_alone[:-1] + request.held
        self.pins_fit = bool(self.line.most_alone[-1] == len(request.groups))

    def counts(self, chosen: Ints) -> Ints:
        return np.bincount(self.request.instance.codes[chosen], minlength=len(self.request.colors))

    def deal(self, line: Line, cap: Ints) -> Ints:
        """Return a quick, fairly even set of the line's intervals, within `cap` and the total."""
        return line.deal(self.request.held, cap, self.request.total - len(self.request.groups))

    def trim(self, chosen: Ints, cap: Ints) -> Ints:
        """Drop the lightest of the fullest colors until the set is within `cap` and the total."""
        request = self.request
        is_pin = self._codes[chosen] == len(cap)
        pins, free = chosen[is_pin], chosen[~is_pin]
        free = free[np.lexsort((-request.instance.weight[free], self._codes[free]))]
        codes = self._codes[free]
        level = np.arange(len(free)) - np.searchsorted(codes, codes) + request.held[codes]
        allowed = level < cap[codes]
        lowest_first = free[allowed][np.argsort(level[allowed], kind="stable")]
        return np.concatenate([pins, lowest_first])[: request.total]

    def find_heaviest(self, quota: Quota, known: Ints) -> Outcome:
        """Return the heaviest set that meets the quota, given a `known` one that does."""
        if self.line.is_uniform:
            return Outcome("optimal", known, 0.0)
        weights, prices = self.request.instance.weight.take(known), None
        if not quota.width.size:
            # Where there is room, a color's price is about the weight of the last one that it gets.
            prices = np.full(len(quota.lower), self.line.weight.max())
            np.minimum.at(prices, self._codes.take(known), weights)
        return search.find_heaviest(self.line, quota, known, sum(weights.tolist()), self.request.deadline, prices)


def find_last_true(low: int, high: int, holds: Callable[[int], bool]) -> int:
    """Return the largest number up to `high` that holds, given that `low` does. `high` is the likeliest answer.

    >>> find_last_true(0, 9, lambda number: number < 5)
    4
    """
    middle = high
    while low < high:
        low, high = (middle, high) if holds(middle) else (low, middle - 1)
        middle = (low + high + 1) // 2
    return low
