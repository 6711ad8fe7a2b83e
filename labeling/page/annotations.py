"""The user's notes, and the names of overlays. They are placed first, and the labels then keep clear of them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.ops import polylabel

from labeling.model.extras import Note
from labeling.model.label import Box, Point
from labeling.model.places import Places
from labeling.model.settings import MAX_NOTE, MAX_NOTES, Settings
from labeling.model.view import Floats, View
from labeling.page.frame import Frame
from labeling.page.overlays import project_shape
from labeling.page.panels import grow_box
from labeling.reading.overlays import list_named
from labeling.text.font import LINE_HEIGHT, width
from labeling.text.full_wrap import wrap_in_full


class _Tuning(NamedTuple):
    """Lengths are in ems."""

    widest: float = 12
    area_name: float = 1.35
    shifts: tuple[float, ...] = (0.6, 1.2, 2, 3, 4.5, 7)
    """How far a note may give way, and with a pointer how far its text may stand from its position."""
    directions: int = 16
    least_pointer: float = 2
    least_named: float = 5
    """The length of a route, or of an area's outline, below which it gets no name."""
    air: float = 0.2
    around_place: float = 1.5
    """What a note with a pointer leaves around a place, for that place's label."""
    on_place: float = 3
    blocked: float = 1000
    """These two are the costs of covering a place, and of covering what must stay clear, in ems of shift."""


_TUNING = _Tuning()


class Marks(NamedTuple):
    """What is on the page already."""

    pins: Floats
    places: Floats
    boxes: Sequence[Box]
    """Of insets and notes."""


class Annotation(NamedTuple):
    """A note as it stands on the page."""

    note: Note
    lines: tuple[str, ...]
    point: Point
    box: Box
    path: tuple[Point, ...]
    """Its pointer, from its position to its box, or nothing."""
    obstacles: tuple[Box, ...]
    """Its box, and small ones along its pointer."""


def place_notes(places: Places, settings: Settings, frame: Frame, view: View, marks: Marks) -> tuple[Annotation, ...]:
    """Place the notes whose positions the main map shows, and then the overlays' names, as far as those find room.

    Each gives way to pins, insets and the notes before it.
    """
    notes = [*settings.note, *(_name_overlays(places, settings, frame, view) if settings.overlay_names else ())]
    lon, lat = np.array([note[:2] for note in notes], dtype=float).reshape(-1, 2).T
    points, placed = view.locate(lon, lat, frame.middle).round(2), list[Annotation]()
    for note, point, is_inside in zip(notes, points, frame.contains(points), strict=True):
        if is_inside and not any(_count_covered(np.array([box]), point[None])[0] for box in marks.boxes):
            taken = marks._replace(boxes=[*marks.boxes, *(each.box for each in placed)])
            if annotation := _place_note(note, point, settings, frame, taken):
                placed.append(annotation)
    return tuple(placed)


def names_an_area(note: Note, settings: Settings) -> bool:
    """Say whether the user has written the note in capitals, as one names a region or a range."""
    return note.text.isupper() and not note.pointer and note in settings.note and settings.follows_conventions


def choose_type(note: Note, settings: Settings) -> tuple[str, float]:
    """Return the font of a note and its size in pixels. It must not pass for a label."""
    if names_an_area(note, settings):
        return settings.font, _TUNING.area_name * settings.font_size
    return settings.italic, settings.font_size


def _name_overlays(places: Places, settings: Settings, frame: Frame, view: View) -> list[Note]:
    """Return a note for each name, the largest shapes first: in the middle of an area, or pointing at a route."""
    parts: dict[str, list[shapely.Geometry | None]] = {}
    for name, shape in list_named(places, settings):
        if name:
            parts.setdefault(name[:MAX_NOTE], []).append(project_shape(shape, view, frame))
    shown, found = shapely.Polygon(frame.outline()), []
    for name, shapes in parts.items():
        cut = shapely.get_parts(shapely.intersection(np.array(shapes, dtype=object), shown))
        part = max(cut, key=lambda each: (each.area, each.length), default=None)
        if part is not None and part.length > _TUNING.least_named * settings.font_size:
            found.append((name, part))
    notes = []
    for name, part in sorted(found, key=lambda each: -each[1].length)[:MAX_NOTES]:
        spot = polylabel(part, 1) if part.area else shapely.line_interpolate_point(part, 0.5, normalized=True)
        fits = part.area and part.bounds[2] - part.bounds[0] > 0.6 * width(name, settings.italic) * settings.font_size
        lon, lat = view.to_degrees([spot.coords[0]], frame.middle)[0].tolist()
        notes.append(Note(lon, lat, name, pointer=not fits))
    return notes


