"""Growing the conflict graph: a place gets more candidates only if the solver left it out, or it is in the way of one.

So leaders are few and short, and labels stay where they stood.
"""

from dataclasses import replace

import numpy as np

from labeling.model.ranking import among, in_turns
from labeling.placement.on_map.candidates import (
    LEADERS,
    Candidates,
    make_adjacent,
    make_near_drop,
    make_on_leaders,
    price_leaders,
)
from labeling.placement.on_map.columns import set_in_columns
from labeling.placement.on_map.conflicts import ConflictRules
from labeling.placement.on_map.costs import Surroundings
from labeling.placement.on_map.graph import ConflictGraph
from labeling.placement.on_map.labels import recall_leaders
from labeling.placement.on_map.tuning import GROWTH, WORTH
from labeling.placement.setup import Indices, Setup

SHORT, MEDIUM, LONG = 1, 2, 3
"""How many tiers of `LEADERS` a place may use. One with `LONG` is hard to replace, so it gets further rounds too."""


def place_pins(setup: Setup, rules: ConflictRules) -> ConflictGraph:
    """Return the graph of the pins alone. A dropped label keeps only the candidate that it gets."""
    pins, stated = setup.pins, setup.indices(setup.settings.positions)
    graph = ConflictGraph(rules, make_adjacent(setup, pins[:0]), np.empty((0, 2), np.int32), np.empty(0, bool))
    if not len(pins):
        return graph
    new = sum((make_near_drop(setup, index) for index in pins[among(pins, stated)].tolist()), graph.candidates)
    graph = graph.add(Surroundings(setup, pins).price(new))
    graph = grow_graph(setup, graph, pins, pins, np.full(len(pins), len(LEADERS)), is_calm=False)
    for turn in range(GROWTH.tries_in_columns):
        if len(unlabeled := graph.list_unlabeled(pins[~among(pins, stated)])):
            graph = set_in_columns(setup, graph, int(unlabeled[-turn % len(unlabeled)]))
    return graph.keep(graph.is_chosen | ~among(graph.candidates.owner, stated))


def grow_graph(
    setup: Setup, graph: ConflictGraph, places: Indices, required: Indices, tiers: Indices, *, is_calm: bool
) -> ConflictGraph:
    """Return the graph with candidates for these places, of which the earlier come first if room is short.

    `tiers` says for each place how many of the `LEADERS` it may use. No search follows on a map that `is_calm`, so
    the graph grows on if that could label the last few places.
    """
    everyone = np.concatenate([setup.pins, places[~among(places, setup.pins)]])
    worth, order, costs = np.zeros(len(setup.places)), np.ones(len(setup.places)), Surroundings(setup, everyone)
    is_first = (in_turns(setup.codes[places]) == 0) & (setup.settings.method_traits.counts != "blind")
    worth[places] = np.where(is_first, WORTH.first_of_category, WORTH.selected)
    worth[required], worth[setup.pins] = WORTH.required, WORTH.pin
    worth[setup.indices(setup.shown)] += WORTH.shown
    order[everyone] = np.linspace(WORTH.first_in_order, 1, len(everyone))

    def solve(graph: ConflictGraph) -> ConflictGraph:
        return graph.improve(order[graph.candidates.owner] * (worth[graph.candidates.owner] - graph.candidates.cost))

    usual = costs.price(make_adjacent(setup, places))
    if setup.before:
        old = usual + costs.price(recall_leaders(setup, places))
        graph = graph.add(old[costs.is_unmoved(old) & ~among(old.owner, graph.candidates.owner)], chosen=True)
    amid = usual[usual.cost > GROWTH.cost_amid_markers]
    usual = usual[usual.cost <= GROWTH.cost_amid_markers] + amid.keep_best(amid.cost, GROWTH.each_amid_markers)
    if len(unlabeled := graph.list_unlabeled(places)):
        graph = solve(graph.add(graph.drop_known(usual[among(usual.owner, unlabeled)])))
    movable_pins = np.setdiff1d(setup.pins, np.append(places, setup.indices(setup.settings.positions)))
    left_out: list[int] = []
    for round_ in range(GROWTH.most_rounds):
        left_out.append(len(graph.list_unlabeled(places)))
        has_helped = len(left_out) < 3 or left_out[-1] < left_out[-3]
        is_wanted = has_helped & (among(places, required) | (round_ < (0 if is_calm else GROWTH.rounds)))
        is_wanted |= is_calm and left_out[-1] <= GROWTH.nearly_all
        waiting = graph.list_unlabeled(places[(tiers > round_) | ((tiers >= LONG) & is_wanted)])
        if not len(waiting):
            break
        in_the_way = graph.list_blockers(waiting)
        blockers = places[among(places, in_the_way)]
        if setup.before and len(pins := np.intersect1d(movable_pins, in_the_way)):  # They have only where they stood.
            graph = graph.add(graph.drop_known(costs.price(make_adjacent(setup, pins))))
        by_need = blockers[np.argsort(np.bincount(graph.candidates.owner)[blockers], kind="stable")]
        growing = np.concatenate([waiting[: GROWTH.unlabeled], by_need if round_ else by_need[:0]])[: GROWTH.places]
        leaders = np.concatenate(LEADERS[: min(round_ + 1, tiers[among(places, waiting)].max())])
        each = GROWTH.each_if_scarce if tiers.min() >= LONG else GROWTH.each
        new = graph.keep_promising(make_on_leaders(setup, growing, leaders), each)
        graph = solve(graph.add(costs.price(new) + graph.drop_known(usual[among(usual.owner, blockers)])))
    return graph


def tidy_labels(setup: Setup, graph: ConflictGraph, *, is_full: bool, may_lead: bool) -> Candidates:
    """Now that the labeled places are known, give each label the best position that the others leave it."""
    labeled, leaders = graph.chosen.owner, np.concatenate(LEADERS[:MEDIUM])
    kept, costs = among(graph.candidates.owner, labeled), Surroundings(setup, labeled)
    if is_full:  # Hardly a label can make way for another, so only the free positions are worth a look.
        kept &= graph.count_blockers() <= 1
    graph = graph.keep(kept)
    graph = replace(graph, candidates=costs.price(graph.candidates))
    dear = labeled[graph.chosen.cost > price_leaders(leaders).min()]
    if may_lead and len(dear := dear[~among(dear, setup.indices(setup.settings.positions))]):
        new = make_adjacent(setup, dear) + make_on_leaders(setup, dear, leaders)
        # The surroundings take long to price, so the hopeless candidates go first.
        new = costs.price(
            new[graph.rules.count_in_the_way(new, graph.chosen) <= (0 if is_full else GROWTH.most_in_the_way)]
        )
        graph = graph.add(graph.keep_promising(new, GROWTH.each))
    worth = 1 + 2 * len(labeled) * np.abs(graph.candidates.cost).max(initial=0)  # More than any moves could gain.
    return graph.improve(worth - graph.candidates.cost).chosen
