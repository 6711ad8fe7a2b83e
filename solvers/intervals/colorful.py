"""`colorful`: the most colors, one interval each (1-MCIS), and of those sets the heaviest.

With every color capped at 1, the fairest counts are those with the most ones, so this is `fair` with f = 1.
NP-hard.
"""

from dataclasses import replace

import numpy as np

from solvers.intervals import fair
from solvers.request import Request
from solvers.solution import INFEASIBLE, Outcome


def run(request: Request) -> Outcome:
    capped = replace(request, f=np.ones(len(request.colors), np.int64))
    return INFEASIBLE if capped.overdrawn else fair.run(capped)
