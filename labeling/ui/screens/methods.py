"""Methods: every method on the current view."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from labeling.choosing.result import Result
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.comparison import COLUMNS, NEEDS_INTERVALS, Row, compare
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from labeling.ui import session
from labeling.ui.components import STATIC
from labeling.ui.state.work import with_more_time
from labeling.ui.widgets import heading, notice, table
from solvers import LimitError


def show(layout: Result) -> None:
    st.html(STATIC / "methods.css")
    heading("Every method on this view")
    notice(
        "Each starts afresh, with your counts and pins. The category-blind methods get at most as many labels as "
        "fair has."
    )
    # The map may have given way to another method or other leaders, which the rest should not be held to.
    asked, places = session.current().settings, layout.problem.places
    settings = replace(layout.problem.settings, method="fair", leaders=asked.leaders)
    slot = st.empty()
    try:
        with st.spinner("Solving…"):
            every = session.remembered("methods", (places, settings), lambda: _rows(places, settings, slot))
    except (NoLayoutError, InputError, LimitError) as error:
        notice(f"The method fair, which the others are measured by, has no layout. {error}", "warning")
        return
    _table(every, slot)
    notice("Show on the map:")
    with st.container(horizontal=True, gap="xsmall", key="method-shown"):
        for method in (row.method for row in every if row.labels is not None):
            st.button(
                method, type="primary" if method == asked.method else "secondary", on_click=_choose, args=[method]
            )
    if others := [row.method for row in every if row.status == NEEDS_INTERVALS]:
        notice(
            f"The other methods ({', '.join(others)}) need intervals. They work with labels in the margin, and in the "
            "tour under Theory."
        )
    if any(row.status == "past its limit" for row in every):
        notice("Every method runs on the small sample, under Data, and in the tour under Theory.")


def _rows(places: Places, settings: Settings, slot: DeltaGenerator) -> list[Row]:
    """Each row is shown as it comes. Streamlit stops an outdated run there too, so a pan need not wait."""
    rows = []
    for row in compare(with_more_time(pose(places, settings))):
        rows.append(row)
        _table(rows, slot)
    return rows


def _table(every: Sequence[Row], slot: DeltaGenerator) -> None:
    rows = [row for row in every if row.status != NEEDS_INTERVALS]
    with slot:
        table(COLUMNS[:-1], [row.cells()[:-1] for row in rows], figures=range(1, 6), notes=[row.note for row in rows])


def _choose(method: str) -> None:
    session.change(method=method)
    session.update(solved=None)  # Holding the old labels steady would give another map than the row's.
