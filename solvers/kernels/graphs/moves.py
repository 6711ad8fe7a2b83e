"""Changing an independent set one vertex at a time, and filling it greedily."""

import math

import numpy as np

from solvers.arrays import Ints
from solvers.jit import compiled_as, signed, step, two_speed_kernel, unsigned
from solvers.kernels.graphs.records import Conflicts, IndependentSet, Ranking, Vertex
from solvers.kernels.records import Indices

HALF = 32
LOW_HALF = (1 << HALF) - 1


def _tell_neighbors_in_a_loop(neighbors: Indices, blockers: Ints, tally: int, square: int) -> None:
    for slot in range(len(neighbors)):
        at = 2 * neighbors[slot]
        old_tally, old_square = blockers[unsigned(at)], blockers[unsigned(at + 1)]
        blockers[unsigned(at)] = old_tally + tally
        blockers[unsigned(at + 1)] = old_square + square


@compiled_as(_tell_neighbors_in_a_loop)
def _tell_neighbors(neighbors: Indices, blockers: Ints, tally: int, square: int) -> None:
    """Add to the two sums over the blockers of each neighbor."""
    if len(neighbors):
        sums, at = np.asarray(blockers), 2 * np.asarray(neighbors, np.intp)
        sums[at] += tally
        sums[1:][at] += square


@step
def flip(graph: Conflicts, choice: IndependentSet, vertex: Vertex) -> int:
    """Choose a vertex, or give it up. Returns the work done."""
    sign = -1 if choice.chosen[vertex] else 1
    choice.chosen[vertex] = sign > 0
    choice.counts[graph.color[vertex]] += sign
    begin, end = graph.first[vertex], graph.first[vertex + 1]
    tally, square = int(sign * ((vertex << HALF) + 1)), int(sign * vertex * vertex)
    _tell_neighbors(graph.neighbors[begin:end], choice.blockers, tally, square)
    return int(end - begin) + 12


@step
def list_blockers(graph: Conflicts, choice: IndependentSet, vertex: Vertex, found: Ints) -> int:
    """Put the blockers of a vertex into `found`. Returns the work done, which is little for up to two."""
    tally = choice.blockers[2 * vertex]
    count, total = tally & LOW_HALF, tally >> HALF
    found[0] = total
    if count == 2:
        apart = int(math.sqrt(2 * choice.blockers[2 * vertex + 1] - total * total) + 0.5)
        found[0], found[1] = (total - apart) >> 1, (total + apart) >> 1
    if count <= 2:
        return 20
    slot = graph.first[vertex]
    while count:
        if choice.chosen[graph.neighbors[slot]]:
            count -= 1
            found[count] = graph.neighbors[slot]
        slot += 1
    return int(slot - graph.first[vertex])


@two_speed_kernel
def flip_each(graph: Conflicts, choice: IndependentSet, vertices: Ints) -> None:
    """Choose each of these vertices that is not chosen, and give up each that is."""
    for index in range(len(vertices)):
        flip(graph, choice, vertices[index])


@two_speed_kernel
def take_in_order(graph: Conflicts, choice: IndependentSet, order: Indices, room: int) -> None:
    """Choose each vertex that is free when its turn comes, up to `room` of them."""
    for index in range(len(order)):
        vertex = signed(order[index])
        if room > 0 and not choice.chosen[vertex] and not choice.blockers[2 * vertex]:
            flip(graph, choice, vertex)
            room -= 1


@two_speed_kernel
def take_in_turns(
    graph: Conflicts, choice: IndependentSet, ranking: Ranking, cap: Ints, room: int, next_: Ints
) -> None:
    """Level by level, give each color its heaviest free vertex. `next_` starts as a copy of `ranking.first`."""
    level, waiting = 0, True
    while waiting:
        level, waiting = level + 1, False
        for color in range(len(cap) - 1):
            while room > 0 and choice.counts[color] < cap[color] and next_[color] < ranking.first[color + 1]:
                waiting = True
                if choice.counts[color] >= level:
                    break
                vertex = signed(ranking.vertices[next_[color]])
                next_[color] += 1
                if not choice.chosen[vertex] and not choice.blockers[2 * vertex]:
                    flip(graph, choice, vertex)
                    room -= 1


@step
def next_random(state: int) -> int:
    """Return the next state of a linear congruential generator with Knuth's constants. Its upper bits are random."""
    return state * 6364136223846793005 + 1442695040888963407
