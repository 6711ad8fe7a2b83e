"""The outline of the map on the page. Points are arrays with one pair a row, in page pixels."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from labeling.model.label import Box, Point
from labeling.model.view import Floats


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


@dataclass(frozen=True)
class Rectangle(Frame):
    shape = "rectangle"

    def reach(self, x: Floats, y: Floats) -> Floats:
        return np.maximum(np.abs(x) / (self.width / 2), np.abs(y) / (self.height / 2))

    def outline(self) -> Floats:
        x0, y0, x1, y1 = self.box
        return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], dtype=float)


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


def frame_within(room: Box, shape: str) -> Frame:
    """The largest frame of that shape, on whole pixels."""
    x0, y0, x1, y1 = math.ceil(room[0]), math.ceil(room[1]), math.floor(room[2]), math.floor(room[3])
    if shape == "rectangle":
        return Rectangle((x0, y0, x1, y1))
    radius, x, y = min(x1 - x0, y1 - y0) // 2, (x0 + x1) // 2, (y0 + y1) // 2
    return Circle((x - radius, y - radius, x + radius, y + radius))
