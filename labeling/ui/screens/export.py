"""Export: the map on screen as a file, and the work as a project."""

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.export import FORMATS, render
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.projects import project
from labeling.ui import session
from labeling.ui.screens.downloads import corrected_places, stem_of
from labeling.ui.screens.print_controls import page_size
from labeling.ui.widgets import heading, notice, setting
from labeling.ui.wording import for_app


def show(layout: Result) -> None:
    page = layout.problem.page
    stem = stem_of(layout.problem.places)
    heading("Take the map away")
    width, height = (length / PIXELS_PER_UNIT["mm"] for length in (page.width, page.height))
    notice(f"Every file holds the map on screen. Its page is {width:.0f} × {height:.0f} mm.")
    suffix = st.radio("Format", FORMATS, format_func=lambda each: FORMATS[each].title, key="format", horizontal=True)
    dpi = st.number_input("Resolution (dpi)", 48, 1200, 300, step=50, width=180) if suffix == ".png" else 300
    if suffix in (".svg", ".pdf"):
        st.toggle(
            "Text as outlines", help="It then looks the same everywhere, but cannot be edited.", **setting("outlines")
        )
    try:
        with st.spinner("Drawing…"):
            content, missing = session.remembered("export", (layout, suffix, dpi), lambda: _render(layout, suffix, dpi))
    except InputError as error:
        notice(for_app(error), "warning")
    else:
        for message in missing:
            notice(for_app(message), "warning")
        caption = f"Download {suffix[1:].upper()}"
        st.download_button(
            caption, content, stem + suffix, FORMATS[suffix].mime, type="primary", on_click="ignore", key="download"
        )
    heading("Page")
    page_size(layout)

    heading("Come back to it")
    notice(
        "A project holds the view, mix, style, pins, corrections and the labels shown, but not the places. "
        "Keep it beside your data file, and open the two together under Data."
    )
    text = project.project_text(session.current().layout_to_keep)
    with st.container(horizontal=True):
        st.download_button("Download project", text, stem + project.SUFFIX, "application/json", on_click="ignore")
        if layout.problem.settings.edits:
            corrected_places(layout.problem.places)


def _render(layout: Result, suffix: str, dpi: int) -> tuple[bytes, list[str]]:
    missing: list[str] = []
    return render(layout, suffix, dpi=dpi, warn=missing.append), missing
