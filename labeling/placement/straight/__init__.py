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
from labeling.page.margins import TEXT_INSET, frame_inside, usual_wrap_width
from labeling.placement.leaders import Obstacles, outlines
from labeling.placement.setup import Indices
from labeling.placement.straight.boundary import Boundary, StraightLabel
from labeling.placement.straight.circle import CircleBoundary
from labeling.placement.straight.crowding import shortlist
from labeling.placement.straight.rectangle import RectangleBoundary
from labeling.placement.way import CandidateIntervals, IntervalWay, Placement
from labeling.text.font import LINE_HEIGHT, width
from labeling.text.wrap import wrap
from solvers import Solution

_FINE_STEPS = 6


class Straight(IntervalWay):
    traits = Traits("around the frame", in_margin=True, square_leaders=True, fixed_page=True)

    @staticmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        return frame_inside(room, settings, wrap_width=usual_wrap_width(settings), lines=2)

    @cached_property
    def boundary(self) -> Boundary:
        settings, box = self.setup.settings, self.setup.page.frame.box
        if settings.frame == "rectangle":
            return RectangleBoundary(box, settings.spacing, settings.sides)
        return CircleBoundary(box, settings.spacing, LINE_HEIGHT * settings.font_size)

    @cached_property
    def contenders(self) -> Indices:
        """The places whose names are measured, in the order of their ids. The favored always are."""
        setup, pool = self.setup, self.setup.pool
        offsets = setup.points[pool] - self.boundary.middle
        kept = shortlist(
            self.boundary.ports(setup.points[pool]),
            setup.codes[pool],
            setup.places.weights[pool],
            self.boundary.reach(offsets[:, 0], offsets[:, 1]),
            setup.places.ids[pool],
        )
        contenders = np.union1d(pool[kept], [*self._favored[np.isin(self._favored, pool)], *self.request.leading])
        contenders = contenders.astype(np.intp)
        # Solvers break ties by position, so a fixed order makes the map independent of the order of the rows.
        return contenders[np.argsort(setup.places.ids[contenders])]

    @property
    def is_exhaustive(self) -> bool:
        return len(self.setup.pool) == len(self.contenders)

    def is_optimal(self, places: Indices, solution: Solution) -> bool:
        """No place need be selected, since each is a candidate, unless the view is too crowded for that."""
        is_steadied = self.setup.shown and self.setup.settings.method_traits.weighs
        return self.is_exhaustive and solution.status == "optimal" and not is_steadied

    @cached_property
    def required(self) -> Indices:
        """The pins and, for a fair mix, the leading places that no more important one leaves without room."""
        setup, leading = self.setup, self.request.leading
        kept = setup.pins[np.isin(setup.pins, self.owners)]
        if setup.settings.method_traits.counts == "fair":
            # Once labels are shown, a leading place comes in only on its merit, so that an edit changes no other.
            leading = leading[np.isin(leading, self.owners) & (np.isin(leading, self._favored) | (not setup.shown))]
            for index in leading[np.argsort(-setup.merits(leading), kind="stable")]:
                if not self.crowded_out(np.append(kept, index)):
                    kept = np.append(kept, index)
        return kept

    def crowded_out(self, indices: Indices) -> list[int]:
        return self._crowded_out(indices, self.owners, self.candidates)

    @cached_property
    def candidates(self) -> CandidateIntervals:
        return self._candidates_of(self.contenders, self._finely_sliding)

    @cached_property
    def owners(self) -> Indices:
        return self.contenders[self.candidates.owner]

    def stretches(self) -> dict[str, tuple[float, float]]:
        return self.boundary.stretches()

    def place(self, chosen: Indices) -> list[Placement]:
        placements = []
        for index, (box, leader, side, _) in zip(self.owners[chosen].tolist(), self._drawn(chosen), strict=True):
            placements.append(Placement(index, self._lines(index), box, leader, leader, side))
        return placements

    def obstacle(self, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        _, start, end = self._candidates_of(np.array([index]), self._finely_sliding)
        if not len(start):
            return "Too long for its side of the frame" + ", or behind an inset" * bool(self.setup.insets)
        drawn = np.array([label.interval for label in self._drawn(chosen)]).reshape(-1, 2)
        # Labels are centered after solving, which can open a gap that the solver did not have.
        blockers = self.blockers(start, end, chosen, drawn) or self.blockers(start, end, chosen)
        return f"Blocked by {blockers}" if blockers else ""

    @cached_property
    def _favored(self) -> Indices:
        return self.setup.indices([*self.setup.settings.pin, *self.setup.shown])

    @cached_property
    def _finely_sliding(self) -> Indices:
        """The pins, and the labels already shown if they cannot all stay otherwise."""
        setup = self.setup
        pins, shown = setup.indices(setup.settings.pin), np.intersect1d(setup.indices(setup.shown), setup.pool)
        coarse = self._candidates_of(shown, pins)
        return self._favored if self._crowded_out(shown, shown[coarse.owner], coarse) else pins

    def _crowded_out(self, indices: Indices, owners: Indices, candidates: CandidateIntervals) -> list[int]:
        """Push each label as far back as it goes, in the order of the ports. If one finds no room, none exists."""
        free_from = -np.inf
        pushing: list[int] = []
        for index in indices[np.argsort(self.boundary.ports(self.setup.points[indices]), kind="stable")].tolist():
            ours = np.flatnonzero(owners == index)
            fitting = ours[candidates.start[ours] > free_from]
            pushing = [index] if len(fitting) == len(ours) else [*pushing, index]
            if not len(fitting):
                return pushing
            free_from = candidates.end[fitting[0]]
        return []

    def _candidates_of(self, indices: Indices, fine: Indices) -> CandidateIntervals:
        method = self.setup.settings.method_traits
        steps = np.where(np.isin(indices, fine) & (not method.is_exponential), _FINE_STEPS, 1)
        steps *= method.draws_labels  # A dominating set may overlap itself, so it could take a place twice.
        points, sizes = self.setup.points[indices], self._measure(indices)
        owner, start, end = self.boundary.candidates(points, sizes, steps)
        clear = np.ones(len(indices), bool)
        if self.setup.insets:
            obstacles = Obstacles(np.empty(0), outlines(self.setup.insets))
            clear = ~obstacles.crossed(np.stack([points, self.boundary.ends(points)], 1), self.setup.inset_of[indices])
        return CandidateIntervals(owner[clear[owner]], start[clear[owner]], end[clear[owner]])

    def _drawn(self, chosen: Indices) -> list[StraightLabel]:
        indices = self.owners[chosen]
        return self.boundary.place(self.setup.points[indices], self._measure(indices))

    def _lines(self, index: int) -> tuple[str, ...]:
        return wrap(self.setup.caption(index), usual_wrap_width(self.setup.settings), self.setup.settings.font)

    def _measure(self, indices: Indices) -> Floats:
        """The width and height of each place's label."""
        em, font = self.setup.settings.font_size, self.setup.settings.font
        sizes = [
            (max(width(line, font) for line in lines) * em + TEXT_INSET, len(lines) * LINE_HEIGHT * em)
            for lines in map(self._lines, indices.tolist())
        ]
        return np.array(sizes, dtype=float).reshape(-1, 2)


class Representatives(Straight):
    """A representative stands for its neighbors on the frame, so it takes these intervals whatever the leaders."""

    traits = Straight.traits._replace(fixed_page=False)
