"""Whether a map is proved the best of all maps of the places in view, and how much better one could be."""

import numpy as np

from labeling.choosing.recalling import recall_candidates
from labeling.choosing.result import Result
from labeling.model.ranking import Indices, among
from labeling.model.view import Floats
from labeling.placement.selection import is_as_good
from labeling.placement.setup import Setup
from solvers import Solution


def judge(result: Result, solution: Solution) -> tuple[str, float | None]:
    """Return the map's status, "optimal" or "feasible", and a weight that no map with its counts exceeds."""
    traits = result.problem.settings.method_traits
    if traits.can_prove and _is_optimal(result, solution):
        return "optimal", result.weight if traits.weighs else None
    return "feasible", bound_weight(result)


def bound_weight(result: Result) -> float | None:
    """Return a weight that no map with these counts exceeds, without solving. None if the method ignores weights."""
    if not result.problem.settings.method_traits.weighs:
        return None
    return max(_sum_heaviest_places(result.problem, np.array(result.indices, dtype=np.intp)), result.weight)


def _is_optimal(result: Result, solution: Solution) -> bool:
    """Say whether no map of the places in view is better. The extra merit of shown labels is no part of the aim.

    The solver's proof is about the candidates. Unless they are exhaustive, the map must match a proved selection.
    """
    problem, candidates, chosen = result.problem, recall_candidates(result), np.array(result.indices, dtype=np.intp)
    if len(chosen) < len(solution.chosen) or not among(candidates.required, chosen).all():
        return False
    if candidates.is_exhaustive:
        return solution.status == "optimal" and not (problem.shown and problem.settings.method_traits.weighs)
    best, setup = candidates.selection.plain or candidates.selection, problem.unsteadied if problem.shown else problem
    return (
        best.is_proved and is_as_good(setup, chosen, best.places) and bool(among(best.request.required, chosen).all())
    )


def _sum_heaviest_places(setup: Setup, chosen: Indices) -> float:
    """Add up the weights of the most important places, as many as were chosen, wherever they lie."""
    pool = np.append(setup.pool, chosen[~among(chosen, setup.pool)])  # A saved map may label others too.
    weights, codes = setup.places.weights[pool], setup.codes[pool]
    if setup.settings.method_traits.counts == "blind":
        return _sum_largest(weights, len(chosen))
    counts = np.bincount(setup.codes[chosen])
    return sum(_sum_largest(weights[codes == code], count) for code, count in enumerate(counts))


def _sum_largest(weights: Floats, count: int) -> float:
    return float(np.partition(weights, -count)[-count:].sum()) if count else 0.0
