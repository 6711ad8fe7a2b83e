"""Labels on the map itself, beside their places.

The wish list is seated first. That is the answer if no count was asked for, or if every wish finds a seat or a good
stand-in. Otherwise the seats of the wishes and of the other places form a graph, from which a solver chooses.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from labeling.errors import InputError
from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.frame import Frame, frame_within
from labeling.placement.margins import MIN_FRAME
from labeling.placement.on_map import seats as make
from labeling.placement.on_map.conflicts import Rules
from labeling.placement.on_map.contenders import likeliest, outlets
from labeling.placement.on_map.costs import costs
from labeling.placement.on_map.demand import Demand, most_seated, usual_count
from labeling.placement.on_map.favorites import seat_favorites
from labeling.placement.on_map.hall import shortcuts
from labeling.placement.on_map.labels import of_labels, placements
from labeling.placement.on_map.seating import Seating
from labeling.placement.on_map.seats import Seats
from labeling.placement.setup import Indices
from labeling.placement.way import Placement, Way
from solvers import Graph
from solvers.compiled import GRAPHS, compile_in_background

_NEARLY = 0.98  # of the wishes' importance; a solver could not do much better than stand-ins that keep so much
_TOLL = 0.005  # the share of a place's weight that a seat loses for each unit of its cost


class OnMap(Way):
    traits = Traits("on the map", names_on_map=True)

    @staticmethod
    def frame(room: Box, places: Places, settings: Settings) -> Frame:
        if min(room[2] - room[0], room[3] - room[1]) < MIN_FRAME:
            raise InputError(
                f"A page of {settings.size[0]:g}×{settings.size[1]:g} pixels leaves no room for the map at font "
                f"size {settings.font_size:g}. Choose a larger page or a smaller font."
            )
        return frame_within(room, settings.frame)

    @property
    def usual_count(self) -> int:
        return usual_count(self.setup)

    @property
    def capacity(self) -> int:
        return most_seated(self.setup) + 1

    @property
    def owners(self) -> Indices:
        return self._seats.owner

    @cached_property
    def required(self) -> Indices:
        """The pins that fit together. `fair` would give up any place for one more label, so it must keep the stars,
        and on a packed map the places of rare categories, which its search is slow to win back."""
        setup, demand = self.setup, self._demand
        kept = demand.favored if demand.is_packed else demand.stars
        wanted = np.concatenate([setup.pins, kept]) if setup.settings.method == "fair" else setup.pins
        wanted = wanted[np.sort(np.unique(wanted, return_index=True)[1])]
        return np.compress(np.isin(wanted, self._seated), wanted)

    @property
    def start(self) -> Indices:
        return self._favorites[1]

    @property
    def time_limit(self) -> float:
        return 0 if self._is_settled and self._demand.is_open else self.setup.settings.time_limit

    def instance(self, colors: Sequence[object], weights: Floats) -> Graph:
        """Of each place that must be labeled, the seat that is known to fit is the heaviest, so it is tried first."""
        if not self._is_settled:
            compile_in_background(GRAPHS)  # On a first run, this overlaps with compiling the search for conflicts.
        taken, toll = self._favorites[1], np.minimum(_TOLL * self._seats.cost, 0.5)
        scale = np.maximum(np.abs(weights), 1e-6 * (np.abs(weights).max(initial=0) or 1))
        toll[taken if self._is_complete else taken[np.isin(self._seated, self.required)]] = -_TOLL / 10
        return Graph(colors, self._rules.edges(self._seats, compiled=not self._is_settled), weights - scale * toll)

    def place(self, chosen: Indices) -> list[Placement]:
        """Each label moves to the best seat that the others leave it."""
        labeled, is_packed = self.owners[chosen], self._demand.is_packed
        rows = np.flatnonzero(np.isin(self.owners, labeled))
        seats, taken = self._seats[rows], np.searchsorted(rows, chosen)
        if is_packed:  # Hardly a label can make way for another, so only the free seats are worth a look.
            clashes = self._rules.between(seats, seats[taken]).sum(axis=1)
            free = np.flatnonzero(clashes == 1)  # with the place's own label
            seats, taken = seats[free], np.searchsorted(free, taken)
        else:
            seats += shortcuts(self.setup, self._rules, seats[taken])
        edges = self._rules.edges(seats, compiled=not self._is_settled)
        seating = Seating(seats.owner, costs(self.setup, seats, labeled), edges, taken)
        seating.polish(most_moved=1 if is_packed else 2)
        return placements(self.setup, seats[seating.seats])

    def obstacle(self, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        setup, ours = self.setup, make.beside(self.setup, np.array([index]))
        if not len(ours):
            return "Too long to fit inside the frame"
        standing = of_labels(setup, labels)
        clash = self._rules.between(ours, standing)
        if not clash.any(axis=1).all():
            return ""
        blockers = []
        while len(clash):
            blockers.append(int(clash.sum(axis=0).argmax()))
            clash = clash[~clash[:, blockers[-1]]]
        names = [f"“{labels[row].text}”" for row in blockers]
        return f"Blocked by {' and '.join(names if len(names) < 3 else [', '.join(names[:2]), 'others'])}"

    @cached_property
    def _demand(self) -> Demand:
        return Demand(self.setup, self.request, self.selection)

    @cached_property
    def _rules(self) -> Rules:
        return Rules(self.setup.settings, self._demand.favored, self.setup.pins, roomy=self._demand.is_roomy)

    @cached_property
    def _favorites(self) -> tuple[Seats, Indices]:
        return seat_favorites(self.setup, self._rules, self._demand)

    @property
    def _seated(self) -> Indices:
        seats, taken = self._favorites
        return seats.owner[taken]

    @property
    def _is_complete(self) -> bool:
        """Whether every wish has a seat or a stand-in."""
        return not self._demand.is_packed and len(self._seated) == len(self._demand.wishes)

    @cached_property
    def _is_settled(self) -> bool:
        """Whether the map needs no further seats."""
        wished, seated = (self.setup.merits(places).sum() for places in (self._demand.wishes, self._seated))
        return self._demand.is_open or (self._is_complete and bool(wished - seated <= (1 - _NEARLY) * abs(wished)))

    @cached_property
    def _others(self) -> Indices:
        """The places that only the solver may choose."""
        demand = self._demand
        if not demand.is_packed:
            return demand.spares
        others = likeliest(self.setup, demand.wishes, self.total)
        return np.compress(~np.isin(others, demand.favored), others)

    @cached_property
    def _seats(self) -> Seats:
        setup, (seats, _) = self.setup, self._favorites
        if self._is_settled:
            return seats
        seats += make.beside(setup, np.setdiff1d(self._others, seats.owner))
        places = np.setdiff1d(np.union1d(self._demand.favored, self._others), setup.pins)
        return seats + outlets(setup, seats[~seats.led], places, far=self._demand.is_scarce)
