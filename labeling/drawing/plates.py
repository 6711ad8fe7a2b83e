"""An inset's letter, caption and scale bar, each where it hides the least."""

from typing import NamedTuple

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.scale_bar import scale_bar
from labeling.drawing.scene import PAPER, Item, Neutral, Shape, Text, rectangle
from labeling.model.label import Box, Point
from labeling.model.markers import marker_size
from labeling.model.view import Floats, View
from labeling.page.frame import Frame
from labeling.page.panels import CAPTION_WIDTH, LETTER_SIDE, find_panels, list_letter_boxes
from labeling.text.font import ASCENT, LINE_HEIGHT, width
from labeling.text.wrap import shorten

BORDER = Neutral("#4a4e55")

_ARROW = np.array([-0.42, 0.42, np.nan, 0.1 + 0.3j, 0.42, 0.1 - 0.3j])  # in ems, pointing right
_ARROW_ROOM = 1.2  # ems
_ALONG = (0, 1, 0.25, 0.75, 0.5)


class _Tuning(NamedTuple):
    """Lengths are in ems."""

    text: float = 0.75
    letter: float = 1.1
    least_caption: float = 0.8
    padding: float = 0.25
    caption_padding: float = 0.45
    space: float = 0.8
    """Between the parts of a caption."""
    bar: float = 5
    bar_share: float = 0.3
    """The most that a scale bar takes of its map's width."""


class _Costs(NamedTuple):
    """What it costs to cover a label, a leader or a dot, and to stand off a corner or outside the inset."""

    label: float = 100
    leader: float = 6
    dot: float = 0.3
    off_corner: float = 2.5
    outside: float = 20
    tab: float = 2
    """For a caption on top of an inset that stands on the map. On top of a panel, it would seem to be another's."""


_TUNING, _COSTS = _Tuning(), _Costs()


class Caption(NamedTuple):
    name: str
    way: str = ""
    """How far from the main map the area lies."""
    toward: complex = 0
    """Its direction on the page. An arrow shows it, since a letter for east or west can be taken for a zero."""
    letter: str = ""
    """The letter of the area's outline on the main map."""


