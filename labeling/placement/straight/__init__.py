"""Straight leaders: square to the frame, so a place can be labeled only where it faces it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.frame import Frame
from labeling.placement.margins import TEXT_INSET, frame_inside, usual_wrap_width
from labeling.placement.stage import Indices
from labeling.placement.straight.boundary import Boundary, Spot
from labeling.placement.straight.circle import CircleBoundary
from labeling.placement.straight.crowding import shortlist
from labeling.placement.straight.rectangle import RectangleBoundary
from labeling.placement.way import Candidates, IntervalWay, Placement
from labeling.text.font import LINE_HEIGHT, width
from labeling.text.wrap import wrap

_FINE_STEPS = 6
# A dominating set may overlap itself, so with sliding it could take one place twice. Each further candidate
# doubles the work of vertex-cover.
FIXED_STEPS = {"dominating": 0, "vertex-cover": 1}


class Straight(IntervalWay):
    traits = Traits("around the frame", in_margin=True, square_leaders=True)

    @staticmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        return frame_inside(room, settings, wrap_width=usual_wrap_width(settings), lines=2)

    @cached_property
    def boundary(self) -> Boundary:
        settings, box = self.stage.settings, self.stage.page.frame.box
        if settings.frame == "rectangle":
            return RectangleBoundary(box, settings.spacing, settings.sides)
        return CircleBoundary(box, settings.spacing, LINE_HEIGHT * settings.font_size)

    @cached_property
    def contenders(self) -> Indices:
        """The places whose names are measured, in the order of their ids. The favored always are."""
        stage, pool = self.stage, self.stage.pool
        offsets = stage.points[pool] - self.boundary.middle
        kept = shortlist(
            self.boundary.ports(stage.points[pool]),
            stage.codes[pool],
            stage.places.weights[pool],
            self.boundary.reach(offsets[:, 0], offsets[:, 1]),
            stage.places.ids[pool],
        )
        contenders = np.union1d(pool[kept], self._favored[np.isin(self._favored, pool)])
        # Solvers break ties by position, so a fixed order makes the map independent of the order of the rows.
        return contenders[np.argsort(stage.places.ids[contenders])]

    @property
    def passed_over(self) -> int:
        return len(self.stage.pool) - len(self.contenders)

    @cached_property
    def candidates(self) -> Candidates:
        return self._candidates_of(self.contenders)

    @cached_property
    def owners(self) -> Indices:
        return self.contenders[self.candidates.owner]

    def stretches(self) -> dict[str, tuple[float, float]]:
        return self.boundary.stretches()

    def place(self, chosen: Indices) -> list[Placement]:
        placements = []
        for index, (box, leader, side, _) in zip(self.owners[chosen].tolist(), self._spots(chosen), strict=True):
            placements.append(Placement(index, self._lines(index), box, leader, leader, side))
        return placements

    def obstacle(self, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        _, start, end = self._candidates_of(np.array([index]))
        if not len(start):
            return "Too long for its side of the frame"
        if self.stage.settings.method == "dominating":
            return f"Represented by {self.blockers(start, end, chosen) or 'a neighbor'}"
        drawn = np.array([spot.interval for spot in self._spots(chosen)]).reshape(-1, 2)
        # Labels are centered after solving, which can open a gap that the solver did not have.
        blockers = self.blockers(start, end, chosen, drawn) or self.blockers(start, end, chosen)
        return f"Blocked by {blockers}" if blockers else ""

    @cached_property
    def _favored(self) -> Indices:
        """The places that are pinned or already shown. They slide in finer steps, so that more of them can stay."""
        return self.stage.indices([*self.stage.settings.pin, *self.stage.shown])

    def _candidates_of(self, indices: Indices) -> Candidates:
        steps = FIXED_STEPS.get(self.stage.settings.method, np.where(np.isin(indices, self._favored), _FINE_STEPS, 1))
        return self.boundary.candidates(self.stage.points[indices], self._measure(indices), steps)

    def _spots(self, chosen: Indices) -> list[Spot]:
        indices = self.owners[chosen]
        return self.boundary.place(self.stage.points[indices], self._measure(indices))

    def _lines(self, index: int) -> tuple[str, ...]:
        return wrap(self.stage.text(index), usual_wrap_width(self.stage.settings), self.stage.settings.font)

    def _measure(self, indices: Indices) -> Floats:
        """The width and height of each place's label."""
        em, font = self.stage.settings.font_size, self.stage.settings.font
        sizes = [
            (max(width(line, font) for line in lines) * em + TEXT_INSET, len(lines) * LINE_HEIGHT * em)
            for lines in map(self._lines, indices.tolist())
        ]
        return np.array(sizes, dtype=float).reshape(-1, 2)
