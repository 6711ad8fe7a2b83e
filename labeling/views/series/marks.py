"""The numbers of sheets: on a sheet's edge for each neighbor, and on the overview for every sheet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from labeling.drawing.palette import INK
from labeling.drawing.scene import PAPER, Group, Item, Shape, Text, joined, rectangle
from labeling.drawing.theme import repaint_page
from labeling.model.label import Box
from labeling.model.settings import Settings
from labeling.model.view import Floats, View
from labeling.page.frame import Frame
from labeling.page.overlays import project_shape
from labeling.page.panels import grow_box
from labeling.text.font import width
from labeling.views.series.plan import Plan

_HEIGHT, _AIR, _ARROW = 1.35, 0.35, 0.85  # ems: of a mark, beside its contents, and for its arrow
_DIGITS = 0.9  # ems
_LEAST_SHARE = 0.2  # of a side; a sheet that continues less of it only touches the corner
_CLEAR = 0.6  # ems from a mark to a place
_FINEST = 0.2  # pixels
_SIDES = (-1, 1, -1j, 1j)


class Mark(NamedTuple):
    sheet: int
    """The number that it shows, from 1."""
    box: Box
    direction: complex = 0
    """Where its arrow points on the page, if it has one."""


def locate_sheets(plan: Plan, view: View, frame: Frame) -> Floats:
    """Return the four corners of every sheet on the page of another view. Neighbors in a grid meet in one line."""
    own = rectangle(grow_box(plan.frame.box, -plan.overlap / 2))[:4]
    corners = [sheet.view.to_degrees(own, plan.frame.middle) for sheet in plan.sheets]
    lon, lat = np.concatenate(corners).T
    outlines = view.locate(lon, lat, frame.middle).reshape(-1, 4, 2)
    if view.projection == "mercator":  # A sheet goes the short way round as a whole.
        for outline, sheet in zip(outlines, plan.sheets, strict=True):
            [(middle, _)] = view.locate([sheet.view.lon], [sheet.view.lat], frame.middle)
            if sheet.view.projection == "mercator":
                outline[:, 0] = middle + (own[:, 0] - plan.frame.middle[0]) * view.scale / sheet.view.scale
    return outlines


def mark_neighbors(plan: Plan, own: int, points: Floats) -> tuple[Mark, ...]:
    """Put a mark on each side of a sheet for the sheet that continues it there, clear of these points if it can be."""
    frame, em = plan.frame, plan.settings.font_size
    outlines = locate_sheets(plan, plan.sheets[own].view, frame)
    low, high = outlines.min(axis=1), outlines.max(axis=1)
    marks: list[Mark] = []
    for direction in _SIDES:
        across, along = (0, 1) if direction.real else (1, 0)
        is_far = direction.real + direction.imag > 0
        edge = frame.box[across + 2 * is_far]
        beyond = high[:, across] - edge if is_far else edge - low[:, across]
        meets = (low[:, across] - em <= edge) & (edge <= high[:, across] + em) & (beyond > 4 * em)
        spots = np.arange(frame.box[along] + 3 * em, frame.box[along + 2] - 3 * em, em / 2)
        is_open = np.ones(len(spots), bool)
        continues = (low[:, along, None] <= spots) & (spots <= high[:, along, None])
        for other in sorted(np.flatnonzero(meets).tolist(), key=lambda each: -continues[each].sum() * beyond[each]):
            ours = is_open & continues[other]
            if len(spots) and ours.mean() >= _LEAST_SHARE:
                is_open &= ~ours
                size = _measure_mark(other + 1, plan.settings, has_arrow=True)
                middles = np.zeros((ours.sum(), 2))
                middles[:, along], middles[:, across] = spots[ours], edge + size[across] / 2 * (-1 if is_far else 1)
                taken = np.vstack([points, *(rectangle(mark.box) for mark in marks)])
                marks.append(Mark(other + 1, _find_clear_box(middles, size, taken, em), direction))
    return tuple(marks)


def mark_sheets(outlines: Floats, frame: Frame, settings: Settings) -> tuple[Mark, ...]:
    """Put each sheet's number amid what the frame shows of it, or as near to that as the other numbers allow."""
    steps = np.arange(-6, 7)
    offsets = np.array(sorted(((x, y) for x in steps for y in steps), key=lambda step: np.hypot(*step)))
    size = _measure_mark(len(outlines), settings, has_arrow=False)
    taken, marks = np.zeros((0, 2)), []
    low, high = np.maximum(outlines.min(axis=1), frame.box[:2]), np.minimum(outlines.max(axis=1), frame.box[2:])
    for sheet in np.flatnonzero((low < high).all(axis=1)).tolist():
        middle = (low[sheet] + high[sheet]) / 2
        middles = (middle + offsets * (size + 1) / 2).clip(frame.box[:2] + size / 2, frame.box[2:] - size / 2)
        best = middles[(np.abs(middles[:, None] - taken) < size).all(axis=2).sum(axis=1).argmin()]
        taken = np.vstack([taken, best])
        marks.append(Mark(sheet + 1, _box_at(best, size)))
    return tuple(marks)


