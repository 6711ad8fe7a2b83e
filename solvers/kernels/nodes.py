"""From coordinates to nodes and arcs. Each step from a node to the next is a maximal clique."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.jit import kernel
from solvers.kernels.records import Network


@kernel
def counting_sort(key: Ints, order: Ints, tally: Ints, result: Ints) -> None:
    """Rearrange `order` by rising key, stably. `tally` starts as a zero for each value that a key can have."""
    for position in range(len(order)):
        tally[key[order[position]]] += 1
    before = 0
    for value in range(len(tally)):
        before, tally[value] = before + tally[value], before
    for position in range(len(order)):
        value = key[order[position]]
        result[tally[value]] = order[position]
        tally[value] += 1


@kernel
def count_from_lowest(start: Floats, end: Floats, most: int, tail: Ints, head: Ints) -> int:
    """Give each whole number a node, and return how many that takes. 0 if it is over `most`, or an end is not whole."""
    low, high, is_whole = np.inf, -np.inf, True
    for index in range(len(start)):
        low, high = start[index] if start[index] < low else low, end[index] if end[index] > high else high
    if not 0 <= high - low < most:
        return 0
    for index in range(len(start)):
        tail[index], head[index] = int(start[index] - low), int(end[index] - low) + 1
        is_whole &= (np.floor(start[index]) == start[index]) & (np.floor(end[index]) == end[index])
    return (int(high - low) + 2) * is_whole


@kernel
def renumber(tail: Ints, head: Ints, number: Ints) -> int:
    """Merge the nodes that part no two intervals, and return how many are left. `number` starts as a zero for each."""
    for index in range(len(tail)):
        number[tail[index]] |= 1
        number[head[index]] |= 2
    last = is_open = 0
    for node in range(len(number)):
        closes = is_open & (number[node] >> 1)
        last += closes
        is_open = (is_open - closes) | (number[node] & 1)
        number[node] = last
    for index in range(len(tail)):
        tail[index], head[index] = number[tail[index]], number[head[index]]
    return last + 1


@kernel
def lay_arcs(tail: Ints, head: Ints, color: Ints, weight: Floats, source: Ints, gap_color: int, arcs: Network) -> None:
    """Lay out for each node the gap that leads to it, and then the intervals that end there."""
    arc = index = 0
    for node in range(1, arcs.nodes):
        arcs.tail[arc], arcs.head[arc], arcs.color[arc] = node - 1, node, gap_color
        arcs.weight[arc], arcs.source[arc] = 0.0, -1
        arc += 1
        while index < len(head) and head[index] == node:
            arcs.tail[arc], arcs.head[arc], arcs.color[arc] = tail[index], node, color[index]
            arcs.weight[arc], arcs.source[arc] = weight[index], source[index]
            arc, index = arc + 1, index + 1
