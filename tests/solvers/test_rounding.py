"""The shortcuts of the exact engine. A fault in one would only cost time, so no other test would notice it."""

import numpy as np
import pytest

from solvers import Intervals, solve
from solvers.exact import beam
from solvers.intervals import balanced


def sliding_labels(seed, places=300):
    """Each place has three positions of one weight, so that many sets tie."""
    rng = np.random.default_rng(seed)
    start = rng.integers(0, 2400, places).repeat(3) + np.tile([0, 6, 12], places)
    length, color, weight = (rng.integers(low, high, places).repeat(3) for low, high in ((18, 60), (0, 6), (1, 5)))
    return Intervals(start, start + length, color, weight)


def test_rounding_the_mix_mostly_spares_the_beam(monkeypatch):
    solve(sliding_labels(0))
    swept, sweep = set(), beam.sweep
    monkeypatch.setattr(beam, "sweep", lambda *arguments: swept.add(seed) or sweep(*arguments))
    for seed in range(20):
        assert solve(sliding_labels(seed), "balanced", f=7).status == "optimal"
    assert len(swept) <= 8


def test_equal_weights_with_room_need_no_search(monkeypatch):
    labels = sliding_labels(0)
    monkeypatch.setattr(balanced, "Task", lambda _: pytest.fail("The engine was set up."))
    solution = solve(Intervals(labels.start, labels.end, labels.color), "balanced", f=3, required=[[0, 1, 2]])
    assert (solution.status, set(solution.counts.values()), solution.chosen[0]) == ("optimal", {3}, 0)


@pytest.mark.parametrize(("scale", "shift"), [(1, -(2.0**40)), (1, 0.5), (0.25, 0), (10**6, 0)])
def test_coordinates_off_the_pixel_grid_give_the_same_set(scale, shift):
    labels = sliding_labels(1)
    moved = Intervals(labels.start * scale + shift, labels.end * scale + shift, labels.color, labels.weight)
    assert solve(moved).chosen == solve(labels).chosen
