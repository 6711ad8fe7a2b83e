"""Methods: every method on the current view."""

import streamlit as st

from labeling.choosing.result import Result
from labeling.explaining.comparison import COLUMNS, compare
from labeling.ui import session
from labeling.ui.widgets import heading, notice, table
from labeling.ui.work import patient


def show(layout: Result) -> None:
    heading("Every method on this view")
    notice(
        "Each starts afresh, with your counts and pins. The category-blind methods get at most as many labels as "
        "fair has. To see two side by side, choose them under Method and Compare with."
    )
    with st.spinner("Solving…"):
        rows = session.remembered("methods", layout, lambda: list(compare(patient(layout.problem))))
    table(COLUMNS[:-1], [row.cells()[:-1] for row in rows], figures=range(1, 6), notes=[row.note for row in rows])
    if any(row.status == "past its limit" for row in rows):
        notice("Every method runs on the small sample, under Data.")
