"""A frame's boundary, unrolled into a line. Points and label sizes are arrays with one pair a row."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from numpy.typing import ArrayLike

from labeling.model.label import Box, Point
from labeling.model.view import Floats
from labeling.page.frame import Frame
from labeling.placement.candidate_sets import CandidateIntervals


class StraightLabel(NamedTuple):
    """Where a chosen label is drawn."""

    box: Box
    leader: tuple[Point, Point]
    side: str
    interval: tuple[float, float]
    """The stretch of the unrolled boundary that the label takes up."""


@dataclass(frozen=True)
class Boundary(Frame):
    """If two labels or leaders would meet, so do their intervals."""

    spacing: float

    @abstractmethod
    def stretches(self) -> dict[str, tuple[float, float]]:
        """Return the named parts of the unrolled boundary that take labels."""

    @abstractmethod
    def ports(self, points: Floats) -> Floats:
        """Return where each point's leader meets the unrolled boundary."""

    @abstractmethod
    def ends(self, points: Floats) -> Floats:
        """Return where each point's leader ends on the page."""

    @abstractmethod
    def candidates(self, points: Floats, sizes: Floats, steps: ArrayLike = 1) -> CandidateIntervals:
        """Return the positions that each label may take. All of a point's candidates contain its port.

        Where labels can slide, `steps` (one number, or one for each) is how many lie to each side of the centered one.
        """

    @abstractmethod
    def place(self, points: Floats, sizes: Floats) -> list[StraightLabel]:
        """Return final positions for labels that have pairwise disjoint candidates."""
