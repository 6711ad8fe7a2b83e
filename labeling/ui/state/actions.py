"""What the user can do from the map, the table of places and the search."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from labeling.errors import InputError
from labeling.model.label import Box, Point
from labeling.model.projections import family
from labeling.model.view import View
from labeling.page import inset_edits
from labeling.page.insets import InsetMap
from labeling.text.tidy_names import word_place
from labeling.ui.live.ground_offers import answer
from labeling.ui.state import annotating, corrections, mix_changes, scenarios, state_folder
from labeling.ui.state.carrying import accept_carrying_over
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import SCREENS, Work
from labeling.ui.wording import find_changes

_Value = TypeVar("_Value")
_FOR_ANY_DATA = ("look", "reset", "fit", "placement", "open", "list")
_REVEAL_REACH = 0.9  # of the way from the frame's middle to its edge: how far out a place that is found may end up
_REVEAL_GAP = 24  # pixels between such a place and an inset


def act(tab: TabState, action: Mapping[str, Any]) -> None:
    """Carry out what the browser sent, such as {"kind": "edit", "id": ..., "text": ...}."""
    if action["kind"] != "look":
        tab.is_dragging_mix = bool(action.get("dragging"))
    try:
        if not _act_on_tab(tab, action):
            work = tab.solved_work()
            if action.get("source", source_stamp(work)) == source_stamp(work) or action["kind"] in _FOR_ANY_DATA:
                tab.work = _act_on_work(work, action)
            elif action["kind"] not in ("pan", "select"):
                tab.warn("Your last change was left out, since it was made on the map of the previous data.")
    except InputError as error:
        tab.warn(error)


def source_stamp(work: Work) -> str:
    """Name the work's data. An action carries the stamp of the map that it was made on."""
    return state_folder.digest(ascii(work.source.reading.source).encode())[:12]


def inset_id(inset: InsetMap) -> str:
    """Name an inset by the area that it shows, which stays the same when it or another is moved or removed."""
    return " ".join(f"{edge:.9g}" for edge in inset.setting.bbox)


def change_placement(work: Work, placement: str) -> Work:
    return work.changed(**reconcile_changes(work, placement=placement))


def reconcile_changes(work: Work, **change: str) -> dict[str, Any]:
    """Return the change, and what it takes with it.

    Elbows need the rectangle, so of those two choices the later wins.
    """
    chosen = {"leaders": work.settings.leaders, "frame": work.settings.frame} | change
    if (chosen["leaders"], chosen["frame"]) != ("elbow", "circle"):
        return change
    return change | ({"frame": "rectangle"} if "leaders" in change else {"leaders": "fan"})


def _act_on_tab(tab: TabState, action: Mapping[str, Any]) -> bool:
    match action["kind"]:
        case "undo" | "redo":
            tab.step(back=action["kind"] == "undo")
        case "fill":
            tab.update(fit_window=False)
            tab.change(size=tab.window.page_size(tab.work.settings.font_size, alone=True))
        case "mix":
            changes, typed = mix_changes.resolve_change(tab.solved_work(), action)
            tab.update(typed_counts=typed)
            tab.change(merge=action.get("gesture"), **changes)
        case "dismiss":
            tab.dismissed.add(action["text"])
        case "decline":
            tab.declined.add(str(action["offer"]))
            _answer(tab, action["offer"], accepted=False)
        case "accept":
            _answer(tab, action["offer"], accepted=True)
        case _:
            return False
    return True


def _answer(tab: TabState, offer: str, *, accepted: bool) -> None:
    if offer == "carry over":
        if accepted and tab.work.earlier is not None:
            tab.work, losses = accept_carrying_over(tab.work.earlier, tab.work)
            for loss in losses:
                tab.warn(loss)
    elif changes := answer(offer, accepted=accepted, local=tab.local, address=tab.work.settings.streets_url):
        tab.change(**changes)


def _act_on_work(work: Work, action: Mapping[str, Any]) -> Work:
    match action["kind"]:
        case "look":
            return work
        case "pan":
            return _pan(work, action)
        case "reset":
            return replace(work.leave_to_composing(), selected=None)
        case "fit":
            return replace(work, fit_window=True)
        case "placement":
            return change_placement(work, str(action["placement"]))
        case "remedy":
            return work.changed(**find_changes(work.settings, str(action["option"]), str(action["value"])))
        case "scenario":
            return scenarios.carry_out(work, action)
        case "open" if (screen := action.get("screen", "Data")) in SCREENS:
            return replace(work, screen=screen, selected=None)
        case "list":
            return replace(work, search=str(action["text"]), screen="Places", selected=None)
        case "add":
            return corrections.add_place(work, _read_point(action["point"]))
        case "settle":
            where = int(action["spot"]) if "spot" in action else _read_point(action["point"])
            return corrections.settle(work, action["id"], where)
        case "draw inset" | "move inset" | "remove inset":
            return _act_on_insets(work, action)
        case _ if action.get("id") in work.places.index_of:
            return _act_on_place(work, action["id"], action)
    return _act_on_note(work, action)


def _act_on_note(work: Work, action: Mapping[str, Any]) -> Work:
    """Drag a note. Any other action that names no place closes the card."""
    if action["kind"] == "drag" and str(action.get("id")).startswith(annotating.HANDLE):
        return annotating.drag_note(work, action["id"], _read_point(action["position"]))
    return replace(work, selected=None)


def read_camera(camera: Mapping[str, Any], now: View) -> View | None:
    """Return the camera's view, or None if the map's projection has been changed meanwhile.

    A local one may have recentered.
    """
    projection = str(camera["projection"])
    if projection == now.projection or family(projection) == family(now.projection) in ("local", "equal-earth"):
        return View.from_plane(float(camera["x"]), float(camera["y"]), float(camera["scale"]), projection)
    return None


