"""`max-weight`: the heaviest independent set, of at most `total`, whatever its colors.

This is the exact engine with a single color. Without `total` and `required` it needs one pass over the
intervals; each of those adds a price, which takes a few more passes to find. O(n log n) plus O(n) per pass.
"""

import numpy as np

from solvers.exact.line import make_line
from solvers.exact.search import find_heaviest
from solvers.kernels.records import Quota
from solvers.request import Request
from solvers.solution import INFEASIBLE, Outcome


def run(request: Request) -> Outcome:
    intervals, pins = request.intervals, len(request.groups)
    is_pinned = request.pinned_codes() == len(request.colors)
    line = make_line(intervals.start, intervals.end, is_pinned.astype(np.int64), intervals.weight, colors=2)
    if line.most_alone[1] < pins:
        return INFEASIBLE
    room = min(request.total - pins, int(line.most_alone[0]))
    dealt = line.deal(np.zeros(1, np.int64), np.array([room]), room)
    dealt = dealt[is_pinned[dealt] | (intervals.weight[dealt] >= 0)]
    quota = Quota(np.array([0, pins]), np.array([[room], [0]]), np.array([room]), at_most=True)
    return find_heaviest(line, quota, dealt, float(intervals.weight[dealt].sum()), request.deadline)
