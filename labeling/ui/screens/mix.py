"""Mix: each category's count, the scenarios, the price of balance, the mix across the map, and renaming."""

from typing import Any

import streamlit as st

from labeling.choosing.result import Result
from labeling.drawing.charts import draw_districts
from labeling.drawing.palette import looks
from labeling.drawing.symbols import optical_size, outline
from labeling.explaining.districts import divide_by_grid, divide_by_polygons
from labeling.explaining.mixes import count_budget, explain_short_counts, list_asked_counts
from labeling.model.categories import count_by_category
from labeling.model.renaming import apply_renaming, find_case_twins, rename_categories
from labeling.model.scenarios import LONGEST_NAME, find_scenario
from labeling.model.settings import MAX_COUNT
from labeling.text.category_names import readable_names
from labeling.ui import session
from labeling.ui.components import STATIC, mount
from labeling.ui.live.elements import to_svg_elements
from labeling.ui.screens import price
from labeling.ui.state.mix_changes import BLENDS, blend, has_counts, list_starting_counts
from labeling.ui.widgets import escape_markdown, show_downloads, show_heading, show_notice

_MAX_ROWS, _MAX_OFFERED = 40, 1000  # categories


def show(layout: Result) -> None:
    settings = session.current().settings
    st.html(STATIC / "mix.css")
    mount("mix", key="mix", data={**_describe_table(layout), "most": MAX_COUNT})
    if len(layout.counts) > _MAX_ROWS:
        show_notice(f"Only the first {_MAX_ROWS} categories are listed. Show fewer to set the others.")
    with st.container(horizontal=True, vertical_alignment="top"):
        kept = {"names": list(settings.scenarios), "current": find_scenario(settings), "longest": LONGEST_NAME}
        mount("scenarios", key="scenarios", data=kept)
        show_downloads("mix")
    plot = st.container()
    _show_districts(layout)
    _show_renaming(layout)
    with plot:  # It comes last, because it takes several solves.
        price.show(layout)


def _describe_table(layout: Result) -> dict[str, Any]:
    problem, settings, counts = layout.problem, session.current().settings, layout.counts
    asked, look, total = list_asked_counts(layout, settings), looks(problem), count_budget(layout)
    rows = [
        {"category": name, "name": look[name].name, "color": look[name].color}
        | {"symbol": (outline(look[name].symbol, optical_size(look[name].symbol, 11)) + 9).round(1).tolist()}
        | {"inView": problem.in_view[name], "asked": asked[name], "labeled": counts[name]}
        for name in problem.categories
    ]
    given, start = has_counts(settings), list_starting_counts(layout, settings)
    steps = [step for step in range(BLENDS + 1) if given and start == blend(layout, total, step)]
    if not given and settings.method_traits.counts in ("fair", "exact"):
        steps = [0]
    remarks = [
        f"{reason}: {', '.join(look[name].name for name in names)}."
        for reason, names in explain_short_counts(layout, asked).items()
    ]
    if settings.count is not None:
        remarks.append(f"Counts that you have not set make room, to keep the total at {settings.count:,}.")
    if left_out := int((problem.inside & (problem.codes < 0)).sum()):
        remarks.append(f"Also in view: {left_out:,} in categories that are not shown.")
    slider = {"blends": BLENDS, "blend": steps, "total": total}
    return {"rows": rows, "shown": _MAX_ROWS, "remarks": " ".join(remarks), "start": start, **slider}


def _show_districts(layout: Result) -> None:
    if len(layout.problem.present) < 2 or not layout.labels:
        return
    show_heading("The mix across the map")
    districts = session.remember("districts", layout, lambda: divide_by_polygons(layout))
    if not districts or st.toggle("Squares in place of districts", key="mix-squares"):
        figure, scene = "grid", draw_districts(layout, divide_by_grid(layout))
    else:
        figure, scene = "districts", draw_districts(layout, districts)
    mount(
        "chart",
        key="districts",
        data={"size": (scene.width, scene.height), "items": to_svg_elements(*scene.page_layers)},
    )
    if not districts:
        show_notice("For districts in place of squares, add a file of polygons under Style, “Routes and areas”.")
    show_downloads(figure)


def _show_renaming(layout: Result) -> None:
    work = session.current()
    for number, (new, twin) in enumerate(find_case_twins(work.places, work.settings.rename).items()):
        show_notice(f"“{new}” and “{twin}” differ only in case.", "warning")
        st.button(
            escape_markdown(f"Merge them as “{twin}”"), key=f"merge-{number}", on_click=_rename, args=[[new], twin]
        )
    with st.expander("Rename or merge categories"):
        with st.form("rename", border=False, clear_on_submit=True):
            offered = list(
                dict.fromkeys([*layout.problem.categories, *count_by_category(work.places, work.settings.rename)])
            )
            titles = readable_names(offered[:_MAX_OFFERED], typed=work.settings.rename.values())
            st.multiselect(
                "Categories to rename",
                offered[:_MAX_OFFERED],
                format_func=lambda name: titles.get(name, name),
                key="rename-old",
                help="Choose several to merge them.",
            )
            st.text_input("New name", key="rename-new")
            st.form_submit_button("Rename", on_click=_submit_renaming)
        if work.settings.rename:
            show_notice("; ".join(f"{old} → {new}" for old, new in work.settings.rename.items()))
            st.button("Undo all renaming", on_click=_undo_renaming)


def _submit_renaming() -> None:
    old, new = st.session_state["rename-old"], st.session_state["rename-new"].strip()
    if old and new:
        _rename(old, new)
    else:
        session.warn("Choose the categories to rename, and write their new name.")


def _rename(old: list[str], new: str) -> None:
    work = session.current()
    known = count_by_category(
        work.places, work.settings.rename
    )  # A quick click can name a category of the earlier data.
    session.update(settings=rename_categories(work.places, work.settings, {name: new for name in old if name in known}))


def _undo_renaming() -> None:
    work = session.current()
    session.update(settings=apply_renaming(work.places, work.settings, {}))