def _pan(work: Work, camera: Mapping[str, Any]) -> Work:
    now = work.layout.problem.view
    if (view := read_camera(camera, now)) is None:
        return work
    return work.changed(view=view, scale=work.settings.scale if math.isclose(view.scale, now.scale) else None)


def _act_on_insets(work: Work, action: Mapping[str, Any]) -> Work:
    problem = work.layout.problem
    ids = [inset_id(inset) for inset in problem.insets]
    if action["kind"] == "draw inset":
        insets = inset_edits.add_inset(problem.insets, _read_box(action["box"]), problem.view, problem.page.frame)
    elif action["inset"] not in ids:
        return work
    elif action["kind"] == "move inset":
        insets = inset_edits.move_inset(
            problem.insets, ids.index(action["inset"]), _read_box(action["box"]), problem.page.frame
        )
    else:
        insets = inset_edits.remove_inset(problem.insets, ids.index(action["inset"]))
    overview = any(inset.is_overview for inset in insets)
    # An opening view makes room for the insets, so it is spelled out, or it would be framed anew.
    return replace(work, settings=replace(work.settings, view=problem.view)).changed(inset=insets, overview=overview)


def _act_on_place(work: Work, key: str, action: Mapping[str, Any]) -> Work:
    settings = work.settings
    freed = _drop_key(settings.positions, key)
    match action["kind"]:
        case "find":
            return replace(_reveal(work, key), selected=key)
        case "pin":
            pin = _switch(settings.pin, key, action.get("on"))
            return work.changed(pin=pin, exclude=_drop_id(settings.exclude, key), positions=freed)
        case "emphasize":
            emphasize = _switch(settings.emphasize, key, action.get("on"))
            if key not in emphasize:
                return work.changed(emphasize=emphasize)
            pin = _switch(settings.pin, key, on=True)
            return work.changed(emphasize=emphasize, pin=pin, exclude=_drop_id(settings.exclude, key))
        case "exclude":
            exclude = _switch(settings.exclude, key, action.get("on"))
            return work.changed(exclude=exclude, pin=_drop_id(settings.pin, key), positions=freed)
        case "edit" if key not in work.source.index_of:  # A new place has no other name than its label's.
            named = corrections.correct_place(work, key, {"name": action["text"]})
            return named.changed(texts=_drop_key(settings.texts, key))
        case "edit":
            text, texts = str(action["text"]).strip(), _drop_key(settings.texts, key)
            is_own = text and text != word_place(work.places, work.places.index_of[key], settings)
            return work.changed(texts={**texts, key: text} if is_own else texts)
        case "drag":
            return _drag_label(work, key, _read_point(action["position"]))
        case "free":
            return work.changed(positions=freed)
        case "move":
            return corrections.move_place(work, key, _read_point(action["point"]))
        case "correct":
            return corrections.correct_place(work, key, action)
        case "restore":
            return corrections.restore_place(work, key)
    return replace(work, selected=key)


def _drag_label(work: Work, key: str, position: Point) -> Work:
    """Drop a label at a position. A position is a spot on this page, so the page no longer follows the window.

    The user has not chosen its size, though, so other data and other placements are still composed freely.
    """
    settings = replace(work.settings, size=work.layout.problem.settings.size)
    return replace(work, settings=settings, fit_window=False).changed(
        positions={**settings.positions, key: position},
        pin=tuple(dict.fromkeys((*settings.pin, key))),
        exclude=_drop_id(settings.exclude, key),
    )


def _reveal(work: Work, key: str) -> Work:
    """Pan to a place that cannot be seen: to the middle if it is out of view, and just clear of an inset over it."""
    problem, index = work.layout.problem, work.places.index_of[key]
    if problem.inside[index]:
        return work
    place, frame, point = problem.places[index], problem.page.frame, problem.points[[index]]
    middle = np.array(frame.middle)
    shares = np.linspace(-_REVEAL_REACH, _REVEAL_REACH, 41)
    spots = middle + np.array([(x, y) for x in shares for y in shares]) * (frame.width / 2, frame.height / 2)
    is_clear = frame.reach(*(spots - middle).T) <= _REVEAL_REACH
    for inset in problem.insets:
        x0, y0, x1, y1 = inset.frame.box
        is_clear &= np.any((spots + _REVEAL_GAP < (x0, y0)) | (spots - _REVEAL_GAP > (x1, y1)), axis=1)
    wanted = point[0] if frame.contains(point)[0] else middle
    spot = spots[np.lexsort((np.hypot(*(spots - wanted).T), ~is_clear))[0]]
    view = replace(problem.view, lon=place.lon, lat=place.lat)
    lon, lat = view.to_degrees([2 * middle - spot], frame.middle)[0].tolist()
    return work.changed(view=view if math.isnan(lon + lat) else replace(view, lon=lon, lat=lat))


def _read_point(values: Any) -> Point:  # noqa: ANN401
    x, y = (round(float(value), 2) for value in values)
    return x, y


def _read_box(values: Any) -> Box:  # noqa: ANN401
    return *_read_point(values[:2]), *_read_point(values[2:])


def _drop_key(values: Mapping[str, _Value], key: str) -> dict[str, _Value]:
    return {other: value for other, value in values.items() if other != key}


def _drop_id(ids: tuple[str, ...], key: str) -> tuple[str, ...]:
    return tuple(other for other in ids if other != key)


def _switch(ids: tuple[str, ...], key: str, on: bool | None) -> tuple[str, ...]:
    """Return the ids with the key if `on`, without it if not, and the other way than now if `on` is None."""
    is_wanted = key not in ids if on is None else on
    return tuple(dict.fromkeys((*ids, key))) if is_wanted else _drop_id(ids, key)
