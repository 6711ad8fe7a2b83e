"""The part of Style that makes a page of the map: its size, margin, texts, typeface and furniture."""

from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from labeling.choosing.result import Result
from labeling.drawing.index import has_long_index
from labeling.export.web_font import installed_as
from labeling.model.page_sizes import PAPERS, PIXELS_PER_UNIT, parse_length, parse_scale, parse_size
from labeling.model.settings import COMPOSED_RULES, FONTS, Settings
from labeling.text.typefaces import FAMILY
from labeling.ui import session, uploads
from labeling.ui.state.attachments import store_file
from labeling.ui.state.work import COMPOSED
from labeling.ui.widgets import bind_setting, bind_widget, show_heading, show_notice

_FIT, _COMPOSED, _CUSTOM = "Fit the window", "To suit the places", "Other size"
_SIZES = (*(paper + turned for paper in PAPERS for turned in (" landscape", "")), "1000x700")
_SWITCHES = {"dots": "Unlabeled dots", "legend": "Legend"}
_ON_EARTH = {"scale_bar": "Scale bar", "north_arrow": "North arrow"}
_NO_FONTS = dict.fromkeys(FONTS, "")
_TEXT_COLORS = {"category": "By category", "black": "Black"}


def show(layout: Result) -> None:
    show_heading("Page")
    show_page_size(layout)
    with st.container(horizontal=True):
        for name, caption in (("title", "Title"), ("subtitle", "Subtitle"), ("source_line", "Source line")):
            st.text_input(caption, **bind_setting(name))
    settings, on_earth = session.current().settings, not layout.problem.places.is_plain
    with st.container(horizontal=True):
        hint = "Choose the page's shape, the view, the projection and insets to suit the places."
        st.toggle("Compose", help=hint, **bind_widget("compose", settings.compose, _compose))
        for name, caption in (_SWITCHES | _ON_EARTH if on_earth else _SWITCHES).items():
            st.toggle(caption, **bind_setting(name))
        if on_earth and settings.scale_bar:
            st.toggle("Miles", **bind_widget("units", settings.units == "miles", _choose_miles))
        st.toggle("Grid", help="Lettered squares, such as C4.", **bind_widget("grid", settings.has_grid, _choose_grid))
        st.toggle("Index", help="The labeled places from A to Z, with their squares.", **bind_setting("index"))
    mention_long_index(layout)
    with st.container(horizontal=True):
        st.segmented_control(
            "Text color",
            _TEXT_COLORS,
            format_func=_TEXT_COLORS.__getitem__,
            required=True,
            **bind_setting("text_color"),
        )
        _show_typeface()


def mention_long_index(layout: Result) -> None:
    if has_long_index(layout):
        show_notice(
            "The index is too long for this page. A PDF gives it its own, and other pictures have it below the map."
        )


def show_page_size(layout: Result) -> None:
    work = session.current()
    size = layout.problem.settings.size
    named = next((name for name in _SIZES if parse_size(name) == size), _CUSTOM)
    if work.fit_window or (work.settings.compose and "size" not in work.stated):
        named = _FIT if work.fit_window else _COMPOSED
    with st.container(horizontal=True):
        st.selectbox("Page size", (_COMPOSED, _FIT, *_SIZES, _CUSTOM), **bind_widget("page", named, _choose_size))
        exact = bind_widget("size", _write_lengths(*size), _choose_size)
        st.text_input("Width x height", help="In pixels (1000x700) or a real size (200x150mm, 8x6in).", **exact)
        margin = bind_widget("margin", _write_lengths(layout.problem.page.margin), _choose_margin)
        hint = "In pixels (20) or a real length (10mm, 0.5in). Empty it for the margin that suits the page."
        st.text_input("Page margin", help=hint, **margin)
        bleed = bind_widget("bleed", _write_lengths(work.settings.bleed) if work.settings.bleed else "", _choose_bleed)
        st.text_input(
            "Bleed", placeholder="none", help="Paper beyond the trim, for a print shop, such as 3mm.", **bleed
        )
        if not layout.problem.places.is_plain:
            scale = bind_widget("scale", f"1:{work.settings.scale:,.0f}" if work.settings.scale else "", _choose_scale)
            st.text_input("Scale", placeholder="any", help="Such as 1:10,000. It holds until you zoom.", **scale)


def _choose_size(text: str) -> None:
    work = session.current()
    if text == _COMPOSED:
        session.keep(replace(work.changed(compose=True), fit_window=False).leave_to_composing("size"))
    else:
        size = work.layout.problem.settings.size if text in (_FIT, _CUSTOM) else parse_size(text)
        session.keep(replace(work.changed(size=size), fit_window=text == _FIT))


def _compose(on: bool) -> None:
    """Turn composing on or off. Turning it off takes back what it chose."""
    rules = COMPOSED_RULES if on else {name: getattr(Settings(), name) for name in COMPOSED_RULES}
    work = session.current().changed(compose=on, **rules)
    if on:
        session.keep(work.leave_to_composing("inset"))
    else:
        usual = {name: getattr(Settings(), name) for name in COMPOSED - work.stated}
        session.keep(replace(work, settings=replace(work.settings, **usual)))


def _choose_grid(on: bool) -> None:
    """Turn the grid on or off. An index needs the squares, so it goes with them."""
    session.change(grid=on, index=on and session.current().settings.index)


def _choose_miles(on: bool) -> None:
    session.change(units="miles" if on else "metric")


def _choose_scale(text: str) -> None:
    session.change(scale=parse_scale(text) if text.strip() else None)


def _write_lengths(*lengths: float) -> str:
    """Write lengths that are in pixels in the unit in which they were probably given.

    >>> [_write_lengths(*each) for each in ((1000, 700), parse_size("A4"), parse_size("Letter"), [26.46])]
    ['1000x700px', '210x297mm', '8.5x11in', '7mm']
    """
    for unit, step in (("in", 0.5), ("px", 1), ("mm", 0.5)):
        counts = [round(length / PIXELS_PER_UNIT[unit] / step) * step for length in lengths]
        if all(parse_length(f"{count}{unit}") == length for count, length in zip(counts, lengths, strict=True)):
            return "x".join(f"{count:g}" for count in counts) + unit
    return "x".join(f"{length:g}" for length in lengths) + "px"


def _choose_margin(text: str) -> None:
    session.change(margin=parse_length(text) if text.strip() else None)


def _choose_bleed(text: str) -> None:
    session.change(bleed=parse_length(text) if text.strip() else 0)


def _show_typeface() -> None:
    settings = session.current().settings
    with st.container(key="typeface"):
        uploads.show_field("font", "Typeface", _set_in, suffixes=(".ttf", ".otf", ".ttc"), several=True)
        if names := [PurePath(file).name for name in FONTS if (file := getattr(settings, name))]:
            with st.container(horizontal=True, vertical_alignment="center"):
                show_notice(f"Set in {', '.join(names)}.")
                st.button(f"Back to {FAMILY}", on_click=lambda: session.change(**_NO_FONTS, name_widths=()))


def _set_in(files: dict[str, bytes]) -> None:
    """Set the text in the uploaded font.

    Of several files, the bold and the italic serve as those, and the plainest as the font.
    """
    found: dict[str, str] = {}
    paths = [str(store_file(name, content)) for name, content in files.items()]
    for path in sorted(paths, key=lambda path: (installed_as(path).style == "italic", installed_as(path).weight)):
        style = installed_as(path).style
        found.setdefault("font" if not found else "italic_font" if style == "italic" else "bold_font", path)
    session.change(**_NO_FONTS | found, name_widths=())
