"""A known start, and the route for small graphs, against brute force."""

import random
from itertools import combinations

import pytest

from solvers import Graph, Intervals, solve


def instance_of(seed):
    dice = random.Random(seed)
    spans = [(start := dice.randint(0, 20), start + dice.randint(0, 5)) for _ in range(8)]
    colors, weights = [dice.choice("ab") for _ in spans], [dice.randint(-1, 3) for _ in spans]
    edges = [(i, j) for i, j in combinations(range(8), 2) if spans[i][0] <= spans[j][1] and spans[j][0] <= spans[i][1]]
    sets = [s for size in range(5) for s in combinations(range(8), size) if not set(combinations(s, 2)) & set(edges)]
    instance = Graph(colors, edges, weights) if seed % 2 else Intervals(*zip(*spans, strict=True), colors, weights)
    return instance, sets


@pytest.mark.parametrize("method", ["fair", "max-weight"])
@pytest.mark.parametrize("seed", range(12))
def test_without_time_a_start_is_optimal_only_if_it_is_best_and_never_made_worse(seed, method):
    instance, sets = instance_of(seed)

    def standing(chosen):
        counts = sorted(sum(instance.color[index] == color for index in chosen) for color in "ab")
        return counts if method == "fair" else [], instance.weight[list(chosen)].sum()

    best = max(map(standing, sets))
    for start in sorted(sets, key=standing)[-12:]:
        found = solve(instance, method, total=4, start=start, time_limit=0)
        assert standing(start) <= standing(found.chosen) <= best
        assert found.status == "feasible" or standing(found.chosen) == best
    assert standing(solve(instance, method, total=4, start=sets[1]).chosen) == best


def test_a_start_that_misses_the_request_is_ignored():
    intervals = Intervals([0, 2, 4], [1, 3, 5], "aab", [5, 1, 1])
    assert solve(intervals, "balanced", f=1, start=[0, 1, 2]).chosen == (0, 2)
    assert solve(intervals, "fair", f=1, required=[[1]], start=[0, 2]).chosen == (1, 2)


@pytest.mark.parametrize(
    ("method", "start", "message"), [("fair", [0, 1], "conflict"), ("fair", [7], "indices"), ("dp", [0], "no start")]
)
def test_a_bad_start_is_refused(method, start, message):
    with pytest.raises(ValueError, match=message):
        solve(Intervals([0, 1], [1, 2], "ab"), method, start=start)
