"""The few controls that are always at hand."""

from collections.abc import Sequence
from statistics import median_high

import streamlit as st

from labeling.model.categories import census, spell_out
from labeling.model.settings import MAX_COUNT
from labeling.ui import actions, session
from labeling.ui.map_view import METHOD_TITLES
from labeling.ui.widgets import bound

_MAX_OFFERED = 1000  # categories; a column of near-unique values would choke the list

_METHOD_HELP = """
- **fair**: as even a mix as fits. Where one category runs out, the others go on.
- **balanced**: exactly the same number of each.
- **colorful**, **greedy**: one label each for as many categories as possible, exactly or by the paper's sweep.
- **dp**, **vertex-cover**: the paper's exact algorithms, for small views.
- **dominating**: no labels, but a balanced set of places that stand for all others.
- **max-weight**, **priority**: the most important places, whatever their category.
"""


def navigation(screens: Sequence[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="bl-navigation"):
        st.html('<h1 class="bl-title">Balanced labeling</h1>', width="content")
        st.segmented_control(
            "Screen",
            screens,
            required=True,
            wrap=True,
            label_visibility="collapsed",
            **bound("screen", session.current().screen, lambda screen: session.update(screen=screen, selected=None)),
        )


def controls() -> None:
    work = session.current()
    settings = spell_out(work.places, work.settings)
    shown = list(settings.categories or ())
    offered = list(dict.fromkeys([*list(census(work.places, settings.rename))[:_MAX_OFFERED], *shown]))
    with st.container(horizontal=True, key="bl-controls", gap="xsmall"):
        st.multiselect("Categories", offered, wrap=False, **bound("categories", shown, _choose_categories))
        st.selectbox(
            "Method",
            METHOD_TITLES,
            help=_METHOD_HELP,
            width=135,
            **bound("method", settings.method, lambda method: session.change(method=method)),
        )
        st.selectbox(
            "Compare with",
            METHOD_TITLES,
            width=135,
            **bound("rival", work.rival_method, lambda method: session.update(rival_method=method, screen="Compare")),
        )
        st.number_input(
            "Per category",
            0,
            MAX_COUNT,
            None,
            placeholder="mix" if settings.mix else "any",
            width=135,
            **bound("f", settings.f, lambda f: session.change(f=f, labels=None, mix={})),
        )
        st.number_input(
            "Labels in all",
            0,
            MAX_COUNT,
            None,
            placeholder="any",
            width=135,
            **bound("labels", settings.labels, lambda labels: session.change(labels=labels, f=None, mix={})),
        )
        st.text_input("Find a place", placeholder="Name", width=150, **bound("search", work.search, actions.search))


def _choose_categories(categories: list[str]) -> None:
    work = session.current()
    mix = work.settings.mix
    if mix:
        mix = {name: mix.get(name, median_high(mix.values())) for name in categories}
    session.change(categories=tuple(categories), mix=mix)
    shown = spell_out(work.places, session.current().settings).categories or ()
    if held := [name for name in shown if name not in categories]:
        session.warn(f"{', '.join(held)} stays on the map while one of its places is pinned.")
