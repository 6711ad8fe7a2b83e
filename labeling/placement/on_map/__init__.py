"""Labels on the map itself: point-feature labeling, as an independent set of the candidates' conflict graph.

The graph grows around the selection. Places in reserve join it where they could stand in, and many more if a count
that the user has stated is still short. Only then does the solver get time to search, and need compiled code.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from labeling.errors import InputError
from labeling.model.label import Box, Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.model.view import Floats
from labeling.page.frame import Frame, frame_within
from labeling.placement.contact import middle_of
from labeling.placement.counts import calm_count
from labeling.placement.margins import MIN_FRAME
from labeling.placement.on_map.candidates import LEADERS, adjacent, leader_cost, on_leaders
from labeling.placement.on_map.conflicts import Rules
from labeling.placement.on_map.costs import Costs
from labeling.placement.on_map.crowd import leaders_to_room, likeliest
from labeling.placement.on_map.graph import ConflictGraph
from labeling.placement.on_map.growing import LONG, grown, pinned
from labeling.placement.on_map.labels import of_labels, placements
from labeling.placement.ranking import among
from labeling.placement.selection import reserve
from labeling.placement.setup import Indices
from labeling.placement.way import Placement, Way
from solvers import Graph, solve
from solvers.compiled import GRAPHS, compile_in_background
from solvers.start import METHODS_WITH_A_START

_ROOM_FOR_ONE = 110  # square ems of the page for each label of a calm map
_PACKED, _MOST_SELECTED = 2.5, 500  # times the calm count, and places; a larger selection has no hope of fitting
_SCARCE = 1.7  # places in view for each selected one; with so few to stand in, leaders may be longer
_STEADY = 0.6  # of the selection; if so many were shown, the view has only been panned
_RESERVE, _OFFERS = 3, 6  # places for each selected one, and the candidates of each
_STANDING_IN = 2.0  # a cost like that of a short leader, so that labels do not leave a crowd for the outskirts
_PRICE = 0.01  # the share of a place's weight that a candidate loses for each unit of its cost


class OnMap(Way):
    traits = Traits("on the map", names_on_map=True)
    most_reach = LONG
    """How many of the `LEADERS` any place but a pin may use."""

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
        return calm_count(self._calm, self.setup.places.weights[self.setup.pool], self.capacity - 1)

    @property
    def capacity(self) -> int:
        return min(int(_PACKED * self._calm), _MOST_SELECTED) + len(self.setup.pins) + 1

    @property
    def owners(self) -> Indices:
        return self._graph.candidates.owner

    @property
    def start(self) -> Indices:
        return np.flatnonzero(self._graph.is_chosen)

    @property
    def time_limit(self) -> float:
        return self.setup.settings.time_limit if self._needs_search else 0

    def instance(self, colors: Sequence[object], weights: Floats) -> Graph:
        """A search that cannot begin at the start finds the required part of it by weight, since that is heaviest."""
        cost, known = self._graph.candidates.cost.copy(), self.start
        if self.setup.settings.method not in METHODS_WITH_A_START:
            cost[known] = cost.min(initial=0) - 0.1
        elif self._needs_search:
            cost[known[among(self.owners[known], self.required)]] = cost.min(initial=0) - 0.1
        return Graph(colors, self._graph.edges, _priced(weights, cost))

    def place(self, chosen: Indices) -> list[Placement]:
        """With the labeled places known, each label gets the best position that the others leave it."""
        setup, graph, labeled = self.setup, self._graph.choosing(chosen), self.owners[chosen]
        kept, costs = among(self.owners, labeled), Costs(setup, labeled)
        if self._needs_search:  # On so full a map, only the free positions are worth a look.
            ends = graph.edges.ravel()
            kept &= np.bincount(ends[np.flatnonzero(graph.is_chosen.take(ends)) ^ 1], minlength=len(kept)) <= 1
        graph = graph.only(kept)
        graph = replace(graph, candidates=costs.of(graph.candidates))
        standing, leaders = graph.standing, np.concatenate(LEADERS[:2])
        is_dear = (standing.cost > leader_cost(leaders).min()) & ~among(
            standing.owner, setup.indices(setup.settings.positions)
        )
        if self.most_reach and not self._is_packed and len(dear := standing.owner[is_dear]):
            new = adjacent(setup, dear) + on_leaders(setup, dear, leaders)
            graph = graph.plus(costs.of(graph.promising(new, _OFFERS)))
        elif not self._needs_search and np.array_equal(chosen, self.start):
            return placements(setup, standing)
        cost = graph.candidates.cost
        worth = 1 + 2 * len(chosen) * np.abs(cost).max(initial=0)  # More than any moves could gain.
        return placements(setup, graph.heaviest(worth - cost).standing)

    def obstacle(self, index: int, chosen: Indices, labels: Sequence[Label]) -> str:
        setup, ours = self.setup, adjacent(self.setup, np.array([index]))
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
    def _calm(self) -> int:
        page = self.setup.page
        return max(round(page.width * page.height / self.setup.settings.font_size**2 / _ROOM_FOR_ONE), 1)

    @property
    def _is_packed(self) -> bool:
        return len(self.selection.places) >= self.capacity

    @property
    def _is_calm(self) -> bool:
        """Whether no count binds the map."""
        return self.request.is_open and not self.request.caps and self.setup.settings.method_traits.counts != "exact"

    @cached_property
    def _rules(self) -> Rules:
        setup, selected = self.setup, self.selection.places
        close = self.request.required if self._is_packed else selected
        return Rules(setup.settings, close, setup.pins, roomy=self._is_calm and len(selected) < len(setup.pool))

    @cached_property
    def _pinned(self) -> ConflictGraph:
        return pinned(self.setup, self._rules)

    @cached_property
    def _is_drag(self) -> bool:
        """Whether the user has just dropped a label, and expects the others to stay."""
        setup, now = self.setup, self._pinned.standing
        labels = [label for label in setup.before if label.id in setup.settings.positions]
        middles = dict(zip(setup.places.ids[now.owner], now.middle.tolist(), strict=True))
        return any(abs(middle_of(label.box) - middles.get(label.id, np.nan)) > 1 for label in labels)

    @cached_property
    def _others(self) -> Indices:
        """The selection, and the places in reserve."""
        selected = self.selection.places
        return np.append(selected, reserve(self.setup, self.selection, self.request, _RESERVE * len(selected)))

    @cached_property
    def _grown(self) -> ConflictGraph:
        setup, places, required = self.setup, self.selection.places, self.request.required
        shown = np.intersect1d(setup.indices(setup.shown), setup.pool)
        if self._is_packed:
            places = shown if self._is_drag else required
        elif self._is_drag:
            places = places[among(places, shown)]
        places = places[~among(places, setup.pins)]
        reach = np.where(among(places, required) | (len(setup.pool) <= _SCARCE * len(places)), LONG, LONG - 1)
        if self._is_calm and len(shown) > _STEADY * len(places):
            reach[~among(places, shown)] -= 1  # Most of them had no room a moment ago either.
        graph = grown(setup, self._pinned, places, required, reach.clip(max=self.most_reach))
        is_short = len(graph.lacking(places if self._is_drag else self.selection.places)) > 0
        if self._is_packed or not (is_short or graph.standing.cost.max(initial=0) > 2 * _STANDING_IN):
            return graph
        others = self._others[~among(self._others, np.append(places, setup.pins))]
        new = adjacent(setup, others) + on_leaders(
            setup, others if is_short and self.most_reach else others[:0], LEADERS[0]
        )
        new = Costs(setup, graph.standing.owner).of(graph.promising(new, _OFFERS))
        graph = graph.plus(replace(new, cost=new.cost + _STANDING_IN))
        return self._filled(graph) if is_short and not self._is_calm else graph

    def _filled(self, graph: ConflictGraph) -> ConflictGraph:
        """With the selection's counts, as far as the reserve can make them up."""
        setup, owners = self.setup, graph.candidates.owner
        colors = setup.codes * (setup.settings.method_traits.counts != "blind")
        instance = Graph(colors[owners], graph.edges, _priced(setup.merits(owners), graph.candidates.cost))
        counts = np.bincount(colors[self.selection.places], minlength=len(setup.categories))
        kept = np.intersect1d(self.request.required, graph.standing.owner)
        solution = solve(
            instance,
            f={color: int(counts[color]) for color in instance.colors},  # type: ignore[call-overload]
            required=[np.flatnonzero(owners == index).tolist() for index in kept],
            start=np.flatnonzero(graph.is_chosen).tolist(),
            time_limit=0,
        )
        return graph.choosing(np.array(solution.chosen, dtype=np.intp))

    @cached_property
    def _needs_search(self) -> bool:
        is_short = self._is_packed or self._grown.is_chosen.sum() < len(self.selection.places)
        is_bound = self._is_packed or not self._is_calm
        return bool(
            is_short and is_bound and (not self._is_drag or self.setup.settings.method_traits.counts == "exact")
        )

    @cached_property
    def _graph(self) -> ConflictGraph:
        setup, graph = self.setup, self._grown
        if not self._needs_search:
            return graph
        compile_in_background(GRAPHS)  # On a first run, this overlaps with compiling the search for conflicts.
        others = np.union1d(self.selection.places, likeliest(setup) if self._is_packed else self._others)
        new = graph.unknown(adjacent(setup, others[~among(others, setup.pins)]))
        if self.most_reach:
            new += leaders_to_room(setup, graph.candidates + new, self.most_reach)
        return graph.plus(new, compiled=True)


def _priced(weights: Floats, cost: Floats) -> Floats:
    scale = np.maximum(np.abs(weights), 1e-6 * (np.abs(weights).max(initial=0) or 1))
    priced: Floats = weights - scale * np.minimum(_PRICE * cost, 0.5)
    return priced
