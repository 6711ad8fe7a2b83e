"""Growing the conflict graph: a place gets more candidates only if the solver left it out, or it is in the way of one.

So leaders are few and short, labels stay where they stood, and the usual graph is solved without compiled code.
"""

from dataclasses import replace

import numpy as np

from labeling.model.ranking import among
from labeling.placement.on_map.candidates import LEADERS, Candidates, adjacent, dropped, leader_cost, on_leaders
from labeling.placement.on_map.columns import in_columns
from labeling.placement.on_map.conflicts import Rules
from labeling.placement.on_map.costs import Surroundings
from labeling.placement.on_map.graph import ConflictGraph
from labeling.placement.on_map.labels import as_before
from labeling.placement.setup import Indices, Setup

# What a label is worth, in the units of a candidate's cost. The first in order are worth up to twice as much.
_PIN, _SHOWN, _REQUIRED, _SELECTED = 1e6, 600.0, 300.0, 70.0
# In one round: the places that get leaders, and how many each. The time grows with the square of their product.
_PLACES, _EACH = 30, 8
_ROUNDS = 8
_AMID_MARKERS, _AMID_EACH = 8.0, 3  # Adjacent positions that cost more have many conflicts, so a place gets few.
_COLUMN_TRIES = 3
LONG = 3
"""A place with this reach is hard to replace, so it gets further rounds for as long as they help."""


def pinned(setup: Setup, rules: Rules) -> ConflictGraph:
    """The graph of the pins alone. A dropped label keeps only the candidate that it gets."""
    pins, stated = setup.pins, setup.indices(setup.settings.positions)
    graph = ConflictGraph(rules, adjacent(setup, pins[:0]), np.empty((0, 2), np.int32), np.empty(0, bool))
    if not len(pins):
        return graph
    new = sum((dropped(setup, index) for index in pins[among(pins, stated)].tolist()), graph.candidates)
    graph = grown(setup, graph.plus(Surroundings(setup, pins).of(new)), pins, pins, np.full(len(pins), len(LEADERS)))
    for turn in range(_COLUMN_TRIES):
        if len(lacking := graph.lacking(pins[~among(pins, stated)])):
            graph = in_columns(setup, graph, int(lacking[-turn % len(lacking)]))
    return graph.only(graph.is_chosen | ~among(graph.candidates.owner, stated))


def grown(setup: Setup, graph: ConflictGraph, places: Indices, required: Indices, reach: Indices) -> ConflictGraph:
    """With these places, in the order of their claims. `reach` says how many of the `LEADERS` each may use."""
    everyone = np.concatenate([setup.pins, places[~among(places, setup.pins)]])
    worth, order, costs = np.zeros(len(setup.places)), np.ones(len(setup.places)), Surroundings(setup, everyone)
    worth[places], worth[required], worth[setup.pins] = _SELECTED, _REQUIRED, _PIN
    worth[setup.indices(setup.shown)] += _SHOWN
    order[everyone] = np.linspace(2, 1, len(everyone))

    def solved(graph: ConflictGraph) -> ConflictGraph:
        return graph.heaviest(order[graph.candidates.owner] * (worth[graph.candidates.owner] - graph.candidates.cost))

    usual = costs.of(adjacent(setup, places))
    if setup.before:
        old = usual + costs.of(as_before(setup, places))
        graph = graph.plus(old[costs.stays(old) & ~among(old.owner, graph.candidates.owner)], chosen=True)
    amid = usual[usual.cost > _AMID_MARKERS]
    usual = usual[usual.cost <= _AMID_MARKERS] + amid.best(amid.cost, _AMID_EACH)
    if len(lacking := graph.lacking(places)):
        graph = solved(graph.plus(graph.unknown(usual[among(usual.owner, lacking)])))
    left_out: list[int] = []
    for round_ in range(_ROUNDS):
        lacking = graph.lacking(places)
        left_out.append(len(lacking))
        is_hopeful = len(left_out) < 3 or left_out[-1] < left_out[-3]
        if not len(lacking := graph.lacking(places[(reach > round_) | (is_hopeful & (reach >= LONG))])):
            break
        blockers = places[among(places, graph.blockers(lacking))]
        by_need = blockers[np.argsort(np.bincount(graph.candidates.owner)[blockers], kind="stable")]
        growing = np.concatenate([lacking[: _PLACES * 2 // 3], by_need if round_ else by_need[:0]])[:_PLACES]
        leaders = np.concatenate(LEADERS[: min(round_ + 1, reach[among(places, lacking)].max())])
        new = graph.promising(on_leaders(setup, growing, leaders), _EACH)
        graph = solved(graph.plus(costs.of(new) + graph.unknown(usual[among(usual.owner, blockers)])))
    return graph


def tidied(setup: Setup, graph: ConflictGraph, *, is_full: bool, may_lead: bool) -> Candidates:
    """With the labeled places known, each label gets the best position that the others leave it."""
    labeled, leaders = graph.standing.owner, np.concatenate(LEADERS[:2])
    kept, costs = among(graph.candidates.owner, labeled), Surroundings(setup, labeled)
    if is_full:  # Hardly a label can make way for another, so only the free positions are worth a look.
        kept &= graph.count_blockers() <= 1
    graph = graph.only(kept)
    graph = replace(graph, candidates=costs.of(graph.candidates))
    dear = labeled[graph.standing.cost > leader_cost(leaders).min()]
    if may_lead and len(dear := dear[~among(dear, setup.indices(setup.settings.positions))]):
        graph = graph.plus(graph.promising(costs.of(adjacent(setup, dear) + on_leaders(setup, dear, leaders)), _EACH))
    worth = 1 + 2 * len(labeled) * np.abs(graph.candidates.cost).max(initial=0)  # More than any moves could gain.
    return graph.heaviest(worth - graph.candidates.cost).standing
