"""Intervals: the frame unrolled, with every candidate and the chosen ones. static/intervals.js is the other half."""

from heapq import heappop, heappush
from typing import Any

import numpy as np
import streamlit as st

from labeling.choosing.recalling import recall_candidates, recall_chosen
from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.ui import session
from labeling.ui.components import STATIC, mount
from labeling.ui.toolbar import offer_margin
from labeling.ui.widgets import show_heading, show_notice
from solvers.greedy import sweep


def show(layout: Result) -> None:
    problem = layout.problem
    show_heading("The frame, unrolled")
    if not problem.traits.in_margin:
        show_notice(
            f"Only labels in the margin are intervals. The conflicts of labels {problem.traits.where} form a general "
            "graph, which is the paper's open problem."
        )
        offer_margin()
        return
    if not len(owners := recall_candidates(layout).owners):
        show_notice("No label candidates: no place of the chosen categories is in view, or no label is asked for.")
        return
    st.html(STATIC / "intervals.css")
    mount("intervals", key="intervals", data=session.remember("intervals", layout, lambda: describe_chart(layout)))
    if not problem.traits.square_leaders and (routed := len(np.unique(owners))) < len(problem.pool):
        show_notice(
            f"These leaders are routed for the request, so {routed:,} of the {len(problem.pool):,} places have "
            "positions: the likeliest, and some that could stand in. With straight leaders, every place "
            "has its own."
        )


def describe_chart(layout: Result) -> dict[str, Any]:
    """Return the candidates in lanes by category, the chosen ones, and the greedy sweep up to its last choice."""
    problem, way, look = layout.problem, layout.problem.interval_way, looks(layout.problem)
    candidates = recall_candidates(layout)
    intervals = problem.make_intervals(candidates)
    indices, place_of = np.unique(candidates.owners, return_inverse=True)
    codes, lane_of = np.unique(problem.codes[indices], return_inverse=True)
    start, end = intervals.start.tolist(), intervals.end.tolist()
    levels = _assign_levels(lane_of[place_of].tolist(), start, end)
    steps = list(sweep(intervals))
    last = max(number for number, step in enumerate(steps) if step.outcome == "chosen")
    rule = (
        "never meet, so neither do their labels"
        if problem.settings.method_traits.draws_labels
        else "dominate the rest: every thin one meets a thick one"
    )
    return {
        "summary": f"Each of the {len(start):,} lines is a position that a label could take. "
        f"The {len(recall_chosen(layout)):,} thick ones were chosen. They {rule}.",
        "stretches": list(way.stretches().items()),
        "lanes": [{"name": look[name].name, "color": look[name].color} for name in np.take(problem.categories, codes)],
        "places": [
            (problem.places.ids[index], problem.text(index), lane, problem.points[index].tolist())
            for index, lane in zip(indices.tolist(), lane_of.tolist(), strict=True)
        ],
        "intervals": [
            (place, round(low, 1), round(high, 1), level)
            for place, low, high, level in zip(place_of.tolist(), start, end, levels, strict=True)
        ],
        "chosen": recall_chosen(layout).tolist(),
        "sweep": steps[: last + 1],
    }


def _assign_levels(lanes: list[int], start: list[float], end: list[float]) -> list[int]:
    """Return for each interval, from left to right, the lowest level of its lane in which it hides no other.

    >>> _assign_levels([0, 0, 0, 1], [0, 1, 3, 1], [2, 4, 5, 2])
    [0, 1, 0, 0]
    """
    levels = [0] * len(lanes)
    heaps: dict[int, tuple[list[tuple[float, int]], list[int]]] = {lane: ([], []) for lane in lanes}
    for row in sorted(range(len(lanes)), key=start.__getitem__):
        busy, free = heaps[lanes[row]]
        while busy and busy[0][0] < start[row]:
            heappush(free, heappop(busy)[1])
        levels[row] = heappop(free) if free else len(busy)
        heappush(busy, (end[row], levels[row]))
    return levels
