"""Theory: a guided tour of the paper."""

from typing import Any

import streamlit as st

from labeling.ui.components import STATIC, mount
from labeling.ui.tour.chapters import describe_tour


def show() -> None:
    st.html(STATIC / "tour.css")
    with st.spinner("Solving the tour's examples…"):
        describe_tour({})
    _show_tour()


@st.fragment
def _show_tour() -> None:
    """Show the tour. The browser keeps the edits and the step, and sends all edits, numbered, when one changes."""
    question: dict[str, Any] = st.session_state.get("tour question", {"number": None, "edits": {}})
    data = {**describe_tour(question["edits"]), "answered": question["number"]}
    mount("tour", key="tour", data=data, events={"question": _keep_question})


def _keep_question(question: dict[str, Any]) -> None:
    st.session_state["tour question"] = question
