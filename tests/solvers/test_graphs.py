"""The search on general graphs, where HiGHS cannot cover up for it."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from solvers import Graph, Intervals, solve
from solvers.graphs import methods, proofs
from tests.solvers.brute_force import best_score, score, subsets
from tests.solvers.cases import small_graph_case

EXACT = ["fair", "balanced", "max-weight"]


@pytest.fixture
def without_highs(monkeypatch):
    monkeypatch.setattr(proofs, "_is_within", lambda *_: False)
    monkeypatch.setattr(methods, "LIMITS", replace(methods.LIMITS, small_edges=-1))


def labels(places, seed=0, colors=5):
    """Four boxes around each of some random points, as in point labeling."""
    rng = np.random.default_rng(seed)
    size = np.repeat(np.column_stack([rng.uniform(30, 90, places), np.full(places, 14)]), 4, axis=0)
    low = np.repeat(rng.uniform(0, 20 * places**0.5, (places, 2)), 4, axis=0)
    high = low + size * np.tile([(0, 0), (0, 1), (1, 0), (1, 1)], (places, 1))
    before = np.logical_and(*map(np.less_equal.outer, (high - size).T, (high + 1e-6).T))
    color = rng.geometric(0.4, places).clip(max=colors)
    return Graph(color.repeat(4), np.argwhere(np.triu(before & before.T, 1)), rng.integers(1, 9, places).repeat(4))


def is_independent(graph, chosen):
    return not np.isin(graph.edges, chosen).all(axis=1).any()


@pytest.mark.usefixtures("without_highs")
@pytest.mark.parametrize("method", EXACT)
def test_the_search_alone_is_valid_honest_and_nearly_always_best(method):
    solvable = reached = proved = 0
    for seed in range(300):
        case = small_graph_case(seed, method, largest=13)
        solution, best = case.solve(method), best_score(case, method)
        if best is None:
            assert solution.status in ("infeasible", "unknown"), case
            continue
        assert solution.status in ("optimal", "feasible"), case
        counts, weight = score(case, method, solution.chosen)
        as_large = (each for each in subsets(case, independent=True) if len(each) == len(solution.chosen))
        alike = (each for each in as_large if case.counts(each) == solution.counts)
        assert solution.bound >= max(case.weight(each) for each in alike if case.obeys_options(each)) - 1e-9, case
        is_best = counts == best[0] and weight == pytest.approx(best[1])
        assert is_best or solution.status == "feasible", case
        solvable, reached, proved = solvable + 1, reached + is_best, proved + (solution.status == "optimal")
    assert reached >= 0.95 * solvable
    assert 100 < proved < solvable


@pytest.mark.parametrize("total", [None, 30])
@pytest.mark.parametrize("method", EXACT)
def test_the_search_comes_near_what_the_interval_engine_proves(method, total):
    rng = np.random.default_rng(1)
    start = rng.integers(0, 2400, 1200)
    intervals = Intervals(start, start + rng.integers(18, 120, 1200), rng.integers(0, 4, 1200), rng.random(1200))
    before = intervals.start[:, None] <= intervals.end
    graph = Graph(intervals.color, np.argwhere(np.triu(before & before.T, 1)), intervals.weight)
    found, best = solve(graph, method, total=total), solve(intervals, method, total=total)
    assert is_independent(graph, found.chosen)
    if method != "max-weight":
        assert min(found.counts.values()) >= min(best.counts.values()) - (total is None)
        best = solve(intervals, "balanced", f=found.counts)
    assert best.status == "optimal"
    assert 0.9 * best.weight <= found.weight <= best.weight + 1e-9 <= found.bound + 2e-9


def test_highs_proves_a_small_labeling_and_the_search_alone_comes_near(request):
    graphs = [labels(90, seed) for seed in range(4)]
    proved = [solve(graph, "max-weight", time_limit=60) for graph in graphs]
    assert {solution.status for solution in proved} == {"optimal"}
    request.getfixturevalue("without_highs")
    found = [solve(graph, "max-weight") for graph in graphs]
    assert all(ours.weight <= best.weight <= ours.bound for ours, best in zip(found, proved, strict=True))
    assert sum(ours.weight for ours in found) >= 0.98 * sum(best.weight for best in proved)


@pytest.mark.parametrize("time_limit", [0, 60])
@pytest.mark.parametrize("method", [*EXACT, "priority"])
def test_a_large_graph_gets_a_set_that_obeys_the_options(method, time_limit):
    graph = labels(600)
    groups = [range(4 * place, 4 * place + 4) for place in range(6)]
    f = {"fair": {1: 7}, "balanced": 9}.get(method)
    found = solve(graph, method, f=f, total=90, required=groups, time_limit=time_limit)
    assert is_independent(graph, found.chosen)
    assert all(set(group) & set(found.chosen) for group in groups)
    assert len(found.chosen) == (45 if method == "balanced" else 90)
    assert found.counts[1] == {"fair": 7, "balanced": 9}.get(method, found.counts[1])


def test_counts_that_the_search_misses_on_a_large_graph_are_unknown_not_infeasible():
    graph = labels(900, colors=2)
    assert solve(graph, "balanced", f=200).status == "unknown"
    assert solve(graph, "balanced", f=700).status == "infeasible"


def test_pins_that_only_fit_in_their_lighter_positions_are_placed():
    graph = Graph("aaab", [(0, 1), (0, 2), (1, 3)], [9, 1, 1, 5])
    assert solve(graph, "priority", required=[[0, 1], [2]]).chosen == (1, 2)
    assert solve(graph, "priority", required=[[0, 1], [2], [3]]).status == "infeasible"


def test_many_crowded_pins_are_placed_by_the_search(monkeypatch):
    monkeypatch.setattr(proofs, "place_pins", lambda _: pytest.fail("HiGHS takes minutes on such a graph."))
    rng, groups, size = np.random.default_rng(0), 20, 60
    group, is_way_out = np.arange(groups * size) // size, np.arange(groups * size) % size < 12
    clash = rng.random((groups * size,) * 2) < np.where(is_way_out[:, None] & is_way_out, 0.1, 0.45)
    graph = Graph(group % 3, np.argwhere(np.triu(clash | (group[:, None] == group), 1)), 2 - is_way_out)
    found = solve(graph, "priority", required=np.arange(groups * size).reshape(groups, size).tolist())
    assert sorted(group[list(found.chosen)]) == list(range(groups))
    assert is_independent(graph, found.chosen)


@pytest.mark.parametrize("method", ["fair", "max-weight"])
def test_without_time_a_chain_of_alternatives_still_gives_way(method):
    """The last vertex blocks the heavier of the first pair, and each pair's lighter one that of the next."""
    graph = Graph("a" * 11, [(0, 10), *((n, n + 1) for n in range(9))], [10, 9] * 5 + [8])
    assert solve(graph, method, time_limit=0).chosen == (1, 3, 5, 7, 9, 10)


