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
            yield name, Intervals(view.start, view.end, view.codes, weights[kind]), f


def race(leaders):
    ratios = []
    print("| Instance | Intervals | balanced, ms | CP-SAT, ms | HiGHS, ms | Times faster |\n|---|--:|--:|--:|--:|--:|")
    spawn = get_context("spawn")
    with ProcessPoolExecutor(1, spawn) as first, ProcessPoolExecutor(1, spawn) as second:
        for name, intervals, f in instances(leaders):
            runs = [solve(intervals, "balanced", f=f) for _ in range(3)]
            assert runs[0].status == "optimal"
            ours, cells, times = median(run.seconds for run in runs), [], []
            for pool, peer in ((first, cp_sat), (second, highs)):
                arrays = (intervals.start, intervals.end, intervals.codes, intervals.weight)
                seconds, optimum = pool.submit(peer, *arrays, f, PEER_LIMIT).result()
                assert optimum is None or abs(optimum - runs[0].weight) < 0.5, (name, optimum, runs[0].weight)
                times.append(seconds)
                cells.append(f"{'>' if optimum is None else ''}{seconds * 1000:,.0f}")
            ratios.append(min(times) / ours)
            print(
                f"| {name} | {len(intervals):,} | {ours * 1000:.1f} | {' | '.join(cells)} | {ratios[-1]:.0f} |",
                flush=True,
            )
    print(f"\nGeometric mean {geometric_mean(ratios):.0f}×, least {min(ratios):.0f}×, over {len(ratios)} instances.")


def main():
    for leaders in sys.argv[1:] or ("fan", "straight"):
        print(f"\nWith {leaders} leaders:\n")
        race(leaders)


if __name__ == "__main__":
    main()
