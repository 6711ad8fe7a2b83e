"""Intervals: the frame unrolled, with every candidate and the chosen ones."""

from labeling.choosing.result import Result
from labeling.ui.charts import boundary_chart, show_chart
from labeling.ui.widgets import heading, notice


def show(layout: Result) -> None:
    problem = layout.problem
    heading("The frame, unrolled")
    if not len(problem.owners):
        notice("No label candidates: no place of the chosen categories is in view.")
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
