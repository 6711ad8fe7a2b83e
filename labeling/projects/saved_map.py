"""What the steps up to placing have found, kept so that the map can be drawn again without them."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import shapely

from labeling.choosing.given_places import place_labels
from labeling.choosing.result import Result
from labeling.choosing.verdict import bound_weight
from labeling.errors import Message, Remedy
from labeling.explaining.measure import find_blind_range
from labeling.explaining.notes import list_findings
from labeling.model.checks import check_choice, check_number
from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.placement.problem import Problem, pose


@dataclass(frozen=True)
class Verdict:
    """What only the solver and its candidates can say about a map. It holds for the same data and request."""

    status: str = "feasible"
    bound: float | None = None
    steadied: bool = False
    findings: tuple[str, ...] = ()
    blind_range: tuple[float, float] | None = None

    @classmethod
    def of(cls, layout: Result) -> "Verdict":
        return cls(layout.status, layout.bound, layout.steadied, list_findings(layout), find_blind_range(layout))

    def record(self) -> dict[str, Any]:
        """Return the verdict as values for JSON."""
        return vars(self) | {"findings": [[note.cause, *note.remedies] for note in map(Message, self.findings)]}

    @classmethod
    def from_record(cls, record: Mapping[str, Any]) -> "Verdict":
        check_choice("status", record["status"], ("optimal", "feasible"))
        if record["bound"] is not None:
            check_number("The bound", record["bound"])
        findings = (
            Message(str(cause), *(Remedy(*(part and str(part) for part in remedy)) for remedy in remedies))
            for cause, *remedies in record["findings"]
        )
        blind_range = None
        if record.get("blind_range") is not None:
            lightest, heaviest = record["blind_range"]
            for weight in (blind_range := (lightest, heaviest)):
                check_number("A category-blind weight", weight, sys.float_info.min, sys.float_info.max)
        return cls(record["status"], record["bound"], bool(record["steadied"]), tuple(findings), blind_range)


@dataclass(frozen=True)
class SavedMap:
    """A map in few bytes: for a project, the app's undo list and its saved work."""

    settings: Settings
    ids: tuple[str, ...]
    """The labeled places, or the representatives."""
    labels: tuple[Label, ...] = ()
    frame: Box | None = None
    """The frame's box, so that a release that divides the page otherwise does not move the map. Older saves lack it."""
    verdict: Verdict | None = None

    @classmethod
    def of(cls, layout: Result) -> "SavedMap":
        problem = layout.problem
        return cls(problem.settings, layout.ids, layout.labels, problem.page.frame.box, Verdict.of(layout))

    def pose_on(self, places: Places) -> Problem:
        """Put the places on the saved page."""
        shown = self.ids if self.verdict and self.verdict.steadied else ()
        problem = pose(places, self.settings, shown=shown, before=self.labels, frame=self.frame)
        points = problem.points.copy()
        for label in self.labels:
            # Where an area has its point depends on its name and its neighbors, so it was part of the placing.
            index = problem.places.index_of.get(label.id, -1)
            if index in problem.areas and problem.areas[index].distance(shapely.Point(label.point)) < 1:
                points[index] = label.point
        return replace(problem, points=points)

    def restore_layout(self, problem: Problem) -> Result:
        """Return the saved labels as the layout of a problem in which their places stand where they stood."""
        # Representatives have no labels. What is drawn for them follows from their intervals.
        layout = Result(problem, self.labels) if self.labels or not self.ids else place_labels(problem, self.ids)
        verdict = self.verdict or Verdict(bound=bound_weight(layout))
        found = {name: getattr(verdict, name) for name in ("status", "bound", "findings", "blind_range")}
        return replace(layout, **found)
