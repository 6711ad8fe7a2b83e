"""Simulated annealing that gains weight and keeps the counts: each move makes up for what it displaces."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.jit import kernel, step
from solvers.kernels.graphs.moves import HALF, LOW_HALF, flip, list_blockers, next_random
from solvers.kernels.graphs.records import Conflicts, IndependentSet, Ranking, Vertex
from solvers.kernels.records import Indices

MOST_BLOCKERS = 4


class TradeState(NamedTuple):
    """What `trade` keeps track of."""

    last: Ints
    """Per color, a position in the ranking beyond which none is chosen."""
    flipped: Ints
    """The vertices of the move in hand: the blockers, a vertex to make room, and those that came in."""


@step
def _find_lightest(choice: IndependentSet, ranking: Ranking, last: Ints, color: int) -> int:
    """Return the lightest chosen vertex of a color, or -1 if it has none."""
    while last[color] >= ranking.first[color]:
        vertex = np.int64(ranking.vertices[last[color]])
        if choice.chosen[vertex]:
            return int(vertex)
        last[color] -= 1
    return -1


@step
def _find_giver(
    graph: Conflicts, choice: IndependentSet, ranking: Ranking, state: TradeState, cap: Ints, vertex: Vertex
) -> int:
    """Return the chosen vertex whose place this one can take without making the counts less fair, or -1 if none.

    That is a blocker if one will do, and else the lightest of its own color or a fuller one.
    """
    color, counts, pin = graph.color, choice.counts, len(cap) - 1
    own, found = np.int64(color[vertex]), -1
    may_grow = counts[own] < cap[own]
    for index in range(choice.blockers[2 * vertex] & LOW_HALF):
        other = state.flipped[index]
        if color[other] == own:
            return int(other)
        if may_grow and color[other] != pin and counts[color[other]] > counts[own]:
            found = other
    if found >= 0:
        return int(found)
    for giver in range(0 if may_grow else own, pin if may_grow else own + 1):
        if giver == own or counts[giver] > counts[own]:
            other = _find_lightest(choice, ranking, state.last, giver)
            if other >= 0 and (found < 0 or graph.weight[other] < graph.weight[found]):
                found = other
    return int(found)


@kernel
def trade(
    graph: Conflicts,
    choice: IndependentSet,
    ranking: Ranking,
    vertices: Indices,
    cap: Ints,
    tolerances: Floats,
    state: TradeState,
    may_shrink: bool,
    seed: int,
    budget: int,
) -> None:
    """Try random moves until the budget is spent. Each may lose a random one of the 1,024 `tolerances`.

    A vertex takes the place of another. Each further blocker is replaced by the heaviest free vertex of its
    color, often an alternative of its own. If there is none the move is undone, unless the set `may_shrink`.
    """
    color, weight, flipped, pin = graph.color, graph.weight, state.flipped, len(cap) - 1
    while budget > 0:
        budget -= 4
        seed = next_random(seed)
        vertex = np.int64(vertices[(((seed >> HALF) & LOW_HALF) * len(vertices)) >> HALF])
        blocked = choice.blockers[2 * vertex] & LOW_HALF
        if blocked > MOST_BLOCKERS or choice.chosen[vertex]:
            continue
        budget -= 20 + len(cap) + list_blockers(graph, choice, vertex, flipped)
        giver = _find_giver(graph, choice, ranking, state, cap, vertex)
        slack = weight[vertex] - weight[giver] + tolerances[(seed >> 22) & 1023]
        if giver < 0 or slack < 0:
            continue

        for index in range(blocked):
            budget -= flip(graph, choice, flipped[index])
        size = blocked
        if choice.chosen[giver]:
            budget -= flip(graph, choice, giver)
            flipped[size], size = giver, size + 1
        budget -= flip(graph, choice, vertex)
        flipped[size], size = vertex, size + 1

        for index in range(blocked):
            lost = flipped[index]
            if lost == giver or slack < 0:
                continue
            slack -= weight[lost]
            at, end = ranking.first[color[lost]], ranking.first[color[lost] + 1]
            spare = np.int64(ranking.vertices[at])
            while at < end and weight[spare] >= -slack and (choice.blockers[2 * spare] or choice.chosen[spare]):
                at += 1
                spare = np.int64(ranking.vertices[at if at < end else 0])
            budget -= 2 * (at - ranking.first[color[lost]])
            if at < end and weight[spare] >= -slack:
                slack += weight[spare]
                budget -= flip(graph, choice, spare)
                flipped[size], size = spare, size + 1
            elif color[lost] == pin or not may_shrink:
                slack = -np.inf

        for index in range(size):
            moved = flipped[index]
            if slack < 0:
                budget -= flip(graph, choice, moved)
            if ranking.position[moved] > state.last[color[moved]]:
                state.last[color[moved]] = ranking.position[moved]
