"""The part of Data that shows how a file was read, with a control to correct each guess."""

from collections.abc import Callable
from functools import partial
from pathlib import PurePath

import streamlit as st

from labeling.explaining.comparison import format_importance
from labeling.model.places import Doubts, Places, Reading, ReadOptions
from labeling.reading.samples import SAMPLES
from labeling.ui.widgets import bind_widget, escape_markdown, show_heading, show_notice, show_table
from labeling.ui.wording import READING_CONTROLS, list_reading_buttons, word_for_app

_COLUMNS = ("name", "category", "weight", "x", "y")
_OPTIONAL = ("category", "weight")  # For these, no column is a choice. For the others, it lets the reader choose.
_PREVIEW_ROWS = 6
_SKIPPED_ROWS = 200
_MOST_LEVELS = 9

_Correct = Callable[[str, str | None], None]


def show(places: Places, read_again: Callable[[ReadOptions], None]) -> None:
    reading = places.reading
    name = SAMPLES.get(reading.source.removeprefix("sample:"), PurePath(reading.source.removeprefix("osm:")).name)
    count, kinds = len(places), len(places.categories)
    show_heading(f"{name}: {count:,} place{'s' * (count != 1)}" + (f" in {kinds:,} categories" if kinds > 1 else ""))

    def correct(option: str, value: str | None) -> None:
        read_again(correct_options(reading, option, value))

    for number, note in enumerate(
        note for note in reading.notes if not isinstance(note, Doubts)
    ):  # The review lists those.
        show_notice(word_for_app(note))
        show_remedy_buttons(note, correct, key=f"note-{number}")
    if not reading.source.startswith(("sample:", "osm:")):
        _show_corrections(reading, correct)
        _show_joining(reading, partial(correct, "name"))
    preview = (places[index] for index in range(min(count, _PREVIEW_ROWS)))
    axes, form = (("x", "y"), "g") if places.is_plain else (("Longitude", "Latitude"), ".5f")
    rows = [
        (each.name, each.category, format(each.lon, form), format(each.lat, form), format_importance(each.weight))
        for each in preview
    ]
    show_table(("Name", "Category", *axes, "Importance"), rows, figures=(2, 3, 4))
    if reading.skipped:
        with st.expander(f"Skipped records: {len(reading.skipped):,}"):
            show_table(("Row", "Reason"), reading.skipped[:_SKIPPED_ROWS])
            if len(reading.skipped) > _SKIPPED_ROWS:
                show_notice(f"These are the first {_SKIPPED_ROWS}. “balanced-labeling inspect --json” lists them all.")


def show_remedy_buttons(message: str | Exception, correct: _Correct, *, key: str) -> None:
    if buttons := list_reading_buttons(message):
        with st.container(horizontal=True, gap="xsmall"):
            for number, (title, remedy) in enumerate(buttons.items()):
                st.button(
                    escape_markdown(title), key=f"{key}-{number}", on_click=correct, args=(remedy.option, remedy.value)
                )


def correct_options(reading: Reading, option: str, value: str | None) -> ReadOptions:
    """Return the options with one correction, and what follows from it."""
    if option == "layer":
        return ReadOptions(layer=value, rules=reading.options.rules)
    chosen = value or ("" if option in _OPTIONAL else None)
    changes = {option: chosen}
    if option == "category":
        changes["level"] = None
    if option == "locate":
        changes |= {"x": None, "y": None, "crs": None}
    elif option in ("x", "y", "crs"):
        changes["locate"] = None
    if option in ("x", "y") and chosen == reading.columns.get(other := "y" if option == "x" else "x"):
        changes[other] = reading.columns.get(option)
    return reading.options.changed(changes)


def _show_corrections(reading: Reading, correct: _Correct) -> None:
    choices = {option: (reading.columns.get(option), reading.available_columns) for option in _COLUMNS}
    choices["locate"] = (reading.located_by, reading.available_columns)
    if len(reading.available_layers) > 1:
        choices["layer"] = (reading.layer, reading.available_layers)
    if reading.deepest_level > 1:
        numbers = map(str, range(1, min(reading.deepest_level, _MOST_LEVELS) + 1))
        choices["level"] = (reading.level, (*numbers, "last", "commonest", "noun", "whole"))
    with st.container(horizontal=True):
        for option, (used, available) in choices.items():
            # No choice is an entry of its own, since Escape empties a list that may be empty.
            titles = {"": "(none)" if option in _OPTIONAL or not used else "(automatic)"}
            titles |= {name: name for name in (*available, used) if name}
            control = bind_widget(f"read-{option}", used or "", partial(correct, option))
            st.selectbox(READING_CONTROLS[option], titles, format_func=titles.__getitem__, width=160, **control)
        for option, used in (("crs", reading.crs), ("encoding", reading.encoding)):
            if used and used != "plain":
                control = bind_widget(f"read-{option}", used, partial(correct, option))
                st.text_input(READING_CONTROLS[option], width=160, **control)
    with st.container(horizontal=True):
        plain = bind_widget("read-plain", reading.crs == "plain", lambda on: correct("crs", "plain" if on else None))
        st.checkbox("Plain x and y, not on the Earth", help="For a floor plan, a game map or a plot.", **plain)
        kept = reading.options.repeats == "keep"
        if kept or reading.skipped:
            control = bind_widget("read-repeats", kept, lambda keep: correct("repeats", "keep" if keep else None))
            st.checkbox(READING_CONTROLS["repeats"], **control)


def _show_joining(reading: Reading, use_as_name: Callable[[str], None]) -> None:
    """Show the controls that make a name of columns joined by "+", and after "|" the one that fills the blanks."""
    name = reading.columns.get("name")
    if not name:
        return
    joined, _, fallback = name.partition("|")
    titles = {"": "(nothing)"} | {column: column for column in (*reading.available_columns, fallback) if column}
    titles = {column: title for column, title in titles.items() if column not in (name, joined)}

    def use(first: str, second: str) -> None:
        use_as_name(f"{first}|{second}" if second else first)

    with st.expander("Make the name from several columns"), st.container(horizontal=True):
        added = bind_widget("read-joined", "", lambda column: use(f"{joined}+{column}", fallback))
        st.selectbox("Add to the name", titles, format_func=titles.__getitem__, **added)
        filling = bind_widget("read-fallback", fallback, partial(use, joined))
        st.selectbox("Where it is blank, use", titles, format_func=titles.__getitem__, **filling)
