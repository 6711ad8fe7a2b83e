"""The map that opens the tour, and its frame unrolled.

On a round frame with straight leaders each place has one label, and so one interval, as in the paper's problem.
"""

import math
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from labeling.choosing.arrange import arrange
from labeling.choosing.recalling import recall_candidates
from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.export import render
from labeling.export.encoding import data_url
from labeling.model.settings import Settings
from labeling.placement.problem import Problem, pose
from labeling.reading.samples import load_sample
from labeling.ui.tour.figure import Figure, Slide, count_noun, join_words
from solvers.steps import conflicts

_CATEGORIES = ("Café", "Hotel", "Museum")
_SETTINGS = Settings(
    bbox=(24.93589, 60.164953, 24.94211, 60.168047),
    frame="circle",
    leaders="straight",
    size=(720, 410),
    font_size=13,
    categories=_CATEGORIES,
    palette_order=_CATEGORIES,
    labels="all",
    scale_bar=False,
    legend=False,
)
_EVERY_LABEL = {"map": "bare", "everyLabel": True}


class _Maps(NamedTuple):
    problem: Problem
    blind: Result
    balanced: Result


def make_problem_figure(_: None) -> Figure:
    problem, blind, balanced = _solve_maps()
    intervals = problem.make_intervals(recall_candidates(balanced))
    clashes = count_noun(len(conflicts(intervals)), "pair")
    crowd = f"{len(intervals)} places in Helsinki, each with one spot for its label. {clashes} of them clash."
    return Figure(
        [
            Slide(f"{crowd} Which should stay?", show=_EVERY_LABEL),
            Slide(f"The usual answer keeps the most importance: {_state_mix(blind)}.", show={"map": "blind"}),
            Slide(
                f"A balanced answer has {_state_mix(balanced)}, and still {balanced.weight / blind.weight:.0%} of that "
                "importance.",
                show={"map": "balanced"},
            ),
        ],
        {},
    )


def make_unrolling_figure(_: None) -> Figure:
    balanced = _solve_maps().balanced
    rest = sorted(set(range(len(recall_candidates(balanced).owners))) - set(balanced.chosen))
    f = min(balanced.counts.values())
    return Figure(
        [
            Slide("Each label takes up an arc of the frame. Point at an arc or a label.", show=_EVERY_LABEL),
            Slide(
                "Cut the frame at the top and unroll it. If two labels overlap, so do their intervals.",
                show={**_EVERY_LABEL, "unrolled": True},
            ),
            Slide(
                f"The balanced map is {f} intervals of each color, no two of which meet: an f-balanced independent "
                f"set, with f = {f}.",
                chosen=balanced.chosen,
                faded=rest,
                show={"map": "balanced", "unrolled": True},
            ),
        ],
        {},
    )


@cache
def drawing() -> dict[str, Any]:
    """Return the maps as they are exported, and each candidate's interval and label, for both chapters."""
    problem, blind, balanced = _solve_maps()
    way, look = problem.interval_way, looks(problem)
    length = max(end for _, end in way.stretches().values())
    offered, candidates = recall_candidates(balanced), []
    intervals = problem.make_intervals(offered)
    for row, (start, end) in enumerate(zip(intervals.start.tolist(), intervals.end.tolist(), strict=True)):
        (spot,) = way.place(offered, np.array([row]))
        category = problem.categories[problem.codes[spot.index]]
        candidates.append(
            {"start": start, "end": end, "color": look[category].color, "textColor": look[category].text_color}
            | {"name": f"{problem.text(spot.index)} ({category})", "lines": spot.lines}
            | {"box": spot.box, "leader": spot.leader}
        )
    maps = {"bare": Result(problem, ()), "blind": blind, "balanced": balanced}
    return {
        "maps": {name: _draw_picture(layout) for name, layout in maps.items()},
        "labeled": {name: layout.chosen for name, layout in maps.items()},
        "size": _SETTINGS.size,
        "fontSize": _SETTINGS.font_size,
        "middle": problem.page.frame.middle,
        "radius": length / math.tau,
        "candidates": candidates,
        "key": {name: look[name].color for name in problem.categories},
        "credit": problem.places.attribution,
    }


@cache
def _solve_maps() -> _Maps:
    problem = pose(load_sample("helsinki"), _SETTINGS)
    blind, balanced = (
        arrange(problem.change_request(method=method, f=None, mix={}, labels="all"))
        for method in ("max-weight", "balanced")
    )
    return _Maps(problem, blind, balanced)


def _state_mix(layout: Result) -> str:
    return join_words(count_noun(count, name.lower()) for name, count in layout.counts.items())


def _draw_picture(layout: Result) -> str:
    return data_url("image/svg+xml", render(layout, ".svg", warn=lambda _: None))
