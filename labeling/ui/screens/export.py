"""Export: the map on screen as a file, and the work as a project."""

from functools import partial

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.export import FORMATS
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.ui import session
from labeling.ui.live.downloads import build_map_file
from labeling.ui.screens import series, web_map
from labeling.ui.screens.print_controls import mention_long_index, show_page_size
from labeling.ui.widgets import bind_setting, bind_widget, show_download_button, show_heading, show_notice
from labeling.ui.wording import word_for_app


def show(layout: Result) -> None:
    page, tab = layout.problem.page, session.tab()
    show_heading("Download the map")
    width, height = (length / PIXELS_PER_UNIT["mm"] for length in (page.width, page.height))
    but = ", without the series' sheets" * tab.committed.settings.series.is_on
    show_notice(f"Every file holds the map on screen{but}. Its page is {width:.0f} × {height:.0f} mm.")
    mention_long_index(layout)
    suffix = tab.export_suffix
    chosen = bind_widget("format", suffix, partial(setattr, tab, "export_suffix"))
    st.radio("Format", FORMATS, format_func=lambda each: FORMATS[each].title, horizontal=True, **chosen)
    with st.container(key="bl-format-options"):
        _show_options(suffix)
    show_download_button(f"Download {suffix[1:].upper()}", "map", primary=True)
    warnings = st.container()
    show_heading("Page")
    show_page_size(layout)
    series.show()
    web_map.show()

    show_heading("Keep your work")
    show_notice(
        "A project is a zip of your work with its data, picture, routes and font. Drop it on the app, here or on "
        "another computer, to go on."
    )
    with st.container(horizontal=True):
        show_download_button("Download project", "project")
        show_download_button("Download it without the files", "bare project")
        if layout.problem.settings.edits or layout.problem.settings.texts:
            show_download_button("Download corrected places", "places")
    with warnings:  # Last, because it draws the file.
        try:
            messages = list(map(word_for_app, build_map_file(tab, tab.committed).warnings))
        except InputError as error:
            messages = [word_for_app(error)]
        for message in messages:
            show_notice(message, "warning")


def _show_options(suffix: str) -> None:
    tab = session.tab()
    if suffix == ".png":
        dpi = bind_widget("dpi", tab.export_dpi, partial(setattr, tab, "export_dpi"))
        st.number_input("Resolution (dpi)", 48, 1200, step=50, width=180, **dpi)
    elif suffix in (".svg", ".pdf"):
        hint = "It then looks the same everywhere, but cannot be edited."
        st.toggle("Text as outlines", help=hint, **bind_setting("outlines"))
