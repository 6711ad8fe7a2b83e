"""Mix: a count for each category, the price of balance, and renaming."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.errors import NoLayoutError
from labeling.explaining.comparison import price_of_balance
from labeling.model.categories import census, renamed
from labeling.model.settings import MAX_COUNT
from labeling.ui import session
from labeling.ui.charts import price_chart, show_chart
from labeling.ui.widgets import bound, category_name, heading, notice, unmarked

_MAX_ROWS = 40


def show(layout: Result) -> None:
    _counts(layout)
    _renaming(layout)
    heading("The price of balance")
    try:
        prices, blind = session.remembered("prices", layout, lambda: price_of_balance(layout.problem))
    except NoLayoutError as error:
        notice(str(error))
        return
    if not prices:
        notice("Not even one label of every category fits this view, so there is no strict balance to price.")
        return
    last = prices[-1]
    loss = ""
    if last.blind_weight > 0:
        loss = f" They have {last.weight / last.blind_weight:.0%} of the importance of as many category-blind labels."
    unproved = "" if all(price.proved for price in prices) else " Hollow points are not proved optimal."
    notice(f"Up to {last.f} of each fit.{loss}{unproved}")
    show_chart(price_chart(prices, blind), key="price")


def _counts(layout: Result) -> None:
    settings, problem, counts = session.current().settings, layout.problem, layout.counts
    # Until something is asked, the fields start from what the map shows, so one click changes one category.
    asked = {name: settings.mix.get(name, counts[name] if settings.f is None else settings.f) for name in counts}
    look = looks(problem)
    with st.container(key="bl-mix"):
        with st.container(horizontal=True, wrap=False):
            st.html("<b>Category</b>")
            st.html("<b>Asked</b>", width=130)
            for caption in ("Fits", "In view"):
                st.html(f'<div class="bl-figure"><b>{caption}</b></div>', width=60)
        for row, name in enumerate(problem.categories[:_MAX_ROWS]):
            with st.container(horizontal=True, wrap=False, vertical_alignment="center", key=f"mix-row-{row}"):
                category_name(name, look[name])
                st.number_input(
                    unmarked(name),
                    0,
                    MAX_COUNT,
                    label_visibility="collapsed",
                    width=130,
                    **bound(f"mix-{row}", asked[name], partial(_ask, asked, name)),
                )
                short = " bl-short" if counts[name] < asked[name] else ""
                st.html(f'<div class="bl-figure{short}">{counts[name]}</div>', width=60)
                st.html(f'<div class="bl-figure">{problem.in_view[name]:,}</div>', width=60)
    if len(counts) > _MAX_ROWS:
        notice(f"Only the first {_MAX_ROWS} categories are listed. Show fewer to set the others.")
    if settings.mix:
        st.button("Even out the mix", on_click=lambda: session.change(mix={}, labels=sum(asked.values())))


def _ask(asked: Mapping[str, int], name: str, count: int) -> None:
    session.change(mix={**asked, **session.current().settings.mix, name: count}, f=None, labels=None)


def _renaming(layout: Result) -> None:
    work = session.current()
    with st.expander("Rename or merge categories"):
        with st.form("rename", border=False, clear_on_submit=True):
            offered = list(dict.fromkeys([*layout.problem.categories, *census(work.places, work.settings.rename)]))
            st.multiselect(
                "Categories to rename", offered[:1000], key="rename-old", help="Choose several to merge them."
            )
            st.text_input("New name", key="rename-new")
            st.form_submit_button("Rename", on_click=_rename)
        if work.settings.rename:
            notice("; ".join(f"{old} → {new}" for old, new in work.settings.rename.items()))
            st.button("Undo all renaming", on_click=_undo_renaming)


def _rename() -> None:
    work, old, new = session.current(), st.session_state["rename-old"], st.session_state["rename-new"].strip()
    if not old or not new:
        session.warn("Choose the categories to rename, and write their new name.")
        return
    now = {name: work.settings.rename.get(name, name) for name in work.places.categories}
    rename = {name: new if shown in old else shown for name, shown in now.items()}
    session.update(settings=renamed(work.places, work.settings, rename))


def _undo_renaming() -> None:
    work = session.current()
    session.update(settings=renamed(work.places, work.settings, {}))
