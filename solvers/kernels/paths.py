"""Heaviest paths when each color has a price, in one pass over the arcs."""

import numpy as np

from solvers.arrays import Flags, Floats, Ints
from solvers.jit import kernel, step
from solvers.kernels.records import Indices, Network


@step
def sweep_forward(network: Network, price: Floats, best: Floats, last_arc: Indices) -> float:
    """Find the heaviest priced path to each node and its last arc, and return the value at the last node."""
    tail, head, color, weight = network.tail, network.head, network.color, network.weight
    best[0] = 0.0
    # Arcs come sorted by head, and every later node has one. The best so far thus stays in registers.
    node, known, known_arc = np.uint32(0), 0.0, np.uint32(0)
    for arc in range(len(tail)):
        value = best[tail[arc]] + (weight[arc] - price[color[arc]])
        is_better = (head[arc] != node) | (value > known)
        node = head[arc]
        known, known_arc = value if is_better else known, np.uint32(arc) if is_better else known_arc
        best[node], last_arc[node] = known, known_arc
    heaviest: float = best[network.nodes - 1]
    return heaviest


@kernel
def measure_losses(
    network: Network, price: Floats, before: Floats, after: Floats, last_arc: Indices, loss: Floats
) -> float:
    """Find how far the heaviest priced path through each arc falls short of the heaviest, and return that."""
    heaviest = sweep_forward(network, price, before, last_arc)
    for node in range(network.nodes):
        after[node] = -np.inf
    after[network.nodes - 1] = 0.0
    for arc in range(len(loss) - 1, -1, -1):
        tail = network.tail[arc]
        onward = after[network.head[arc]] + (network.weight[arc] - price[network.color[arc]])
        after[tail] = onward if onward > after[tail] else after[tail]
        loss[arc] = heaviest - (before[tail] + onward)
    return heaviest


@kernel
def contract(network: Network, keep: Flags, entries: Ints, number: Ints) -> None:
    """Clear `keep` for arcs that lie on no kept path, and number the remaining nodes.

    A node that only a gap leads to is the same as that gap's tail. `entries` must be zero, and `number` -1.
    """
    tail, head = network.tail, network.head
    last = network.nodes - 1
    leads_on = 0
    number[last] = leads_on
    for arc in range(len(keep) - 1, -1, -1):
        keep[arc] &= number[head[arc]] == leads_on
        if keep[arc]:
            number[tail[arc]] = leads_on
    for arc in range(len(keep)):
        keep[arc] &= tail[arc] == 0 or entries[tail[arc]] > 0
        entries[head[arc]] += keep[arc]

    numbered = 0
    for arc in range(len(keep)):
        node = head[arc]
        if not keep[arc]:
            continue
        if entries[node] == 1 and network.source[arc] < 0 and node != last:
            number[node] = number[tail[arc]]
            keep[arc] = False
        elif number[node] == 0:
            numbered += 1
            number[node] = numbered
