"""The one path from a posed view to a map: the required places, a selection, candidates, the solver, and tidying."""

from dataclasses import replace
from time import perf_counter

import numpy as np

from labeling.choosing.labels import result_of
from labeling.choosing.refusals import check_method, no_layout
from labeling.choosing.result import Result
from labeling.choosing.solver_arguments import Arguments, arguments_for
from labeling.choosing.verdict import verdict
from labeling.errors import NoLayoutError
from labeling.placement.problem import Problem, pose
from solvers import LimitError, Solution, solve
from solvers.start import METHODS_WITH_A_START


def arrange(problem: Problem) -> Result:
    """The best layout by the settings' method. Among equally balanced ones, the places already shown are preferred.

    If the way cannot meet the request, its fallback may. Raises NoLayoutError if neither can, and solvers.LimitError
    past a method's limit.
    """
    started = perf_counter()
    try:
        result = arrange_as_posed(problem)
    except (NoLayoutError, LimitError):
        if (other := _by_fallback(problem)) is None:
            raise
        result = other
    else:
        if _falls_short(result) and problem.request.stated <= problem.way.capacity:
            other = _by_fallback(problem)
            if other is not None and not _falls_short(other) and other.weight >= result.weight:
                result = other
    return replace(result, seconds=perf_counter() - started)


def arrange_as_posed(problem: Problem) -> Result:
    """The same without a fallback, for comparisons that must keep one frame and kind of leader."""
    started = perf_counter()
    check_method(problem)
    arguments = arguments_for(problem, problem.way.required)
    solution, keeps_rules = _solved(problem, arguments), True
    pins = problem.way.required[np.isin(problem.way.required, problem.pins)]
    if solution.status in ("infeasible", "unknown") and len(pins) < len(problem.way.required):
        # Exact counts were asked for, and they come before the leading places.
        arguments = arguments_for(problem, pins)
        solution, keeps_rules = _solved(problem, arguments), False
    if solution.status in ("infeasible", "unknown"):
        raise no_layout(problem, arguments, proved=solution.status == "infeasible")
    result = result_of(problem, np.array(solution.chosen, dtype=np.intp))
    is_optimal, bound = verdict(result, solution)
    status = "optimal" if is_optimal and keeps_rules else "feasible"
    return replace(result, status=status, bound=bound, seconds=perf_counter() - started)


def _solved(problem: Problem, arguments: Arguments) -> Solution:
    method, f, merits = problem.settings.method, arguments.f, problem.merits(problem.owners)
    if problem.matched and method == "max-weight":
        # The heaviest set of an exact size is a balanced set of one color.
        instance, method, f = problem.way.instance([0] * len(merits), merits), "balanced", arguments.total
    else:
        instance = problem.weighted(merits)
    start = problem.way.start if method in METHODS_WITH_A_START else None
    return solve(
        instance,
        method,
        f=f,
        total=arguments.total,
        required=arguments.required,
        time_limit=problem.way.time_limit,
        start=None if start is None else start.tolist(),
        # A proof about some of the candidates says nothing about the map, but exact counts may need the long search.
        quick=not problem.way.is_exhaustive and method != "balanced",
    )


def _by_fallback(problem: Problem) -> Result | None:
    if (fallback := problem.way.fallback) is None:
        return None
    try:
        posed = pose(problem.places, fallback.settings, shown=problem.shown)
        return replace(arrange_as_posed(replace(posed, matched=problem.matched)), remarks=(fallback.remark,))
    except (NoLayoutError, LimitError):
        return None


def _falls_short(result: Result) -> bool:
    """Whether a pin is missing, or a count that the user has stated and the places would allow."""
    if not np.isin(result.problem.pins, result.indices).all():
        return True
    return result.status != "optimal" and len(result.indices) < result.problem.request.stated
