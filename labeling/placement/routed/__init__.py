"""Boundary labeling with fan and elbow leaders, which run to any free port, so that any place can have a label.

The selection gets its ports first (`plan`, by `assigning` and `improving`), and the places in reserve get ports around
those (`reserve`). Each label slides around its port in up to three candidates. These are intervals of the unrolled
frame, so every method can choose among them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.page.frame import Frame
from labeling.page.lettering import frame_for_names, name_widths
from labeling.placement.candidate_sets import CandidateIntervals, IntervalSet, list_required
from labeling.placement.leaders import Elbow, LeaderShape, Segment
from labeling.placement.routed.margin import Margin, MarginLabel
from labeling.placement.routed.plan import Plan, bound_capacity, count_to_try, make_plan
from labeling.placement.routed.ports import Assignment
from labeling.placement.routed.reserve import find_slide_range, place_reserve
from labeling.placement.selection import Selection
from labeling.placement.setup import Indices
from labeling.placement.way import Fallback, IntervalWay, Placement

_CORNER = 8  # Empty pixels between two sides on the unrolled boundary.


@dataclass(frozen=True, eq=False, kw_only=True)
class RoutedLabels(IntervalSet):
    """Labels at their ports, as candidates."""

    labels: tuple[MarginLabel, ...]
    """The label that each candidate is. The plan's come first."""
    plan: Plan


class Fan(IntervalWay[RoutedLabels]):
    traits = Traits("around the frame", in_margin=True)

    _shape: ClassVar[LeaderShape] = Segment()

    @staticmethod
    def spell_out(places: Places, settings: Settings) -> Settings:
        return replace(settings, name_widths=settings.name_widths or name_widths(places, settings.font))

    @staticmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        return frame_for_names(room, places, settings)

    @property
    def usual_count(self) -> int:
        return count_to_try(self._margin)

    @property
    def capacity(self) -> int:
        return bound_capacity(self._margin)

    @property
    def fallback(self) -> Fallback | None:
        """Straight leaders cut names to two lines, so now and then they meet a request that these cannot."""
        settings = self.setup.settings
        if settings.positions or self.setup.annotations or self.setup.insets or not isinstance(self._shape, Segment):
            return None
        remark = "Fan leaders could not meet this request, so the leaders are straight."
        return Fallback(replace(settings, leaders="straight"), remark)

    def build_candidates(self, selection: Selection) -> RoutedLabels:
        """Give each selected place a port. If no count was asked for and they do not all fit, fewer are selected."""
        plan = make_plan(self._margin, selection)
        labels = self._offer_labels(plan)
        owners = np.array([label.place for label in labels], dtype=np.intp)
        origin = {side.side: self.stretches()[side.side][0] - side.low for side in self._margin.sides}
        start = np.array([origin[label.track.side] + label.start for label in labels], dtype=float)
        lengths = np.array([label.length for label in labels], dtype=float)
        return RoutedLabels(
            selection=plan.selection,
            owners=owners,
            required=list_required(self.setup, plan.selection, owners[: len(plan.labels)]),
            start=np.arange(len(plan.labels)),
            intervals=CandidateIntervals(owners, start, start + lengths + self._margin.spacing - 1),
            labels=tuple(labels),
            plan=plan,
        )

    def stretches(self) -> dict[str, tuple[float, float]]:
        stretches, offset = {}, 0.0
        for side in self._margin.sides:
            stretches[side.side] = (offset, offset + side.high - side.low)
            offset += max(side.high - side.low, 0) + self._margin.spacing + _CORNER
        return stretches

    def place(self, candidates: RoutedLabels, chosen: Indices) -> list[Placement]:
        labels, planned = [candidates.labels[candidate] for candidate in chosen.tolist()], candidates.plan.labels
        if sorted(label.place for label in labels) == sorted(label.place for label in planned):
            return self._margin.placements(planned)
        return self._margin.placements(self._reassign_chosen_ports(labels))

    def explain_blocking(self, candidates: RoutedLabels, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        if candidates.plan.complete or len(labels) == candidates.selection.request.total:
            return ""
        ours, (_, start, end) = candidates.owners == index, candidates.intervals
        blockers = candidates.find_blockers(start[ours], end[ours], chosen)
        return self.name_blockers(blockers) or "No room is left on the frame"

    @cached_property
    def _margin(self) -> Margin:
        return Margin(self.setup, self._shape)

    def _offer_labels(self, plan: Plan) -> list[MarginLabel]:
        """Return the selected labels, those in reserve, and each of them slid as far as its port allows."""
        margin = self._margin
        labels = [*plan.labels, *place_reserve(margin, plan.labels, plan.reserve)]
        if self.setup.settings.method_traits.is_exponential:
            return labels
        slid = []
        for track in margin.tracks:
            ours = [label for label in labels if label.track == track and label.place not in margin.fixed]
            ends = find_slide_range(
                track, np.array([label.port for label in ours]), np.array([label.length for label in ours])
            )
            for label, first, last in zip(ours, *(end.tolist() for end in ends), strict=True):
                slid += [label._replace(start=at) for at in (first, last) if first < last and at != label.start]
        return labels + slid

    def _reassign_chosen_ports(self, labels: list[MarginLabel]) -> list[MarginLabel]:
        """Spread the solver's choice out and improve it. If that makes leaders meet, the solver's positions serve."""
        margin = self._margin
        free = [label for label in labels if label.place not in margin.fixed]
        free.sort(key=lambda label: self.setup.places.ids[label.place])
        if not free:
            return labels
        indices = np.array([label.place for label in free], dtype=np.intp)
        task, track = margin.make_port_problem(indices), np.array([margin.tracks.index(label.track) for label in free])
        start, port = np.array([(label.start, label.port) for label in free]).T
        solved = Assignment(track, start, port, np.array([label.point for label in free]), np.zeros(len(free)))
        for option in filter(None, (margin.assign_ports(indices), (task, solved))):
            improved, meeting = margin.improve_labels(indices, *option)
            if not len(meeting):
                break
        return [*(label for label in labels if label.place in margin.fixed), *improved]


class Elbows(Fan):
    _shape = Elbow()
