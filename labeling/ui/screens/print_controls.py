"""The part of Style that makes a page of the map: its size, margin, texts, typeface and furniture."""

from pathlib import PurePath

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.model.page_sizes import PAPERS, PIXELS_PER_UNIT, parse_length, parse_size
from labeling.text.typefaces import FAMILY, font_bytes
from labeling.ui import session, uploads
from labeling.ui.widgets import bound, heading, notice, setting

_FIT, _CUSTOM = "Fit the window", "Other size"
_SIZES = (*(paper + turned for paper in PAPERS for turned in (" landscape", "")), "1000x700")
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
        exact = bound("size", _written(*size), choose)
        st.text_input("Width x height", help="In pixels (1000x700) or a real size (200x150mm, 8x6in).", **exact)
        margin = bound("margin", _written(layout.problem.page.margin), _choose_margin)
        hint = "In pixels (20) or a real length (10mm, 0.5in). Empty it for the margin that suits the page."
        st.text_input("Page margin", help=hint, **margin)


def _written(*lengths: float) -> str:
    """Lengths in pixels, in the unit in which they were probably given.

    >>> _written(1000, 700), _written(*parse_size("A4")), _written(*parse_size("Letter")), _written(26.46)
    ('1000x700px', '210x297mm', '8.5x11in', '7mm')
    """
    for unit, step in (("in", 0.5), ("px", 1), ("mm", 0.5)):
        counts = [round(length / PIXELS_PER_UNIT[unit] / step) * step for length in lengths]
        if all(parse_length(f"{count}{unit}") == length for count, length in zip(counts, lengths, strict=True)):
            return "x".join(f"{count:g}" for count in counts) + unit
    return "x".join(f"{length:g}" for length in lengths) + "px"


def _choose_margin(text: str) -> None:
    try:
        session.change(margin=parse_length(text) if text.strip() else None)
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
