"""The part of Export that makes a series of sheets."""

from dataclasses import replace
from typing import Any

import streamlit as st

from labeling.model.page_sizes import PAPERS, parse_scale
from labeling.ui import session
from labeling.ui.state.series import find_series
from labeling.ui.state.work import Work
from labeling.ui.toolbar import PLACEMENT_TITLES
from labeling.ui.widgets import bind_widget, show_download_button, show_heading, show_notice, show_progress
from labeling.views.series.plan import Plan
from labeling.views.series.request import choose_series_placement

_SIZES = tuple(paper + turned for paper in PAPERS for turned in ("", " landscape"))
_COVERS = {"places": "All places", "view": "The map's view", "overlay": "Each polygon of the overlay"}


def show() -> None:
    tab = session.tab()
    work = tab.committed
    show_heading("Series")
    hint = "One PDF with an overview, numbered sheets at one scale, and an index."
    st.toggle("Make a series of sheets", help=hint, **_bind("is_on", work.settings.series.is_on))
    if not work.settings.series.is_on:
        return
    plan, job = find_series(tab, work)
    _show_controls(work, plan)
    if job.is_running:
        show_progress(job)
    elif job.made:
        show_notice(job.made.summary)
        with st.container(horizontal=True):
            show_download_button("Download the series", "series.pdf", primary=True)
            show_download_button("Download its layouts as JSON", "series.json")
        for note in job.made.notes:
            show_notice(note)
    elif plan is not None:
        show_notice("The map shows where the sheets lie. They take its mix, style, pins and corrections.")
        for note in plan.notes:
            show_notice(job.word(note))
        count = len(plan.sheets)
        st.button(f"Make {count} sheet{'s' * (count > 1)}", key="make-series", type="primary", on_click=job.start)
    if job.failure:
        show_notice(job.failure, "warning")


def _show_controls(work: Work, plan: Plan | None) -> None:
    request = work.settings.series
    with st.container(horizontal=True):
        st.selectbox("Sheet size", dict.fromkeys([*_SIZES, request.size]), **_bind("size", request.size))
        if not work.places.is_plain:
            usual = f"1:{plan.settings.scale:,.0f}" if plan and not request.scale else "any"
            scale = bind_widget("series scale", f"1:{request.scale:,.0f}" if request.scale else "", _choose_scale)
            st.text_input("Sheet scale", placeholder=usual, help="Empty it for a scale that suits the places.", **scale)
    with st.container(horizontal=True):
        placement = _bind("placement", choose_series_placement(work.settings))
        st.selectbox(
            "Names on a sheet", ("map", "key", "margin"), format_func=PLACEMENT_TITLES.__getitem__, **placement
        )
        st.selectbox("Sheets for", _COVERS, format_func=_COVERS.__getitem__, **_bind("cover", request.cover))


def _bind(name: str, value: object) -> dict[str, Any]:
    return bind_widget(f"series {name}", value, lambda chosen: _change(**{name: chosen}))


def _choose_scale(text: str) -> None:
    _change(scale=parse_scale(text) if text.strip() else None)


def _change(**fields: Any) -> None:  # noqa: ANN401
    session.change(series=replace(session.current().settings.series, **fields))
