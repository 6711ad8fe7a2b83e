"""The part of Style that emphasizes categories and holds the notes. A single place is emphasized in its card."""

from functools import partial

import streamlit as st

from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.model.settings import MAX_NOTE
from labeling.text.category_names import readable
from labeling.ui import session
from labeling.ui.state.annotating import add_note, change_note
from labeling.ui.widgets import bind_widget, show_heading


def show(layout: Result) -> None:
    settings = session.current().settings
    show_heading("Emphasis and notes")
    chosen = list(settings.emphasize_categories)
    st.multiselect(
        "Larger and bold",
        dict.fromkeys([*layout.problem.categories, *chosen]),
        format_func=readable,
        placeholder="No category. For one place, click its label.",
        **bind_widget("emphasize", chosen, lambda names: session.change(emphasize_categories=tuple(names))),
    )
    for number, note in enumerate(settings.note):
        with st.container(horizontal=True, vertical_alignment="center"):
            text = bind_widget(f"note-{number}", note.text, partial(_change, number, "text"))
            st.text_input(f"Note {number + 1}", label_visibility="collapsed", max_chars=MAX_NOTE, **text)
            hint = "Drag the note onto what it is about, turn this on, and then drag its text away."
            st.toggle(
                "Pointer",
                help=hint,
                **bind_widget(f"pointer-{number}", note.pointer, partial(_change, number, "pointer")),
            )
            st.button("Remove", key=f"note-remove-{number}", on_click=_change, args=[number, "text", ""])
    st.button("Add a note", help="It appears on the map, where you can drag it.", on_click=_add)


def _add() -> None:
    try:
        session.keep(add_note(session.tab().solved_work(), "Note"))
    except InputError as error:
        session.warn(error)


def _change(number: int, name: str, value: object) -> None:
    session.keep(change_note(session.current(), number, **{name: value}))
