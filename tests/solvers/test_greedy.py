import math

from solvers import Intervals, solve
from tests.solvers.cases import small_case


def test_greedy_reaches_half_of_the_best_number_of_colors():
    for seed in range(500):
        intervals = small_case(seed, "greedy", largest=30).instance
        best = len(solve(intervals, "colorful").chosen)
        assert math.ceil(best / 2) <= len(solve(intervals, "greedy").chosen) <= best


def test_the_guarantee_is_tight():
    # In each gadget the sweep takes the short "a", which blocks the only "b" and wastes the later "a".
    start, end, color = [], [], []
    for gadget in range(5):
        start += [10 * gadget, 10 * gadget, 10 * gadget + 4]
        end += [10 * gadget + 1, 10 * gadget + 2, 10 * gadget + 5]
        color += [f"a{gadget}", f"b{gadget}", f"a{gadget}"]
    intervals = Intervals(start, end, color)
    assert (len(solve(intervals, "greedy").chosen), len(solve(intervals, "colorful").chosen)) == (5, 10)