class Plates:
    def __init__(self, layout: Result) -> None:
        problem, labels = layout.problem, layout.labels
        self._settings, self._page = problem.settings, problem.page
        self._size, self._padding = (share * problem.settings.font_size for share in (_TUNING.text, _TUNING.padding))
        markers = shapely.buffer(
            shapely.points(problem.points[layout.indices]), 0.7 * marker_size(problem.settings), quad_segs=2
        )
        boxes = [shapely.box(*box) for label in labels for box in (label.box, label.badge) if box]
        boxes += [shapely.box(*box) for each in problem.pointers for box in (each.arrow_box, each.text_box)]
        boxes += [shapely.box(*each.frame.box) for each in problem.insets if each.setting.is_overview]
        self._solid = [*boxes, *markers]
        self._leaders = [shapely.LineString(label.path) for label in labels if label.path]
        self._dots = problem.points[problem.inside]
        frames = [inset.frame for inset in problem.insets]
        beside = find_panels(problem.page.frame, [frame.box for frame in frames]).beside
        self._on_map = [frame for number, frame in enumerate(frames) if number not in beside]
        self.boxes: list[Box] = []

    def letter_beside(self, letter: str, area: Box, main: shapely.Geometry) -> list[Item]:
        em = self._settings.font_size
        boxes = np.array(list_letter_boxes(area, em))
        off_map = ~shapely.contains(main.buffer(1), shapely.box(*boxes.T))
        return self._draw_letter(letter, self._take(boxes[:, :2], (LETTER_SIDE * em,) * 2, off_map * 10 * _COSTS.label))

    def caption(self, caption: Caption, frame: Frame) -> list[Item]:
        """Set the caption on one line, or with the way on a second. The way replaces a name that would be cut."""
        em, font, bold = self._settings.font_size, self._settings.font, self._settings.bold
        room = max(min(frame.width, 2 * CAPTION_WIDTH * em) - 2 * _TUNING.caption_padding * em, 1)
        space = _TUNING.space * bool(caption.name)
        indent = (width(caption.letter, bold) + space) * bool(caption.letter)
        name, way = width(caption.name, bold), (width(caption.way, font) + _ARROW_ROOM) * bool(caption.way)
        length = indent + name + (space + way) * bool(way)
        is_stacked = bool(way and name) and length * _TUNING.least_caption * em > room
        size = min(max(room / (max(name, way) if is_stacked else length), _TUNING.least_caption * em), em)
        text = shorten(caption.name, room / size - indent + 1e-6, bold)
        if caption.way and text != caption.name:
            return self.caption(caption._replace(name=""), frame)
        runs = [(0.0, 0, caption.letter, bold), (indent, 0, text, bold)]
        if has_way := 0 < way * size <= room + 1e-6:
            runs.append((0, 1, caption.way, font) if is_stacked else (name + space, 0, caption.way, font))
        if not (runs := [run for run in runs if run[2]]):
            return []
        ends = [start + width(text, face) for start, _, text, face in runs]
        across = max(*ends, ends[-1] + _ARROW_ROOM * has_way) * size
        down = (runs[-1][1] + 1) * LINE_HEIGHT * size
        box = self._take_edge(frame, (across + 2 * _TUNING.caption_padding * em, down + 1.4 * self._padding), top=True)
        x, y = box[0] + _TUNING.caption_padding * em, box[1] + 0.7 * self._padding + ASCENT * size
        items: list[Item] = [Shape(rectangle(box), BORDER)]
        if has_way:
            middle = complex(ends[-1] + 0.65 * _ARROW_ROOM, runs[-1][1] * LINE_HEIGHT - 0.35)
            arrow = complex(x, y) + (middle + _ARROW * np.exp(1j * np.angle(caption.toward))) * size
            items.append(Shape(np.column_stack([arrow.real, arrow.imag]), None, PAPER, round(size / 11, 2)))
        if indent and text:
            at = x + (indent - _TUNING.space / 2) * size
            items.append(
                Shape(np.array([(at, box[1] + self._padding), (at, box[3] - self._padding)]), None, PAPER, 0.6)
            )
        return items + [
            Text(x + start * size, y + row * LINE_HEIGHT * size, text, size, PAPER, font=face)
            for start, row, text, face in runs
        ]

    def scale(self, frame: Frame, view: View) -> list[Item]:
        longest = min(_TUNING.bar_share * frame.width, _TUNING.bar * self._settings.font_size)
        if (bar := scale_bar(self._settings, frame, view, longest=longest, size=self._size)) is None:
            return []
        room = max(frame.width - 3 * self._padding - bar.length, 1)
        bar = bar._replace(size=bar.size * min(room / (bar.width - bar.length), 1))
        box = self._take_edge(frame, (bar.width + 3 * self._padding, self._size + 1.5 * self._padding), top=False)
        return [Shape(rectangle(box), PAPER), *bar.at(box[0] + 1.5 * self._padding, box[3] - 1.2 * self._padding)]

    def _draw_letter(self, letter: str, box: Box) -> list[Item]:
        x, y, font = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2, self._settings.bold
        size = _TUNING.letter * self._settings.font_size
        # On a plate, it would be taken for a badge.
        return [Text(x, y + 0.35 * size, letter, size, BORDER, "center", font=font, halo=PAPER)]

    def _take_edge(self, frame: Frame, size: Point, *, top: bool) -> Box:
        """Take a box along the map's edge, best of all in a corner, and else just outside it."""
        (x0, y0, x1, y1), (length, height) = frame.box, size
        across, down = x1 - x0 - length, y1 - y0 - height
        above = _COSTS.tab if top and frame in self._on_map else _COSTS.outside
        rows = ((y0, 0.5 * (not top)), (y0 + down, 0.5 * top), (y0 - height, above), (y1, _COSTS.outside))
        slots = [(x0 + at * across, y, cost + _COSTS.off_corner * (0 < at < 1)) for y, cost in rows for at in _ALONG]
        slots += [(x, y0 + at * down, 2 * _COSTS.off_corner) for x in (x0, x0 + across) for at in _ALONG[2:]]
        corners, costs = np.array(slots)[:, :2], np.array(slots)[:, 2]
        _, highest, _, lowest = self._page.room
        off_map = (corners[:, 1] < min(highest, y0)) | (corners[:, 1] + height > max(lowest, y1) + 1e-6)
        return self._take(corners, size, costs + off_map * 10 * _COSTS.label)

    def _take(self, corners: Floats, size: Point, costs: Floats) -> Box:
        """Take the cheapest of the boxes with these top left corners, or the first of the cheapest."""
        ends = corners + size
        boxes = shapely.box(*corners.T, *ends.T)[:, None]
        dots = ((self._dots[:, None] > corners) & (self._dots[:, None] < ends)).all(axis=2).sum(axis=0)
        costs = (
            costs
            + _COSTS.dot * np.minimum(dots, 30)
            + _COSTS.label * shapely.intersects(boxes, self._solid).sum(axis=1)
        )
        best = int(np.argmin(costs + _COSTS.leader * shapely.intersects(boxes, self._leaders).sum(axis=1)))
        box: Box = (*corners[best].tolist(), *ends[best].tolist())
        self.boxes.append(box)
        self._solid.append(shapely.box(*box))
        return box
