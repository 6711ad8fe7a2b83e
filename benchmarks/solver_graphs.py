"""The search on general graphs against known optima: python -m benchmarks.solver_graphs FILE=OPTIMUM ...

A file is in the format of Lorena's point-labeling benchmarks: the number of points, the positions for each, and then
for each candidate its degree and its conflicts, counted from 1. OPTIMUM is the size of its largest independent set.
It fails if, in a second, a method falls short of 99.7%, or claims a proof or a bound that is false.
"""

import argparse
import sys
from pathlib import Path

import numpy as np

from solvers import Graph, solve

TARGET, SECONDS = 0.997, 1.0
METHODS = ("max-weight", "fair", "balanced")


def read_graph(path):
    numbers = map(int, path.read_text().split())
    size = next(numbers) * next(numbers)
    edges = [(vertex, next(numbers) - 1) for vertex in range(size) for _ in range(next(numbers))]
    return Graph([0] * size, np.array(edges))


def meets_target(name, graph, method, optimum):
    first, second = (solve(graph, method, time_limit=SECONDS) for _ in range(2))
    found = len(first.chosen)
    is_independent = not np.isin(graph.edges, first.chosen).all(axis=1).any()
    is_honest = (first.status != "optimal" or found == optimum) and (method != "max-weight" or first.bound >= optimum)
    repeats = "yes" if first.chosen == second.chosen else "no"
    cells = (name, method, found, optimum, f"{found / optimum:.1%}", f"{first.seconds:.2f}", first.status, repeats)
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
    return is_independent and is_honest and found >= TARGET * optimum


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", metavar="FILE=OPTIMUM")
    cases = [case.rpartition("=") for case in parser.parse_args().cases]
    print(
        "| Graph | Method | Found | Optimum | Share | Seconds | Status | Repeats |\n|---|---|--:|--:|--:|--:|---|---|"
    )
    results = []
    for file, _, optimum in cases:
        graph = read_graph(Path(file))
        results += [meets_target(Path(file).stem, graph, method, int(optimum)) for method in METHODS]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