def _place_note(note: Note, point: Floats, settings: Settings, frame: Frame, marks: Marks) -> Annotation | None:
    """Return None for an overlay's name that finds no room. The user's own note always stands somewhere."""
    is_own = note in settings.note
    em, (font, size) = settings.font_size, choose_type(note, settings)
    limit = min(max(_TUNING.widest, math.sqrt(3 * width(note.text, font))), 0.7 * frame.width / size)
    lines = wrap_in_full(note.text, limit, font, lines=max(int(0.7 * frame.height / size / LINE_HEIGHT), 1))
    half = np.array([max(width(line, font) for line in lines), len(lines) * LINE_HEIGHT]) * size / 2
    is_free = note.pointer and note.offset is None
    wanted = point + np.multiply(note.offset, em) if note.pointer and note.offset else point
    middles, costs = _list_middles(wanted, half * is_free, em, least=_TUNING.least_pointer * is_free)
    middles = middles.clip(np.add(frame.box[:2], half + 1), np.subtract(frame.box[2:], half + 1))
    boxes = np.hstack([middles - half, middles + half])
    blocked = _count_covered(boxes, marks.pins, em / 2) + (frame.reach(*(np.abs(middles - frame.middle) + half).T) > 1)
    for box in marks.boxes:
        blocked += ((boxes[:, :2] < box[2:]) & (boxes[:, 2:] > box[:2])).all(axis=1)
    if is_free:
        blocked += _count_covered(boxes, point[None], em)
    if is_free or not is_own:
        costs += _TUNING.on_place * _count_covered(boxes, marks.places, _TUNING.around_place * em) ** 0.5
    if not (is_own or note.pointer):  # Farther from its middle, the name might leave its area.
        blocked += np.hypot(*(middles - point).T) > _TUNING.least_named / 2 * em
    if not is_own and blocked.all():
        return None
    x0, y0, x1, y1 = boxes[np.argmin(costs + _TUNING.blocked * blocked)].round(2).tolist()
    around = grow_box((x0, y0, x1, y1), _TUNING.air * em)
    end = point.clip(around[:2], around[2:]).round(2)
    path = (tuple(point.tolist()), tuple(end.tolist())) if note.pointer and (end != point).any() else ()
    obstacles = ((x0, y0, x1, y1), *_cover_line(point, end, marks, em)) if path else ((x0, y0, x1, y1),)
    return Annotation(note, lines, (float(point[0]), float(point[1])), (x0, y0, x1, y1), path, obstacles)


def _list_middles(wanted: Floats, half: Floats, em: float, *, least: float) -> tuple[Floats, Floats]:
    """Return middles around the wanted one, each also moved by `half` a box, and the ems by which each is shifted."""
    turns = np.linspace(0, math.tau, _TUNING.directions, endpoint=False) - math.tau / 8
    ways = np.column_stack([np.cos(turns), np.sin(turns)])
    shifts = np.array([shift for shift in (0, *_TUNING.shifts) if shift >= least], dtype=float)
    middles = wanted + shifts[:, None, None] * em * ways + (2 * ways).clip(-1, 1) * half
    return middles.reshape(-1, 2), np.repeat(shifts, len(ways))


def _count_covered(boxes: Floats, points: Floats, air: float = 0) -> Floats:
    """Count the points within `air` of each box."""
    near = points[((points > boxes[:, :2].min(axis=0) - air) & (points < boxes[:, 2:].max(axis=0) + air)).all(axis=1)]
    return np.array([((near > box[:2] - air) & (near < box[2:] + air)).all(axis=1).sum() for box in boxes], float)


def _cover_line(start: Floats, end: Floats, marks: Marks, em: float) -> list[Box]:
    """Return specks along a pointer, closer together than a label is high. None covers a place."""
    spots = np.linspace(start, end, math.ceil(math.dist(start, end) / em) + 1)
    boxes = np.hstack([spots - 0.5, spots + 0.5])
    return [(x0, y0, x1, y1) for x0, y0, x1, y1 in boxes[_count_covered(boxes, marks.places, 1) == 0].tolist()]
