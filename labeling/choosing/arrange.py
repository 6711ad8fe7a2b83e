"""The one path from a problem to a map: select, build candidates, solve, place, and judge."""

from dataclasses import replace
from time import perf_counter

import numpy as np

from labeling.choosing.labels import place_chosen
from labeling.choosing.recalling import recall_request
from labeling.choosing.refusals import check_method
from labeling.choosing.result import Result
from labeling.choosing.solving import choose_candidates
from labeling.choosing.verdict import judge
from labeling.errors import NoLayoutError
from labeling.placement.problem import Problem, pose
from solvers import LimitError


def arrange_as_posed(problem: Problem) -> Result:
    """Return the best map of the problem by its method, in the frame and with the leaders that it was posed with.

    Raises NoLayoutError if the request cannot be met, and solvers.LimitError past a method's limit.
    """
    started = perf_counter()
    check_method(problem)
    selection = problem.way.select()
    candidates = problem.way.build_candidates(selection)
    solution = choose_candidates(problem, candidates)
    result = place_chosen(problem, candidates, np.array(solution.chosen, dtype=np.intp))
    status, bound = judge(result, solution)
    return replace(result, status=status, bound=bound, seconds=perf_counter() - started)


def arrange(problem: Problem) -> Result:
    """Return the map of `arrange_as_posed` or, if only the way's fallback meets the request, the map of that."""
    started = perf_counter()
    try:
        result = arrange_as_posed(problem)
    except (NoLayoutError, LimitError):
        if (other := _try_fallback(problem)) is None:
            raise
        result = other
    else:
        if _falls_short(result) and recall_request(result).stated <= problem.way.capacity:
            other = _try_fallback(problem)
            if other is not None and not _falls_short(other) and other.weight >= result.weight:
                result = other
    return replace(result, seconds=perf_counter() - started)


def _try_fallback(problem: Problem) -> Result | None:
    """Return the map by the way's fallback, or None if it has none or that fails too."""
    if (fallback := problem.way.fallback) is None:
        return None
    try:
        posed = pose(problem.places, fallback.settings, shown=problem.shown)
        return replace(arrange_as_posed(replace(posed, matched=problem.matched)), remarks=(fallback.remark,))
    except (NoLayoutError, LimitError):
        return None


def _falls_short(result: Result) -> bool:
    """Say whether a pin is missing, or a count that the user has stated and the places would allow."""
    if not np.isin(result.problem.pins, result.indices).all():
        return True
    return result.status != "optimal" and len(result.indices) < recall_request(result).stated
