"""The step-by-step algorithms agree with the solvers and with brute force."""

from itertools import combinations, product

import numpy as np
import pytest

from solvers import Intervals, solve
from solvers.steps import conflicts, cover_trials, list_dp_columns


def case(seed):
    rng = np.random.default_rng(seed)
    size = rng.integers(1, 9)
    start = rng.integers(0, 18, size)
    return Intervals(start, start + rng.integers(0, 6, size), rng.integers(0, 3, size)), int(rng.integers(1, 3))


def independent_sets(intervals, among):
    points = [set(range(int(a), int(b) + 1)) for a, b in zip(intervals.start, intervals.end, strict=True)]
    subsets = (subset for size in range(len(among) + 1) for subset in combinations(sorted(among), size))
    return [subset for subset in subsets if not any(points[a] & points[b] for a, b in combinations(subset, 2))]


def vector(intervals, members):
    return tuple(sum(intervals.color[index] == color for index in members) for color in intervals.colors)


@pytest.mark.parametrize("seed", range(40))
def test_each_column_holds_the_counts_that_its_intervals_reach(seed):
    intervals, f = case(seed)
    columns = list_dp_columns(intervals, f)
    for number, column in enumerate(columns):
        sets = independent_sets(intervals, [earlier.interval for earlier in columns[1 : number + 1]])
        assert set(column.sets) == {counts for s in sets if max(counts := vector(intervals, s)) <= f}
        assert all(tuple(sorted(s)) in sets and vector(intervals, s) == counts for counts, s in column.sets.items())
    for counts in product(range(f + 1), repeat=len(intervals.colors)):
        solution = solve(intervals, "dp", f=dict(zip(intervals.colors, counts, strict=True)))
        assert (counts in columns[-1].sets) == (solution.status == "optimal")
        assert tuple(sorted(columns[-1].sets.get(counts, ()))) == solution.chosen


@pytest.mark.parametrize("seed", range(40))
def test_the_subsets_of_the_cover_lead_to_every_maximal_set(seed):
    intervals, f = case(seed)
    sets, trials = independent_sets(intervals, range(len(intervals))), list(cover_trials(intervals, f))
    assert set(conflicts(intervals)) == set(combinations(range(len(intervals)), 2)) - set(sets)
    assert len(trials) == 2 ** (len(intervals) - len(sets[-1]))
    maximal = {s for s in sets if not any(set(s) < set(other) for other in sets)}
    assert maximal <= {trial.independent for trial in trials} <= {None, *sets}
    found = [trial.balanced for trial in trials if trial.balanced]
    assert all(s in sets and set(vector(intervals, s)) == {f} for s in found)
    assert bool(found) == (solve(intervals, "vertex-cover", f=f).status == "optimal")
