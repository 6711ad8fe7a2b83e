"""An inset's letter, caption and scale bar, each on a small plate where it hides the least."""

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.palette import INK
from labeling.drawing.scale_bar import scale_bar
from labeling.drawing.scene import PAPER, Item, Shape, Text, rectangle
from labeling.model.label import Box, Point
from labeling.model.markers import marker_size
from labeling.model.view import Floats
from labeling.page.insets import InsetMap
from labeling.text.font import ASCENT, LINE_HEIGHT, width
from labeling.text.typefaces import styled
from labeling.text.wrap import shorten

BORDER = "#4a4e55"

_TEXT, _PADDING = 0.75, 0.25  # ems
_BAR = 0.3  # of the inset's width, at most
# What it costs to cover a label, a leader or a dot, and to stand off a corner or outside the inset.
_LABEL, _LEADER, _DOT, _OFF_CORNER, _OUTSIDE = 100, 6, 0.3, 2.5, 20
_ALONG = (0, 1, 0.25, 0.75, 0.5)


class Plates:
    def __init__(self, layout: Result) -> None:
        problem, labels = layout.problem, layout.labels
        self._settings, self._page = problem.settings, problem.page
        self._size, self._padding = (share * problem.settings.font_size for share in (_TEXT, _PADDING))
        markers = shapely.buffer(
            shapely.points(problem.points[layout.indices]), 0.7 * marker_size(problem.settings), quad_segs=2
        )
        boxes = [shapely.box(*box) for label in labels for box in (label.box, label.badge) if box]
        self._solid = [*boxes, *markers]
        self._leaders = [shapely.LineString(label.path) for label in labels if label.path]
        self._dots = problem.points[problem.inside & (problem.inset_of >= 0)]
        self.boxes: list[Box] = []

    def letter(self, letter: str, inset: InsetMap) -> list[Item]:
        return self._letter(letter, self._in_inset(inset, self._letter_size, top=True))

    def letter_beside(self, letter: str, area: Box, main: shapely.Geometry) -> list[Item]:
        (x0, y0, x1, y1), (side, _) = area, self._letter_size
        above_and_below = [(x, y) for y in (y0 - side, y1) for x in (x0, x1 - side)]
        beside = [(x, y) for x in (x0 - side, x1) for y in (y0, y1 - side)]
        corners = np.array([*above_and_below, *beside, (x0, y0), (x1 - side, y1 - side)])
        off_map = ~shapely.contains(main.buffer(1), shapely.box(*corners.T, *(corners + side).T))
        return self._letter(letter, self._take(corners, self._letter_size, off_map * 10 * _LABEL))

    def caption(self, name: str, way: str, inset: InsetMap) -> list[Item]:
        """On one line or two. A name may be cut short, but a distance is whole or left out."""
        room, font = max(inset.frame.width - 2 * self._padding, 1), self._settings.font
        lines = [text for text in (name, way) if text]
        if lines and width(", ".join(lines), font) * self._size <= room:
            lines = [", ".join(lines)]
        size = max(room / max([room / self._size, *(width(line, font) for line in lines)]), 0.8 * self._size)
        limit = room / size + 1e-6
        lines = [shorten(line, limit, font) for line in lines if line != way or width(way, font) <= limit]
        if not lines:
            return []
        length = max(width(line, font) for line in lines) * size + 2 * self._padding
        box = self._in_inset(inset, (length, len(lines) * LINE_HEIGHT * size + self._padding), top=True)
        x, y = box[0] + self._padding, box[1] + self._padding / 2 + ASCENT * size
        texts = [Text(x, y + row * LINE_HEIGHT * size, line, size, INK, font=font) for row, line in enumerate(lines)]
        return [Shape(rectangle(box), PAPER), *texts]

    def scale(self, inset: InsetMap) -> list[Item]:
        bar = scale_bar(self._settings, inset.frame, inset.view, longest=_BAR * inset.frame.width, size=self._size)
        if bar is None:
            return []
        room = max(inset.frame.width - 3 * self._padding - bar.length, 1)
        bar = bar._replace(size=bar.size * min(room / (bar.width - bar.length), 1))
        box = self._in_inset(inset, (bar.width + 3 * self._padding, self._size + 1.5 * self._padding), top=False)
        return [Shape(rectangle(box), PAPER), *bar.at(box[0] + 1.5 * self._padding, box[3] - 1.2 * self._padding)]

    @property
    def _letter_size(self) -> Point:
        return (self._size + 1.4 * self._padding,) * 2

    def _letter(self, letter: str, box: Box) -> list[Item]:
        x, y, font = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2, styled(self._settings.font, "bold")
        text = Text(x, y + 0.35 * self._size, letter, self._size, PAPER, "center", font=font)
        return [Shape(rectangle(box), BORDER), text]

    def _in_inset(self, inset: InsetMap, size: Point, *, top: bool) -> Box:
        """Along its edge, best of all in a corner, and else just outside it."""
        (x0, y0, x1, y1), (length, height) = inset.frame.box, size
        across, down = x1 - x0 - length, y1 - y0 - height
        rows = ((y0, 0.5 * (not top)), (y0 + down, 0.5 * top), (y0 - height, _OUTSIDE), (y1, _OUTSIDE))
        slots = [(x0 + at * across, y, cost + _OFF_CORNER * (0 < at < 1)) for y, cost in rows for at in _ALONG]
        slots += [(x, y0 + at * down, 2 * _OFF_CORNER) for x in (x0, x0 + across) for at in _ALONG[2:]]
        corners, costs = np.array(slots)[:, :2], np.array(slots)[:, 2]
        _, highest, _, lowest = self._page.room
        off_map = (corners[:, 1] < min(highest, y0)) | (corners[:, 1] + height > max(lowest, y1) + 1e-6)
        return self._take(corners, size, costs + off_map * 10 * _LABEL)

    def _take(self, corners: Floats, size: Point, costs: Floats) -> Box:
        """The cheapest of the boxes with these top left corners, or the first of the cheapest."""
        ends = corners + size
        boxes = shapely.box(*corners.T, *ends.T)[:, None]
        dots = ((self._dots[:, None] > corners) & (self._dots[:, None] < ends)).all(axis=2).sum(axis=0)
        costs = costs + _DOT * np.minimum(dots, 30) + _LABEL * shapely.intersects(boxes, self._solid).sum(axis=1)
        best = int(np.argmin(costs + _LEADER * shapely.intersects(boxes, self._leaders).sum(axis=1)))
        box: Box = (*corners[best].tolist(), *ends[best].tolist())
        self.boxes.append(box)
        self._solid.append(shapely.box(*box))
        return box
