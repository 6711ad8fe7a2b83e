"""What one layout hands on to the next: its area, its labels, and the positions that the user gave them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from labeling.choosing.result import Result
from labeling.model.edits import apply_edits
from labeling.model.label import Box, Label, Point
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.view import MAX_ZOOM, MIN_ZOOM, View
from labeling.placement.problem import Problem, pose

_PAGE_DIVISION = ("size", "frame", "sides", "placement", "leaders", "margin", "font_size")


class Area(NamedTuple):
    """The view and the frame's size in which the user chose what to show, and the view that shows it now.

    Each new page is fitted to the first two, so that trying pages in turn does not zoom out step by step.
    """

    view: View
    width: float
    height: float
    fitted: View


class Dragged(NamedTuple):
    """Where the user put a label, and where its place and the frame were then."""

    position: Point
    point: Point
    frame: Box


DraggedLabels = Mapping[str, Mapping[str, Dragged]]
"""By placement and shape of frame, and then by id. A position means nothing in another placement."""


def read_dragged(record: Mapping[str, Any]) -> DraggedLabels:
    """Return the dragged labels that were written as JSON. Damaged ones raise ValueError or TypeError."""

    def read(*parts: Iterable[float]) -> Dragged:
        (x, y), (point_x, point_y), (left, top, right, bottom) = (map(float, part) for part in parts)
        return Dragged((x, y), (point_x, point_y), (left, top, right, bottom))

    return {placement: {key: read(*each) for key, each in labels.items()} for placement, labels in record.items()}


def translate_dragged(dragged: DraggedLabels, ids: Mapping[str, str]) -> DraggedLabels:
    """Return the dragged labels under their new `ids`, without those that have none."""
    return {
        placement: {ids[key]: each for key, each in labels.items() if key in ids}
        for placement, labels in dragged.items()
    }


def refit_view(
    old: Problem, settings: Settings, area: Area | None, *, chosen_page: bool
) -> tuple[Settings, Area | None]:
    """Return the settings, with a view that shows the same area in their frame."""
    # An opening view of all places is best framed anew. One of a home region would show another part of it.
    leaves_home = chosen_page and settings.size != old.settings.size and old.places.home is not None
    has_area = settings.view is not None or (leaves_home and settings.bbox is None)
    if not has_area or (settings.view, settings.projection) != (old.settings.view, old.settings.projection):
        return settings, area
    frame, old_frame = pose(old.places, settings).page.frame, old.page.frame
    if frame.box == old_frame.box:
        return settings, area
    if area is None or area.fitted != old.view:
        area = Area(old.view, old_frame.width, old_frame.height, old.view)
    zoom = area.view.zoom + math.log2(min(frame.width / area.width, frame.height / area.height))
    area = area._replace(fitted=replace(area.view, zoom=min(max(zoom, MIN_ZOOM), MAX_ZOOM)))
    return replace(settings, view=area.fitted), area


def carry_positions(old: Problem, settings: Settings, set_aside: DraggedLabels) -> tuple[Settings, DraggedLabels]:
    """Return the settings with dragged labels moved with their frame or place, and those of the other placements."""
    unchanged = {key: spot for key, spot in old.settings.positions.items() if settings.positions.get(key) == spot}
    set_aside = set_aside_positions(replace(old, settings=replace(old.settings, positions=unchanged)), set_aside)
    if _name_placement(old.settings) != _name_placement(settings):
        settings = replace(settings, positions={})
    return take_up_positions(old.places, settings, set_aside)


def set_aside_positions(old: Problem, set_aside: DraggedLabels) -> DraggedLabels:
    """Add the problem's dragged labels to those that are set aside."""
    frame, positions = old.page.frame.box, old.settings.positions
    dragged = {key: Dragged(spot, _get_point(old, key), frame) for key, spot in positions.items()}
    return {**set_aside, _name_placement(old.settings): dragged}


def take_up_positions(places: Places, settings: Settings, set_aside: DraggedLabels) -> tuple[Settings, DraggedLabels]:
    """Return the settings with the labels that were dragged in their placement, and those of the other placements."""
    others, wanted = dict(set_aside), {*settings.pin, *settings.positions}
    if dragged := {key: each for key, each in others.pop(_name_placement(settings), {}).items() if key in wanted}:
        new = pose(places, settings)
        moved = {key: _carry_position(each, new, key) for key, each in dragged.items()}
        settings = replace(settings, positions={**settings.positions, **moved})
    return settings, others


def list_labels_to_keep(last: Result, settings: Settings) -> tuple[tuple[str, ...], tuple[Label, ...]]:
    """Return the places that should keep their labels, and the labels that should stay near where they stand."""
    old = last.problem.settings
    if last.method != settings.method or _is_leap(last.problem, settings):
        return (), ()
    present = apply_edits(last.problem.places, settings.edits).index_of
    ids = tuple(key for key in last.ids if key in present)
    if any(getattr(old, name) != getattr(settings, name) for name in _PAGE_DIVISION):
        # The labels stand afresh. Their places are kept on a page of another size, and in a view that the user chose.
        return (ids if old.size != settings.size or settings.view is not None else ()), ()
    freed = old.positions.keys() - settings.positions.keys()
    return ids, tuple(label for label in last.labels if label.id in present and label.id not in freed)


def _is_leap(old: Problem, settings: Settings) -> bool:
    if settings.view is None:
        return old.settings.view is not None
    return settings.size == old.settings.size and abs(settings.view.zoom - old.view.zoom) > 1.01


def _name_placement(settings: Settings) -> str:
    return f"{settings.placement} {settings.frame}"


def _get_point(problem: Problem, key: str) -> Point:
    x, y = problem.points[problem.places.index_of[key]].tolist()
    return x, y


def _carry_position(dragged: Dragged, new: Problem, key: str) -> Point:
    if new.traits.in_margin:
        return _move_along_frame(dragged.position, dragged.frame, new.page.frame.box)
    x, y = (np.add(dragged.position, _get_point(new, key)) - dragged.point).clip(-1e9, 1e9).round(2).tolist()
    return x, y


def _move_along_frame(position: Point, old: Box, new: Box) -> Point:
    """Move a position to the same share of the new frame's side, and as far outside it."""

    def move(axis: int) -> float:
        value, was, now = position[axis], old[axis::2], new[axis::2]
        return round(float(np.interp(value, was, now) + value - np.clip(value, was[0], was[1])), 2)

    return position if old == new else (move(0), move(1))
