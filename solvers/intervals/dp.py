"""`dp`: the paper's dynamic program for f-BIS over cardinality vectors. It ignores weights.

With the intervals sorted by right end, U_i is the set of cardinality vectors of the independent sets among
the first i. These sets only grow, so one number per vector stores them all: the first i whose U_i holds it.
That is the least, over the colors c, of the first interval of color c that fits after the vector with one
c fewer. Walking the same recurrence backwards gives the witness.

O(n log n + kn + k(f+1)^k) time, within the paper's O(n log n + k(f+1)^k n).
"""

import math
from bisect import bisect_right
from decimal import Decimal

import numpy as np

from solvers.arrays import Ints
from solvers.intervals.packing import find_largest_packing
from solvers.jit import clock
from solvers.kernels.vectors import fill_first_steps
from solvers.request import Request
from solvers.solution import INFEASIBLE, UNKNOWN, LimitError, Outcome

MAX_STATES = 20_000_000
_STATES_BETWEEN_CLOCK_CHECKS = 500_000


def run(request: Request) -> Outcome:
    if request.f is None:
        return _find_largest_f(request)
    counts = request.pinned_counts(request.f)
    if _count_states(counts) > MAX_STATES:
        raise _refuse_states(counts)
    if request.f_is_too_large:
        return INFEASIBLE
    table = _Table(request, counts)
    if not table.complete:
        return UNKNOWN
    return Outcome("optimal", table.trace_witness(counts)) if table.holds(counts) else INFEASIBLE


def _find_largest_f(request: Request) -> Outcome:
    """Solve for the largest f. A table answers every f up to its own, so this builds the largest that is allowed."""
    fitting = len(find_largest_packing(request.intervals.start, request.intervals.end))
    open_f = [f for f in request.f_range if f * len(request.colors) <= fitting]
    if not open_f:
        return INFEASIBLE
    allowed = open_f[: bisect_right(open_f, MAX_STATES, key=lambda f: _count_states(request.pinned_counts(f)))]
    if not allowed:
        raise _refuse_states(request.pinned_counts(open_f[0]))

    table = _Table(request, request.pinned_counts(allowed[-1]))
    best = next((f for f in reversed(allowed) if table.holds(request.pinned_counts(f))), None)
    if best is None:
        return INFEASIBLE if table.complete else UNKNOWN
    if best == allowed[-1] < open_f[-1]:
        raise _refuse_states(request.pinned_counts(best + 1))
    return Outcome("optimal" if table.complete else "feasible", table.trace_witness(request.pinned_counts(best)))


def _count_states(counts: Ints) -> int:
    return math.prod((counts + 1).tolist())


def _refuse_states(counts: Ints) -> LimitError:
    return LimitError(
        f'The method "dp" needs (f+1)^k = {Decimal(_count_states(counts)):.2g} states or more here, and its limit is '
        f'{MAX_STATES:,}. Use "balanced", which solves the same problem, or lower f or the number of colors.'
    )


class _Table:
    """For each cardinality vector up to `top`, the first step i at which U_i holds it."""

    def __init__(self, request: Request, top: Ints) -> None:
        intervals = request.intervals
        self._order = np.argsort(intervals.end, kind="stable")
        self._never = len(intervals) + 1
        self._colors = np.flatnonzero(top)
        top = top[self._colors]
        self._strides = np.cumprod(top + 1) // (top + 1)

        # next_step[c, i]: the first interval of color c that fits after interval i, both counted from 1.
        codes = request.pinned_codes()[self._order]
        previous = np.searchsorted(intervals.end[self._order], intervals.start[self._order])
        self._next_step = np.empty((len(top), self._never + 1), np.int32)
        for row, color in zip(self._next_step, self._colors, strict=True):
            members = np.flatnonzero(codes == color)
            first_fitting = np.searchsorted(np.maximum.accumulate(previous[members]), np.arange(len(row)))
            row[:] = np.append(members + 1, self._never)[first_fitting]

        self._first_step = np.full(_count_states(top), self._never, np.int32)
        self._first_step[0] = 0
        self.complete = self._fill(top, request.deadline)

    def _fill(self, top: Ints, deadline: float) -> bool:
        counts = np.zeros_like(top)
        size = len(self._first_step)
        for begin in range(1, size, _STATES_BETWEEN_CLOCK_CHECKS):
            if begin > 1 and clock() > deadline:
                return False
            stop = min(begin + _STATES_BETWEEN_CLOCK_CHECKS, size)
            fill_first_steps(self._first_step, self._next_step, counts, top, begin, stop)
        return True

    def holds(self, counts: Ints) -> bool:
        return bool(self._first_step[counts[self._colors] @ self._strides] < self._never)

    def trace_witness(self, counts: Ints) -> Ints:
        left = counts[self._colors]
        steps = []
        while left.any():
            vector = left @ self._strides
            steps.append(self._first_step[vector])
            rows = np.flatnonzero(left)
            reached = self._next_step[rows, self._first_step[vector - self._strides[rows]]]
            left[rows[reached.argmin()]] -= 1
        return self._order[np.array(steps, np.int64) - 1]
