"""How many labels remain after a 2% pan, and how far they move: python -m benchmarks.steadiness"""

import math
from dataclasses import replace

import numpy as np

from labeling.choosing.arrange import arrange
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from labeling.reading.samples import load_sample
from tests.random_views import panned


def pans(places, settings):
    """For pans in 24 directions: the share of the labels still in view that remain, and how far each has moved."""
    before = arrange(pose(places, settings))
    for angle in np.linspace(0, 2 * np.pi, 24, endpoint=False):
        moved = panned(before.problem, 0.02 * np.cos(angle), 0.02 * np.sin(angle))
        after = arrange(pose(places, moved, shown=before.ids, before=before.labels))
        boxes = {label.id: label.badge or label.box for label in after.labels}
        stayed = [label for label in before.labels if label.id in boxes]
        moves = [math.dist((label.badge or label.box)[:2], boxes[label.id][:2]) for label in stayed]
        yield len(stayed) / after.problem.inside[before.indices].sum(), moves


def main():
    helsinki = load_sample("helsinki")
    cases = {
        "Fan": (helsinki, {}),
        "Fan, equal weights": (replace(helsinki, weights=np.ones(len(helsinki))), {}),
        "Fan, the world": (load_sample("world"), {}),
        "Fan, circle": (helsinki, {"frame": "circle"}),
        "Fan, as many as fit": (helsinki, {"labels": "all"}),
        "Elbow": (helsinki, {"leaders": "elbow"}),
        "Straight, 40 labels": (helsinki, {"leaders": "straight", "labels": 40}),
        "On the map": (helsinki, {"placement": "map"}),
        "Key": (helsinki, {"placement": "key"}),
    }
    print("| Map | Labels that remain: mean (least) | Moved, px: median (95th percentile) |\n|---|--:|--:|")
    for name, (places, options) in cases.items():
        shares, moves = zip(*pans(places, Settings(**options)), strict=True)
        usual, far = np.quantile(np.concatenate(moves), [0.5, 0.95])
        print(f"| {name} | {np.mean(shares):.1%} ({min(shares):.0%}) | {usual:.0f} ({far:.0f}) |", flush=True)


if __name__ == "__main__":
    main()
