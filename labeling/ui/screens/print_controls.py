"""The part of Style that makes a page of the map: its size, margin, texts, typeface and furniture."""

from pathlib import PurePath

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.model.page_sizes import parse_length, parse_size
from labeling.text.typefaces import FAMILY, font_bytes
from labeling.ui import session, uploads
from labeling.ui.widgets import bound, heading, notice, setting

_FIT, _CUSTOM = "Fit the window", "Other size"
_SIZES = ("A4 landscape", "A4", "Letter landscape", "Letter", "A5 landscape", "A3 landscape", "1000x700")
_SWITCHES = {"dots": "Unlabeled dots", "legend": "Legend", "scale_bar": "Scale bar"}
_TEXT_COLORS = {"category": "By category", "black": "Black"}


def show(layout: Result) -> None:
    heading("Page")
    page_size(layout)
    with st.container(horizontal=True):
        for name, caption in (("title", "Title"), ("subtitle", "Subtitle"), ("source_line", "Source line")):
            st.text_input(caption, **setting(name))
    with st.container(horizontal=True, gap="medium"):
        for name, caption in _SWITCHES.items():
            st.toggle(caption, **setting(name))
    with st.container(horizontal=True):
        st.segmented_control(
            "Text color", _TEXT_COLORS, format_func=_TEXT_COLORS.__getitem__, required=True, **setting("text_color")
        )
        _typeface()


def page_size(layout: Result) -> None:
    work = session.current()
    size = layout.problem.settings.size
    named = _FIT if work.fit_window else next((name for name in _SIZES if parse_size(name) == size), _CUSTOM)

    def choose(text: str) -> None:
        try:
            chosen = size if text in (_FIT, _CUSTOM) else parse_size(text)
        except InputError as error:
            session.warn(str(error))
            return
        session.change(size=chosen)
        if session.current().settings.size == chosen:
            session.update(fit_window=text == _FIT)

    with st.container(horizontal=True):
        st.selectbox("Page size", (_FIT, *_SIZES, _CUSTOM), **bound("page", named, choose))
        exact = bound("size", f"{size[0]:g}x{size[1]:g}", choose)
        st.text_input("Width x height", help="In pixels (1000x700) or a real size (200x150mm, 8x6in).", **exact)
        margin = bound("margin", f"{layout.problem.page.margin:g}", _choose_margin)
        st.text_input("Page margin", help="In pixels (20) or a real length (10mm, 0.5in).", **margin)


def _choose_margin(text: str) -> None:
    try:
        session.change(margin=parse_length(text))
    except InputError as error:
        session.warn(str(error))


def _typeface() -> None:
    font = session.current().settings.font
    key = f"font-{st.session_state.get('fonts', 0)}"
    with st.container(key="typeface"):
        st.file_uploader(
            "Typeface", ["ttf", "otf", "ttc"], key=key, on_change=_take_font, args=(key,), max_upload_size=95
        )
        if font:
            with st.container(horizontal=True, vertical_alignment="center"):
                notice(f"Set in {PurePath(font).name}.")
                st.button(f"Back to {FAMILY}", on_click=lambda: session.change(font="", name_widths=()))


def _take_font(key: str) -> None:
    st.session_state.fonts = st.session_state.get("fonts", 0) + 1
    try:
        for name, content in uploads.take(key).items():
            path = uploads.as_path(name, content)
            font_bytes(path)
            session.change(font=path, name_widths=())
    except InputError as error:
        session.warn(str(error))