@pytest.mark.parametrize("seed", range(3))
def test_without_time_the_set_is_independent_and_near_the_annealed_one(seed):
    graph = labels(300, seed)
    quick, annealed = (solve(graph, "max-weight", time_limit=limit) for limit in (0, 60))
    assert is_independent(graph, quick.chosen)
    assert quick.weight >= 0.85 * annealed.weight


@pytest.mark.parametrize("method", ["fair", "max-weight"])
def test_a_quick_search_comes_near_the_full_one_and_asks_for_no_proof(method, monkeypatch):
    graph = labels(300)
    full = solve(graph, method)
    monkeypatch.setattr(methods, "LIMITS", replace(methods.LIMITS, small_edges=-1))
    monkeypatch.setattr(proofs, "_is_within", lambda *_: pytest.fail("A proof was considered."))
    quick = solve(graph, method, quick=True)
    assert is_independent(graph, quick.chosen)
    assert len(quick.chosen) >= 0.95 * len(full.chosen)
    assert quick.bound >= quick.weight >= 0.95 * full.weight


def test_priority_takes_the_heaviest_first_and_of_equals_the_earlier():
    path = Graph("aaaaa", [(0, 1), (1, 2), (3, 4)], [2, 3, 2, 1, 1])
    assert solve(path, "priority").chosen == (1, 3)


def test_threads_repeats_and_repeated_edges_give_the_same_answer():
    graph = labels(400)
    twice = Graph(graph.color, np.vstack([graph.edges, graph.edges[:, ::-1]]).astype(np.int32), graph.weight)
    assert np.array_equal(twice.edges, graph.edges)
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda each: solve(each).chosen, [graph, twice] * 2))) == 1


def test_a_graph_keeps_its_own_copy_of_the_edges():
    edges = np.array([(0, 1)], np.uint32)
    graph = Graph("aaa", edges)
    edges[0, 1] = 2
    assert graph.edges.tolist() == [[0, 1]]
