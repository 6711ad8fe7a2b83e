"""Which candidates the solver gets.

The conflict graph grows around the selection. Places in reserve join it where they could stand in, and many more if a
count that the user has stated is still short. Only then does the solver get time to search, and need compiled code.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from labeling.model.ranking import among
from labeling.placement.compiling import ON_MAP
from labeling.placement.on_map.candidates import LEADERS, adjacent, on_leaders
from labeling.placement.on_map.conflicts import Rules
from labeling.placement.on_map.costs import Surroundings, priced
from labeling.placement.on_map.crowd import leaders_to_room, likeliest
from labeling.placement.on_map.graph import ConflictGraph
from labeling.placement.on_map.growing import LONG, grown, pinned
from labeling.placement.on_map.labels import of_labels
from labeling.placement.request import LabelRequest
from labeling.placement.selection import Selection, reserve
from labeling.placement.setup import Indices, Setup
from solvers import Graph, solve
from solvers.compiled import compile_in_background
from solvers.start import METHODS_WITH_A_START

_SCARCE = 1.7  # places in view for each selected one
_STEADY = 0.6  # of the selection; if so many were shown, the view has only been panned
_RESERVE, _OFFERS = 3, 6  # places for each selected one, and the candidates of each
_STANDING_IN = 2.0  # a cost like that of a short leader, so that labels do not leave a crowd for the outskirts


@dataclass(frozen=True, eq=False)
class GraphBuilder:
    setup: Setup
    request: LabelRequest
    selection: Selection
    is_packed: bool
    has_leaders: bool

    @cached_property
    def rules(self) -> Rules:
        setup, selected = self.setup, self.selection.places
        is_roomy = self._is_calm and len(selected) < len(setup.pool)
        close = np.append(selected, self._reserve) if self._must_touch else selected
        return Rules(setup.settings, close, setup.pins, roomy=is_roomy)

    @cached_property
    def needs_search(self) -> bool:
        is_short = self.is_packed or self._with_reserve.is_chosen.sum() < len(self.selection.places)
        may_fall_short = self._is_calm or (self._is_drag and self.setup.settings.method_traits.counts != "exact")
        return bool(is_short) and not may_fall_short

    @cached_property
    def graph(self) -> ConflictGraph:
        compile_in_background(ON_MAP)  # After an install, the kernels are interpreted meanwhile.
        setup, graph = self.setup, self._with_reserve
        if not self.needs_search:
            return graph
        others = np.union1d(self.selection.places, likeliest(setup) if self.is_packed else self._reserve)
        new = graph.unknown(adjacent(setup, others[~among(others, setup.pins)]))
        if self.has_leaders:
            new += leaders_to_room(setup, graph.candidates + new)
        return graph.plus(new)

    @property
    def _is_calm(self) -> bool:
        """Whether no count binds the map."""
        is_exact = self.setup.settings.method_traits.counts == "exact"
        return self.request.is_open and not (self.request.caps or is_exact or self.is_packed)

    @cached_property
    def _pinned(self) -> ConflictGraph:
        return pinned(self.setup, self.rules)

    @cached_property
    def _is_drag(self) -> bool:
        """Whether the user has just dropped a label, and expects the others to stay."""
        setup, now = self.setup, self._pinned.standing
        labels = [label for label in setup.before if label.id in setup.settings.positions]
        # A pan carries a dropped label along too, but then its place has moved as well.
        was, middles = of_labels(setup, labels), dict(zip(now.owner.tolist(), now.middle.tolist(), strict=True))
        return any(
            point == complex(*label.point) and abs(middle - middles.get(index, np.nan)) > 1
            for label, index, point, middle in zip(labels, was.owner.tolist(), was.point, was.middle, strict=True)
        )

    @cached_property
    def _reserve(self) -> Indices:
        setup, selected = self.setup, self.selection.places
        if self._must_touch:
            return setup.ranked[~among(setup.ranked, selected)][: _RESERVE * len(selected)]
        return reserve(setup, self.selection, self.request, _RESERVE * len(selected))

    @property
    def _must_touch(self) -> bool:
        """Whether the count takes markers that cover each other. Then any place may stand in."""
        return self.selection.clear < len(self.selection.places)

    @cached_property
    def _with_reserve(self) -> ConflictGraph:
        setup, places, required = self.setup, self.selection.places, self.request.required
        shown = np.intersect1d(setup.indices(setup.shown), setup.pool)
        if self._is_drag:
            places = shown if self.is_packed else places[among(places, shown)]
        places = places[~among(places, setup.pins)]
        # Leaders may be longer where few places could stand in, or the method cannot search for them.
        is_scarce = len(setup.pool) <= _SCARCE * len(places) or setup.settings.method not in METHODS_WITH_A_START
        reach = np.where(among(places, required) | is_scarce, LONG, LONG - 1)
        if setup.settings.auto and self._is_calm and len(self.selection.places) < len(setup.pool):
            # Where not all can be named anyway, only a leading place is worth more than a short leader.
            reach = np.where(among(places, self.request.leading), LONG - 1, 1)
        # On a steady map, most places without a label had no room a moment ago either.
        if is_steady := self._is_drag or (self._is_calm and len(shown) > _STEADY * len(places)):
            reach = np.where(among(places, shown), LONG - 1, 1)
        graph = grown(setup, self._pinned, places, required, reach * self.has_leaders)
        is_short = len(graph.lacking(places)) > 0
        if self.is_packed or not (is_short or graph.standing.cost.max(initial=0) > 2 * _STANDING_IN):
            return graph
        if not len(others := graph.lacking(self._reserve)):
            return graph
        new = adjacent(setup, others)
        if is_short and self.has_leaders and not is_steady:
            new += on_leaders(setup, others, LEADERS[0])
        new = Surroundings(setup, graph.standing.owner).of(graph.promising(new, _OFFERS, only_free=is_steady))
        graph = graph.plus(replace(new, cost=new.cost + _STANDING_IN))
        return self._filled(graph) if is_short and not self._is_calm else graph

    def _filled(self, graph: ConflictGraph) -> ConflictGraph:
        """With the selection's counts, as far as the reserve can make them up."""
        setup, owners = self.setup, graph.candidates.owner
        colors = setup.codes * (setup.settings.method_traits.counts != "blind")
        instance = Graph(colors[owners], graph.edges, priced(setup.merits(owners), graph.candidates.cost))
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
