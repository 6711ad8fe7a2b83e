"""Adding, moving and correcting places from the card and the table. A refusal raises InputError."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from labeling.errors import InputError
from labeling.model.categories import count_by_category, fold
from labeling.model.edits import Edit, apply_edits, make_new_id
from labeling.model.label import Point
from labeling.model.projections import wrap_longitude
from labeling.model.settings import Settings
from labeling.placement.problem import Problem
from labeling.text.category_names import readable
from labeling.ui.state.typed_values import read_importance, read_position
from labeling.ui.state.work import Work

_NEW_NAME = "New place"
_DECIMALS = 7


def add_place(work: Work, point: Point) -> Work:
    """Add a place. It is pinned and selected, and joins the category of the nearest labeled place."""
    layout, key = work.layout, make_new_id(work.places, work.settings.edits)
    nearest = min(layout.indices, key=lambda index: np.hypot(*(layout.problem.points[index] - point)), default=0)
    edit = Edit(_NEW_NAME, work.places[nearest].category, *_find_position(layout.problem, point))
    work = _replace_edits(work, {**work.settings.edits, key: edit}, key)
    return replace(work.changed(pin=(*work.settings.pin, key)), selected=key)


def move_place(work: Work, key: str, point: Point) -> Work:
    lon, lat = _find_position(work.layout.problem, point)
    return replace(_edit_place(work, key, lon=lon, lat=lat), selected=key)


def settle(work: Work, key: str, where: int | Point) -> Work:
    """Put the records with this one's town or address at one of its candidates, or at a point of the page."""
    matches = work.source.reading.matches
    if (own := next((match for match in matches if match.id == key), None)) is None:
        return work
    lon, lat = own.finding.spots[where][1:] if isinstance(where, int) else _find_position(work.layout.problem, where)
    edits = dict(work.settings.edits)
    for match in matches:
        if match is own or (own.query and match.query == own.query):
            is_place = match.id in work.source.index_of
            stated = Edit() if is_place else Edit(match.name, match.category, weight=match.weight)
            edits[match.id] = edits.get(match.id, stated)._replace(lon=lon, lat=lat)
    stays = key in work.places.index_of and work.places[work.places.index_of[key]][3:5] == (lon, lat)
    work = _replace_edits(work, edits, key)
    return work.leave_to_composing() if isinstance(where, int) and not stays else work  # It may lie out of view.


def correct_place(work: Work, key: str, typed: Mapping[str, Any]) -> Work:
    """Correct a place. `typed` holds the text of some of the card's fields. An empty one changes nothing."""
    changes: dict[str, Any] = {}
    name, category, weight, position = (
        str(typed.get(field, "")).strip() for field in ("name", "category", "weight", "position")
    )
    if name:
        changes["name"] = name
    if category:
        changes["category"] = _find_category(work, category)
    shown_name = f"“{work.places.names[work.places.index_of[key]]}”"
    if weight:
        changes["weight"] = read_importance(weight, shown_name, work.source.weights)
    if position:
        changes["lon"], changes["lat"] = read_position(position, shown_name, plain=work.source.is_plain)
    return _edit_place(work, key, **changes) if changes else work


def restore_place(work: Work, key: str) -> Work:
    """Make a place of the source as it was read, or delete an added one."""
    return _replace_edits(work, {other: edit for other, edit in work.settings.edits.items() if other != key}, key)


def axes_of(work: Work) -> str:
    return "X, y" if work.source.is_plain else "Latitude, longitude"


def category_title(settings: Settings, category: str) -> str:
    """Return a category of the data as the legend names it."""
    return settings.rename.get(category) or readable(category)


def _edit_place(work: Work, key: str, **changes: Any) -> Work:  # noqa: ANN401
    return _replace_edits(
        work, {**work.settings.edits, key: work.settings.edits.get(key, Edit())._replace(**changes)}, key
    )


def _replace_edits(work: Work, edits: Mapping[str, Edit], key: str) -> Work:
    """Return the work with other edits.

    What followed from the places stays as it is, and what names a place or category that has gone is dropped.
    """
    problem, settings = work.layout.problem, work.settings
    places = apply_edits(work.source, replace(settings, edits=edits).edits)
    rename = {old: new for old, new in settings.rename.items() if old in places.categories}
    known, shown = count_by_category(places, rename), list(problem.categories)
    if key in places.index_of and (category := places[places.index_of[key]].category):
        shown.append(rename.get(category, category))
    by_place = {
        name: _keep_only(getattr(settings, name), places.index_of)
        for name in ("pin", "exclude", "emphasize", "texts", "positions")
    }
    by_category = {name: _keep_only(getattr(settings, name), {*known, "*"}) for name in ("mix", "colors", "symbols")}
    categories = _keep_only(tuple(dict.fromkeys(shown)), known)
    changes = {"edits": edits, "rename": rename, "categories": categories, "view": problem.view}
    return replace(
        work, settings=replace(settings, **by_place, **by_category, name_widths=problem.settings.name_widths, **changes)
    )


def _keep_only(values: Any, keys: Any) -> Any:  # noqa: ANN401
    if isinstance(values, Mapping):
        return {key: value for key, value in values.items() if key in keys}
    return values if isinstance(values, str) else tuple(key for key in values if key in keys)


def _find_position(problem: Problem, point: Point) -> Point:
    there = np.array([point], dtype=float)
    maps = [(inset.frame, inset.view) for inset in problem.insets if inset.frame.contains(there)[0]]
    frame, view = maps[0] if maps else (problem.page.frame, problem.view)
    lon, lat = view.to_degrees(there, frame.middle)[0].round(_DECIMALS).tolist()
    if not np.isfinite(lon + lat):
        raise InputError("That point lies beside the globe. Click on the map.")
    return (lon, lat) if problem.places.is_plain else (round(wrap_longitude(lon), _DECIMALS), lat)


def _find_category(work: Work, title: str) -> str:
    """Return the category of the data that has this title, or else a new one."""
    alike = (name for name in work.places.categories if fold(category_title(work.settings, name)) == fold(title))
    return next(alike, title)
