"""`max-weight`: the heaviest independent set, whatever its colors."""

from solvers.mip import Program
from solvers.request import Request
from solvers.solution import Outcome


def run(request: Request) -> Outcome:
    return Program(request).maximize()
