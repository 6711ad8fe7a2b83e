"""Whether a map is proved the best of all maps of the places in view, and how much better one could be."""

import numpy as np

from labeling.choosing.result import Result
from labeling.model.ranking import Indices, among
from labeling.placement.setup import Setup
from solvers import Solution


def verdict(result: Result, solution: Solution) -> tuple[bool, float | None]:
    """Whether the map is optimal, and a weight that no map with its counts exceeds."""
    problem, chosen = result.problem, np.array(result.indices, dtype=np.intp)
    traits = problem.settings.method_traits
    is_optimal = traits.can_prove and len(chosen) >= len(solution.chosen) and problem.way.is_optimal(chosen, solution)
    if not traits.weighs:
        return is_optimal, None
    return is_optimal, result.weight if is_optimal else weight_bound(result)


def weight_bound(result: Result) -> float | None:
    """Return a weight that no map with these counts exceeds, without solving. None if the method ignores weights."""
    if not result.problem.settings.method_traits.weighs:
        return None
    return max(_heaviest(result.problem, np.array(result.indices, dtype=np.intp)), result.weight)


def _heaviest(setup: Setup, chosen: Indices) -> float:
    """The most important places in the same numbers, wherever they lie."""
    pool = np.append(setup.pool, chosen[~among(chosen, setup.pool)])  # A saved map may label others too.
    weights, codes = setup.places.weights[pool], setup.codes[pool]
    if setup.settings.method_traits.counts == "blind":
        return _top(weights, len(chosen))
    return sum(_top(weights[codes == code], count) for code, count in enumerate(np.bincount(setup.codes[chosen])))


def _top(weights: np.typing.NDArray[np.float64], count: int) -> float:
    return float(np.partition(weights, -count)[-count:].sum()) if count else 0.0
