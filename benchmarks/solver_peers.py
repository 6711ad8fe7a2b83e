"""`balanced` and `fair` against CP-SAT and HiGHS on real views: python -m benchmarks.solver_peers [LEADERS ...]

The intervals are shuffled, so their order gives no answer away. `balanced` is asked for the largest f and for half of
it. For `fair`, the peers are told the fairest counts, and only have to find the heaviest set. Times are CPU seconds.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from statistics import geometric_mean, median
from time import process_time

import numpy as np

from benchmarks.general_solvers import cp_sat, highs
from benchmarks.views import full_frame
from labeling.placement.problem import build_candidates
from labeling.reading.samples import load_sample
from solvers import Intervals, solve

PEER_LIMIT = 10  # seconds; a peer that is stopped counts as this fast, which flatters it


def instances(leaders, weighting):
    for sample, count in [("helsinki", 4), ("helsinki", 8), ("helsinki", 16), ("world", 4), ("greece", 8)]:
        problem = full_frame(load_sample(sample), count, leaders)
        view = problem.make_intervals(build_candidates(problem))
        order = np.random.default_rng(0).permutation(len(view))
        # CP-SAT needs whole weights. Helsinki's have one decimal.
        weights = (view.weight * 10).round() if weighting == "varied" else np.ones(len(view))
        intervals = Intervals(view.start[order], view.end[order], view.codes[order], weights[order])
        largest = min(solve(intervals, "balanced").counts.values())
        for method, f in (("balanced", max(largest // 2, 1)), ("balanced", largest), ("fair", None)):
            yield f"{sample}, k={len(view.colors)}" + (f", f={f} of {largest}" if f else ""), intervals, method, f


def timed(intervals, method, f):
    began = process_time()
    solution = solve(intervals, method, f=f, time_limit=60)
    return process_time() - began, solution


def race(leaders, weighting):
    ratios = {"balanced": [], "fair": []}
    print("| Instance | Method | Intervals | Ours, ms | CP-SAT, ms | HiGHS, ms | Times faster |")
    print("|---|---|--:|--:|--:|--:|--:|")
    spawn = get_context("spawn")
    with ProcessPoolExecutor(1, spawn) as first, ProcessPoolExecutor(1, spawn) as second:
        for name, intervals, method, f in instances(leaders, weighting):
            times, solutions = zip(*(timed(intervals, method, f) for _ in range(3)), strict=True)
            ours, best, cells, theirs = median(times), solutions[0], [], []
            assert best.status == "optimal", name
            for pool, peer in ((first, cp_sat), (second, highs)):
                arrays = (intervals.start, intervals.end, np.array(intervals.color), intervals.weight)
                seconds, optimum = pool.submit(peer, *arrays, dict(best.counts), PEER_LIMIT).result()
                assert optimum is None or abs(optimum - best.weight) < 0.5, (name, optimum, best.weight)
                theirs.append(seconds)
                cells.append(f"{'>' if optimum is None else ''}{seconds * 1000:,.0f}")
            ratios[method].append(min(theirs) / ours)
            cells = (name, method, f"{len(intervals):,}", f"{ours * 1000:.1f}", *cells, f"{ratios[method][-1]:,.1f}")
            print(f"| {' | '.join(cells)} |", flush=True)
    print()
    for method, found in ratios.items():
        print(f"{method}: geometric mean {geometric_mean(found):.1f}×, least {min(found):.1f}×.")


def main():
    for leaders, weighting in product(sys.argv[1:] or ("fan", "straight"), ("varied", "equal")):
        print(f"\nWith {leaders} leaders and {weighting} weights:\n")
        race(leaders, weighting)


if __name__ == "__main__":
    main()