def draw_plan(plan: Plan, view: View, frame: Frame) -> tuple[Group, Group]:
    """Return the layers "sheets" and "sheet numbers", which show on any map where the sheets lie."""
    outlines, settings = locate_sheets(plan, view, frame), plan.settings
    rings = joined([*outline, outline[0]] for outline in outlines)
    if shapes := [sheet.shape for sheet in plan.sheets if sheet.shape]:  # Their frames can overlap past all reading.
        parts = shapely.get_parts([project_shape(part, view, frame) for part in shapely.get_parts(shapes)])
        rings = joined(map(shapely.get_coordinates, shapely.get_rings(shapely.simplify(parts, _FINEST))))
    lines = Group(
        "sheets", (Shape(rings, stroke=INK, stroke_width=round(settings.font_size / 14, 2)),), frame.outline()
    )
    return repaint_page(lines, settings), draw_marks(mark_sheets(outlines, frame, settings), settings)


def draw_marks(marks: Sequence[Mark], settings: Settings) -> Group:
    """Return the layer "sheet numbers". A mark is a plate of ink, which no label or badge is."""
    items = tuple(item for mark in marks for item in _draw_mark(mark, settings))
    return repaint_page(Group("sheet numbers", items), settings)


def _measure_mark(number: int, settings: Settings, *, has_arrow: bool) -> Floats:
    across = _DIGITS * width(str(number), settings.bold) + 2 * _AIR + _ARROW * has_arrow
    return np.multiply([max(across, _HEIGHT), _HEIGHT], settings.font_size)


def _find_clear_box(middles: Floats, size: Floats, points: Floats, em: float) -> Box:
    """Return the box at one of these middles that covers the fewest points, and is nearest to their own middle."""
    low, high = middles.min(axis=0) - size - em, middles.max(axis=0) + size + em
    near = points[((low < points) & (points < high)).all(axis=1)]
    covered = (np.abs(middles[:, None] - near) < size / 2 + _CLEAR * em).all(axis=2).sum(axis=1)
    return _box_at(middles[np.lexsort((np.hypot(*(middles - middles.mean(axis=0)).T), covered))[0]], size)


def _box_at(middle: Floats, size: Floats) -> Box:
    left, top, right, bottom = np.concatenate([middle - size / 2, middle + size / 2]).round(2).tolist()
    return left, top, right, bottom


def _draw_mark(mark: Mark, settings: Settings) -> Iterator[Item]:
    (left, top, right, bottom), em = mark.box, settings.font_size
    y = (top + bottom) / 2
    yield Shape(rectangle(mark.box), fill=INK)
    if mark.direction:
        # The arrow stands before the number, unless it points away from it.
        x = right - (_AIR + 0.3) * em if mark.direction == 1 else left + (_AIR + 0.3) * em
        corners = complex(x, y) + mark.direction * em * np.array([0.28, -0.24 + 0.32j, -0.24 - 0.32j])
        yield Shape(np.column_stack([corners.real, corners.imag]), fill=PAPER)
        left, right = (left, right - _ARROW * em) if mark.direction == 1 else (left + _ARROW * em, right)
    size = _DIGITS * em
    yield Text((left + right) / 2, y + 0.34 * size, str(mark.sheet), size, PAPER, "center", font=settings.bold)
