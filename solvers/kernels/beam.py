"""The inner loops of `solvers.exact.beam`.

A *cell* is a column of the table of completions: one color with one count. The last block of cells counts
all intervals together. Each block ends in a cell for "too many", whose completion is minus infinity.
"""

import numpy as np

from solvers.arrays import Floats, Ints, Table
from solvers.jit import kernel, step
from solvers.kernels.records import Beam, Network, Offers


@kernel
def fill_completions(network: Network, price: Floats, first_cell: Ints, table: Table[Floats]) -> None:
    """Find, for each node and cell, the heaviest priced way to the end that leaves this one color a valid count.

    The last row holds the value of ending in each cell, and the others minus infinity.
    """
    colors = len(first_cell) - 2
    for arc in range(len(network.tail) - 1, -1, -1):
        here, onward, color = table[network.tail[arc]], table[network.head[arc]], network.color[arc]
        gain = network.weight[arc] - price[color]
        if color == colors:
            _raise_to(here, onward, gain)
            continue
        own, after_own, total = first_cell[color], first_cell[color + 1], first_cell[colors]
        _raise_to(here[:own], onward, gain)
        _raise_to(here[own : after_own - 1], onward[own + 1 :], gain)
        _raise_to(here[after_own:total], onward[after_own:], gain)
        _raise_to(here[total:-1], onward[total + 1 :], gain)


@step
def _raise_to(values: Floats, others: Floats, gain: float) -> None:
    for cell in range(len(values)):
        value = others[cell] + gain
        values[cell] = value if value > values[cell] else values[cell]


@kernel
def sweep_states(
    network: Network,
    price: Floats,
    flow: Floats,
    after: Floats,
    first_cell: Ints,
    table: Table[Floats],
    salt: Ints,
    beam: Beam,
    offers: Offers,
    expected: Floats,
    appeal: Floats,
    needed: float,
    width: int,
    pull: float,
) -> float:
    """Carry the best `width` states that can still reach the priced weight `needed` from node to node.

    Returns the highest bound of any state dropped for lack of room.
    """
    colors = len(first_cell) - 2
    dropped = -np.inf
    # These are 1 and 0. Literals would make Numba compile each step that takes it a second time.
    states, stop = beam.first_member[1], beam.first_member[0]
    for node in range(1, network.nodes):
        begin = stop
        while stop < len(flow) and network.head[stop] == node:
            if network.color[stop] < colors:
                expected[network.color[stop]] += flow[stop]
                expected[colors] += flow[stop]
            stop += 1
        count = _collect(network, price, salt, beam, offers, begin, stop, needed - after[node])

        completions = table[node]
        for block in range(colors + 1):
            for cell in range(first_cell[block], first_cell[block + 1]):
                stray = cell - first_cell[block] - expected[block]
                appeal[cell] = completions[cell] - after[node] - pull * stray * stray
        count = _assess(network, beam, offers, count, completions, appeal, needed)
        if count > width and node < network.nodes - 1:
            _move_best_to_front(offers.order, offers.rank, count, width)
            for position in range(width, count):
                bound = offers.bound[offers.order[position]]
                dropped = bound if bound > dropped else dropped
            count = width
        states = _admit(network, beam, offers, count, node, states)
    return dropped


@step
def _collect(
    network: Network, price: Floats, salt: Ints, beam: Beam, offers: Offers, begin: int, stop: int, least: float
) -> int:
    """Extend states along the arcs `begin:stop`, keeping the heaviest offer for each vector of counts."""
    incoming = 0
    for arc in range(begin, stop):
        incoming += beam.first_member[network.tail[arc] + 1] - beam.first_member[network.tail[arc]]
    size = 1
    while size < 2 * incoming:
        size *= 2
    for slot in range(size):
        offers.slots[slot] = -1

    count = 0
    for arc in range(begin, stop):
        tail, color = network.tail[arc], network.color[arc]
        gain = network.weight[arc] - price[color]
        for member in range(beam.first_member[tail], beam.first_member[tail + 1]):
            state = beam.members[member]
            value = beam.value[state] + gain
            if value < least:
                continue
            key = beam.key[state] + salt[color]
            slot = key & (size - 1)
            while offers.slots[slot] >= 0:
                offer = offers.slots[slot]
                if offers.key[offer] == key and _have_same_counts(
                    beam, state, color, offers.state[offer], network.color[offers.arc[offer]]
                ):
                    break
                slot = (slot + 1) & (size - 1)
            if offers.slots[slot] < 0:
                offers.slots[slot] = count
                count += 1
            elif value <= offers.value[offers.slots[slot]]:
                continue
            offer = offers.slots[slot]
            offers.state[offer] = state
            offers.arc[offer] = arc
            offers.value[offer] = value
            offers.key[offer] = key
    return count


@step
def _have_same_counts(beam: Beam, state: int, color: int, other: int, other_color: int) -> bool:
    differences = 0
    for block in range(beam.cells.shape[1] - 1):
        mine, theirs = beam.cells[state, block] + (block == color), beam.cells[other, block] + (block == other_color)
        differences += mine != theirs
    return differences == 0


@step
def _assess(
    network: Network, beam: Beam, offers: Offers, count: int, completions: Floats, appeal: Floats, needed: float
) -> int:
    """Bound and rank the offers, list the viable ones in `offers.order`, and return their number."""
    colors = beam.cells.shape[1] - 1
    viable = 0
    for offer in range(count):
        state, color = offers.state[offer], network.color[offers.arc[offer]]
        cell = np.uint32(beam.cells[state, colors] + (color < colors))
        completion, rank = completions[cell], appeal[cell]
        for block in range(colors):
            cell = np.uint32(beam.cells[state, block] + (block == color))
            completion = completions[cell] if completions[cell] < completion else completion
            rank += appeal[cell]
        offers.bound[offer] = offers.value[offer] + completion
        offers.rank[offer] = offers.value[offer] + rank
        offers.order[viable] = offer
        viable += offers.bound[offer] >= needed
    return viable


@step
def _move_best_to_front(order: Ints, rank: Floats, count: int, wanted: int) -> None:
    """Rearrange the first `count` of `order` so that the `wanted` best by rank come first, by quickselect."""
    low, high = 0, count - 1
    while low < high:
        pivot = rank[order[(low + high) // 2]]
        left, right = low, high
        while left <= right:
            while rank[order[left]] > pivot:
                left += 1
            while rank[order[right]] < pivot:
                right -= 1
            if left <= right:
                order[left], order[right] = order[right], order[left]
                left += 1
                right -= 1
        if wanted <= right:
            high = right
        elif wanted > left:
            low = left
        else:
            break


@step
def _admit(network: Network, beam: Beam, offers: Offers, count: int, node: int, states: int) -> int:
    """Make the first `count` listed offers the states of `node`, and return the number of states in all."""
    colors = beam.cells.shape[1] - 1
    first = beam.first_member[node]
    beam.first_member[node + 1] = first + count
    for position in range(count):
        offer = offers.order[position]
        parent, arc = offers.state[offer], offers.arc[offer]
        if network.color[arc] == colors:
            beam.members[first + position] = parent
            continue
        beam.members[first + position] = states
        beam.parent[states] = parent
        beam.arc[states] = arc
        beam.value[states] = offers.value[offer]
        beam.key[states] = offers.key[offer]
        for block in range(colors + 1):
            beam.cells[states, block] = beam.cells[parent, block]
        beam.cells[states, network.color[arc]] += 1
        beam.cells[states, colors] += 1
        states += 1
    return states
