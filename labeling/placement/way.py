"""The interface of a way of labeling: a frame, and the three steps that depend on where labels stand."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Generic, NamedTuple, TypeVar

from labeling.model.label import Box, Label, Point
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.page.frame import Frame
from labeling.placement.candidate_sets import CandidateSet, IntervalSet
from labeling.placement.request import resolve_request
from labeling.placement.selection import Selection, select
from labeling.placement.setup import Indices, Setup

AnySet = TypeVar("AnySet", bound=CandidateSet)
AnyIntervalSet = TypeVar("AnyIntervalSet", bound=IntervalSet)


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
    heading: str = ""


class Fallback(NamedTuple):
    """Other settings to try if a request cannot be met, and what the user is told if they are used."""

    settings: Settings
    remark: str


class Way(ABC, Generic[AnySet]):
    """One way of labeling, applied to one setup. `ways.way_of` picks it by the settings.

    `choosing.arrange` calls `select`, `build_candidates` and `place` in this order, and hands each the value that the
    last returned. A way keeps none of these values, and its properties only measure the page.
    """

    traits: ClassVar[Traits]

    def __init__(self, setup: Setup) -> None:
        self.setup = setup

    @staticmethod
    def spell_out(places: Places, settings: Settings) -> Settings:
        """Return the settings with whatever the frame takes from the data, so that a project keeps it."""
        return settings

    @staticmethod
    @abstractmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        """Return the frame that leaves the labels their part of the room. It must not depend on the view."""

    @property
    def usual_count(self) -> int | None:
        """The number of labels where the user names none, or None for as many as fit."""
        return None

    @property
    def capacity(self) -> int:
        """A number of labels that will hardly fit, so that no more places are selected."""
        return len(self.setup.pool)

    @property
    def fallback(self) -> Fallback | None:
        """What to try if a request cannot be met, if there is anything."""
        return None

    def select(self) -> Selection:
        """Resolve the request, and return the places that the method would choose if labels took no room."""
        return select(self.setup, resolve_request(self.setup, self.usual_count), self.capacity)

    @abstractmethod
    def build_candidates(self, selection: Selection) -> AnySet:
        """Return the positions that the labels of the selected places, and of those in reserve, could take."""

    @abstractmethod
    def place(self, candidates: AnySet, chosen: Indices) -> list[Placement]:
        """Return the final position of each chosen candidate, in reading order. The chosen must not conflict."""

    @abstractmethod
    def explain_blocking(self, candidates: AnySet, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        """Say what leaves an unlabeled place of the pool no room, such as 'Blocked by “Kiasma”', if anything does."""

    def find_crowded_out(self, candidates: AnySet, indices: Indices) -> list[int]:
        """Return some of these places that are sure not to fit together, or none if the way cannot tell."""
        return []


class IntervalWay(Way[AnyIntervalSet]):
    """A way whose candidates are intervals of the unrolled frame, so that every method can choose among them."""

    @abstractmethod
    def stretches(self) -> dict[str, tuple[float, float]]:
        """Return the start and end of each named part of the unrolled frame that takes labels."""

    def name_blockers(self, blockers: Indices) -> str:
        """Say that the labels of these places are in the way. If there are none, return ""."""
        names = " and ".join(f"“{self.setup.text(index)}”" for index in blockers.tolist())
        return names and f"Blocked by {names}"
