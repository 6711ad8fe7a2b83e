"""Labels on the map itself, beside their places.

The wish list is seated first, and if every wish finds a seat, that is the answer. Otherwise the seats of the wishes
and of the places that could stand in for them form a graph, from which a solver chooses.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from labeling.errors import InputError
from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.view import Floats
from labeling.page.frame import Frame, frame_within
from labeling.placement.margins import MIN_FRAME
from labeling.placement.on_map import seats as make
from labeling.placement.on_map.conflicts import Edges, Rules
from labeling.placement.on_map.contenders import likeliest, outlets
from labeling.placement.on_map.favorites import costs, seat_favorites
from labeling.placement.on_map.seating import Seating
from labeling.placement.on_map.seats import Seats
from labeling.placement.stage import Indices
from labeling.placement.way import Placement, Way
from labeling.placement.wishes import asked_total, spoiled_by, wish_list
from solvers import Graph

_ROOM_FOR_ONE = 110  # square ems of the page for each label of a calm map
_SMALL_FILE = 1.35  # times the calm count; so few places are all wished for
_SEATED = 2.5  # times the calm count; a longer wish list cannot fit, and only its stars are seated
_MOST_SEATED = 500
_SCARCE = 1.7
_STARS = 3  # in each category
_SPARES = 2  # for each wish
_TOLL = 0.005  # the share of a place's weight that a seat loses for each unit of its cost


class OnMap(Way):
    @staticmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        if min(room[2] - room[0], room[3] - room[1]) < MIN_FRAME:
            raise InputError(
                f"A page of {settings.size[0]:g}×{settings.size[1]:g} pixels leaves no room for the map at font "
                f"size {settings.font_size:g}. Choose a larger page or a smaller font."
            )
        return frame_within(room, settings.frame)

    @cached_property
    def total(self) -> int | None:
        places = len(self.stage.pool)
        return asked_total(self.stage, max(places, self._calm) if places <= _SMALL_FILE * self._calm else self._calm)

    @property
    def owners(self) -> Indices:
        return self._seats.owner

    @property
    def required(self) -> Indices:
        """The pins that fit together. With `fair`, which would give up any place for one more label, the stars too."""
        seats, taken = self._favorites
        stage = self.stage
        wanted = np.concatenate([stage.pins, self._stars]) if stage.settings.method == "fair" else stage.pins
        wanted = wanted[np.sort(np.unique(wanted, return_index=True)[1])]
        return np.compress(np.isin(wanted, seats.owner[taken]), wanted)

    @property
    def ideal(self) -> Indices | None:
        return self._favorites[1] if self._all_seated else None

    @property
    def passed_over(self) -> int:
        return 0 if self._all_seated else len(self.stage.pool) - len(np.union1d(self._favored, self._others))

    def instance(self, colors: Sequence[object], weights: Floats) -> Graph:
        return Graph(colors, self._edges, weights - np.abs(weights) * np.minimum(_TOLL * self._seats.cost, 0.5))

    def place(self, chosen: Indices) -> list[Placement]:
        """Each label moves to the best seat that the others leave it."""
        labeled = self.owners[chosen]
        rows = np.flatnonzero(np.isin(self.owners, labeled))
        seats, taken = self._seats[rows], np.searchsorted(rows, chosen)
        edges = self._rules.edges(seats, compiled=not self._all_seated)
        seating = Seating(seats.owner, costs(self.stage, seats, labeled), edges, taken)
        seating.polish(most_moved=1 if self._packed else 2)
        return make.placements(self.stage, seats[seating.seats])

    def obstacle(self, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        stage, ours = self.stage, make.beside(self.stage, np.array([index]))
        if not len(ours):
            return "Too long to fit inside the frame"
        standing = make.of_labels(stage, labels)
        clash = self._rules.between(ours, standing)
        if not clash.any(axis=1).all():
            return spoiled_by(stage, index, standing.owner)
        blockers = []
        while len(clash):
            blockers.append(int(clash.sum(axis=0).argmax()))
            clash = clash[~clash[:, blockers[-1]]]
        names = [f"“{labels[row].text}”" for row in blockers]
        return f"Blocked by {' and '.join(names if len(names) < 3 else [', '.join(names[:2]), 'others'])}"

    @cached_property
    def _calm(self) -> int:
        page = self.stage.page
        return max(round(page.width * page.height / self.stage.settings.font_size**2 / _ROOM_FOR_ONE), 1)

    @cached_property
    def _most_seated(self) -> int:
        return min(int(_SEATED * self._calm), _MOST_SEATED) + len(self.stage.pins)

    @cached_property
    def _wishes(self) -> Indices:
        """The wish list, up to one more than can be seated."""
        most = self._most_seated + 1
        return wish_list(self.stage, most if self.total is None else min(self.total, most))[0]

    @property
    def _packed(self) -> bool:
        """Whether so many labels are asked for that the wish list has no hope of fitting."""
        return len(self._wishes) > self._most_seated

    @cached_property
    def _stars(self) -> Indices:
        """The first wishes of each category."""
        wishes = self._wishes
        codes = self.stage.codes[wishes]
        turn = (np.tril(codes[:, None] == codes)).sum(axis=1)
        return np.compress(turn <= _STARS, wishes)[: self._calm]

    @cached_property
    def _favored(self) -> Indices:
        """The places that may get a leader, in the order of the wish list."""
        wishes = self._wishes
        return wishes[np.isin(wishes, self.stage.pins) | np.isin(wishes, self._stars)] if self._packed else wishes

    @property
    def _scarce(self) -> bool:
        """Whether few places could stand in for a wish."""
        return len(self.stage.pool) <= _SCARCE * len(self._favored)

    @cached_property
    def _rules(self) -> Rules:
        return Rules(self.stage.settings, self._favored, self.stage.pins)

    @cached_property
    def _favorites(self) -> tuple[Seats, Indices]:
        stage, places = self.stage, self._favored
        # The harder a place is to replace, the longer its leader may be.
        reach = np.where(np.isin(places, self._stars) | self._scarce, 3, 2)
        reach[np.isin(places, stage.pins)] = len(make.LEADERS)
        return seat_favorites(stage, self._rules, places, reach)

    @property
    def _all_seated(self) -> bool:
        return not self._packed and len(self._favorites[1]) == len(self._favored)

    @cached_property
    def _others(self) -> Indices:
        """The places that get the usual positions only."""
        if self._all_seated:
            return self._favored[:0]
        if not self._packed:
            return wish_list(self.stage, len(self._wishes), spare=_SPARES * len(self._wishes))[1]
        others = likeliest(self.stage, self._wishes, self.total)
        return np.compress(~np.isin(others, self._favored), others)

    @cached_property
    def _seats(self) -> Seats:
        stage, (seats, _) = self.stage, self._favorites
        if self._all_seated:
            return seats
        seats += make.beside(stage, self._others)
        places = np.setdiff1d(np.union1d(self._favored, self._others), stage.pins)
        seats += outlets(stage, seats[~seats.led], places, far=self._scarce)
        return seats

    @cached_property
    def _edges(self) -> Edges:
        return self._rules.edges(self._seats, compiled=True)
