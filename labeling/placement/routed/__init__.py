"""Boundary labeling with fan and elbow leaders, which run to any free port, so that any place can have a label.

The selection gets its ports first (`plan`, by `assigning` and `improving`), and the places in reserve get ports around
those (`reserve`). Each label slides around its port in up to three candidates. These are intervals of the unrolled
frame, so every method can choose among them.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.page.frame import Frame
from labeling.page.lettering import frame_for_names, name_widths
from labeling.placement.leaders import Elbow, LeaderShape, Segment
from labeling.placement.request import LabelRequest
from labeling.placement.routed.margin import Margin, MarginLabel
from labeling.placement.routed.plan import Plan, capacity_of, count_for_page, make_plan
from labeling.placement.routed.ports import Assignment
from labeling.placement.routed.reserve import reach, reserve_labels
from labeling.placement.selection import Selection
from labeling.placement.setup import Indices
from labeling.placement.way import CandidateIntervals, Fallback, IntervalWay, Placement

_CORNER = 8  # Empty pixels between two sides on the unrolled boundary.


class Fan(IntervalWay):
    traits = Traits("around the frame", in_margin=True)

    _shape: ClassVar[LeaderShape] = Segment()

    @staticmethod
    def spelled_out(places: Places, settings: Settings) -> Settings:
        return replace(settings, name_widths=settings.name_widths or name_widths(places, settings.font))

    @staticmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        return frame_for_names(room, places, settings)

    @property
    def usual_count(self) -> int:
        return count_for_page(self._margin)

    @property
    def capacity(self) -> int:
        return capacity_of(self._margin)

    @cached_property
    def request(self) -> LabelRequest:
        return self._plan.request

    @cached_property
    def selection(self) -> Selection:
        return self._plan.selection

    @property
    def start(self) -> Indices:
        return np.arange(len(self._plan.labels))

    @property
    def fallback(self) -> Fallback | None:
        """Straight leaders cut names to two lines, so now and then they meet a request that these cannot."""
        settings = self.setup.settings
        if settings.positions or self.setup.insets or not isinstance(self._shape, Segment):
            return None
        remark = "Fan leaders could not meet this request, so the leaders are straight."
        return Fallback(replace(settings, leaders="straight"), remark)

    @cached_property
    def owners(self) -> Indices:
        return np.array([label.place for label in self._offered], dtype=np.intp)

    @cached_property
    def candidates(self) -> CandidateIntervals:
        origin = {side.side: self.stretches()[side.side][0] - side.low for side in self._margin.sides}
        start = np.array([origin[label.track.side] + label.start for label in self._offered], dtype=float)
        lengths = np.array([label.length for label in self._offered], dtype=float)
        return CandidateIntervals(self.owners, start, start + lengths + self._margin.spacing - 1)

    def stretches(self) -> dict[str, tuple[float, float]]:
        stretches, offset = {}, 0.0
        for side in self._margin.sides:
            stretches[side.side] = (offset, offset + side.high - side.low)
            offset += max(side.high - side.low, 0) + self._margin.spacing + _CORNER
        return stretches

    def place(self, chosen: Indices) -> list[Placement]:
        labels = [self._offered[candidate] for candidate in chosen.tolist()]
        if sorted(label.place for label in labels) == sorted(label.place for label in self._plan.labels):
            return self._margin.placements(self._plan.labels)
        return self._margin.placements(self._tidied(labels))

    def obstacle(self, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        if self._plan.complete or len(labels) == self.request.total:
            return ""
        ours = self.owners == index
        blockers = self.blockers(self.candidates.start[ours], self.candidates.end[ours], chosen) if ours.any() else ""
        return f"Blocked by {blockers}" if blockers else "No room is left on the frame"

    @cached_property
    def _margin(self) -> Margin:
        return Margin(self.setup, self._shape)

    @cached_property
    def _plan(self) -> Plan:
        return make_plan(self._margin)

    @cached_property
    def _offered(self) -> list[MarginLabel]:
        """The candidates: the selected labels, those in reserve, and each slid as far as its port allows."""
        margin, plan = self._margin, self._plan
        labels = [*plan.labels, *reserve_labels(margin, plan.labels, plan.reserve)]
        if self.setup.settings.method_traits.is_exponential:
            return labels
        slid = []
        for track in margin.tracks:
            ours = [label for label in labels if label.track == track and label.place not in margin.fixed]
            ends = reach(track, np.array([label.port for label in ours]), np.array([label.length for label in ours]))
            for label, first, last in zip(ours, *(end.tolist() for end in ends), strict=True):
                slid += [label._replace(start=at) for at in (first, last) if first < last and at != label.start]
        return labels + slid

    def _tidied(self, labels: list[MarginLabel]) -> list[MarginLabel]:
        """The solver's choice, spread out and improved. Its own positions are sound, should that fail."""
        margin = self._margin
        free = [label for label in labels if label.place not in margin.fixed]
        free.sort(key=lambda label: self.setup.places.ids[label.place])
        if not free:
            return labels
        indices = np.array([label.place for label in free], dtype=np.intp)
        task, track = margin.task(indices), np.array([margin.tracks.index(label.track) for label in free])
        start, port = np.array([(label.start, label.port) for label in free]).T
        solved = Assignment(track, start, port, np.array([label.point for label in free]), np.zeros(len(free)))
        for option in filter(None, (margin.rough(indices), (task, solved))):
            improved, meeting = margin.improved(indices, *option)
            if not len(meeting):
                break
        return [*(label for label in labels if label.place in margin.fixed), *improved]


class Elbows(Fan):
    _shape = Elbow()
