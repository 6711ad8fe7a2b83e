"""Mix: what is in view, asked for and labeled in each category, the price of balance, and renaming."""

from functools import partial
from typing import Any

import streamlit as st

from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.drawing.symbols import optical_size, outline
from labeling.explaining.mixes import asked_for, blended, budget, resized, with_share
from labeling.model.categories import census, renamed
from labeling.model.settings import MAX_COUNT
from labeling.text.category_names import readable_names
from labeling.ui import session
from labeling.ui.components import STATIC, mount
from labeling.ui.screens import price
from labeling.ui.widgets import notice

_MAX_ROWS = 40
_BLENDS = 20  # steps of the slider from equal to proportional


def show(layout: Result) -> None:
    st.html(STATIC / "mix.css")
    data = {**_table(layout), "answered": st.session_state.get("mix answered"), "most": MAX_COUNT}
    mount("mix", key="mix", data=data, events={"request": partial(_ask, layout)})
    if len(layout.counts) > _MAX_ROWS:
        notice(f"Only the first {_MAX_ROWS} categories are listed. Show fewer to set the others.")
    plot = st.container()
    _renaming(layout)
    with plot:  # Last, because it takes several solves.
        price.show(layout, dragging=st.session_state.pop("mix dragging", False))


def _table(layout: Result) -> dict[str, Any]:
    problem, settings, counts = layout.problem, session.current().settings, layout.counts
    asked, look, total = asked_for(layout, settings), looks(problem), budget(layout)
    rows = [
        {"category": name, "name": look[name].name, "color": look[name].color}
        | {"symbol": (outline(look[name].symbol, optical_size(look[name].symbol, 11)) + 9).round(1).tolist()}
        | {"inView": problem.in_view[name], "asked": asked[name], "labeled": counts[name]}
        for name in problem.categories
    ]
    # Until counts are given, a change starts from what the map shows, so that it touches one category only.
    given = bool(settings.mix) or settings.f is not None
    start = {name: count if given and count is not None else counts[name] for name, count in asked.items()}
    steps = [step for step in range(_BLENDS + 1) if given and start == _blend(layout, total, step)]
    if not given and settings.method_traits.counts in ("fair", "exact"):
        steps = [0]
    left_out = int((problem.inside & (problem.codes < 0)).sum())
    blend = {"blends": _BLENDS, "blend": steps, "total": total, "fixed": settings.count}
    return {"rows": rows, "shown": _MAX_ROWS, "leftOut": left_out, "start": start, **blend}


def _blend(layout: Result, total: int, step: int) -> dict[str, int]:
    return blended(total, layout.problem.in_view, step / _BLENDS)


def _ask(layout: Result, request: dict[str, Any]) -> None:
    """Carry out what static/mix.js sent: a step of the blend, or one count and the counts before it."""
    st.session_state.update({"mix answered": request["number"], "mix dragging": "dragging" in request})
    in_view, settings = layout.problem.in_view, session.current().settings
    change = partial(session.change, merge=f"mix {request['gesture']}" if "gesture" in request else None, f=None)
    if "blend" in request:
        total = int(request["total"])
        if request["blend"]:
            change(method="fair", mix=_blend(layout, total, request["blend"]))
        else:  # No mix is the equal one, and stays equal in any view.
            change(method="fair", mix={}, labels=total if settings.labels is None else settings.labels)
    elif request["category"] in in_view and request["start"].keys() == in_view.keys():
        name, count, start = request["category"], request["count"], request["start"]
        if settings.count is not None:
            mix = with_share(resized(start, settings.count), name, min(count, in_view[name]), in_view)
        else:
            mix = (
                with_share(start, name, count, in_view) if request["share"] else {**start, **settings.mix, name: count}
            )
        change(method=settings.method if settings.method_traits.counts == "exact" else "fair", mix=mix)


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
