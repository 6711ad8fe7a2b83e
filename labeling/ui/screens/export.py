"""Export: the map on screen as a file, and the work as a project."""

import re
from dataclasses import replace
from pathlib import Path

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.export import FORMATS, render
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.projects import project
from labeling.ui import session
from labeling.ui.screens.print_controls import page_size
from labeling.ui.widgets import heading, notice, setting


def show(layout: Result) -> None:
    page = layout.problem.page
    stem = re.sub(r"[^\w-]+", "-", Path(layout.problem.places.reading.source.rpartition(":")[2]).stem) or "map"
    heading("Take the map away")
    width, height = (length / PIXELS_PER_UNIT["mm"] for length in (page.width, page.height))
    notice(f"Every file holds the map on screen. Its page is {width:.0f} × {height:.0f} mm.")
    page_size(layout)
    suffix = st.radio("Format", FORMATS, format_func=lambda suffix: FORMATS[suffix].title, key="format")
    dpi = st.number_input("Resolution (dpi)", 48, 1200, 300, step=50, width=180) if suffix == ".png" else 300
    if suffix in (".svg", ".pdf"):
        st.toggle(
            "Text as outlines", help="It then looks the same everywhere, but cannot be edited.", **setting("outlines")
        )
    try:
        with st.spinner("Drawing…"):
            content, missing = session.remembered("export", (layout, suffix, dpi), lambda: _render(layout, suffix, dpi))
    except InputError as error:
        notice(str(error), "warning")
    else:
        for message in missing:
            notice(message, "warning")
        caption = f"Download {suffix[1:].upper()}"
        st.download_button(caption, content, stem + suffix, FORMATS[suffix].mime, type="primary", on_click="ignore")

    heading("Come back to it")
    notice(
        "A project holds the view, mix, style, pins, edits and the labels shown, but not the places. Keep it beside "
        "your data file, and open the two together under Data."
    )
    # A pin that had to give way in this view is still the user's.
    asked = session.current().settings
    settings = replace(layout.problem.settings, pin=asked.pin, positions=asked.positions)
    text = project.project_text(replace(layout, problem=replace(layout.problem, settings=settings)))
    st.download_button("Download project", text, stem + project.SUFFIX, "application/json", on_click="ignore")


def _render(layout: Result, suffix: str, dpi: int) -> tuple[bytes, list[str]]:
    missing: list[str] = []
    return render(layout, suffix, dpi=dpi, warn=missing.append), missing
