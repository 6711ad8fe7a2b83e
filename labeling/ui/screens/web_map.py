"""The part of Export that makes a web map, with labels for each zoom."""

import numpy as np
import streamlit as st

from labeling.model.settings import LAST_ZOOM
from labeling.ui import session
from labeling.ui.state.jobs import Made
from labeling.ui.state.web_map import find_web_job
from labeling.ui.widgets import (
    bind_setting,
    bind_widget,
    show_download_button,
    show_heading,
    show_notice,
    show_progress,
)
from labeling.views.zooms.choosing import suggest_zoom

_PREVIEW_HEIGHT = 520  # pixels


def show() -> None:
    tab = session.tab()
    work = tab.committed
    if work.places.is_plain:
        return
    show_heading("Web map")
    hint = "A map that shows more names as its reader zooms in, with a balanced mix wherever they look."
    st.toggle(
        "Label each zoom of a web map", help=hint, **bind_widget("web map", bool(work.settings.web_zoom), _switch)
    )
    if not work.settings.web_zoom:
        return
    hint = "As MapLibre counts them: 2 shows a continent, 11 a city and 17 a street."
    st.slider("Zooms", 0, LAST_ZOOM, value=(0, LAST_ZOOM), help=hint, **bind_setting("web_zoom"))
    job = find_web_job(tab, work)
    if job.is_running:
        show_progress(job)
    elif job.made:
        _show_files(job.made)
    else:
        show_notice(
            "It takes the map's categories, style, pins and corrections, and as many labels as fit at each zoom."
        )
        st.button("Make the web map", key="make-web-map", type="primary", on_click=job.start)
    if job.failure:
        show_notice(job.failure, "warning")


def _switch(is_on: bool) -> None:
    problem = session.tab().solved_work().layout.problem
    session.change(web_zoom=suggest_zoom(problem.places, np.flatnonzero(problem.codes >= 0)) if is_on else None)


def _show_files(made: Made) -> None:
    st.iframe(made.files[".html"].decode(), height=_PREVIEW_HEIGHT)
    show_notice(made.summary)
    with st.container(horizontal=True):
        show_download_button("Download the web map", "zooms.html", primary=True)
        show_download_button("Download its points as GeoJSON", "zooms.geojson")
        show_download_button("Download its MapLibre style", "zooms.json")
    for note in made.notes:
        show_notice(note)
