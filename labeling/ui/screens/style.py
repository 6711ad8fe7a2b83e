"""Style: frame, text, page, colors and basemap."""

from functools import partial
from typing import Any

import streamlit as st

from labeling.basemaps.raster_tiles import tile_source
from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.errors import InputError
from labeling.model.page_sizes import parse_size
from labeling.model.settings import FRAMES, SIDES
from labeling.ui import session
from labeling.ui.widgets import bound, category_name, heading, notice, unmarked

_FIT, _CUSTOM = "Fit the window", "Other size"
_SIZES = ("A4 landscape", "A4", "Letter landscape", "Letter", "A5 landscape", "A3 landscape", "1000x700")
_OWN_TILES = "Tiles from an address"
_BASEMAPS = {
    "auto": "The data's own map, or country outlines",
    "countries": "Country outlines",
    "none": "None",
    "OpenStreetMap.Mapnik": "Online: OpenStreetMap",
    "CartoDB.PositronNoLabels": "Online: CARTO Positron",
    "OpenTopoMap": "Online: OpenTopoMap",
    _OWN_TILES: "Online: another provider or address",
}


def show(layout: Result) -> None:
    work = session.current()
    settings = work.settings
    with st.container(horizontal=True):
        st.segmented_control("Frame", FRAMES, required=True, **_setting("frame"))
        if settings.frame == "rectangle":
            sides = bound("sides", list(settings.sides), lambda chosen: session.change(sides=tuple(chosen)))
            st.segmented_control("Sides with labels", SIDES, selection_mode="multi", **sides)
    with st.container(horizontal=True, gap="medium"):
        for name, caption, low, high in (("font_size", "Font size", 8, 20), ("spacing", "Spacing", 0, 20)):
            value = getattr(settings, name)
            slider = bound(name, float(value), partial(_set, name))
            st.slider(caption, float(min(low, value)), float(max(high, value)), step=1.0, format="%d px", **slider)
    st.text_input("Title", **_setting("title"))
    _page_size(layout)
    _basemap(layout)
    st.toggle(
        "Keep labels steady",
        help="After a small change, prefer the labels already shown. The balance is the same either way.",
        **bound("steady", work.steady, lambda steady: session.update(steady=steady, solved=None)),
    )
    _colors(layout)


def _set(name: str, value: object) -> None:
    session.change(**{name: value})


def _setting(name: str) -> dict[str, Any]:
    return bound(name, getattr(session.current().settings, name), partial(_set, name))


def _page_size(layout: Result) -> None:
    work = session.current()
    size = layout.problem.settings.size
    named = _FIT if work.fit_window else next((name for name in _SIZES if parse_size(name) == size), _CUSTOM)

    def choose(text: str) -> None:
        try:
            chosen = size if text in (_FIT, _CUSTOM) else parse_size(text)
        except InputError as error:
            session.warn(str(error))
            return
        session.update(fit_window=text == _FIT)
        session.change(size=chosen)

    with st.container(horizontal=True):
        st.selectbox("Page", (_FIT, *_SIZES, _CUSTOM), **bound("page", named, choose))
        exact = bound("size", f"{size[0]:g}x{size[1]:g}", choose)
        st.text_input("Width x height", help="In pixels (1000x700) or a real size (200x150mm, 8x6in).", **exact)


def _basemap(layout: Result) -> None:
    settings = session.current().settings
    own = settings.basemap not in _BASEMAPS or st.session_state.get("own-tiles", False)

    def choose(basemap: str) -> None:
        st.session_state["own-tiles"] = basemap == _OWN_TILES
        if basemap != _OWN_TILES:
            session.change(basemap=basemap, tile_attribution="")

    def address(text: str) -> None:
        try:
            tile_source(text.strip() or "auto")
        except InputError as error:
            session.warn(str(error))
        else:
            session.change(basemap=text.strip() or "auto")

    chosen = _OWN_TILES if own else settings.basemap
    st.selectbox("Basemap", _BASEMAPS, format_func=_BASEMAPS.__getitem__, **bound("basemap", chosen, choose))
    if own:
        with st.container(horizontal=True):
            text = "" if settings.basemap in _BASEMAPS else settings.basemap
            hint = "https://…/{z}/{x}/{y}.png"
            st.text_input("Tile address or xyzservices name", placeholder=hint, **bound("tiles", text, address))
            st.text_input("Attribution", **_setting("tile_attribution"))
    if tile_source(settings.basemap) is not None:
        polar = layout.problem.view.projection != "mercator"
        notice("Tiles do not reach the poles." if polar else "The provider sees which area you look at.")


def _colors(layout: Result) -> None:
    def recolor(name: str, color: str) -> None:
        session.change(colors={**session.current().settings.colors, name: color})

    heading("Colors")
    with st.container(horizontal=True):
        for row, (name, look) in enumerate(list(looks(layout.problem).items())[:40]):
            with st.container(horizontal=True, wrap=False, vertical_alignment="center", width=155, gap="xxsmall"):
                picker = bound(f"color-{row}", look.color, partial(recolor, name))
                st.color_picker(unmarked(name), label_visibility="collapsed", **picker)
                category_name(name, look)
    if session.current().settings.colors:
        st.button("Back to the color-blind safe colors", on_click=lambda: session.change(colors={}))
