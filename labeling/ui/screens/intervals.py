"""Intervals: the frame unrolled, with every candidate and the chosen ones."""

import streamlit as st

from labeling.choosing.result import Result
from labeling.placement.routed import Fan
from labeling.placement.way import IntervalWay
from labeling.ui import session
from labeling.ui.charts import boundary_chart, show_chart
from labeling.ui.screens import sweep
from labeling.ui.widgets import heading, notice

_NO_INTERVALS = {
    "map": "Labels on the map can meet in any direction, so their conflicts form a general graph.",
    "key": "The entries of a key never meet.",
}


def show(layout: Result) -> None:
    problem = layout.problem
    heading("The frame, unrolled")
    if not isinstance(problem.way, IntervalWay):
        notice(
            f"{_NO_INTERVALS[problem.settings.placement]} Only labels in the margin are intervals, with fan, elbow or "
            "straight leaders. Mix, Methods and the tour under Theory work as they are."
        )
        st.button(
            "Put the labels in the margin", on_click=session.change, kwargs={"placement": "margin", "positions": {}}
        )
        return
    if not len(problem.owners):
        notice("No label candidates: no place of the chosen categories is in view, or no label is asked for.")
        return
    if st.toggle("Step through the greedy sweep", key="sweeping"):
        sweep.show(problem)
        return
    rule = (
        "dominate the rest: every thin one meets a thick one"
        if layout.method == "dominating"
        else "never meet, so neither do their labels"
    )
    notice(
        f"Each of the {len(problem.owners):,} lines is a position that a label could take. "
        f"The {len(layout.chosen)} thick ones were chosen. They {rule}. Drag to zoom in; double-click to zoom out."
    )
    show_chart(boundary_chart(problem, layout.chosen), key="intervals")
    if isinstance(problem.way, Fan):
        notice(
            f"These leaders are routed for the request, so {len(set(problem.owners.tolist())):,} of the "
            f"{len(problem.pool):,} places have positions: the likeliest, and some that could stand in. With straight "
            "leaders, as in the paper, every place has its own."
        )
