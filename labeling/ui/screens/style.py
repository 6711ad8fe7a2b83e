"""Style: frame, text, page, colors and basemap."""

from functools import partial
from typing import Any

import streamlit as st

from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.model.settings import FRAMES, LEADERS, SIDES
from labeling.ui import session
from labeling.ui.screens import ground, print_controls
from labeling.ui.widgets import bound, category_name, heading, unmarked


def show(layout: Result) -> None:
    _labels()
    print_controls.show(layout)
    heading("Ground")
    ground.controls()
    _colors(layout)


def _labels() -> None:
    work = session.current()
    settings, in_margin = work.settings, work.settings.placement == "margin"
    with st.container(horizontal=True):
        if in_margin:
            st.segmented_control(
                "Leaders", LEADERS, required=True, **bound("leaders", settings.leaders, _choose_leaders)
            )
        st.segmented_control("Frame", FRAMES, required=True, **bound("frame", settings.frame, _choose_frame))
        if in_margin and settings.frame == "rectangle":
            sides = bound("sides", list(settings.sides), lambda chosen: session.change(sides=tuple(chosen)))
            st.segmented_control("Sides with labels", SIDES, selection_mode="multi", **sides)
    with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
        for name, caption, low, high in (("font_size", "Font size", 8, 20), ("spacing", "Spacing", 0, 20)):
            value = getattr(settings, name)
            slider = bound(name, float(value), partial(_set, name))
            st.slider(caption, float(min(low, value)), float(max(high, value)), step=1.0, format="%d px", **slider)
        st.toggle(
            "Keep labels steady",
            help="After a small change, prefer the labels already shown. The balance is the same either way.",
            **bound("steady", work.steady, lambda steady: session.update(steady=steady, solved=None)),
        )


def _set(name: str, value: Any) -> None:  # noqa: ANN401
    session.change(**{name: value})


def _choose_leaders(leaders: str) -> None:
    """Elbows need the rectangle, so of the two choices, the later one wins."""
    session.change(leaders=leaders, frame="rectangle" if leaders == "elbow" else session.current().settings.frame)


def _choose_frame(frame: str) -> None:
    leaders = session.current().settings.leaders
    session.change(frame=frame, leaders="fan" if (frame, leaders) == ("circle", "elbow") else leaders)


def _colors(layout: Result) -> None:
    def recolor(name: str, color: str) -> None:
        session.change(colors={**session.current().settings.colors, name: color})

    heading("Colors")
    with st.container(horizontal=True):
        for row, (name, look) in enumerate(list(looks(layout.problem).items())[:40]):
            with st.container(horizontal=True, wrap=False, vertical_alignment="center", width=210, gap="xxsmall"):
                picker = bound(f"color-{row}", look.color, partial(recolor, name))
                st.color_picker(unmarked(name), label_visibility="collapsed", **picker)
                category_name(look.name, look)
    if session.current().settings.colors:
        st.button("Back to the color-blind safe colors", on_click=lambda: session.change(colors={}))
