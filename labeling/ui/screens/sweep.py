"""The greedy sweep over a map's candidates, one interval at a time."""

import streamlit as st

from labeling.drawing.palette import looks
from labeling.placement.problem import Problem
from labeling.ui.charts import boundary_chart, show_chart
from labeling.ui.widgets import notice
from solvers.greedy import Step, sweep

_OUTCOMES = {
    "chosen": "is chosen: it is the first {category} that starts after the last chosen interval ends.",
    "color taken": "is skipped: {category} already has its label.",
    "overlaps": "is skipped: it overlaps the last chosen interval.",
}


def show(problem: Problem) -> None:
    notice(
        "Visit the intervals in the order in which they end. Take one if it is free and its color is new. "
        "This reaches at least half as many colors as the best choice would."
    )
    steps = list(sweep(problem.intervals))
    at = st.session_state.step = min(st.session_state.get("step", 0), len(steps))
    next_choice = next((n for n, step in enumerate(steps, 1) if n > at and step.outcome == "chosen"), len(steps))
    with st.container(horizontal=True, vertical_alignment="center"):
        for caption, target in (
            ("Back", max(at - 1, 0)),
            ("Next", min(at + 1, len(steps))),
            ("Next choice", next_choice),
        ):
            st.button(caption, disabled=target == at, on_click=st.session_state.update, args=({"step": target},))
        st.slider("Step", 0, len(steps), key="step", label_visibility="collapsed")

    done = steps[:at]
    chosen = [step.index for step in done if step.outcome == "chosen"]
    tally = f"{len(chosen)} of {len(problem.intervals.colors)} colors so far."
    st.text(f"Step {at} of {len(steps)}. {_narration(problem, done[-1])} {tally}" if done else "Press Next to begin.")
    figure = boundary_chart(problem, chosen, faded=[step.index for step in done[:-1]])
    if done:
        start, end = (float(ends[done[-1].index]) for ends in (problem.intervals.start, problem.intervals.end))
        band = {"x0": start, "x1": end, "y0": 0, "y1": 1, "yref": "paper"}
        figure["layout"]["shapes"] += [
            {**band, "type": "rect", "fillcolor": "rgba(240,190,40,0.2)", "line": {"width": 0}, "layer": "below"},
            {**band, "type": "line", "x0": end, "line": {"color": "#d9a300", "width": 2}},
        ]
    show_chart(figure, key="sweep")


def _narration(problem: Problem, step: Step) -> str:
    index = problem.owners[step.index]
    outcome = _OUTCOMES[step.outcome].format(category=looks(problem)[problem.categories[problem.codes[index]]].name)
    return f"“{problem.text(index)}” {outcome}"
