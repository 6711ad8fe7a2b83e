"""What every frame offers. Points and label sizes are arrays with one pair a row, in page pixels."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from labeling.view import Floats

Point = tuple[float, float]
Box = tuple[float, float, float, float]

GAP = 8
"""Pixels from the frame to the labels."""


class Candidates(NamedTuple):
    """Possible label positions, as closed intervals of the unrolled boundary."""

    owner: NDArray[np.intp]
    """The row of the point that each candidate labels, ascending."""
    start: Floats
    end: Floats


class Placement(NamedTuple):
    """Where a chosen label is drawn."""

    box: Box
    leader: tuple[Point, Point]
    side: Literal["left", "right", "top", "bottom"]
    interval: tuple[float, float]
    """The stretch of the unrolled boundary that the label takes up."""


@dataclass(frozen=True)
class Frame(ABC):
    """The outline of the map on the page. If two labels or leaders would meet, so do their intervals."""

    shape: ClassVar[str]
    box: Box
    spacing: float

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

    @abstractmethod
    def stretches(self) -> dict[str, tuple[float, float]]:
        """The named parts of the unrolled boundary that take labels."""

    @abstractmethod
    def ports(self, points: Floats) -> Floats:
        """Where each point's leader meets the unrolled boundary."""

    @abstractmethod
    def candidates(self, points: Floats, sizes: Floats, steps: ArrayLike = 1) -> Candidates:
        """The positions that each label may take. All of a point's candidates contain its port.

        Where labels can slide, `steps` (one number, or one for each) is how many lie to each side of the centered one.
        """

    @abstractmethod
    def place(self, points: Floats, sizes: Floats) -> list[Placement]:
        """Final positions for labels that have pairwise disjoint candidates."""
