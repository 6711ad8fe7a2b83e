"""The part of Style that gives each category its color, and its shape or pictogram."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from labeling.choosing.result import Result
from labeling.drawing.palette import Look, looks
from labeling.drawing.symbols import SYMBOLS
from labeling.errors import InputError
from labeling.model import pictograms
from labeling.ui import session, uploads
from labeling.ui.widgets import bind_widget, escape_markdown, show_category_name, show_heading

_MAX_ROWS = 40
_OTHERS = "*"


def show(layout: Result) -> None:
    settings, look = session.current().settings, looks(layout.problem)
    show_heading("Symbols and colors")
    _show_symbols(look)
    with st.container(horizontal=True):
        for row, name in enumerate(list(look)[:_MAX_ROWS]):
            with st.container(horizontal=True, wrap=False, vertical_alignment="center", width=210, gap="xxsmall"):
                picker = bind_widget(f"color-{row}", look[name].color, partial(_recolor, name))
                st.color_picker(escape_markdown(name), label_visibility="collapsed", **picker)
                show_category_name(look[name].name, look[name])
    if settings.colors or settings.palette:
        st.button("Back to the color-blind safe colors", on_click=lambda: session.change(colors={}, palette=()))


def _show_symbols(look: Mapping[str, Look]) -> None:
    chosen = _get_chosen()
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.toggle(
            "Pictograms",
            help="Each category gets the one that fits its name, if there is one.",
            **bind_widget(
                "symbols", chosen.get(_OTHERS) == "icons", lambda on: _choose(_OTHERS, "icons" if on else "")
            ),
        )
        titles = {name: each.name for name, each in look.items()}
        category = st.selectbox("Symbol for", titles, format_func=lambda name: titles.get(name, name), key="symbol-for")
        if category is not None:
            symbol = bind_widget("symbol", chosen.get(category, ""), partial(_choose, category))
            offered = dict.fromkeys(("", *SYMBOLS, *sorted(pictograms.names()), chosen.get(category, "")))
            st.selectbox("Shape or pictogram", offered, format_func=_describe_symbol, **symbol)
    if category is not None:
        uploads.show_field("own-symbol", "Or your own SVG for that category", _choose_own, suffixes=(".svg", ".png"))


def _describe_symbol(name: str) -> str:
    return pictograms.title_of(name) or "automatic"


def _choose_own(files: dict[str, bytes]) -> None:
    from labeling.reading.artwork import read_symbol  # Imported late to save start-up time.

    if (category := st.session_state.get("symbol-for")) is None:
        raise InputError("Choose a category under Style, and upload its symbol again.")
    for name, content in files.items():
        _choose(category, read_symbol(name, content))


def _get_chosen() -> Mapping[str, str]:
    symbols = session.current().settings.symbols
    return {_OTHERS: symbols} if isinstance(symbols, str) else symbols


def _choose(category: str, symbol: str) -> None:
    chosen = {name: each for name, each in {**_get_chosen(), category: symbol}.items() if each}
    session.change(symbols=chosen if chosen.keys() - {_OTHERS} else chosen.get(_OTHERS, "shapes"))


def _recolor(name: str, color: str) -> None:
    session.change(colors={**session.current().settings.colors, name: color})
