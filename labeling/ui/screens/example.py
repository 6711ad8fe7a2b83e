"""A visit to the map on which every method runs, and the way back."""

from dataclasses import replace

import streamlit as st

from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.reading import read_places
from labeling.ui import session
from labeling.ui.state.work import COMPOSED, Work

# On a circle with straight leaders a place has one candidate, which keeps the vertex cover within its limit.
EXAMPLE = Settings(
    bbox=(24.9452, 60.1698, 24.9508, 60.1726),
    frame="circle",
    leaders="straight",
    size=(760, 520),
    categories=("Café", "Bar", "Hotel", "Monument"),
    labels="all",
)


def show_button() -> None:
    if _is_visiting(session.current()):
        st.button("Back to your own map", on_click=session.tab().return_to_earlier_data)
    else:
        st.button("Open a map on which all nine run and differ", on_click=_visit)


def get_own_work() -> Work:
    """Return the work whose style new data takes over. The example's circle and leaders were not the user's choice."""
    work = session.current()
    return replace(work.earlier, screen=work.screen) if work.earlier and _is_visiting(work) else work


def _is_visiting(work: Work) -> bool:
    return work.earlier is not None and work.settings.bbox == EXAMPLE.bbox


def _visit() -> None:
    work = session.current()
    settings = replace(EXAMPLE, time_limit=work.settings.time_limit)
    visit = Work(read_example_places(), settings, fit_window=False, stated=COMPOSED)
    session.keep(replace(visit, screen=work.screen, earlier=work.make_compact()))


def read_example_places() -> Places:
    return read_places("sample:helsinki")
