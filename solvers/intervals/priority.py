"""`priority`: take intervals from the heaviest down while they fit, whatever their color, as web maps do.

The chosen intervals are kept in order, so one binary search tests the next. O(n log n) comparisons.
"""

from bisect import bisect_left

import numpy as np

from solvers.intervals.pins import place_pins
from solvers.request import Request
from solvers.solution import INFEASIBLE, Outcome


def run(request: Request) -> Outcome:
    chosen = place_pins(request)
    if chosen is None:
        return INFEASIBLE
    intervals = request.intervals
    start, end = intervals.start.tolist(), intervals.end.tolist()
    chosen_starts, chosen_ends = [start[pin] for pin in chosen], [end[pin] for pin in chosen]
    for index in np.argsort(-intervals.weight, kind="stable").tolist():
        if len(chosen) == request.total:
            break
        slot = bisect_left(chosen_ends, start[index])
        if slot == len(chosen) or end[index] < chosen_starts[slot]:
            chosen_starts.insert(slot, start[index])
            chosen_ends.insert(slot, end[index])
            chosen.append(index)
    return Outcome("feasible", np.array(chosen, np.int64))
