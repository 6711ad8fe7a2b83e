"""Fan and elbow leaders: routed to a free spot on the frame, so that any place can have a label.

The wish list is settled first (`plan`). Each wish then has its final spot among its candidates, and other places get
ports around them (`stand_ins`). Candidates are intervals of the unrolled frame, as with straight leaders, so every
method can choose among them. docs/labeling.md tells the whole way.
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
from labeling.placement.request import LabelRequest
from labeling.placement.routed.crowd import Lineup
from labeling.placement.routed.leaders import Elbow, Form, Line
from labeling.placement.routed.lettering import frame_for_names, name_widths
from labeling.placement.routed.lining_up import untangle
from labeling.placement.routed.margin import Margin, Spot
from labeling.placement.routed.placing import placements
from labeling.placement.routed.plan import Plan, calm_count, capacity_of, make_plan
from labeling.placement.routed.stand_ins import reach, stand_ins
from labeling.placement.selection import Selection
from labeling.placement.setup import Indices
from labeling.placement.way import Candidates, Fallback, IntervalWay, Placement

_CORNER = 8  # Empty pixels between two sides on the unrolled boundary.


class Fan(IntervalWay):
    traits = Traits("around the frame", in_margin=True)

    _form: ClassVar[Form] = Line()

    @staticmethod
    def spelled_out(places: Places, settings: Settings) -> Settings:
        return replace(settings, name_widths=settings.name_widths or name_widths(places, settings.font))

    @staticmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        return frame_for_names(room, places, settings)

    @property
    def usual_count(self) -> int:
        return calm_count(self._margin)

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
        return np.arange(len(self._plan.spots))

    @property
    def fallback(self) -> Fallback | None:
        """Straight leaders cut names to two lines, so now and then they meet a request that these cannot."""
        settings = self.setup.settings
        if settings.positions or self.setup.insets or not isinstance(self._form, Line):
            return None
        remark = "Fan leaders could not meet this request, so the leaders are straight."
        return Fallback(replace(settings, leaders="straight"), remark)

    @cached_property
    def owners(self) -> Indices:
        return np.array([spot.place for spot in self._spots], dtype=np.intp)

    @cached_property
    def candidates(self) -> Candidates:
        origin = {side.side: self.stretches()[side.side][0] - side.low for side in self._margin.sides}
        start = np.array([origin[spot.track.side] + spot.start for spot in self._spots], dtype=float)
        lengths = np.array([spot.length for spot in self._spots], dtype=float)
        return Candidates(self.owners, start, start + lengths + self._margin.spacing - 1)

    def stretches(self) -> dict[str, tuple[float, float]]:
        stretches, offset = {}, 0.0
        for side in self._margin.sides:
            stretches[side.side] = (offset, offset + side.high - side.low)
            offset += max(side.high - side.low, 0) + self._margin.spacing + _CORNER
        return stretches

    def place(self, chosen: Indices) -> list[Placement]:
        spots = [self._spots[candidate] for candidate in chosen.tolist()]
        if sorted(spot.place for spot in spots) == sorted(spot.place for spot in self._plan.spots):
            return placements(self._margin, self._plan.spots)
        return placements(self._margin, self._tidied(spots))

    def obstacle(self, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        if self._plan.complete or len(labels) == self.total:
            return ""
        ours = self.owners == index
        blockers = self.blockers(self.candidates.start[ours], self.candidates.end[ours], chosen) if ours.any() else ""
        return f"Blocked by {blockers}" if blockers else "No room is left on the frame"

    @cached_property
    def _margin(self) -> Margin:
        return Margin(self.setup, self._form)

    @cached_property
    def _plan(self) -> Plan:
        return make_plan(self._margin)

    @cached_property
    def _spots(self) -> list[Spot]:
        """The candidates: the settled wishes, the stand-ins, and then each of them slid as far as its port allows."""
        margin, plan = self._margin, self._plan
        spots = [*plan.spots, *stand_ins(margin, plan.spots, plan.spares)]
        if self.setup.settings.method == "vertex-cover":  # Each further candidate doubles its work.
            return spots
        slid = []
        for track in margin.tracks:
            ours = [spot for spot in spots if spot.track == track and spot.place not in margin.fixed]
            ends = reach(track, np.array([spot.port for spot in ours]), np.array([spot.length for spot in ours]))
            for spot, first, last in zip(ours, *(end.tolist() for end in ends), strict=True):
                slid += [spot._replace(start=at) for at in (first, last) if first < last and at != spot.start]
        return spots + slid

    def _tidied(self, spots: list[Spot]) -> list[Spot]:
        """The solver's choice, spread out and combed. Its own spots are sound, should that fail."""
        margin = self._margin
        free = [spot for spot in spots if spot.place not in margin.fixed]
        free.sort(key=lambda spot: self.setup.places.ids[spot.place])
        if not free:
            return spots
        indices = np.array([spot.place for spot in free], dtype=np.intp)
        crowd, track = margin.crowd(indices), np.array([margin.tracks.index(spot.track) for spot in free])
        start, port = np.array([(spot.start, spot.port) for spot in free]).T
        solved = Lineup(track, start, port, np.array([spot.point for spot in free]), np.zeros(len(free)))
        fresh = margin.rough(indices)
        options = (fresh and fresh[1], untangle(crowd, track, port, solved.aim), solved)
        for lineup in filter(None, options):
            combed, meeting = margin.combed(indices, crowd, lineup)
            if not len(meeting):
                break
        return [*(spot for spot in spots if spot.place in margin.fixed), *combed]


class Elbows(Fan):
    _form = Elbow()
