"""Solving a posed view and placing its labels."""

from collections.abc import Collection
from time import perf_counter

import numpy as np

from labeling.choosing.labels import result_of
from labeling.choosing.refusals import no_layout
from labeling.choosing.result import Result
from labeling.choosing.solver_arguments import request
from labeling.placement.problem import Problem
from labeling.placement.stage import Indices
from solvers import solve

# The methods for which the wish list, if it fits, is the answer.
_WISHING_METHODS = ("fair", "max-weight", "priority")


def arrange(problem: Problem) -> Result:
    """The best layout by the settings' method. Among equally balanced ones, the places already shown are preferred.

    Raises NoLayoutError if the request cannot be met, and solvers.LimitError past a method's limit.
    """
    settings, started, asked = problem.settings, perf_counter(), request(problem)
    if (ideal := _ideal(problem)) is not None:
        return result_of(
            problem, ideal, "feasible" if settings.method == "priority" else "optimal", perf_counter() - started
        )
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
    if method not in _WISHING_METHODS or (ideal := problem.way.ideal) is None:
        return None
    # A method that seeks only weight does better without a place that has less than none.
    return ideal if method == "fair" or problem.matched or (problem.merits(problem.owners[ideal]) >= 0).all() else None


def restore(problem: Problem, ids: Collection[str]) -> Result:
    """The places alone decide where straight leaders put their labels."""
    kept = np.isin(problem.owners, problem.indices(ids))
    chosen = np.flatnonzero(kept)
    if problem.settings.method != "dominating":
        weights = np.where(kept, np.where(np.isin(problem.owners, problem.pins), len(chosen), 1.0), -1.0)
        chosen = np.array(solve(problem.way.instance([0] * len(kept), weights), "max-weight").chosen, dtype=np.intp)
    return result_of(problem, chosen, "feasible", 0.0)
