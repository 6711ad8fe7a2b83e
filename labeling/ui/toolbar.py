"""The few controls that are always at hand."""

from statistics import median_high

import streamlit as st

from labeling.explaining.descriptions import DESCRIPTIONS
from labeling.explaining.mixes import resize_mix
from labeling.model.categories import count_by_category, spell_out
from labeling.model.settings import MAX_COUNT, Settings
from labeling.text.category_names import readable_names
from labeling.ui import session
from labeling.ui.components import mount
from labeling.ui.state.actions import change_placement
from labeling.ui.state.work import MAKING, UNDERSTANDING
from labeling.ui.widgets import bind_widget

_MAX_OFFERED = 1000  # categories; a column of near-unique values would choke the list
PLACEMENT_TITLES = {"margin": "In the margin", "map": "On the map", "key": "In a key"}
_GROUPS = {"making": ("Make a map", MAKING), "understanding": ("Understand the methods", UNDERSTANDING)}
_METHOD_HELP = "\n".join(f"- **{method}**: {description.aim}" for method, description in DESCRIPTIONS.items())


def show_navigation() -> None:
    now = session.current().screen
    with st.container(horizontal=True, vertical_alignment="center", key="bl-navigation"):
        st.html('<h1 class="bl-title">Balanced labeling</h1>', width="content")
        for key, (title, screens) in _GROUPS.items():
            st.segmented_control(
                title, screens, required=True, **bind_widget(key, now if now in screens else None, _go_to)
            )


def _go_to(screen: str | None) -> None:
    if screen is not None:
        session.update(screen=screen, selected=None)


def show_controls() -> None:
    work = session.current()
    settings = spell_out(work.places, work.settings)
    shown = list(settings.categories or ())
    offered = list(dict.fromkeys([*list(count_by_category(work.places, settings.rename))[:_MAX_OFFERED], *shown]))
    titles = readable_names(offered, typed=settings.rename.values())
    with st.container(horizontal=True, key="bl-controls", gap="xsmall", vertical_alignment="bottom"):
        chosen = bind_widget("categories", shown, _choose_categories)
        st.multiselect("Categories", offered, format_func=lambda name: titles.get(name, name), wrap=False, **chosen)
        st.segmented_control(
            "Placement",
            PLACEMENT_TITLES,
            format_func=PLACEMENT_TITLES.__getitem__,
            required=True,
            **bind_widget("placement", settings.placement, _place),
        )
        st.number_input(
            "Labels in all",
            0,
            MAX_COUNT,
            None,
            placeholder="all that fit" if settings.labels == "all" else "auto",
            width=135,
            **bind_widget("labels", settings.count, _choose_total),
        )
        with st.container(key="bl-more", width="content"), st.popover("More"):
            _show_more(settings)
        with st.container(key="bl-tools", width=260):
            mount("tools", key="search")


def offer_margin() -> None:
    """Show the button with which a screen that needs intervals switches to boundary labeling."""
    st.button("Put the labels in the margin", on_click=_place, args=["margin"])


def ask_afresh() -> None:
    st.session_state["asking afresh"] = True


def confirm_afresh() -> None:
    if not st.session_state.get("asking afresh"):
        return

    def answer(sure: bool) -> None:
        st.session_state["asking afresh"] = False
        if sure:
            session.start_afresh()

    @st.dialog("Start afresh?", on_dismiss=lambda: answer(False))
    def ask() -> None:
        st.text("This deletes the work and uploads of this tab and of closed tabs. It cannot be undone.")
        with st.container(horizontal=True):
            sure, unsure = st.button("Delete and start afresh", type="primary"), st.button("Keep my work")
        if sure or unsure:
            answer(sure)
            st.rerun()

    ask()


def _show_more(settings: Settings) -> None:
    work = session.current()
    method = bind_widget("method", settings.method, _choose_method, folded=True)
    st.selectbox("Method", DESCRIPTIONS, help=_METHOD_HELP, **method)
    rival = bind_widget("rival", None if work.rival_scenario else work.rival_method, _choose_rival, folded=True)
    st.selectbox("Compare with", DESCRIPTIONS, placeholder="a scenario", **rival)
    f = bind_widget("f", settings.f, lambda f: session.change(f=f, labels=None, mix={}), folded=True)
    st.number_input("Per category", 0, MAX_COUNT, None, placeholder="mix" if settings.mix else "any", **f)
    st.toggle("As many labels as fit", **bind_widget("all", settings.labels == "all", _fill, folded=True))
    st.button("Start afresh", on_click=ask_afresh, help="Delete the saved work, and go back to the opening map.")


def _choose_method(method: str) -> None:
    """Change the method.

    A placement that was picked for the user yields to a method that needs intervals. The user's own does not.
    """
    work = session.current().changed(method=method)
    if work.settings.method_traits.needs_intervals and work.settings.placement == work.pick[0]:
        work = change_placement(work, "margin")
    session.keep(work)


def _choose_rival(method: str | None) -> None:
    session.update(rival_method=method or session.current().rival_method, rival_scenario="", screen="Compare")


def _choose_total(total: int | None) -> None:
    """Scale the mix to a new total. Without a total, the mix stays as it is."""
    mix = session.current().settings.mix
    if total is not None:
        mix = resize_mix(mix, total) if total and any(mix.values()) else {}
    session.change(labels=total, f=None, mix=mix)


def _fill(on: bool) -> None:
    session.change(labels="all" if on else None, f=None, mix={})


def _place(placement: str) -> None:
    session.keep(change_placement(session.current(), placement))


def _choose_categories(categories: list[str]) -> None:
    work = session.current()
    if not set(categories) <= set(count_by_category(work.places, work.settings.rename)):
        return  # A quick click can resend the choice from before the data changed.
    mix = work.settings.mix
    if mix:
        mix = {name: mix.get(name, median_high(mix.values())) for name in categories}
    if any(mix.values()) and work.settings.count is not None:
        mix = resize_mix(mix, work.settings.count)
    session.change(categories=tuple(categories), mix=mix)
    shown = spell_out(work.places, session.current().settings).categories or ()
    if held := [name for name in shown if name not in categories]:
        session.warn(f"{', '.join(held)} stays on the map while one of its places is pinned.")
