"""What `solve` promises beyond the right answer: clear refusals and honest statuses."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from solvers import METHODS, Graph, Intervals, LimitError, solve

SMALL = Intervals([0, 2, 4], [3, 5, 6], "aab")


def crowded(size, colors, seed=0):
    rng = np.random.default_rng(seed)
    start = rng.integers(0, 2400, size)
    return Intervals(start, start + rng.integers(18, 120, size), rng.integers(0, colors, size), rng.random(size))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Intervals([np.nan], [1], "a"), r"start\[0\] is nan"),
        (lambda: Intervals([2], [1], "a"), "after its end"),
        (lambda: Intervals([0], [1], "a", [np.inf]), r"weight\[0\]"),
        (lambda: Intervals([0, 1], [1], "ab"), "as many values"),
        (lambda: Graph("ab", [(0, 2)]), "vertex 2"),
        (lambda: Graph("ab", np.array([(0, -1)])), "vertex -1"),
        (lambda: Graph("ab", np.array([(1, 1)])), "vertex 1 to itself"),
        (lambda: Graph("ab", np.array([(0.0, 1.0)])), "pairs of vertex numbers"),
        (lambda: solve(Graph("aaa", [(0, 1), (1, 0), (1, 2)]), required=[[0, 1, 2]]), "do not all conflict"),
        (lambda: solve(SMALL, "best"), "Choose one of: fair"),
        (lambda: solve(SMALL, f=-1), "0 or more"),
        (lambda: solve(SMALL, "balanced", f={"a": 1}), "no count for the color 'b'"),
        (lambda: solve(SMALL, "fair", f={"c": 1}), "No interval has the color 'c'"),
        (lambda: solve(SMALL, "greedy", f=1), "takes no f"),
        (lambda: solve(Graph("a", []), "dp"), "needs Intervals.*fair, balanced, max-weight, priority"),
        (lambda: solve(SMALL, required=[[0, 2]]), "mixes colors"),
        (lambda: solve(SMALL, time_limit=np.nan), "time_limit"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    ("method", "size", "colors", "message"),
    [
        ("dp", 3000, 30, r"\(f\+1\)\^k.*20,000,000.*balanced"),
        ("vertex-cover", 3000, 3, "cover has .* limit .* 32.*balanced"),
        ("dominating", 50_001, 3, "50,000"),
        ("fair", 3000, 2000, "500.*greedy"),
    ],
)
def test_a_limit_names_its_parameter_and_another_method(method, size, colors, message):
    with pytest.raises(LimitError, match=message):
        solve(crowded(size, colors), method, f=1)


@pytest.mark.parametrize("method", METHODS)
def test_nothing_in_gives_nothing_out(method):
    solution = solve(Intervals([], [], []), method)
    assert (solution.chosen, solution.counts, solution.weight) == ((), {}, 0)


@pytest.mark.parametrize(("method", "f"), [("fair", None), ("balanced", None), ("balanced", 2)])
def test_at_the_time_limit_the_best_so_far_comes_with_a_true_bound(method, f):
    intervals = crowded(3000, 24)
    hurried = solve(intervals, method, f=f, time_limit=0)
    assert hurried.status == "feasible"
    chosen = sorted(hurried.chosen, key=intervals.start.__getitem__)
    assert (intervals.end[chosen[:-1]] < intervals.start[chosen[1:]]).all()
    best = solve(intervals, "balanced", f=hurried.counts, time_limit=60)
    assert best.status == "optimal"
    assert hurried.weight <= best.weight + 1e-9 <= hurried.bound + 2e-9


def test_threads_and_repeats_give_the_same_answer():
    intervals = crowded(2000, 8)
    tied = Intervals(intervals.start, intervals.end, intervals.color)
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: solve(tied, total=50).chosen, range(8)))) == 1
