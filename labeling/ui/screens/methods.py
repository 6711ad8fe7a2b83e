"""Methods: every method on the current view."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import replace

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.explaining.descriptions import DESCRIPTIONS
from labeling.explaining.every_method import COLUMNS, NEEDS_INTERVALS, Row, run_every_method
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.ui import session
from labeling.ui.components import STATIC
from labeling.ui.screens import example
from labeling.ui.screens.adopting import adopt, get_asked_settings
from labeling.ui.toolbar import offer_margin
from labeling.ui.widgets import show_heading, show_notice, show_table
from labeling.ui.wording import word_for_app

_TIME_LIMIT = 5.0  # seconds at least, which the slower methods need

_Outcomes = list[tuple[Row, Result | None]]


def show(layout: Result) -> None:
    st.html(STATIC / "methods.css")
    show_heading("Every method on this view")
    places, settings = layout.problem.places, get_asked_settings()
    common = replace(settings, method="fair", time_limit=max(settings.time_limit, _TIME_LIMIT))
    buttons, slot = st.container(), st.empty()
    try:
        with st.spinner("Solving…"):
            outcomes = session.remember("methods", (places, common), lambda: _solve_rows(places, common, slot))
    except InputError as error:  # Representatives can fit on a page that has no room for labels.
        show_notice(word_for_app(error), "warning")
        return
    _show_table(outcomes, slot)
    with buttons:
        show_notice("Each starts afresh, with your counts and pins. Show its map:")
        with st.container(horizontal=True, gap="xsmall", key="method-shown"):
            for row, made in outcomes:
                if made is not None:
                    shown = row.method == settings.method
                    st.button(
                        row.method, type="primary" if shown else "secondary", on_click=adopt, args=[made, settings]
                    )
        example.show_button()
    if others := [row.method for row, _ in outcomes if row.status == NEEDS_INTERVALS]:
        show_notice(f"The other methods ({', '.join(others)}) need intervals, which only labels in the margin are.")
        offer_margin()
    show_notice(
        "Importance is measured against the best category-blind map with as many labels. "
        "A time covers the whole choice, from selecting places to the finished labels. Theory presents the paper."
    )


def _solve_rows(places: Places, settings: Settings, slot: AbstractContextManager[None]) -> _Outcomes:
    """Run every method, and show each row as it comes. There Streamlit stops a run that a pan has outdated."""
    outcomes = []
    for outcome in run_every_method(places, settings):
        outcomes.append(outcome)
        _show_table(outcomes, slot)
    return outcomes


def _show_table(outcomes: Sequence[tuple[Row, Result | None]], slot: AbstractContextManager[None]) -> None:
    listed = [(row, made) for row, made in outcomes if row.status != NEEDS_INTERVALS]
    notes = [
        " ".join([str(DESCRIPTIONS[row.method]), *(made.remarks if made else [word_for_app(row.note)])])
        for row, made in listed
    ]
    with slot:
        show_table(COLUMNS[:-1], [row.format_cells()[:-1] for row, _ in listed], figures=range(1, 6), notes=notes)
