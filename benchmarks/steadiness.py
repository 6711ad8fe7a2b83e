"""How many labels remain after a 2% pan, with and without the preference: python -m benchmarks.steadiness"""

from dataclasses import replace

import numpy as np

from benchmarks.views import opening
from labeling.choosing.arrange import arrange
from labeling.model.view import View
from labeling.placement.problem import pose
from labeling.reading.samples import load_sample


def shares(places, settings):
    """For pans in 24 directions: the share of the labels still in view that remain, and the importance."""
    before = arrange(pose(places, settings))
    view, frame = before.problem.view, before.problem.page.frame
    for angle in np.linspace(0, 2 * np.pi, 24, endpoint=False):
        step = 0.02 * np.array([frame.width * np.cos(angle), frame.height * np.sin(angle)])
        lon, lat = view.to_degrees([frame.middle + step], frame.middle)[0]
        moved = replace(settings, view=View(lon, lat, view.zoom))
        problem = pose(places, moved, shown=before.ids)
        in_view = {key for key in before.ids if problem.inside[places.index_of[key]]}
        steady, fresh = arrange(problem), arrange(pose(places, moved))
        assert sorted(steady.counts.values()) >= sorted(fresh.counts.values())
        yield [len(in_view & set(each.ids)) / len(in_view) for each in (steady, fresh)] + [steady.weight / fresh.weight]


def main():
    places = load_sample("helsinki")
    equal = replace(places, weights=np.ones(len(places)))
    cases = {
        "40 labels": (places, {}),
        "40 labels, equal weights": (equal, {}),
        "As many as fit": (places, {"labels": None}),
        "Circle, 24 labels": (places, {"frame": "circle", "labels": 24}),
        "Circle, as many as fit": (places, {"frame": "circle", "labels": None}),
    }
    print("| Map | With: mean (least) | Without: mean (least) | Importance kept |\n|---|--:|--:|--:|")
    for name, (source, changes) in cases.items():
        steady, fresh, weight = np.transpose(list(shares(source, replace(opening(places), **changes))))
        cells = (f"{each.mean():.0%} ({each.min():.0%})" for each in (steady, fresh))
        print(f"| {name} | {' | '.join(cells)} | {weight.mean():.1%} |")


if __name__ == "__main__":
    main()
