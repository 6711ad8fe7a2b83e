"""The part of Style that adds routes and areas."""

from functools import partial
from pathlib import PurePath

import streamlit as st

from labeling.drawing.overlay import usual_pen
from labeling.model.extras import Overlay
from labeling.model.option_list import OPTIONS
from labeling.model.settings import MAX_STOPS
from labeling.page.journey import is_journey
from labeling.reading.overlays import name_of
from labeling.ui import session, uploads
from labeling.ui.state.attachments import add_route, group_parts
from labeling.ui.widgets import bind_setting, bind_widget, show_heading, show_notice


def show() -> None:
    work = session.current()
    show_heading("Routes and areas")
    uploads.show_field("overlay", "GPX, KML, GeoJSON or another GIS file of lines and polygons", _add, several=True)
    for row, overlay in enumerate(_list_overlays()):
        with st.container(horizontal=True, vertical_alignment="center"):
            name = overlay.file and (name_of(overlay.file) or f"Upload {row + 1}")
            color = bind_widget(
                f"overlay-color-{row}",
                overlay.color or usual_pen(work.source, work.settings, row).color,
                partial(_recolor, row),
            )
            st.color_picker("Its color", label_visibility="collapsed", **color)
            show_notice(name or f"The tracks in {PurePath(work.source.reading.source).name}")
            if overlay.file:
                st.button("Remove", key=f"overlay-remove-{row}", on_click=_remove, args=[overlay])
    if len(work.source) <= MAX_STOPS:
        joined = bind_widget("journey", is_journey(work.source, work.settings), _join_stops)
        st.toggle("Join the places in their order", help=OPTIONS["journey"].help, **joined)
    if any(overlay.file for overlay in work.settings.overlay):
        st.toggle("Show their names", **bind_setting("overlay_names"))


def _join_stops(is_on: bool) -> None:
    session.change(journey=is_on, key_order="auto")


def _list_overlays() -> list[Overlay]:
    """List the overlays. An overlay without a file stands for the places' own tracks."""
    work = session.current()
    own = next((overlay for overlay in work.settings.overlay if not overlay.file), Overlay(""))
    return [own] * bool(work.source.routes) + [overlay for overlay in work.settings.overlay if overlay.file]


def _add(files: dict[str, bytes]) -> None:
    for parts in group_parts(files):
        work = session.current()
        session.change(overlay=add_route(work.settings, work.source, parts).overlay)


def _recolor(row: int, color: str) -> None:
    listed = enumerate(_list_overlays())
    session.change(overlay=tuple(each._replace(color=color) if at == row else each for at, each in listed))


def _remove(overlay: Overlay) -> None:
    session.change(overlay=tuple(each for each in session.current().settings.overlay if each != overlay))
