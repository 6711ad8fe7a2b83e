"""The app's page: a toolbar, the map, and beside it the screen that the user has chosen."""

from importlib import import_module

import streamlit as st

from labeling.drawing.background import is_blank
from labeling.errors import InputError
from labeling.explaining.notes import notes_on
from labeling.ui import session, toolbar
from labeling.ui.components import STATIC
from labeling.ui.map_view import show_map
from labeling.ui.server import stop_address_lookups
from labeling.ui.widgets import notice
from labeling.ui.window import Window, watch_window
from labeling.ui.work import Solved, solve_map, solve_rival
from solvers.compiled import is_cached, warm_up

_PANELS = ("Places", "Mix", "Methods", "Intervals", "Style", "Data", "Export")
_SCREENS = ("Compare", "Map", *_PANELS, "Theory")
_NO_BASEMAP = "For streets under these places, pick an online basemap under Style."


def main() -> None:
    stop_address_lookups()
    st.set_page_config(page_title="Balanced labeling", page_icon=STATIC / "icon.svg", layout="wide")
    st.html(STATIC / "app.css")
    window = watch_window()
    toolbar.navigation(_SCREENS)
    body = st.container()
    if not is_cached():
        with st.spinner("Compiling the solver. This happens once…", show_time=True):
            warm_up()
    if window is None:
        return
    with body:
        if session.current().screen == "Theory":
            import_module("labeling.ui.screens.theory").show()
            return
        toolbar.controls()
        _maps(window)


def _maps(window: Window) -> None:
    work = session.current()
    alone = work.screen == "Map"
    columns = [st.container(), st.container()] if window.stacked else st.columns(1 if alone else 2)
    try:
        work = session.keep(solve_map(work, window.page_size(work.settings.font_size, alone=alone)))
    except InputError as error:
        notice(str(error), "warning")
    if work.solved is None:
        return
    _, layout, warnings = work.solved
    warnings = (*session.take_warnings(), *warnings)
    notes = (*notes_on(layout), *([_NO_BASEMAP] if is_blank(layout.problem) else []))
    if work.screen == "Compare":
        work, rival = solve_rival(work, layout)
        session.keep(work)
        ours, theirs = set(layout.ids), set(rival.layout.ids)
        with columns[0]:
            show_map(layout, main=True, warnings=warnings, notes=notes, marked=ours - theirs)
        with columns[1]:
            _show_rival(rival, theirs - ours)
        return
    with columns[0]:
        show_map(layout, main=True, warnings=warnings, notes=notes)
    if not alone:
        with columns[1], st.container(height=window.panel_height, border=False, key=f"bl-panel-{work.screen}"):
            import_module(f"labeling.ui.screens.{work.screen.lower()}").show(layout)


def _show_rival(rival: Solved, only_here: set[str]) -> None:
    note = f"Labels that only one map has are highlighted: {len(only_here)} of {len(rival.layout.labels)} here."
    notes = [note] if rival.layout.labels else []
    show_map(rival.layout, main=False, warnings=rival.warnings, notes=notes, marked=only_here)
