"""`balanced` against known optima: python -m benchmarks.solver_optima FOLDER

The folder holds CSV files with the columns start, end, color and weight, and `optima.tsv` with the columns
file, largest_f, f and best_weight.
"""

import argparse
import csv
import math
import sys
from pathlib import Path

import numpy as np

from solvers import Intervals, solve


def is_reproduced(folder, row):
    table = np.genfromtxt(folder / row["file"], delimiter=",", names=True)
    intervals = Intervals(table["start"], table["end"], table["color"], table["weight"])
    heaviest, largest = solve(intervals, "balanced", f=int(row["f"])), solve(intervals, "balanced")
    largest_f = min(largest.counts.values())
    agrees = (
        heaviest.status == largest.status == "optimal"
        and math.isclose(heaviest.weight, float(row["best_weight"]))
        and largest_f == int(row["largest_f"])
    )
    print(
        f"{row['file']}, f={row['f']}: weight {heaviest.weight:g} in {heaviest.seconds * 1000:.0f} ms, "
        f"largest f {largest_f}: {'agrees' if agrees else 'DIFFERS'}"
    )
    return agrees


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    with (folder / "optima.tsv").open(encoding="utf-8") as file:
        results = [is_reproduced(folder, row) for row in csv.DictReader(file, delimiter="\t")]
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
