"""The outline of the map on the page. Points are arrays with one pair a row, in page pixels."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from labeling.model.label import Box, Point
from labeling.model.view import Floats

_STEPS = (0, 0.25, 0.5, 0.75, 1)
_SNAP = 10  # pixels


@dataclass(frozen=True)
class Frame(ABC):
    shape: ClassVar[str]
    box: Box

    @property
    def width(self) -> float:
        return self.box[2] - self.box[0]

    @property
    def height(self) -> float:
        return self.box[3] - self.box[1]

    @property
    def area(self) -> float:
        return self.width * self.height

    @property
    def middle(self) -> Point:
        return (self.box[0] + self.box[2]) / 2, (self.box[1] + self.box[3]) / 2

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        return self.reach(points[:, 0] - self.middle[0], points[:, 1] - self.middle[1]) <= 1

    @abstractmethod
    def reach(self, x: Floats, y: Floats) -> Floats:
        """For offsets from the middle, the fraction of the way to the boundary."""

    @abstractmethod
    def outline(self) -> Floats:
        """The boundary as a polygon, clockwise on the page."""

    @abstractmethod
    def boxes_along(self, width: int, height: int) -> tuple[Floats, NDArray[np.bool_]]:
        """Boxes of that size that touch the boundary from inside, and which of them stand in a corner."""

    @abstractmethod
    def holding(self, box: Box) -> Box:
        """A box like this one inside the frame, on whole pixels. One that is near the boundary touches it."""


@dataclass(frozen=True)
class Rectangle(Frame):
    shape = "rectangle"

    def reach(self, x: Floats, y: Floats) -> Floats:
        return np.maximum(np.abs(x) / (self.width / 2), np.abs(y) / (self.height / 2))

    def outline(self) -> Floats:
        x0, y0, x1, y1 = self.box
        return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], dtype=float)

    def boxes_along(self, width: int, height: int) -> tuple[Floats, NDArray[np.bool_]]:
        shares = np.array([(x, y) for y in _STEPS for x in _STEPS if {x, y} & {0, 1}])
        corners = self.box[:2] + (shares * (self.width - width, self.height - height)).round()
        return np.hstack([corners, corners + np.array([width, height])]), (shares % 1).sum(axis=1) == 0

    def holding(self, box: Box) -> Box:
        spans = []
        for start, end, low, high in zip(box[:2], box[2:], self.box[:2], self.box[2:], strict=True):
            length = min(round(end - start), high - low)
            at = low if start < low + _SNAP else high - length if start + length > high - _SNAP else round(start)
            spans.append((at, at + length))
        (x0, x1), (y0, y1) = spans
        return x0, y0, x1, y1


@dataclass(frozen=True)
class Circle(Frame):
    shape = "circle"

    def reach(self, x: Floats, y: Floats) -> Floats:
        reach: Floats = np.hypot(x, y) / (self.width / 2)
        return reach

    def outline(self) -> Floats:
        angles = np.linspace(0, math.tau, 240, endpoint=False)
        outline: Floats = np.column_stack([np.cos(angles), np.sin(angles)]) * self.width / 2 + self.middle
        return outline

    def boxes_along(self, width: int, height: int) -> tuple[Floats, NDArray[np.bool_]]:
        angles = np.linspace(0, math.tau, 32, endpoint=False)
        boxes = np.array([self._pushed_out(width, height, angle) for angle in angles], dtype=float)
        return boxes, np.ones(len(boxes), dtype=bool)

    def holding(self, box: Box) -> Box:
        shrink = min(0.95 * self.width / math.dist(box[:2], box[2:]), 1)
        width, height = round((box[2] - box[0]) * shrink), round((box[3] - box[1]) * shrink)
        x, y = (box[0] + box[2]) / 2 - self.middle[0], (box[1] + box[3]) / 2 - self.middle[1]
        farthest = math.hypot(abs(x) + width / 2, abs(y) + height / 2)
        if farthest > self.width / 2 or self.width / 2 - _SNAP < farthest < self.width / 2 - 2:
            return self._pushed_out(width, height, math.atan2(y, x))
        left, top = round(self.middle[0] + x - width / 2), round(self.middle[1] + y - height / 2)
        return left, top, left + width, top + height

    def _pushed_out(self, width: int, height: int, angle: float) -> Box:
        """The box that has been moved from the middle in that direction until a corner meets the circle."""
        along = (abs(math.cos(angle)) * width + abs(math.sin(angle)) * height) / 2
        way = math.sqrt(max(along**2 + ((self.width - 1.5) ** 2 - width**2 - height**2) / 4, 0)) - along
        left = round(self.middle[0] + way * math.cos(angle) - width / 2)
        top = round(self.middle[1] + way * math.sin(angle) - height / 2)
        return left, top, left + width, top + height


def frame_within(room: Box, shape: str) -> Frame:
    """The largest frame of that shape, on whole pixels."""
    x0, y0, x1, y1 = math.ceil(room[0]), math.ceil(room[1]), math.floor(room[2]), math.floor(room[3])
    if shape == "rectangle":
        return Rectangle((x0, y0, x1, y1))
    radius, x, y = min(x1 - x0, y1 - y0) // 2, (x0 + x1) // 2, (y0 + y1) // 2
    return Circle((x - radius, y - radius, x + radius, y + radius))
