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
from labeling.placement.on_map.contenders import likeliest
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
_STARS = 3  # in each category
_SPARES = 2  # for each wish
_TOLL = 0.02  # the share of a place's weight that a seat loses for each unit of its cost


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
        seats = self._seats[rows]
        seating = Seating(
            seats.owner, costs(self.stage, seats, labeled), self._rules.edges(seats), np.searchsorted(rows, chosen)
        )
        seating.polish(rounds=3)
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
    def _wished(self) -> tuple[Indices, Indices, bool]:
        """The wishes, their spares, and whether that is the whole wish list."""
        most = int(_SEATED * self._calm) + len(self.stage.pins)
        count = most + 1 if self.total is None else min(self.total, most + 1)
        wishes, spares = wish_list(self.stage, count, spare=_SPARES * count)
        return wishes, spares, len(wishes) <= most

    @cached_property
    def _stars(self) -> Indices:
        """The first wishes of each category."""
        wishes = self._wished[0]
        codes = self.stage.codes[wishes]
        turn = (np.tril(codes[:, None] == codes)).sum(axis=1)
        return np.compress(turn <= _STARS, wishes)[: self._calm]

    @cached_property
    def _favored(self) -> Indices:
        """The places that may get a leader, in the order of the wish list."""
        wishes, _, whole = self._wished
        return wishes if whole else wishes[np.isin(wishes, self.stage.pins) | np.isin(wishes, self._stars)]

    @cached_property
    def _rules(self) -> Rules:
        return Rules(self.stage.settings, self._favored, self.stage.pins)

    @cached_property
    def _favorites(self) -> tuple[Seats, Indices]:
        stage, places = self.stage, self._favored
        irreplaceable = np.isin(places, self._stars) | (not len(self._wished[1]))
        reach = np.where(np.isin(places, stage.pins), len(make.LEADERS), 1 + irreplaceable)
        return seat_favorites(stage, self._rules, places, reach)

    @property
    def _all_seated(self) -> bool:
        return self._wished[2] and len(self._favorites[1]) == len(self._favored)

    @cached_property
    def _others(self) -> Indices:
        """The places that get the usual positions only."""
        if self._all_seated:
            return self._favored[:0]
        _, spares, whole = self._wished
        others = spares if whole else likeliest(self.stage)
        return others[~np.isin(others, self._favored)]

    @cached_property
    def _seats(self) -> Seats:
        seats, taken = self._favorites
        if self._all_seated:
            return seats
        kept = ~seats.led
        kept[taken] = True
        seats = seats[kept] + make.beside(self.stage, self._others)
        return seats[np.argsort(seats.owner, kind="stable")]

    @cached_property
    def _edges(self) -> Edges:
        return self._rules.edges(self._seats)
