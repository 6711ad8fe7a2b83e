"""Keeping each tab's work: in Streamlit's session, and on the server across a reload of the page."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from labeling.errors import InputError
from labeling.placement.problem import page_for
from labeling.reading import read_places
from labeling.ui import server
from labeling.ui.work import Work, opening_settings

_KEPT_TABS = 40
_Value = TypeVar("_Value")

_shelf: OrderedDict[str, Work] = OrderedDict()
_shelf_lock = threading.Lock()


def current() -> Work:
    if "work" not in st.session_state:
        st.session_state.work = _opening()
    work: Work = st.session_state.work
    return work


def keep(work: Work) -> Work:
    st.session_state.work = work
    if token := st.session_state.get("token"):
        with _shelf_lock:
            _shelf[token] = work
            _shelf.move_to_end(token)
            if len(_shelf) > _KEPT_TABS:
                _shelf.popitem(last=False)
    return work


def resume(tokens: Sequence[str]) -> None:
    """Take up the work of this tab's earlier page loads, given newest first, under the newest token.

    Work is immutable and each page load has its own token, so a duplicated tab shares nothing from then on.
    """
    if st.session_state.get("token") != tokens[0]:
        st.session_state.token = tokens[0]
        with _shelf_lock:
            found = next((_shelf[token] for token in tokens if token in _shelf), None)
        keep(found or current())


def update(**fields: Any) -> None:  # noqa: ANN401
    """Change fields of the work."""
    keep(replace(current(), **fields))


def change(**fields: Any) -> None:  # noqa: ANN401
    """Change settings. If they are unusable, say so and keep the old ones."""
    work = current()
    try:
        settings = replace(work.settings, **fields)
        if not work.fit_window:
            page_for(work.places, settings)
    except InputError as error:
        warn(str(error))
    else:
        update(settings=settings)


def warn(message: str) -> None:
    """Show a message on the map until the user's next action."""
    st.session_state.warning = message


def take_warnings() -> list[str]:
    return [st.session_state.pop("warning")] if "warning" in st.session_state else []


def remembered(name: str, key: Hashable, compute: Callable[[], _Value]) -> _Value:
    """The result of `compute`, kept for this tab until `key` changes."""
    last: tuple[Hashable, _Value] | None = st.session_state.get(f"remembered {name}")
    if last is None or last[0] != key:
        last = st.session_state[f"remembered {name}"] = (key, compute())
    return last[1]


def _opening() -> Work:
    if server.opening:
        return server.opening[0]
    places = read_places("sample:helsinki")
    return Work(places, opening_settings(places))
