"""Methods: every method on the current view."""

from dataclasses import replace

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.comparison import COLUMNS, NEEDS_INTERVALS, Row, compare
from labeling.placement.problem import pose
from labeling.ui import session
from labeling.ui.widgets import heading, notice, table
from labeling.ui.work import patient
from solvers import LimitError


def show(layout: Result) -> None:
    heading("Every method on this view")
    notice(
        "Each starts afresh, with your counts and pins. The category-blind methods get at most as many labels as "
        "fair has. To see two side by side, choose them under Method and Compare with."
    )
    try:
        with st.spinner("Solving…"):
            every = session.remembered("methods", layout, lambda: _rows(layout))
    except (NoLayoutError, InputError, LimitError) as error:
        notice(f"The method fair, which the others are measured by, has no layout. {error}", "warning")
        return
    rows = [row for row in every if row.status != NEEDS_INTERVALS]
    table(COLUMNS[:-1], [row.cells()[:-1] for row in rows], figures=range(1, 6), notes=[row.note for row in rows])
    if others := [row.method for row in every if row.status == NEEDS_INTERVALS]:
        notice(
            f"The other methods ({', '.join(others)}) need intervals. They work with labels in the margin, and in the "
            "tour under Theory."
        )
    if any(row.status == "past its limit" for row in rows):
        notice("Every method runs on the small sample, under Data, and in the tour under Theory.")


def _rows(layout: Result) -> list[Row]:
    # The map's own method may have needed straight leaders, which the others should not be held to.
    settings = replace(layout.problem.settings, method="fair", leaders=session.current().settings.leaders)
    rows = []
    for row in compare(patient(pose(layout.problem.places, settings))):
        rows.append(row)
        session.current()  # Streamlit stops an outdated run when that reads the session, so a pan need not wait.
    return rows
