"""Every method against its definition, on instances small enough to try all subsets."""

from collections import Counter

import pytest

from tests.solvers.brute_force import best_score, score
from tests.solvers.cases import small_case, small_graph_case


def check_exact(case, method):
    solution, best = case.solve(method), best_score(case, method)
    assert solution.counts == case.counts(solution.chosen), case
    if best is None:
        assert (solution.status, solution.chosen) == ("infeasible", ()), case
        return solution.status
    assert solution.status == "optimal", case
    assert list(solution.chosen) == sorted(set(solution.chosen))
    counts, weight = score(case, method, solution.chosen)
    assert counts == best[0], case
    assert solution.weight == pytest.approx(weight)
    if method == "dp":
        assert solution.bound >= best[1] - 1e-9, case
    else:
        assert solution.bound == solution.weight == pytest.approx(best[1]), case
    return solution.status


@pytest.mark.parametrize("method", ["fair", "balanced", "colorful", "dp", "vertex-cover", "max-weight"])
def test_independent_sets_are_optimal(method):
    statuses = Counter(check_exact(small_case(seed, method), method) for seed in range(500))
    assert statuses["optimal"] > 200
    assert statuses["infeasible"] > 20


def test_dominating_sets_are_optimal():
    cases = (small_case(seed, "dominating", largest=9) for seed in range(400))
    statuses = Counter(check_exact(case, "dominating") for case in cases)
    assert min(statuses["optimal"], statuses["infeasible"]) > 80


@pytest.mark.parametrize("method", ["vertex-cover", "fair", "balanced", "max-weight"])
def test_independent_sets_are_optimal_on_graphs(method):
    statuses = Counter(check_exact(small_graph_case(seed, method), method) for seed in range(300))
    assert statuses["optimal"] > 150
    assert statuses["infeasible"] > (50 if method in ("vertex-cover", "balanced") else 10)


@pytest.mark.parametrize(
    ("method", "make"), [("greedy", small_case), ("priority", small_case), ("priority", small_graph_case)]
)
def test_heuristics_obey_the_options_whenever_that_is_possible(method, make):
    for seed in range(400):
        case = make(seed, method)
        solution = case.solve(method)
        if best_score(case, method) is None:
            assert solution.status == "infeasible", case
        else:
            assert solution.status == "feasible", case
            assert score(case, method, solution.chosen) is not None, case
            assert solution.bound >= solution.weight
