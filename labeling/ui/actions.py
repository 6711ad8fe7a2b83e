"""What the user can do to a place or a view, from the map, the table or the toolbar."""

from functools import lru_cache
from typing import Any

import numpy as np
import streamlit as st

from labeling.model.categories import fold
from labeling.model.places import Places
from labeling.model.view import View
from labeling.placement.stage import Indices
from labeling.ui import session


def act(action: dict[str, Any]) -> None:
    """Carry out an action that the browser sent: {"kind": ..., "id": ..., "text": ...}."""
    work, kind, key = session.current(), action["kind"], action.get("id") or ""
    settings = work.settings
    if kind == "reset":
        session.change(view=None)
        session.update(solved=None, selected=None)
    elif key not in work.places.index_of:
        session.update(selected=None)
    elif kind == "select":
        session.update(selected=key)
    elif kind == "find":
        _bring_into_view(work.places.index_of[key])
    elif kind == "pin":
        session.change(pin=_toggled(settings.pin, key), exclude=_without(settings.exclude, key))
    elif kind == "exclude":
        session.change(exclude=_toggled(settings.exclude, key), pin=_without(settings.pin, key))
    elif kind == "edit":
        texts = {other: text for other, text in settings.texts.items() if other != key}
        text = str(action["text"]).strip()
        if text and text != work.places.names[work.places.index_of[key]]:
            texts[key] = text
        session.change(texts=texts)


def move(gesture: dict[str, Any]) -> None:
    """Take the view where a pan or zoom ended. Both maps report, so an older gesture may arrive late."""
    if gesture["number"] > st.session_state.get("gesture", 0):
        st.session_state.gesture = gesture["number"]
        session.change(view=View.from_plane(gesture["x"], gesture["y"], gesture["scale"], gesture["projection"]))


def search(query: str) -> None:
    """Show the best match on the map, and any others in the table."""
    session.update(search=query, selected=None)
    if not query.strip():
        return
    found = matches(session.current().places, query)
    if not len(found):
        session.warn(f"No place has “{query}” in its name.")
        return
    _bring_into_view(int(found[0]))
    if len(found) > 1:
        session.update(screen="Places")


def matches(places: Places, query: str) -> Indices:
    """The places with the query in their names: whole names first, then the most important."""
    wanted, names = fold(query), _folded_names(places)
    found = np.array([index for index, name in enumerate(names) if wanted in name], dtype=np.intp)
    partial = np.array([names[index] != wanted for index in found], dtype=bool)
    return found[np.lexsort((-places.weights[found], partial))]


def _bring_into_view(index: int) -> None:
    work = session.current()
    place = work.places[index]
    session.update(selected=place.id)
    if work.solved is not None and not work.solved.layout.problem.inside[index]:
        view = work.solved.layout.problem.view
        session.change(view=View(place.lon, place.lat, view.zoom, view.projection))


@lru_cache(maxsize=2)
def _folded_names(places: Places) -> list[str]:
    return [fold(name) for name in places.names]


def _without(ids: tuple[str, ...], key: str) -> tuple[str, ...]:
    return tuple(other for other in ids if other != key)


def _toggled(ids: tuple[str, ...], key: str) -> tuple[str, ...]:
    return _without(ids, key) if key in ids else (*ids, key)
