"""Style: the labels, their symbols, the page, routes and the ground."""

import streamlit as st

from labeling.choosing.result import Result
from labeling.model.option_list import OPTIONS
from labeling.model.page_sizes import PIXELS_PER_UNIT
from labeling.model.settings import SIDES
from labeling.ui import session
from labeling.ui.screens import emphasis, ground, house_style, overlays, print_controls, symbols
from labeling.ui.state.actions import reconcile_changes
from labeling.ui.widgets import bind_setting, bind_widget, show_heading

_KEY_ORDERS = {
    "auto": "As suits the file",
    "position": "By category",
    "area": "By position on the map",
    "file": "In the file's order",
    "rows": "By row in the file",
    "names": "From the start of each name",
}


def show(layout: Result) -> None:
    _show_frame(layout)
    _show_text()
    _show_columns(layout)
    print_controls.show(layout)
    symbols.show(layout)
    emphasis.show(layout)
    house_style.show()
    overlays.show()
    show_heading("Ground")
    ground.show_controls()


def _show_frame(layout: Result) -> None:
    settings, in_margin = session.current().settings, layout.problem.traits.in_margin
    with st.container(horizontal=True):
        if in_margin:
            st.segmented_control(
                "Leaders",
                OPTIONS["leaders"].choices,
                required=True,
                **bind_widget("leaders", settings.leaders, _choose_leaders),
            )
        st.segmented_control(
            "Frame", OPTIONS["frame"].choices, required=True, **bind_widget("frame", settings.frame, _choose_frame)
        )
        if in_margin and settings.frame == "rectangle":
            sides = bind_widget("sides", list(settings.sides), lambda chosen: session.change(sides=tuple(chosen)))
            st.segmented_control("Sides with labels", SIDES, selection_mode="multi", **sides)


def _show_text() -> None:
    work, point = session.current(), PIXELS_PER_UNIT["pt"]
    points, spacing = round(work.settings.font_size / point, 2), float(work.settings.spacing)
    with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
        size = bind_widget("font_size", points, lambda chosen: session.change(font_size=round(chosen * point, 2)))
        # A poster needs larger text than a screen.
        largest = max(16.0, points, min(round(min(work.layout.problem.settings.size) / 60), 54.0))
        st.slider("Font size", min(6.0, points), float(largest), step=0.5, format="%g pt", **size)
        gap = bind_widget("spacing", spacing, lambda chosen: session.change(spacing=chosen))
        st.slider("Spacing", 0.0, max(20.0, spacing), step=1.0, format="%d px", **gap)
        st.toggle(
            "Keep labels steady",
            help="After a small change, prefer the labels already shown. The balance is the same either way.",
            **bind_widget("steady", work.steady, lambda steady: session.update(steady=steady, solved=None)),
        )


def _show_columns(layout: Result) -> None:
    """Offer what the labels say: tidy names, and what the file's other columns can add."""
    places, settings = layout.problem.places, session.current().settings
    columns = places.reading.available_columns if places.cells else ()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if columns:
            offered = list(dict.fromkeys(["", *columns, settings.detail]))
            st.selectbox(
                "Second line", offered, format_func=lambda name: name or "None", width=300, **bind_setting("detail")
            )
        tidy = bind_widget("tidy_names", settings.has_tidy_names, lambda on: session.change(tidy_names=on))
        st.toggle("Tidy the names", help=OPTIONS["tidy_names"].help, **tidy)
        if layout.problem.traits.has_key:
            choices = {title: {"key_order": order, "number": ""} for order, title in _KEY_ORDERS.items()}
            choices |= {f"From the column {name}": {"number": name} for name in (*columns, settings.number) if name}
            now = f"From the column {settings.number}" if settings.number else _KEY_ORDERS[settings.key_order]
            st.selectbox(
                "Numbers", choices, **bind_widget("number", now, lambda title: session.change(**choices[title]))
            )


def _choose_leaders(leaders: str) -> None:
    session.change(**reconcile_changes(session.current(), leaders=leaders))


def _choose_frame(frame: str) -> None:
    session.change(**reconcile_changes(session.current(), frame=frame))
