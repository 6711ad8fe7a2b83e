"""The app's page: a toolbar, the map, and beside it the screen that the user has chosen."""

from importlib import import_module

import streamlit as st

from labeling.placement.compiling import FAMILIES
from labeling.ui import session, toolbar
from labeling.ui.components import STATIC, mount
from labeling.ui.live.channel import encoded
from labeling.ui.live.snapshot import snapshot
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import PANELS, SCREENS
from solvers.compiled import compile_in_background


def main() -> None:
    st.set_page_config(page_title="Balanced labeling", page_icon=STATIC / "icon.svg", layout="wide")
    st.html(STATIC / "app.css")
    st.html(STATIC / "map.css")
    tab = session.connect()
    toolbar.navigation(SCREENS)
    if tab is None:
        return
    content = encoded(snapshot(tab))
    session.tabs.save(tab)
    with st.container(key="bl-link"):
        mount(
            "link",
            key="link",
            data={"snapshot": content},
            events={"rerun": lambda _: None, "afresh": toolbar.ask_afresh},
        )
    toolbar.confirm_afresh()
    if tab.work.screen == "Theory":
        with st.container():
            import_module("labeling.ui.screens.theory").show()
        return
    with st.container():
        toolbar.controls()
        _maps(tab)
    compile_in_background(*FAMILIES)  # Last, so that it never delays the first map.


def _maps(tab: TabState) -> None:
    work, window = tab.work, tab.window
    assert work.solved is not None
    layout = work.solved.layout
    if window.stacked:
        columns = [st.container(), st.container()]
    elif work.screen in PANELS:
        share = window.map_share(layout.problem.settings.size)
        columns = st.columns([share, 1 - share])
    else:
        columns = st.columns(1 if work.screen == "Map" else 2)
    with columns[0]:
        mount("map", key="main-map", data={"role": "main"})
    if work.screen == "Compare":
        with columns[1]:
            mount("map", key="rival-map", data={"role": "rival"})
    elif work.screen in PANELS:
        with columns[1], st.container(height=window.panel_height, border=False, key=f"bl-panel-{work.screen}"):
            import_module(f"labeling.ui.screens.{work.screen.lower()}").show(layout)
