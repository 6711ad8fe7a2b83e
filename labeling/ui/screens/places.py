"""Places: a searchable table in which places are pinned, excluded and corrected."""

import math

import numpy as np
import streamlit as st

from labeling.choosing.result import Result
from labeling.explaining.why_unlabeled import Reasons
from labeling.model.ranking import Indices
from labeling.ui import session
from labeling.ui.components import mount
from labeling.ui.live import search
from labeling.ui.live.place_facts import describe_place, list_category_titles
from labeling.ui.widgets import bind_widget, show_download_button, show_notice

_ROWS = 50
_FILTERS = ("All", "In view", "Labeled", "Changed")


def show(layout: Result) -> None:
    work = session.current()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text_input(
            "Search the table",
            placeholder="Search by name",
            label_visibility="collapsed",
            **bind_widget("table-search", work.search, lambda query: session.update(search=query)),
        )
        chosen = st.segmented_control("Show", _FILTERS, default="All", required=True, label_visibility="collapsed")
        show_download_button(
            "Download corrected places", "places"
        )  # Always, as the first correction may still be typed.
    indices = _list_places(layout, work.search, chosen or "All")
    if not len(indices):
        show_notice("No place matches. Change the search, or show all places.")
        return
    pages = math.ceil(len(indices) / _ROWS)
    count = f"{len(indices):,} place{'' if len(indices) == 1 else 's'}"
    show_notice(f"{count}. Click a text, a category or an importance to change it.")
    rows = st.container()
    page = st.number_input(f"Page (of {pages:,})", 1, pages, width=160) if pages > 1 else 1
    reasons = Reasons(layout)
    listed = [describe_place(work, reasons, index) for index in indices[(page - 1) * _ROWS : page * _ROWS].tolist()]
    with rows:
        mount("places", key="places", data={"places": listed, "categories": list_category_titles(work)})


def _list_places(layout: Result, query: str, chosen: str) -> Indices:
    """List the places in an order that pinning does not change, so that rows do not jump under the pointer."""
    problem, settings = layout.problem, session.current().settings
    places = problem.places
    if query.strip():
        indices = search.find_matches(session.current(), query)
    else:
        indices = np.lexsort((-places.weights, ~(problem.inside & (problem.codes >= 0))))
    if chosen == "In view":
        return indices[problem.inside[indices]]
    if chosen == "Labeled":
        return indices[np.isin(indices, layout.indices)]
    if chosen == "Changed":
        return indices[
            np.isin(indices, problem.indices([*settings.pin, *settings.exclude, *settings.texts, *settings.edits]))
        ]
    return indices
