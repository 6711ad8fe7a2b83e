"""Which candidates the solver gets.

The conflict graph grows around the selection. Places in reserve join it where they could stand in, and many more if a
count that the user has stated is still short. Only then does the solver get time to search. To bound that work, a crowd
sends only its likeliest places and leaders.
"""

from dataclasses import replace

import numpy as np

from labeling.model.ranking import among, in_turns
from labeling.model.view import Floats
from labeling.placement.compiling import ON_MAP
from labeling.placement.density import Density
from labeling.placement.on_map.candidates import LEADERS, Candidates, make_adjacent, make_on_leaders
from labeling.placement.on_map.conflicts import ConflictRules
from labeling.placement.on_map.costs import Surroundings, discount_weights
from labeling.placement.on_map.graph import ConflictGraph
from labeling.placement.on_map.growing import LONG, MEDIUM, SHORT, grow_graph, place_pins
from labeling.placement.on_map.labels import recall_candidates
from labeling.placement.on_map.tuning import CROWD, GROWTH, RESERVE
from labeling.placement.selection import Selection, list_stand_ins
from labeling.placement.setup import Indices, Setup
from solvers import solve
from solvers.compiled import compile_in_background
from solvers.instances import SimpleGraph
from solvers.start import METHODS_WITH_A_START

_FEW_LEADERS = np.concatenate([LEADERS[0][12:], LEADERS[1][20:40]])


class GraphBuilder:
    """The steps from a selection to the conflict graph of its map."""

    def __init__(self, setup: Setup, selection: Selection, *, is_packed: bool, has_leaders: bool) -> None:
        self._setup, self._selection, self._request = setup, selection, selection.request
        self._is_packed, self._has_leaders = is_packed, has_leaders
        self._is_exact = setup.settings.method_traits.counts == "exact"
        self._is_calm = self._request.is_open and not (self._request.caps or self._is_exact or is_packed)
        # If the count takes markers that cover each other, any place may stand in.
        self._must_touch = selection.clear < len(selection.places)

    def build(self) -> tuple[ConflictGraph, bool]:
        """Return the graph, and whether its chosen set falls so short that the solver must search."""
        compile_in_background(ON_MAP)  # After an install, the kernels are interpreted meanwhile.
        setup, selected = self._setup, self._selection.places
        close = np.append(selected, self._list_reserve()) if self._must_touch else selected
        is_roomy = self._is_calm and len(selected) < len(setup.pool)
        pins = place_pins(setup, ConflictRules(setup.settings, close, setup.pins, roomy=is_roomy))
        is_drag = self._is_drag(pins)
        graph = self._grow(pins, is_drag=is_drag)
        is_short = self._is_packed or graph.is_chosen.sum() < len(selected)
        may_fall_short = self._is_calm or (is_drag and not self._is_exact)
        return (self._add_crowd(graph), True) if is_short and not may_fall_short else (graph, False)

    def _is_drag(self, pins: ConflictGraph) -> bool:
        """Tell whether the user has just dropped a label, and expects the others to stay."""
        setup, now = self._setup, pins.chosen
        labels = [label for label in setup.before if label.id in setup.settings.positions]
        # A pan carries a dropped label along too, but then its place has moved as well.
        was, middles = recall_candidates(setup, labels), dict(zip(now.owner.tolist(), now.middle.tolist(), strict=True))
        return any(
            point == complex(*label.point) and abs(middle - middles.get(index, np.nan)) > 1
            for label, index, point, middle in zip(labels, was.owner.tolist(), was.point, was.middle, strict=True)
        )

    def _grow(self, pins: ConflictGraph, *, is_drag: bool) -> ConflictGraph:
        """Grow the graph around the selection, and add the reserve if a place is left out or badly placed."""
        setup, places = self._setup, self._selection.places
        shown = np.intersect1d(setup.indices(setup.shown), setup.pool)
        if is_drag:
            places = shown if self._is_packed else places[among(places, shown)]
        places = places[~among(places, setup.pins)]
        # On a steady map, most places without a label had no room a moment ago either.
        is_steady = is_drag or (self._is_calm and len(shown) > GROWTH.steady_share * len(places))
        tiers = (
            np.where(among(places, shown), LONG if is_drag and self._is_calm else MEDIUM, SHORT)
            if is_steady
            else self._allow_tiers(places)
        )
        graph = grow_graph(
            setup, pins, places, self._request.required, tiers * self._has_leaders, is_calm=self._is_calm
        )
        is_short = len(graph.list_unlabeled(places)) > 0
        if self._is_packed or not (is_short or graph.chosen.cost.max(initial=0) > 2 * RESERVE.cost):
            return graph
        if not len(others := graph.list_unlabeled(self._list_reserve())):
            return graph
        new = make_adjacent(setup, others)
        if is_short and self._has_leaders and not is_steady:
            new += make_on_leaders(setup, others, LEADERS[0])
        new = graph.keep_promising(new, RESERVE.candidates, only_free=is_steady)
        new = Surroundings(setup, graph.chosen.owner).price(new)
        graph = graph.add(replace(new, cost=new.cost + RESERVE.cost))
        return self._make_up_counts(graph) if is_short and not self._is_calm else graph

    def _allow_tiers(self, places: Indices) -> Indices:
        """Return how many tiers of leaders each of these selected places may use."""
        setup = self._setup
        if setup.settings.auto and self._is_calm and len(self._selection.places) < len(setup.pool):
            # Where not all can be named anyway, only a leading place is worth more than a short leader.
            return np.where(among(places, self._request.leading), MEDIUM, SHORT)
        # Leaders may be longer where few places could stand in, or the method cannot search for them.
        is_scarce = len(setup.pool) <= RESERVE.scarce * len(places) or setup.settings.method not in METHODS_WITH_A_START
        return np.where(among(places, self._request.required) | is_scarce, LONG, MEDIUM)

    def _list_reserve(self) -> Indices:
        setup, selected = self._setup, self._selection.places
        if setup.is_selective:  # A heavier stand-in would displace the one name of some part of the map.
            return selected[:0]
        if self._must_touch:
            return setup.ranked[~among(setup.ranked, selected)][: RESERVE.places * len(selected)]
        return list_stand_ins(setup, self._selection, self._request, RESERVE.places * len(selected))

    def _make_up_counts(self, graph: ConflictGraph) -> ConflictGraph:
        """Choose places from the reserve until the selection's counts are met, as far as they fit."""
        setup, owners = self._setup, graph.candidates.owner
        colors = setup.codes * (setup.settings.method_traits.counts != "blind")
        instance = SimpleGraph(
            colors[owners], graph.edges, discount_weights(setup.merits(owners), graph.candidates.cost)
        )
        counts = np.bincount(colors[self._selection.places], minlength=len(setup.categories))
        kept = np.intersect1d(self._request.required, graph.chosen.owner)
        solution = solve(
            instance,
            f={color: int(counts[color]) for color in instance.colors},  # type: ignore[call-overload]
            required=[np.flatnonzero(owners == index).tolist() for index in kept],
            start=np.flatnonzero(graph.is_chosen).tolist(),
            time_limit=0,
        )
        return graph.choose(np.array(solution.chosen, dtype=np.intp))

    def _add_crowd(self, graph: ConflictGraph) -> ConflictGraph:
        """Add the candidates among which the solver searches: all usual ones, and some leaders."""
        setup, selected = self._setup, self._selection.places
        others = np.union1d(selected, _list_likeliest(setup) if self._is_packed else self._list_reserve())
        new = graph.drop_known(make_adjacent(setup, others[~among(others, setup.pins)]))
        if self._has_leaders:
            total = CROWD.leaders if len(others) > len(selected) else CROWD.further_leaders
            new += _make_leaders_to_room(setup, graph.candidates + new, total)
        return graph.add(new)


