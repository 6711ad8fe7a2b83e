"""Straight leaders: square to the frame, so a place can be labeled only where it faces it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.frame import Frame
from labeling.page.margins import TEXT_INSET, frame_inside, usual_wrap_width
from labeling.placement.candidate_sets import CandidateIntervals, IntervalSet
from labeling.placement.leaders import Obstacles, outline_obstacles
from labeling.placement.request import resolve_request
from labeling.placement.selection import Selection
from labeling.placement.setup import Indices
from labeling.placement.straight.boundary import Boundary, StraightLabel
from labeling.placement.straight.circle import CircleBoundary
from labeling.placement.straight.crowding import shortlist
from labeling.placement.straight.rectangle import RectangleBoundary
from labeling.placement.way import IntervalWay, Placement
from labeling.text.font import LINE_HEIGHT, width
from labeling.text.wrap import wrap

_FINE_STEPS = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class StraightLabels(IntervalSet):
    """Labels around the ports that their places face, as candidates."""

    finely_sliding: Indices
    """The places whose labels slide in small steps, so that they can make way for each other."""


class Straight(IntervalWay[StraightLabels]):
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

    def select(self) -> Selection:
        """Select every place in view or, in a crowd, the likeliest. The solver alone chooses among them."""
        setup, pool, request = self.setup, self.setup.pool, resolve_request(self.setup, self.usual_count)
        offsets = setup.points[pool] - self.boundary.middle
        kept = shortlist(
            self.boundary.ports(setup.points[pool]),
            setup.codes[pool],
            setup.places.weights[pool],
            self.boundary.reach(offsets[:, 0], offsets[:, 1]),
            setup.places.ids[pool],
        )
        contenders = np.union1d(pool[kept], [*self._favored[np.isin(self._favored, pool)], *request.leading])
        contenders = contenders.astype(np.intp)
        # Solvers break ties by position, so a fixed order makes the map independent of the order of the rows.
        return Selection(contenders[np.argsort(setup.places.ids[contenders])], len(contenders), False, request)

    def build_candidates(self, selection: Selection) -> StraightLabels:
        finely_sliding = self._choose_finely_sliding()
        intervals = self._make_intervals(selection.places, finely_sliding)
        owners = selection.places[intervals.owner]
        return StraightLabels(
            selection=selection,
            owners=owners,
            required=self._list_required(selection.request.leading, owners, intervals),
            is_exhaustive=len(selection.places) == len(self.setup.pool),
            intervals=intervals,
            finely_sliding=finely_sliding,
        )

    def place(self, candidates: StraightLabels, chosen: Indices) -> list[Placement]:
        indices, placements = candidates.owners[chosen], []
        for index, (box, leader, side, _) in zip(indices.tolist(), self._center_labels(indices), strict=True):
            placements.append(Placement(index, self._wrap(index), box, leader, leader, side))
        return placements

    def explain_blocking(self, candidates: StraightLabels, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        _, start, end = self._make_intervals(np.array([index]), candidates.finely_sliding)
        if not len(start):
            return "Too long for its side of the frame" + ", or behind an inset" * bool(self.setup.insets)
        drawn = np.array([label.interval for label in self._center_labels(candidates.owners[chosen])]).reshape(-1, 2)
        # Labels are centered after solving, which can open a gap that the solver did not have.
        blockers = candidates.find_blockers(start, end, chosen, drawn)
        return self.name_blockers(blockers if len(blockers) else candidates.find_blockers(start, end, chosen))

    def find_crowded_out(self, candidates: StraightLabels, indices: Indices) -> list[int]:
        return self._find_crowded_out(indices, candidates.owners, candidates.intervals)

    def stretches(self) -> dict[str, tuple[float, float]]:
        return self.boundary.stretches()

    @cached_property
    def _favored(self) -> Indices:
        """The places that are pinned or already shown."""
        return self.setup.indices([*self.setup.settings.pin, *self.setup.shown])

    def _list_required(self, leading: Indices, owners: Indices, intervals: CandidateIntervals) -> Indices:
        """Return the pins and, for a fair mix, the leading places that no more important one leaves without room."""
        setup = self.setup
        kept = setup.pins[np.isin(setup.pins, owners)]
        if setup.settings.method_traits.counts == "fair":
            # Once labels are shown, a leading place comes in only on its merit, so that an edit changes no other.
            leading = leading[np.isin(leading, owners) & (np.isin(leading, self._favored) | (not setup.shown))]
            for index in leading[np.argsort(-setup.merits(leading), kind="stable")]:
                if not self._find_crowded_out(np.append(kept, index), owners, intervals):
                    kept = np.append(kept, index)
        return kept

    def _choose_finely_sliding(self) -> Indices:
        """Return the pins, and the labels already shown if they cannot all stay otherwise."""
        setup = self.setup
        pins, shown = setup.indices(setup.settings.pin), np.intersect1d(setup.indices(setup.shown), setup.pool)
        coarse = self._make_intervals(shown, pins)
        return self._favored if self._find_crowded_out(shown, shown[coarse.owner], coarse) else pins

    def _find_crowded_out(self, indices: Indices, owners: Indices, candidates: CandidateIntervals) -> list[int]:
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

    def _make_intervals(self, indices: Indices, fine: Indices) -> CandidateIntervals:
        """Return the intervals of these places, but for those whose leaders would run over an inset."""
        method = self.setup.settings.method_traits
        steps = np.where(np.isin(indices, fine) & (not method.is_exponential), _FINE_STEPS, 1)
        steps *= method.draws_labels  # A dominating set may overlap itself, so it could take a place twice.
        points, sizes = self.setup.points[indices], self._measure(indices)
        owner, start, end = self.boundary.candidates(points, sizes, steps)
        clear = np.ones(len(indices), bool)
        if obstacles := Obstacles(np.empty(0), outline_obstacles(self.setup)):
            clear = ~obstacles.mark_crossed(
                np.stack([points, self.boundary.ends(points)], 1), self.setup.inset_of[indices]
            )
        return CandidateIntervals(owner[clear[owner]], start[clear[owner]], end[clear[owner]])

    def _center_labels(self, indices: Indices) -> list[StraightLabel]:
        """Return the labels of these places, each as near to the middle of its port as the others let it."""
        return self.boundary.place(self.setup.points[indices], self._measure(indices))

    def _wrap(self, index: int) -> tuple[str, ...]:
        font, scale = self.setup.type_of(index)
        return wrap(self.setup.caption(index), usual_wrap_width(self.setup.settings) / scale, font)

    def _measure(self, indices: Indices) -> Floats:
        """Return the width and height of each place's label."""
        sizes = []
        for index in indices.tolist():
            lines, (font, scale) = self._wrap(index), self.setup.type_of(index)
            em = scale * self.setup.settings.font_size
            sizes.append((max(width(line, font) for line in lines) * em + TEXT_INSET, len(lines) * LINE_HEIGHT * em))
        return np.array(sizes, dtype=float).reshape(-1, 2)


class Representatives(Straight):
    """A representative stands for its neighbors on the frame, so it takes these intervals whatever the leaders."""

    traits = Straight.traits._replace(fixed_page=False)
