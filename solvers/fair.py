"""`fair`: the independent set with leximin counts, and of those the heaviest."""

from itertools import count

import numpy as np

from solvers.mip import Program
from solvers.request import Request
from solvers.solution import Outcome


def run(request: Request) -> Outcome:
    program = Program(request)
    if request.f is not None:
        for members, cap in zip(program.members, request.f, strict=True):
            program.add_row(members, 0, cap)
    best, reached = None, 0
    for level in count(1):
        capped = program.add_variables(len(program.members), level)
        for members, variable in zip(program.members, capped, strict=True):
            program.add_row(members, 0, np.inf, minus=variable)
        outcome = program.maximize(capped)
        if outcome.status != "optimal":
            return outcome if best is None else best
        best = outcome._replace(status="feasible")
        score = np.minimum(np.bincount(request.intervals.codes[best.chosen]), level).sum()
        program.add_row(capped, score, np.inf)
        if score in (reached, request.total):
            break
        reached = score
    heaviest = program.maximize()
    return heaviest if heaviest.found or best is None else best
