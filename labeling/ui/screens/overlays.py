"""The part of Style that adds routes and areas."""

from functools import partial
from pathlib import PurePath

import streamlit as st

from labeling.drawing.overlay import COLORS
from labeling.model.extras import Overlay
from labeling.reading.overlays import embedded, is_embedded
from labeling.ui import session, uploads
from labeling.ui.widgets import bound, heading, notice


def show() -> None:
    work = session.current()
    heading("Routes and areas")
    uploads.field("overlay", "GPX, KML, GeoJSON or another GIS file of lines and polygons", _add, several=True)
    for row, overlay in enumerate(_listed()):
        with st.container(horizontal=True, vertical_alignment="center"):
            name = f"Upload {row + 1}" if is_embedded(overlay.file) else PurePath(overlay.file).name
            color = bound(f"overlay-color-{row}", overlay.color or COLORS[row % len(COLORS)], partial(_recolor, row))
            st.color_picker("Its color", label_visibility="collapsed", **color)
            notice(name or f"The tracks in {PurePath(work.source.reading.source).name}")
            if overlay.file:
                st.button("Remove", key=f"overlay-remove-{row}", on_click=_remove, args=[overlay])


def _listed() -> list[Overlay]:
    """An overlay without a file stands for the places' own tracks."""
    work = session.current()
    own = next((overlay for overlay in work.settings.overlay if not overlay.file), Overlay(""))
    return [own] * bool(work.source.routes) + [overlay for overlay in work.settings.overlay if overlay.file]


def _add(files: dict[str, bytes]) -> None:
    """The shapes go into the settings, so that a project holds them."""
    work = session.current()
    session.change(overlay=(*work.settings.overlay, Overlay(embedded(files, work.source.reading.crs_definition))))


def _recolor(row: int, color: str) -> None:
    listed = enumerate(_listed())
    session.change(overlay=tuple(each._replace(color=color) if at == row else each for at, each in listed))


def _remove(overlay: Overlay) -> None:
    session.change(overlay=tuple(each for each in session.current().settings.overlay if each != overlay))
