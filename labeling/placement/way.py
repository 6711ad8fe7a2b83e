"""The interface of a way of labeling: a frame, candidates with their conflicts, and positions for the chosen."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, NamedTuple

import numpy as np

from labeling.model.label import Box, Label, Point
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.frame import Frame
from labeling.placement.stage import Indices, Stage
from solvers import Graph, Intervals


class Placement(NamedTuple):
    """Where a chosen label is drawn. The fields are those of `Label`."""

    index: int  # type: ignore[assignment]
    lines: tuple[str, ...]
    box: Box
    leader: tuple[Point, Point]
    path: tuple[Point, ...]
    side: str
    number: int | None = None
    badge: Box | None = None


class Way(ABC):
    """One way of labeling, applied to one stage. `placement.problem` picks it by the settings."""

    traits: ClassVar[Traits]

    def __init__(self, stage: Stage) -> None:
        self.stage = stage

    @staticmethod
    def spelled_out(places: Places, settings: Settings) -> Settings:
        """The settings with whatever the frame takes from the data, so that a project keeps it."""
        return settings

    @staticmethod
    @abstractmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        """The frame that leaves the labels their part of the room. It must not depend on the view."""

    @property
    @abstractmethod
    def owners(self) -> Indices:
        """The place of each candidate. A place's candidates conflict with each other."""

    @abstractmethod
    def instance(self, colors: Sequence[object], weights: Floats) -> Intervals | Graph:
        """The candidates and their conflicts, for a solver."""

    @abstractmethod
    def place(self, chosen: Indices) -> list[Placement]:
        """Final positions for candidates that do not conflict, one for each, in reading order."""

    @abstractmethod
    def obstacle(self, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        """What leaves an unlabeled place of the pool no room, such as 'Blocked by “Kiasma”', or ""."""

    @property
    def total(self) -> int | None:
        """The most labels to choose. A way may stop short of all that fit when no count is asked."""
        return self.stage.settings.count

    @property
    def required(self) -> Indices:
        """The pinned places that must be labeled. A way may leave out those that it has no room for."""
        return self.stage.pins[np.isin(self.stage.pins, self.owners)]

    @property
    def ideal(self) -> Indices | None:
        """Candidates that do not conflict and would be the best choice even if no others did. Spares the solver."""
        return None

    @property
    def passed_over(self) -> int:
        """How many places were left out although they might have made a better layout, which forfeits the proof."""
        return 0


class Candidates(NamedTuple):
    """Possible label positions, as closed intervals of the unrolled boundary."""

    owner: Indices
    """The row of the point that each candidate labels, ascending."""
    start: Floats
    end: Floats


class IntervalWay(Way):
    """A way whose candidates are intervals of the unrolled frame, so that every method can choose among them."""

    @property
    @abstractmethod
    def candidates(self) -> Candidates: ...

    @abstractmethod
    def stretches(self) -> dict[str, tuple[float, float]]:
        """The named parts of the unrolled boundary that take labels."""

    def instance(self, colors: Sequence[object], weights: Floats) -> Intervals:
        return Intervals(self.candidates.start, self.candidates.end, colors, weights)

    def blockers(self, start: Floats, end: Floats, chosen: Indices, taken: Floats | None = None) -> str:
        """The fewest labels that leave none of these intervals free, by name, or "" if one is free.

        `taken` holds the interval of each chosen label, if it has moved since it was chosen.
        """
        if taken is None:
            taken = np.column_stack([self.candidates.start, self.candidates.end])[chosen]
        meets = (start[:, None] <= taken[:, 1]) & (taken[:, 0] <= end[:, None])
        if not meets.any(axis=1).all():
            return ""
        alone = np.flatnonzero(meets.all(axis=0))[:1]
        rows = alone if len(alone) else np.unique(meets.argmax(axis=1))
        return " and ".join(f"“{self.stage.text(self.owners[chosen[row]])}”" for row in rows)
