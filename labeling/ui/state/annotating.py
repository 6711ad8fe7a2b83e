"""Adding, changing and dragging notes."""

import math
from typing import Any

import numpy as np

from labeling.errors import InputError
from labeling.model.extras import Note
from labeling.model.label import Point
from labeling.model.projections import wrap_longitude
from labeling.placement.problem import Problem
from labeling.ui.live.elements import Json
from labeling.ui.state.work import Work

HANDLE = "\x1fnote "
"""Before a note's position among the notes, it makes an id that no place has."""


def describe_handles(problem: Problem) -> list[Json]:
    """Describe each note in view as a label, which the browser lets the user drag."""
    return [
        {"id": f"{HANDLE}{problem.settings.note.index(each.note)}", "name": each.note.text, "text": each.note.text}
        | {"box": each.box, "grip": each.box, "point": each.point, "category": "Note", "pinned": False, "number": None}
        for each in problem.annotations
        if each.note in problem.settings.note
    ]


def add_note(work: Work, text: str) -> Work:
    """Add a note in the middle of the map, or beside the insets if one lies there."""
    problem = work.layout.problem
    (x, y), frame = problem.page.frame.middle, problem.page.frame
    spots = [
        (x + across * frame.width, y + down * frame.height) for across in (0, -0.3, 0.3) for down in (0, -0.3, 0.3)
    ]
    free = (spot for spot in spots if not any(inset.frame.contains(np.array([spot]))[0] for inset in problem.insets))
    return work.changed(note=(*work.settings.note, Note(*_find_position(problem, next(free, (x, y))), text.strip())))


def change_note(work: Work, number: int, **changes: Any) -> Work:  # noqa: ANN401
    """Change fields of a note. One whose text is emptied is removed."""
    notes = (note._replace(**changes) if at == number else note for at, note in enumerate(work.settings.note))
    return work.changed(note=tuple(note for note in notes if note.text.strip()))


def drag_note(work: Work, handle: str, middle: Point) -> Work:
    """Move a note. With a pointer, only its text moves."""
    problem, number = work.layout.problem, int(handle.removeprefix(HANDLE))
    for each in problem.annotations:
        if work.settings.note[number : number + 1] == (each.note,):
            if each.note.pointer:
                offset = np.subtract(middle, each.point) / problem.settings.font_size
                return change_note(work, number, offset=tuple(offset.round(3).tolist()))
            lon, lat = _find_position(problem, middle)
            return change_note(work, number, lon=lon, lat=lat)
    return work


def _find_position(problem: Problem, point: Point) -> Point:
    lon, lat = problem.view.to_degrees([point], problem.page.frame.middle)[0].tolist()
    is_on_inset = any(inset.frame.contains(np.array([point]))[0] for inset in problem.insets)
    if math.isnan(lon + lat) or is_on_inset or not problem.page.frame.contains(np.array([point]))[0]:
        raise InputError("A note stands on the main map. Drop it there.")
    return lon if problem.view.is_plain else wrap_longitude(lon), lat