def _list_likeliest(setup: Setup) -> Indices:
    """Return the first places of each category and, in each cell of a grid, those that give the most for their room."""
    order, frame, em = setup.ranked, setup.page.frame, setup.settings.font_size
    gain, codes = setup.merits(order), setup.codes[order]
    firsts = order[in_turns(codes) < CROWD.firsts]
    if setup.settings.method_traits.counts != "blind":
        # A smaller category and importance count, but not so much that no short names are left to fill the gaps.
        gain = (3 - np.searchsorted(-gain, -gain) / max(len(order), 1)) / np.bincount(codes)[codes] ** 0.25
    lengths = np.array([len(setup.text(index)) for index in order.tolist()], dtype=float)
    order = order[np.argsort(-gain / (lengths + CROWD.overhead), kind="stable")]
    column, row = (setup.points[order] // np.multiply(CROWD.cell, em)).astype(np.intp).T
    turns = in_turns(row * (column.max(initial=0) + 1) + column)
    # The n-th place of a cell adds 2n - 1 pairs of rivals, and pairs are what takes the time.
    order, turns = order[np.argsort(turns, kind="stable")], np.sort(turns)
    allowed = min(CROWD.pairs * frame.area / em**2, CROWD.most_pairs)
    return np.union1d(firsts, order[(np.cumsum(2 * turns + 1) <= allowed) & (turns < CROWD.most_in_cell)])


def _make_leaders_to_room(setup: Setup, known: Candidates, total: int) -> Candidates:
    """Return about `total` candidates on leaders, which lead to emptier room than the `known` candidates have."""
    usual = known[~known.has_leader & ~among(known.owner, setup.pins)]
    places, least = np.unique(usual.owner), np.full(len(setup.places), np.inf)
    density, most = Density(setup, places), int(np.clip(total // max(len(places), 1), *CROWD.leaders_each))

    def count_rivals(candidates: Candidates) -> Floats:
        """Count the markers under each box, and a share of those whose labels could want its room."""
        boxes = candidates.middle, candidates.half
        return density.count(*boxes, 0.2 + 0.1j) + 0.3 * density.count(*boxes, 3 + 1.5j)

    np.minimum.at(least, usual.owner, count_rivals(usual))
    leaders = np.concatenate(LEADERS[:3]) if 2 * most > CROWD.leaders_each[1] else _FEW_LEADERS
    new = make_on_leaders(setup, places[least[places] > CROWD.slack], leaders)
    badness = count_rivals(new)
    is_better = badness <= least[new.owner] + CROWD.slack
    return new[is_better].keep_best((badness + new.cost / 10)[is_better], most)
