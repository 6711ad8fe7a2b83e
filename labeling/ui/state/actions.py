"""What the user can do from the map, the table of places and the search."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from labeling.model.projections import family
from labeling.model.view import View
from labeling.ui.live.ground_offers import answer
from labeling.ui.state.tab import TabState

_Value = TypeVar("_Value")
_COMFORTABLE = 0.95  # of the frame; a place that is found farther out is brought to the middle


def act(tab: TabState, action: Mapping[str, Any]) -> None:
    """Carry out what the browser sent, such as {"kind": "edit", "id": ..., "text": ...}."""
    match action["kind"]:
        case "look":
            pass
        case "pan":
            _pan(tab, action)
        case "reset":
            tab.change(view=None)
            tab.update(selected=None)
        case "undo" | "redo":
            tab.step(back=action["kind"] == "undo")
        case "fill":
            tab.update(fit_window=False)
            tab.change(size=tab.window.page_size(tab.work.settings.font_size, alone=True))
        case "fit":
            tab.update(fit_window=True)
        case "dismiss":
            tab.dismissed.add(action["text"])
        case "accept streets" | "accept equal-earth" | "decline streets" | "decline equal-earth":
            reply, name = action["kind"].split()
            tab.declined |= {name} if reply == "decline" else set()
            address = tab.work.settings.streets_url
            tab.change(**answer(name, accepted=reply == "accept", local=tab.local, address=address))
        case "carry on":
            tab.resumed = False
        case "open":
            tab.update(screen="Data", selected=None)
        case "list":
            tab.update(search=str(action["text"]), screen="Places", selected=None)
        case _ if action.get("id") in tab.work.places.index_of:
            _on_place(tab, action["id"], action)
        case _:
            tab.update(selected=None)


def _pan(tab: TabState, camera: Mapping[str, Any]) -> None:
    """A gesture on a map whose projection has been changed meanwhile is dropped. A local one may have recentered."""
    solved, projection = tab.work.solved, str(camera["projection"])
    now = solved.layout.problem.view.projection if solved else ""
    if projection == now or family(projection) == family(now) in ("local", "equal-earth"):
        tab.change(view=View.from_plane(float(camera["x"]), float(camera["y"]), float(camera["scale"]), projection))


def _on_place(tab: TabState, key: str, action: Mapping[str, Any]) -> None:
    work, settings = tab.work, tab.work.settings
    freed = _less(settings.positions, key)
    match action["kind"]:
        case "select":
            tab.update(selected=key)
        case "find":
            _bring_into_view(tab, key)
        case "pin":
            tab.change(pin=_toggled(settings.pin, key), exclude=_without(settings.exclude, key), positions=freed)
        case "exclude":
            tab.change(exclude=_toggled(settings.exclude, key), pin=_without(settings.pin, key), positions=freed)
        case "edit":
            text, texts = str(action["text"]).strip(), _less(settings.texts, key)
            if text and text != work.places.names[work.places.index_of[key]]:
                texts[key] = text
            tab.change(texts=texts)
        case "place" if work.solved is not None:
            x, y = (round(float(value), 2) for value in action["position"])
            pin = settings.pin if key in settings.pin else (*settings.pin, key)
            # A position is a spot on this page, so the page no longer follows the window.
            tab.update(fit_window=False)
            size, exclude = work.solved.settings.size, _without(settings.exclude, key)
            tab.change(positions={**freed, key: (x, y)}, pin=pin, exclude=exclude, size=size)
        case "free":
            tab.change(positions=freed)


def _bring_into_view(tab: TabState, key: str) -> None:
    tab.update(selected=key)
    if (solved := tab.work.solved) is None:
        return
    problem, index = solved.layout.problem, tab.work.places.index_of[key]
    place, frame = problem.places[index], problem.page.frame
    offset = problem.points[[index]] - frame.middle
    if not np.all(frame.reach(offset[:, 0], offset[:, 1]) <= _COMFORTABLE):
        tab.change(view=replace(problem.view, lon=place.lon, lat=place.lat))


def _less(values: Mapping[str, _Value], key: str) -> dict[str, _Value]:
    return {other: value for other, value in values.items() if other != key}


def _without(ids: tuple[str, ...], key: str) -> tuple[str, ...]:
    return tuple(other for other in ids if other != key)


def _toggled(ids: tuple[str, ...], key: str) -> tuple[str, ...]:
    return _without(ids, key) if key in ids else (*ids, key)
