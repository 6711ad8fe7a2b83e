"""The two reductions from satisfiability, drawn as intervals for a formula that the user edits."""

import re
from collections.abc import Callable
from itertools import cycle
from typing import NamedTuple

import numpy as np
import streamlit as st

from labeling.drawing.palette import COLORS
from labeling.ui.charts import Lane, lanes_chart, show_chart
from labeling.ui.widgets import heading, notice
from solvers import solve
from solvers.reductions import Formula, Reduction, balanced_3sat_to_bds, bounded_3sat_to_bis

_MAX_CLAUSES = 24


class _Topic(NamedTuple):
    reduce: Callable[[Formula], Reduction]
    method: str
    example: str
    explanation: str


TOPICS = {
    "3SAT → independent set": _Topic(
        bounded_3sat_to_bis,
        "balanced",
        "1 2 -3\n-1 3 4\n-2 -4\n1 -2 4",
        "Each variable may occur at most three times. Each clause is a color and each occurrence an interval, and "
        "opposite occurrences overlap. One interval of each color, with no two meeting, satisfies the formula.",
    ),
    "3SAT → dominating set": _Topic(
        balanced_3sat_to_bds,
        "dominating",
        "1 2 3\n1 -2 -3\n-1 2 -3\n-1 -2 3",
        "Each variable must occur exactly twice plain and twice negated. The variables stand on the left and the "
        "clauses on the right. One interval of each color, with all others meeting one, satisfies the formula.",
    ),
}


def show(name: str) -> None:
    topic = TOPICS[name]
    heading(f"Why balance is NP-complete: {name}")
    notice(topic.explanation)
    editor, drawing = st.columns([1, 4])
    text = editor.text_area(
        "Formula", topic.example, height=220, key=f"formula-{topic.method}", help="One clause a line; -2 is “not x2”."
    )
    with drawing:
        try:
            reduction = topic.reduce(parse_formula(text))
            solution = solve(reduction.intervals, topic.method, f=1, time_limit=5)
        except ValueError as error:
            notice(str(error), "warning")
            return
        if solution.status == "infeasible":
            st.text("Unsatisfiable: no such set of intervals exists.")
        elif solution.status == "unknown":
            st.text("Undecided after 5 seconds. Try a shorter formula.")
        else:
            values = (f"x{number} = {str(value).lower()}" for number, value in reduction.decode(solution).items())
            st.text(f"Satisfiable. The thick intervals say: {', '.join(values)}.")
        lanes = _lanes(reduction, solution.chosen)
        show_chart(lanes_chart(lanes, lane_height=80 if len(lanes) < 7 else 38, captioned=True), key="reduction")


def parse_formula(text: str) -> list[list[int]]:
    """Clauses, one a line or joined by ∧ or &.

    >>> parse_formula("(x1 ∨ ¬x2) & (2, -3)")
    [[1, -2], [2, -3]]
    """
    clauses = []
    for line in filter(str.strip, re.split(r"[\n;∧&]", text)):
        words = re.findall(r"[^\s,|∨()]+", line)
        literals = [re.fullmatch(r"([-−¬!~]?)x?(\d{1,6})", word) for word in words]
        if not all(literals):
            raise ValueError(f"“{line.strip()}” is not a clause. Write numbers, such as 1 -2 3.")
        clauses.append([int(match[2]) * (-1 if match[1] else 1) for match in literals if match])
    if not 0 < len(clauses) <= _MAX_CLAUSES:
        raise ValueError(f"Write 1 to {_MAX_CLAUSES} clauses, one a line, such as 1 -2 3.")
    return clauses


def _lanes(reduction: Reduction, chosen: tuple[int, ...]) -> list[Lane]:
    intervals, lanes = reduction.intervals, []
    for name, color in zip(sorted(map(str, intervals.colors), key=_natural), cycle(COLORS)):
        rows = np.flatnonzero(intervals.codes == intervals.colors.index(name))
        captions = [reduction.names[row] for row in rows]
        thick = np.flatnonzero(np.isin(rows, chosen)).tolist()
        lanes.append(Lane(name, color, intervals.start[rows], intervals.end[rows], captions, thick))
    return lanes


def _natural(name: str) -> tuple[int, str]:
    """By the first number in a color's name, which is that of its clause or variable."""
    return int(re.findall(r"\d+", name)[0]), name
