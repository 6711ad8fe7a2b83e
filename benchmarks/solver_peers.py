"""`balanced` against CP-SAT and HiGHS on real views: python -m benchmarks.solver_peers [LEADERS ...]"""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from multiprocessing import get_context
from statistics import geometric_mean, median

import numpy as np

from benchmarks.general_solvers import cp_sat, highs
from benchmarks.views import full_frame
from labeling.reading.samples import load_sample
from solvers import Intervals, solve

PEER_LIMIT = 10  # seconds; a peer that is stopped counts as this fast, which flatters it


def instances(leaders):
    for sample, count in [("helsinki", 4), ("helsinki", 8), ("helsinki", 16), ("world", 4), ("greece", 8)]:
        places = load_sample(sample)
        view = full_frame(places, count, leaders).intervals
        largest = min(solve(view, "balanced").counts.values())
        # CP-SAT needs whole weights. Helsinki's have one decimal.
        weights = {"varied": (view.weight * 10).round(), "equal": np.ones(len(view))}
        for f, kind in product((max(largest // 2, 1), largest), weights):
            name = f"{sample}, k={len(view.colors)}, f={f} of {largest}, {kind}"
            yield name, kind, Intervals(view.start, view.end, view.codes, weights[kind]), f


def race(leaders):
    ratios = {"varied": [], "equal": []}
    print("| Instance | Intervals | balanced, ms | CP-SAT, ms | HiGHS, ms | Times faster |\n|---|--:|--:|--:|--:|--:|")
    spawn = get_context("spawn")
    with ProcessPoolExecutor(1, spawn) as first, ProcessPoolExecutor(1, spawn) as second:
        for name, kind, intervals, f in instances(leaders):
            runs = [solve(intervals, "balanced", f=f) for _ in range(5)]
            assert runs[0].status == "optimal"
            ours, cells, times = median(run.seconds for run in runs), [], []
            for pool, peer in ((first, cp_sat), (second, highs)):
                arrays = (intervals.start, intervals.end, intervals.codes, intervals.weight)
                seconds, optimum = pool.submit(peer, *arrays, f, PEER_LIMIT).result()
                assert optimum is None or abs(optimum - runs[0].weight) < 0.5, (name, optimum, runs[0].weight)
                times.append(seconds)
                cells.append(f"{'>' if optimum is None else ''}{seconds * 1000:,.0f}")
            ratios[kind].append(min(times) / ours)
            cells = (name, f"{len(intervals):,}", f"{ours * 1000:.2f}", *cells, f"{ratios[kind][-1]:,.0f}")
            print(f"| {' | '.join(cells)} |", flush=True)
    print()
    for kind, found in {"all": ratios["varied"] + ratios["equal"], **ratios}.items():
        print(f"Geometric mean with {kind} weights: {geometric_mean(found):.0f}×, least {min(found):.0f}×.")


def main():
    for leaders in sys.argv[1:] or ("fan", "straight"):
        print(f"\nWith {leaders} leaders:\n")
        race(leaders)


if __name__ == "__main__":
    main()
