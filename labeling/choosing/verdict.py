"""Whether a map is proved the best of all maps of the places in view, and how much better one could be."""

import numpy as np

from labeling.choosing.result import Result
from labeling.placement.ranking import Indices, among
from labeling.placement.selection import matches
from labeling.placement.setup import Setup
from solvers import Solution


def verdict(result: Result, solution: Solution) -> tuple[bool, float | None]:
    """Whether the map is optimal, and a weight that no map with its counts exceeds.

    The solver's own proof is about the candidates, so it counts only if those leave nothing out. The extra weight of
    labels that were already shown is no part of the aim.
    """
    problem, chosen = result.problem, np.array(result.indices, dtype=np.intp)
    way, traits = problem.way, problem.settings.method_traits
    if not traits.can_prove or len(chosen) < len(solution.chosen):
        is_optimal = False
    elif way.is_exhaustive:
        is_optimal = solution.status == "optimal" and not (problem.shown and traits.weighs)
    elif not way.capacity:
        is_optimal = False
    else:
        best, plain = way.selection.plain or way.selection, problem.unsteadied() if problem.shown else problem
        is_optimal = best.is_proved and matches(plain, chosen, best.places) and bool(among(best.required, chosen).all())
    if not traits.weighs:
        return is_optimal, None
    return is_optimal, result.weight if is_optimal else max(_heaviest(problem, chosen), result.weight)


def _heaviest(setup: Setup, chosen: Indices) -> float:
    """The most important places in the same numbers, wherever they lie."""
    weights, codes = setup.places.weights[setup.pool], setup.codes[setup.pool]
    if setup.settings.method_traits.counts == "blind":
        return _top(weights, len(chosen))
    return sum(_top(weights[codes == code], count) for code, count in enumerate(np.bincount(setup.codes[chosen])))


def _top(weights: np.typing.NDArray[np.float64], count: int) -> float:
    return float(np.partition(weights, -count)[-count:].sum()) if count else 0.0
