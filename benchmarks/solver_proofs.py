"""Proofs for a full frame: python -m benchmarks.solver_proofs [SOURCE ...]

Each source gets as many labels as fit, in its 2 to 20 commonest categories, with each kind of leader. The time runs
from loaded places to the finished layout. It fails unless every layout is proved optimal within 2 s.
"""

import argparse
import sys
from pathlib import Path
from statistics import median

from benchmarks.process import timed
from benchmarks.views import full_frame
from labeling.choosing.arrange import arrange
from labeling.reading import read_places
from solvers.compiled import warm_up

SECONDS = 2.0
CATEGORIES = range(2, 21, 2)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", default=["sample:helsinki"])
    sources = parser.parse_args().sources
    warm_up()
    print("| Places | Leaders | Labels | Proved | Solver: median, s | Solver: slowest, s | Layout: slowest, s |")
    print("|---|---|--:|--:|--:|--:|--:|")
    passed = True
    for source in sources:
        places = read_places(source)
        for leaders in ("fan", "elbow", "straight"):
            runs = [timed(lambda *view: arrange(full_frame(*view)), places, count, leaders) for count in CATEGORIES]
            layouts, slowest = [layout for layout, _ in runs], max(seconds for _, seconds in runs)
            sizes, solving = [len(layout.labels) for layout in layouts], [layout.seconds for layout in layouts]
            proved = sum(layout.status == "optimal" for layout in layouts)
            passed &= proved == len(runs) and slowest <= SECONDS
            print(
                f"| {Path(source).name} | {leaders} | {min(sizes)}–{max(sizes)} | {proved} of {len(runs)} "
                f"| {median(solving):.3f} | {max(solving):.3f} | {slowest:.2f} |",
                flush=True,
            )
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
