"""`max-weight`: the heaviest independent set, whatever its colors.

Weighted interval scheduling, in O(n log n). `total` and `required` are one price each, so they add a few passes.
"""

import numpy as np

from solvers.exact.engine import Engine
from solvers.kernels.records import Quota
from solvers.request import Request
from solvers.solution import INFEASIBLE, Outcome


def run(request: Request) -> Outcome:
    is_required = request.pinned_codes() == len(request.colors)
    engine, pins = Engine(request, is_required.astype(np.int64), 1), len(request.groups)
    if not engine.pins_fit:
        return INFEASIBLE
    room = min(request.total - pins, int(engine.line.most_alone[0]))
    quota = Quota(np.array([0, pins]), np.array([[room], [0]]), np.array([room]), at_most=True)
    return engine.heaviest(quota, [engine.line.deal(np.array([0]), np.array([room]), room)])
