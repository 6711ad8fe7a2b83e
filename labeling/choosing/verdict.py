"""Whether a map is proved the best of all maps of the places in view, and how much better one could be."""

import numpy as np

from labeling.choosing.result import Result
from labeling.model.ranking import Indices
from labeling.placement.setup import Setup
from solvers import Solution


def verdict(result: Result, solution: Solution) -> tuple[bool, float | None]:
    """Whether the map is optimal, and a weight that no map with its counts exceeds."""
    problem, chosen = result.problem, np.array(result.indices, dtype=np.intp)
    traits = problem.settings.method_traits
    is_optimal = traits.can_prove and len(chosen) >= len(solution.chosen) and problem.way.is_optimal(chosen, solution)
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
