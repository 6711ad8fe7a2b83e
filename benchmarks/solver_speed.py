"""`fair` on full frames, a huge instance, and start-up: python -m benchmarks.solver_speed"""

import os
import subprocess
import sys
import tempfile

import numpy as np

from benchmarks.process import measure
from benchmarks.views import random_views
from labeling.choosing.solving import make_arguments
from labeling.placement.problem import build_candidates
from solvers import Intervals, solve

VIEWS = 60
HUGE = """
import sys, numpy as np
from solvers import Intervals, solve
random, size = np.random.default_rng(0), 300_000
start = random.integers(0, 2400, size)
intervals = Intervals(start, start + random.integers(18, 120, size), random.integers(0, 8, size), random.random(size))
solution = solve(intervals, {arguments})
print(f"{{solution.seconds * 1000:.0f}} ms, {{solution.status}}", end="")
"""


def shuffled(problem):
    """A view's intervals and required groups, in an order that gives no answer away."""
    candidates = build_candidates(problem)
    view, required = (
        problem.make_intervals(candidates),
        make_arguments(problem, candidates, candidates.required).required,
    )
    order = np.random.default_rng(0).permutation(len(view))
    intervals = Intervals(view.start[order], view.end[order], view.codes[order], view.weight[order])
    return intervals, [np.argsort(order)[group].tolist() for group in required]


def main():
    for leaders in ("fan", "straight"):
        views = list(map(shuffled, random_views(VIEWS, leaders)))
        solutions = [solve(view, required=required, time_limit=1) for view, required in views]
        middle, high, most = np.percentile([solution.seconds * 1000 for solution in solutions], [50, 95, 100])
        proved = sum(solution.status == "optimal" for solution in solutions)
        print(
            f"{VIEWS} views, {leaders}: median {middle:.1f} ms, 95% {high:.0f} ms, most {most:.0f} ms, {proved} proved"
        )

    for arguments in ("'fair'", "'fair', total=40", "'balanced', f=8", "'balanced'", "'max-weight', total=40"):
        output, _, megabytes = measure([sys.executable, "-c", HUGE.format(arguments=arguments)])
        print(f"300,000 intervals, {arguments}: {output}, {megabytes:.0f} MB for the whole process")

    with tempfile.TemporaryDirectory() as empty:
        command = [sys.executable, "-c", "from solvers.compiled import warm_up; warm_up()"]
        for run in ("first", "later"):
            _, seconds, _ = measure(command, env={**os.environ, "NUMBA_CACHE_DIR": empty}, stderr=subprocess.DEVNULL)
            print(f"Getting the kernels ready, {run} process: {seconds:.1f} s")


if __name__ == "__main__":
    main()
