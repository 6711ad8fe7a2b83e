"""Whether maps show the places that matter, and how easily their leaders are followed.

python -m benchmarks.map_quality [SOURCE ...]      the samples, and these files
"""

import math
import sys
from collections import Counter
from itertools import combinations
from statistics import median

import numpy as np
from shapely import LineString, Point

from benchmarks.process import timed
from labeling import InputError, label, read_places
from labeling.text.full_wrap import is_cut

STYLES = {
    "Fan, 40": {"labels": 40},
    "Fan, 40, composed": {"labels": 40, "compose": True},
    "Straight, 40": {"labels": 40, "leaders": "straight"},
    "Elbow, 24": {"labels": 24, "leaders": "elbow"},
    "Circle, 24": {"labels": 24, "frame": "circle"},
}
COLUMNS = (
    "Maps with every label",
    "Proved optimal",
    "Leading places",
    "Knotted",
    "Mean leader, ems",
    "Through a marker",
    "Cut names",
    "ms",
)


def leading_places(layout):
    """Of each category's three most important places, how many have a label that is at least as important.

    This knows nothing of the selection, so it also counts places that lie under another's marker.
    """
    problem, found, wanted = layout.problem, 0, 0
    for code, category in enumerate(problem.categories):
        best = np.sort(problem.places.weights[problem.pool[problem.codes[problem.pool] == code]])[::-1][:3]
        shown = sorted(each.weight for each in layout.labels if each.category == category)
        for weight in best:
            if shown and shown[-1] >= weight:
                found += 1
                shown.pop()
        wanted += len(best)
    return found, wanted


def tally(layout, asked):
    labels, (found, wanted) = layout.labels, leading_places(layout)
    em = layout.problem.settings.font_size
    knotted = {
        each.id
        for pair in combinations(labels, 2)
        if math.dist(pair[0].point, pair[1].point) < em - 0.1
        for each in pair
    }
    through = {
        ours.id
        for pair in combinations(labels, 2)
        for ours, other in (pair, pair[::-1])
        if Point(ours.point).distance(Point(other.point)) >= 7
        and LineString(ours.path).distance(Point(other.point)) <= 2
    }
    return Counter(
        maps=1,
        full=len(labels) == min(asked, len(layout.problem.pool)),
        found=found,
        wanted=wanted,
        labels=len(labels),
        proved=layout.status == "optimal",
        knotted=len(knotted),
        length=sum(LineString(each.path).length for each in labels) / em,
        through=len(through),
        cut=sum(is_cut(each.text, each.lines) for each in labels),
    )


def readable(sources):
    for source in sources:
        try:
            yield read_places(source)
        except InputError as error:
            print(f"Left out: {error}", file=sys.stderr)


def main(files):
    sources = list(readable(["sample:helsinki", "sample:world", "sample:greece", *files]))
    print(f"| Leaders, labels | {' | '.join(COLUMNS)} |\n|---{'|--:' * len(COLUMNS)}|")
    for name, options in STYLES.items():
        total = sum((tally(label(places, **options), options["labels"]) for places in sources), Counter())
        seconds = median(timed(label, places, **options)[1] for places in sources)
        cells = (
            *(f"{total[key]} of {total['maps']}" for key in ("full", "proved")),
            f"{total['found'] / total['wanted']:.0%}",
            f"{total['knotted'] / total['labels']:.0%}",
            f"{total['length'] / total['labels']:.1f}",
            f"{total['through'] / total['labels']:.1%}",
        )
        print(f"| {name} | {' | '.join(cells)} | {total['cut']} | {1000 * seconds:.0f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
