"""`balanced`: the heaviest independent set with exactly f of each color (f-BIS)."""

import numpy as np

from solvers.mip import Program
from solvers.request import Request
from solvers.solution import Outcome


def run(request: Request) -> Outcome:
    program = Program(request)
    if request.f is not None:
        for members, count in zip(program.members, request.f, strict=True):
            program.add_row(members, count, count)
        return program.maximize()
    f = program.add_variables(1, program.size)
    for members in program.members:
        program.add_row(members, 0, 0, minus=f[0])
    largest = program.maximize(f)
    if largest.status != "optimal":
        return largest
    program.add_row(np.arange(program.size), len(largest.chosen), np.inf)
    heaviest = program.maximize()
    return heaviest if heaviest.found else largest._replace(status="feasible")
