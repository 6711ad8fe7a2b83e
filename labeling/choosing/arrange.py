"""Solving a posed view and placing its labels."""

from dataclasses import replace
from time import perf_counter

import numpy as np

from labeling.choosing.labels import result_of
from labeling.choosing.refusals import no_layout
from labeling.choosing.result import Result
from labeling.choosing.solver_arguments import request
from labeling.errors import InputError, NoLayoutError
from labeling.model.methods import EXACT_COUNT_METHODS, GRAPH_METHODS, ONE_EACH_METHODS, WISHING_METHODS
from labeling.placement.problem import Problem, pose
from labeling.placement.routed import Fan
from labeling.placement.stage import Indices
from labeling.placement.way import IntervalWay
from solvers import LimitError, solve


def arrange(problem: Problem) -> Result:
    """The best layout by the settings' method. Among equally balanced ones, the places already shown are preferred.

    Raises NoLayoutError if the request cannot be met, and solvers.LimitError past a method's limit.
    """
    settings = problem.settings
    if not isinstance(problem.way, IntervalWay) and settings.method not in GRAPH_METHODS:
        raise InputError(
            f"The method {settings.method} needs intervals, which only labels in the margin are. "
            f"With the placement {settings.placement}, choose from {', '.join(GRAPH_METHODS)}."
        )
    if type(problem.way) is not Fan or settings.positions:
        return _solved(problem)
    # Straight leaders offer other candidates, so now and then they meet a request that fan leaders cannot.
    try:
        result = _solved(problem)
    except (NoLayoutError, LimitError):
        if (straight := _by_straight_leaders(problem)) is None:
            raise
        return straight
    if problem.way.ideal is None and not _meets_request(result):
        straight = _by_straight_leaders(problem)
        return straight if straight is not None and _meets_request(straight) else result
    return result


def _by_straight_leaders(problem: Problem) -> Result | None:
    try:
        result = _solved(
            replace(
                pose(problem.places, replace(problem.settings, leaders="straight"), shown=problem.shown),
                matched=problem.matched,
            )
        )
    except (NoLayoutError, LimitError):
        return None
    return replace(result, remarks=("Fan leaders could not meet this request, so the leaders are straight.",))


def _meets_request(result: Result) -> bool:
    """Whether every pin is shown, and every count that was asked for is reached as far as there are places."""
    problem, settings = result.problem, result.problem.settings
    if not np.isin(problem.pins, result.indices).all():
        return False
    if settings.method in ONE_EACH_METHODS:
        caps: list[int | None] = [1] * len(problem.in_view)
    else:
        caps = [settings.mix.get(name, settings.f) for name in problem.in_view]
    if settings.count is None and None in caps:
        return all(cap is None or cap <= count for cap, count in zip(caps, result.counts.values(), strict=True))
    most = sum(
        size if cap is None else min(size, cap) for cap, size in zip(caps, problem.in_view.values(), strict=True)
    )
    most = most if settings.count is None else min(most, settings.count)
    # With no count of its own, a strictly balanced map is complete at any size.
    return len(result.indices) >= most or (settings.method in EXACT_COUNT_METHODS and None in caps)


def _solved(problem: Problem) -> Result:
    settings, started, asked = problem.settings, perf_counter(), request(problem)
    if (ideal := _ideal(problem)) is not None:
        proved = settings.method != "priority" and not problem.way.passed_over
        return result_of(problem, ideal, "optimal" if proved else "feasible", perf_counter() - started)
    method, f, merits = settings.method, asked.f, problem.merits(problem.owners)
    instance = problem.weighted(merits)
    if problem.matched and method == "max-weight":
        # The heaviest set of an exact size is a balanced set of one color.
        instance, method, f = problem.way.instance([0] * len(merits), merits), "balanced", asked.total
    solution = solve(instance, method, f=f, total=asked.total, required=asked.required, time_limit=settings.time_limit)
    if solution.status in ("infeasible", "unknown"):
        raise no_layout(problem, asked, proved=solution.status == "infeasible")
    status = "feasible" if problem.way.passed_over else solution.status
    return result_of(problem, np.array(solution.chosen, dtype=np.intp), status, solution.seconds)


def _ideal(problem: Problem) -> Indices | None:
    """The way's ideal candidates, if the method would choose them."""
    method = problem.settings.method
    if method not in WISHING_METHODS or (ideal := problem.way.ideal) is None:
        return None
    # A method that seeks only weight does better without a place that has less than none.
    return ideal if method == "fair" or problem.matched or (problem.merits(problem.owners[ideal]) >= 0).all() else None
