"""The call to the solver: the request becomes its arguments, and a failure becomes an error in the map's terms."""

from typing import NamedTuple

import numpy as np

from labeling.choosing.refusals import check_mix, check_pins, explain_failure
from labeling.model.ranking import Indices
from labeling.placement.candidate_sets import CandidateSet
from labeling.placement.problem import Problem
from solvers import Solution, solve
from solvers.start import METHODS_WITH_A_START

_FAILURES = ("infeasible", "unknown")


class Arguments(NamedTuple):
    """A request as `solvers.solve` takes it."""

    f: int | dict[str, int] | None
    total: int | None
    required: list[list[int]]
    """The candidates of each required place."""


def choose_candidates(problem: Problem, candidates: CandidateSet) -> Solution:
    """Have the settings' method choose among the candidates. Raises NoLayoutError if it cannot meet the request."""
    pins = candidates.required[np.isin(candidates.required, problem.pins)]
    check_mix(problem, candidates.selection.request.caps)
    check_pins(problem, candidates, pins)
    arguments = make_arguments(problem, candidates, candidates.required)
    solution = _call_solver(problem, candidates, arguments)
    if solution.status in _FAILURES and len(pins) < len(candidates.required):
        # Exact counts were asked for, and they come before the leading places.
        arguments = make_arguments(problem, candidates, pins)
        solution = _call_solver(problem, candidates, arguments)
    if solution.status in _FAILURES:
        raise explain_failure(problem, candidates, arguments.f, arguments.required, solution.status)
    return solution


def make_arguments(problem: Problem, candidates: CandidateSet, required: Indices) -> Arguments:
    """Translate the candidates' request, with these places required."""
    settings, request, owners = problem.settings, candidates.selection.request, candidates.owners
    f: int | dict[str, int] | None = None
    if settings.method_traits.counts in ("fair", "exact"):
        offered = {problem.categories[code] for code in np.unique(problem.codes[owners])}
        f = {name: cap for name, cap in request.caps.items() if name in offered} if settings.mix else settings.f
    return Arguments(f, request.total, [np.flatnonzero(owners == index).tolist() for index in required])


def _call_solver(problem: Problem, candidates: CandidateSet, arguments: Arguments) -> Solution:
    method, f, merits = problem.settings.method, arguments.f, problem.merits(candidates.owners)
    if problem.matched and method == "max-weight":
        # The heaviest set of an exact size is a balanced set of one color.
        instance, method, f = candidates.make_instance([0] * len(merits), merits), "balanced", arguments.total
    else:
        instance = problem.make_instance(candidates, merits)
    start = candidates.start if method in METHODS_WITH_A_START else None
    return solve(
        instance,
        method,
        f=f,
        total=arguments.total,
        required=arguments.required,
        time_limit=problem.settings.time_limit if candidates.needs_search else 0,
        start=None if start is None else start.tolist(),
        # A proof about some of the candidates says nothing about the map, but exact counts may need the long search.
        quick=not candidates.is_exhaustive and method != "balanced",
    )
