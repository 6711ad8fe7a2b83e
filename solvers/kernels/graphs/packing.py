"""Simulated annealing that packs as much value as it can: choose a vertex, and give up its blockers."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.jit import kernel
from solvers.kernels.graphs.moves import HALF, LOW_HALF, flip, list_blockers, next_random
from solvers.kernels.graphs.records import Conflicts, IndependentSet
from solvers.kernels.records import Indices


class Values(NamedTuple):
    """A vertex that brings its color to the count n is worth `of_vertex[vertex] * of_count[n]`, which is positive.

    A move is measured in units of the least value that it touches, or of `least_unit`, so that one temperature
    suits values of any size. `bonus` is in those units, and decides between moves of like value.
    """

    of_vertex: Floats
    of_count: Floats
    bonus: Floats
    least_unit: float
    for_several: float = 0.0
    """The least tolerance with which a move that gives up several vertices is judged at all."""


@kernel
def pack(
    graph: Conflicts,
    choice: IndependentSet,
    vertices: Indices,
    values: Values,
    cap: Ints,
    tolerances: Floats,
    leaving: Ints,
    seed: int,
    budget: int,
) -> None:
    """Try random moves until the budget is spent. Each may lose a random one of the 1,024 `tolerances`.

    `leaving` is scratch space, whose length is the most blockers that a move may give up.
    """
    color, counts, pin = graph.color, choice.counts, len(cap) - 1
    while budget > 0:
        budget -= 4
        seed = next_random(seed)
        vertex = np.int64(vertices[(((seed >> HALF) & LOW_HALF) * len(vertices)) >> HALF])
        blocked = choice.blockers[2 * vertex] & LOW_HALF
        tolerance = tolerances[(seed >> 22) & 1023]
        if (blocked > (len(leaving) if tolerance >= values.for_several else 1)) | choice.chosen[vertex]:
            continue
        budget -= 20 + list_blockers(graph, choice, vertex, leaving)

        gain, unit, bonus = 0.0, np.inf, values.bonus[vertex]
        for index in range(blocked):
            other = leaving[index]
            value = values.of_vertex[other] * values.of_count[counts[color[other]]]
            counts[color[other]] -= 1
            gain, unit, bonus = gain - value, value if value < unit else unit, bonus - values.bonus[other]
        own = color[vertex]
        allowed = counts[own] < cap[own] and counts[pin] + (own == pin) == cap[pin]
        value = values.of_vertex[vertex] * values.of_count[counts[own] + 1]
        gain, unit = gain + value, value if value < unit else unit
        unit = unit if unit > values.least_unit else values.least_unit
        for index in range(blocked):
            counts[color[leaving[index]]] += 1

        if allowed and gain >= -unit * (bonus + tolerance):
            for index in range(blocked):
                budget -= flip(graph, choice, leaving[index])
            budget -= flip(graph, choice, vertex)
