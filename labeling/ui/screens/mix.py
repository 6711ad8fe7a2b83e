"""Mix: what is in view, asked for and labeled in each category, the price of balance, and renaming."""

from typing import Any

import streamlit as st

from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.drawing.symbols import optical_size, outline
from labeling.explaining.mixes import asked_for, budget
from labeling.model.categories import census, renamed
from labeling.model.settings import MAX_COUNT
from labeling.text.category_names import readable_names
from labeling.ui import session
from labeling.ui.components import STATIC, mount
from labeling.ui.screens import price
from labeling.ui.state.mix_changes import BLENDS, blend, has_counts, starting_counts
from labeling.ui.widgets import notice

_MAX_ROWS = 40


def show(layout: Result) -> None:
    st.html(STATIC / "mix.css")
    mount("mix", key="mix", data={**_table(layout), "most": MAX_COUNT})
    if len(layout.counts) > _MAX_ROWS:
        notice(f"Only the first {_MAX_ROWS} categories are listed. Show fewer to set the others.")
    plot = st.container()
    _renaming(layout)
    with plot:  # Last, because it takes several solves.
        price.show(layout, dragging=session.tab().is_dragging_mix)


def _table(layout: Result) -> dict[str, Any]:
    problem, settings, counts = layout.problem, session.current().settings, layout.counts
    asked, look, total = asked_for(layout, settings), looks(problem), budget(layout)
    rows = [
        {"category": name, "name": look[name].name, "color": look[name].color}
        | {"symbol": (outline(look[name].symbol, optical_size(look[name].symbol, 11)) + 9).round(1).tolist()}
        | {"inView": problem.in_view[name], "asked": asked[name], "labeled": counts[name]}
        for name in problem.categories
    ]
    given, start = has_counts(settings), starting_counts(layout, settings)
    steps = [step for step in range(BLENDS + 1) if given and start == blend(layout, total, step)]
    if not given and settings.method_traits.counts in ("fair", "exact"):
        steps = [0]
    left_out = int((problem.inside & (problem.codes < 0)).sum())
    slider = {"blends": BLENDS, "blend": steps, "total": total, "fixed": settings.count}
    return {"rows": rows, "shown": _MAX_ROWS, "leftOut": left_out, "start": start, **slider}


def _renaming(layout: Result) -> None:
    work = session.current()
    with st.expander("Rename or merge categories"):
        with st.form("rename", border=False, clear_on_submit=True):
            offered = list(dict.fromkeys([*layout.problem.categories, *census(work.places, work.settings.rename)]))
            titles = readable_names(offered[:1000], typed=work.settings.rename.values())
            st.multiselect(
                "Categories to rename",
                offered[:1000],
                format_func=lambda name: titles.get(name, name),
                key="rename-old",
                help="Choose several to merge them.",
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
