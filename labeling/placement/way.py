"""The interface of a way of labeling: a frame, candidates with their conflicts, and positions for the chosen."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from labeling.model.label import Box, Label, Point
from labeling.model.places import Places
from labeling.model.ranking import among, in_turns
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.frame import Frame
from labeling.placement.request import LEADING, LabelRequest, resolve
from labeling.placement.selection import Selection, matches, select
from labeling.placement.setup import Indices, Setup
from solvers import Graph, Intervals, Solution


class Placement(NamedTuple):
    """Where a chosen label is drawn. The fields are those of `Label`."""

    index: int  # type: ignore[assignment]
    lines: tuple[str, ...]
    box: Box
    leader: tuple[Point, Point]
    path: tuple[Point, ...]
    side: str
    number: int | str | None = None
    badge: Box | None = None


class Fallback(NamedTuple):
    settings: Settings
    remark: str


class Way(ABC):
    """One way of labeling, applied to one setup. `placement.problem` picks it by the settings."""

    traits: ClassVar[Traits]

    def __init__(self, setup: Setup) -> None:
        self.setup = setup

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
    def usual_count(self) -> int | None:
        """The number of labels where the user names none, or None for as many as fit."""
        return None

    @property
    def capacity(self) -> int:
        """More labels than this will hardly fit, so no more places are selected."""
        return len(self.setup.pool)

    @cached_property
    def request(self) -> LabelRequest:
        return resolve(self.setup, self.usual_count)

    @cached_property
    def selection(self) -> Selection:
        return select(self.setup, self.request, self.capacity)

    @property
    def start(self) -> Indices | None:
        """Candidates that are known not to conflict, for the solver to prove or to improve on."""
        return None

    @cached_property
    def required(self) -> Indices:
        """The request's required places, and the selected ones that tie for the lead, as far as the way has room."""
        setup, wanted = self.setup, self.request.required
        if setup.settings.method_traits.keeps_leading:
            selected = self.selection.places[: self.selection.clear]
            is_weighty = setup.places.weights[selected] > setup.places.weights[setup.ranked].min(initial=np.inf)
            is_tied = (in_turns(setup.codes[selected]) < LEADING) & is_weighty & ~among(selected, wanted)
            wanted = np.concatenate([wanted, selected[is_tied]])
        return np.compress(among(wanted, self.owners if self.start is None else self.owners[self.start]), wanted)

    @property
    def time_limit(self) -> float:
        """For the solver. With none, it proves the start or returns it, and loads no compiled code."""
        return self.setup.settings.time_limit

    @property
    def fallback(self) -> Fallback | None:
        """Other settings to try if a request cannot be met."""
        return None

    def crowded_out(self, indices: Indices) -> list[int]:
        """Some of these places that are sure not to fit together, if the way can tell."""
        return []

    @property
    def is_exhaustive(self) -> bool:
        """Whether every map of the places in view is a choice of candidates, so that the solver's proof holds."""
        return False

    def is_optimal(self, places: Indices, solution: Solution) -> bool:
        """Whether no map of the places in view is better. The extra weight of shown labels is no part of the aim.

        The solver's own proof is only about the candidates, so the map must be as good as a proved selection.
        """
        best, setup = self.selection.plain or self.selection, self.setup.unsteadied if self.setup.shown else self.setup
        return best.is_proved and matches(setup, places, best.places) and bool(among(best.required, places).all())


class CandidateIntervals(NamedTuple):
    """Possible label positions, as closed intervals of the unrolled boundary."""

    owner: Indices
    """The row of the point that each candidate labels, ascending."""
    start: Floats
    end: Floats


class IntervalWay(Way):
    """A way whose candidates are intervals of the unrolled frame, so that every method can choose among them."""

    @property
    @abstractmethod
    def candidates(self) -> CandidateIntervals: ...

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
        return " and ".join(f"“{self.setup.text(self.owners[chosen[row]])}”" for row in rows)
