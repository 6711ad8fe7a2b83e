"""`greedy`: the paper's 2-approximation of the most colorful independent set (1-MCIS).

Sweep the intervals by right end and take each one that fits and has a new color. An interval of an optimal
set whose color is missed contains the right end of a chosen one, and no two contain the same, so at least
half of the best number of colors is reached. O(n log n).
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np

from solvers.instances import Intervals
from solvers.intervals.pins import place_pins
from solvers.request import Request
from solvers.solution import INFEASIBLE, Outcome


class Step(NamedTuple):
    """What the sweep did with one interval."""

    index: int  # type: ignore[assignment]  # Hides tuple.index, which a step has no use for.
    outcome: Literal["chosen", "color taken", "overlaps"]


def sweep(intervals: Intervals, placed: Sequence[int] = ()) -> Iterator[Step]:
    """Yield one step per interval, by right end, around the disjoint intervals `placed` (from left to right).

    >>> [step.outcome for step in sweep(Intervals([0, 1, 4, 6], [2, 3, 5, 7], "abab"))]
    ['chosen', 'overlaps', 'color taken', 'chosen']
    """
    pins = list(placed)
    next_pin = np.searchsorted(intervals.end[pins], intervals.start)
    meets_pin = (np.append(intervals.start[pins], np.inf)[next_pin] <= intervals.end).tolist()
    start, end, codes = intervals.start.tolist(), intervals.end.tolist(), intervals.codes.tolist()
    taken = {codes[pin] for pin in pins}
    last_end = -np.inf
    for index in np.lexsort((-intervals.weight, intervals.end)).tolist():
        if start[index] <= last_end or meets_pin[index]:
            yield Step(index, "overlaps")
        elif codes[index] in taken:
            yield Step(index, "color taken")
        else:
            taken.add(codes[index])
            last_end = end[index]
            yield Step(index, "chosen")


def run(request: Request) -> Outcome:
    pins = place_pins(request)
    if pins is None or (request.held > 1).any():
        return INFEASIBLE
    picks = (step.index for step in sweep(request.intervals, pins) if step.outcome == "chosen")
    room = min(request.total, len(request.colors)) - len(pins)
    return Outcome("feasible", np.array([*pins, *islice(picks, room)], np.int64))
