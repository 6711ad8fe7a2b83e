"""The app's page: a toolbar, the map, and beside it the screen that the user has chosen."""

from importlib import import_module
from types import ModuleType

import streamlit as st

from labeling.placement.compiling import FAMILIES
from labeling.ui import session, toolbar, uploads, widgets
from labeling.ui.components import STATIC, mount
from labeling.ui.live.channel import encode_answer
from labeling.ui.live.snapshot import refresh, take_snapshot
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import Work
from solvers.compiled import compile_in_background

_PREVIEWS_WIDTH = 230  # pixels


def main() -> None:
    st.set_page_config(page_title="Balanced labeling", page_icon=STATIC / "icon.svg", layout="wide")
    st.html(STATIC / "app.css")
    st.html(STATIC / "map.css")
    tab = session.connect()
    if tab is not None:
        widgets.carry_out_missed_changes()  # Showing a widget overwrites its missed change, so none comes before this.
    toolbar.show_navigation()
    if tab is None:
        return
    run = st.session_state["last asked run"] = session.get_asked_run()
    try:
        _show_tab(tab, run)
    except Exception:
        _report_end(run)
        raise
    widgets.note_shown_values()
    _report_end(run)


def _report_end(run: int | None) -> None:
    with st.container(key="bl-end"):
        mount("runs", key="end", data={"run": run, "loading": widgets.stamp_loading_widgets()})


def _show_tab(tab: TabState, run: int | None) -> None:
    if tab.inbox:
        uploads.deliver(_import_screen("Data").receive)
    if tab.work.screen != "Data" and "order" in st.session_state:  # The user has not waited for a file to open.
        _import_screen("Data").open_requested()
    refresh(tab)
    session.tabs.save(tab)
    with st.container(key="bl-link"):
        data = {"snapshot": encode_answer(take_snapshot(tab)), "run": run}
        mount("link", key="link", data=data, events={"afresh": _start_afresh})
    toolbar.confirm_afresh()
    if tab.work.screen == "Theory":
        with st.container():
            _import_screen("Theory").show()
        return
    with st.container():
        mount("skip", key="skip", data={"screen": tab.work.screen})
        toolbar.show_controls()
        _show_maps(tab)
    compile_in_background(*FAMILIES)  # Last, so that it never delays the first map.


def _start_afresh(request: dict[str, object]) -> None:
    if request["isSure"]:
        session.start_afresh()
    else:
        toolbar.ask_afresh()


def _import_screen(name: str) -> ModuleType:
    """Import a screen's module when it is first needed, which keeps the start quick."""
    return import_module(f"labeling.ui.screens.{name.lower()}")


def _show_maps(tab: TabState) -> None:
    work, window = tab.committed, tab.window
    has_previews = "previews" in work.offers - tab.declined and work.screen in ("Map", "Data")
    share = 0.5 if work.screen == "Compare" else window.map_share(work.layout.problem.settings.size)
    if work.screen == "Map":
        share = 1 - has_previews * _PREVIEWS_WIDTH / window.width
    shares = [share, 1 - share] if share < 1 else [1.0]
    columns = [st.container(), st.container()] if window.stacked else st.columns(shares)
    with columns[0]:
        mount("map", key="main-map", data={"role": "main"})
    with columns[-1]:
        if work.screen == "Compare":
            mount("map", key="rival-map", data={"role": "rival"})
        elif work.screen != "Map":
            with st.container(height=window.panel_height, border=False, key=f"bl-panel-{work.screen}"):
                with st.container():
                    if has_previews:
                        _show_previews(work, column=False)
                _import_screen(work.screen).show(work.layout)
        elif has_previews:
            _show_previews(work, column=not window.stacked)


def _show_previews(work: Work, *, column: bool) -> None:
    data = {"file": str(id(work.source)), "titles": toolbar.PLACEMENT_TITLES, "column": column}
    mount("previews", key="previews", data=data | {"pick": work.pick[0], "reason": work.pick[1]})
