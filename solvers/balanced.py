"""`balanced`: the heaviest independent set with exactly f of each color (f-BIS); without f, the largest f.

First any such set is found on the instance without weights, which is much smaller. It gives the search for the
heaviest something to beat, and something to return at the time limit. NP-hard.
"""

from solvers.arrays import Ints
from solvers.exact.engine import Engine, last_true
from solvers.exact.quota import exactly
from solvers.request import Request
from solvers.solution import INFEASIBLE, UNKNOWN, Outcome


def run(request: Request) -> Outcome:
    if request.f_is_too_large or (request.f is None and not request.f_range):
        return INFEASIBLE
    engine = Engine(request, request.pinned_codes(), len(request.colors))
    if request.f is None:
        return _largest_f(engine, request)
    return _heaviest(engine, request, request.pinned_counts(request.f), share_of_time=1.0)


def _largest_f(engine: Engine, request: Request) -> Outcome:
    lowest, highest = request.f_range[0], request.f_range[-1]
    f = last_true(lowest, highest, lambda f: engine.may_be_possible(exactly(request.pinned_counts(f))))
    proved = True
    while True:
        outcome = _heaviest(engine, request, request.pinned_counts(f), share_of_time=0.5)
        if outcome.found:
            return outcome if proved else outcome._replace(status="feasible")
        proved &= outcome.status == "infeasible"
        if f == lowest:
            return INFEASIBLE if proved else UNKNOWN
        f = (f + lowest) // 2 if engine.out_of_time and not proved else f - 1


def _heaviest(engine: Engine, request: Request, counts: Ints, *, share_of_time: float) -> Outcome:
    if (counts > engine.line.most_alone).any():
        return INFEASIBLE
    quota = exactly(counts)
    known = engine.line.deal(request.held, request.held + counts[:-1], request.total)
    if not engine.meets(quota, known):
        found = engine.find(quota, share_of_time=share_of_time)
        if not found.found:
            return found
        known = found.chosen
    return engine.heaviest(quota, [known])
