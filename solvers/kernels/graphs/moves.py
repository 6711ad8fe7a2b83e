"""Changing an independent set one vertex at a time, and filling it greedily."""

import math

import numpy as np

from solvers.arrays import Ints
from solvers.kernels.graphs.records import Conflicts, IndependentSet, Ranking, Vertex
from solvers.kernels.jit import kernel, step
from solvers.kernels.records import Indices

HALF = 32
LOW_HALF = (1 << HALF) - 1


@step
def flip(graph: Conflicts, choice: IndependentSet, vertex: Vertex) -> int:
    """Choose a vertex, or give it up. Returns the work done."""
    sign = -1 if choice.chosen[vertex] else 1
    choice.chosen[vertex] = sign > 0
    choice.counts[graph.color[vertex]] += sign
    tally, square = sign * ((vertex << HALF) + 1), sign * vertex * vertex
    blockers, neighbors = choice.blockers, graph.neighbors
    begin, end = graph.first[vertex], graph.first[vertex + 1]
    for slot in range(begin, end):
        at = np.uint64(neighbors[np.uint64(slot)]) << np.uint64(1)
        old_tally, old_square = blockers[at], blockers[at + np.uint64(1)]
        blockers[at] = old_tally + tally
        blockers[at + np.uint64(1)] = old_square + square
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


@kernel
def flip_each(graph: Conflicts, choice: IndependentSet, vertices: Ints) -> None:
    for index in range(len(vertices)):
        flip(graph, choice, vertices[index])


@kernel
def take_in_order(graph: Conflicts, choice: IndependentSet, order: Indices, room: int) -> None:
    """Choose each vertex that is free when its turn comes, up to `room` of them."""
    for index in range(len(order)):
        vertex = np.int64(order[index])
        if room > 0 and not choice.chosen[vertex] and not choice.blockers[2 * vertex]:
            flip(graph, choice, vertex)
            room -= 1


@kernel
def deal(graph: Conflicts, choice: IndependentSet, ranking: Ranking, cap: Ints, room: int, next_: Ints) -> None:
    """Level by level, give each color its heaviest free vertex. `next_` starts as a copy of `ranking.first`."""
    level, waiting = 0, True
    while waiting:
        level, waiting = level + 1, False
        for color in range(len(cap) - 1):
            while room > 0 and choice.counts[color] < cap[color] and next_[color] < ranking.first[color + 1]:
                waiting = True
                if choice.counts[color] >= level:
                    break
                vertex = np.int64(ranking.vertices[next_[color]])
                next_[color] += 1
                if not choice.chosen[vertex] and not choice.blockers[2 * vertex]:
                    flip(graph, choice, vertex)
                    room -= 1


@step
def next_random(state: int) -> int:
    """A linear congruential generator with Knuth's constants. Use the upper bits."""
    return state * 6364136223846793005 + 1442695040888963407
