"""From a list of edges to lists of neighbors, without the vertices that a best set can spare."""

from solvers.arrays import Flags, Floats, Ints, Table
from solvers.jit import signed, two_speed_kernel, unsigned
from solvers.kernels.graphs.records import Conflicts
from solvers.kernels.records import Indices


@two_speed_kernel
def link(pairs: Table[Indices], first: Ints, neighbors: Indices) -> None:
    """Sort the edges into lists of neighbors, by counting. `first` starts as zeros."""
    for edge in range(len(pairs)):
        first[pairs[edge, 0]] += 1
        first[pairs[edge, 1]] += 1
    for vertex in range(1, len(first)):
        first[vertex] += first[vertex - 1]
    for edge in range(len(pairs) - 1, -1, -1):
        one, other = pairs[edge, 0], pairs[edge, 1]
        first[one] -= 1
        neighbors[unsigned(first[one])] = other
        first[other] -= 1
        neighbors[unsigned(first[other])] = one


@two_speed_kernel
def compact(first: Ints, neighbors: Indices, alive: Flags, seen_from: Ints) -> None:
    """Rid the lists of repeats and of vertices that are not alive. `seen_from` starts as -1."""
    kept = 0
    for vertex in range(len(alive)):
        begin, first[vertex] = first[vertex], kept
        if alive[vertex]:
            for slot in range(begin, first[vertex + 1]):
                other = neighbors[unsigned(slot)]
                neighbors[unsigned(kept)] = other
                kept += alive[other] & (seen_from[other] != vertex)
                seen_from[other] = vertex
    first[len(alive)] = kept


@two_speed_kernel
def mark_runs(first: Ints, neighbors: Indices, color: Ints, begins_run: Flags) -> None:
    """Mark each vertex that begins a run: vertices of one color that follow each other in number and all conflict."""
    begin = 0
    for vertex in range(len(color)):
        met = 0
        for slot in range(first[vertex], first[vertex + 1]):
            other = neighbors[unsigned(slot)]
            met += (begin <= other) & (other < vertex)
        if vertex == 0 or color[vertex] != color[begin] or met < vertex - begin:
            begins_run[vertex], begin = True, vertex


@two_speed_kernel
def drop_dominated(graph: Conflicts, alive: Flags, near: Ints, budget: int) -> int:
    """Drop each vertex that a neighbor can replace in any set: same color, as heavy, and no further conflict.

    `near` starts as -1. Returns what is left of the budget, which counts neighbors looked at.
    """
    first, neighbors, color, weight = graph
    for vertex in range(len(alive) - 1, -1, -1):
        begin, end = first[vertex], first[vertex + 1]
        budget -= 2 * (end - begin)
        if budget < 0:
            break
        near[vertex] = vertex
        for slot in range(begin, end):
            near[neighbors[slot]] = vertex
        for slot in range(begin, end):
            rival = neighbors[slot]
            if color[rival] == color[vertex] and weight[rival] >= weight[vertex] and alive[rival]:
                at, stop = first[rival], first[rival + 1]
                while at < stop and (near[neighbors[at]] == vertex or not alive[neighbors[at]]):
                    at += 1
                budget -= at - first[rival]
                if at == stop:
                    alive[vertex] = False
                    break
    return budget


@two_speed_kernel
def split_into_cliques(graph: Conflicts, open_: Flags, met: Ints, heaviest: Floats) -> None:
    """Split the `open_` vertices into cliques of one color. Only each clique's first vertex stays open.

    That vertex gets the clique's largest weight in `heaviest`. A clique takes the vertices that follow in number
    for as long as it can, since alternatives are usually listed together, and then any neighbor that is no
    heavier. `met` starts as zeros.
    """
    first, neighbors, color, weight = graph
    for seed in range(len(open_)):
        if not open_[seed]:
            continue
        heaviest[seed] = weight[seed]
        # A vertex that conflicts with all members so far has met == mark.
        mark = (seed << 32) + 1
        for slot in range(first[seed], first[seed + 1]):
            met[neighbors[unsigned(slot)]] = mark
        following, slot = seed + 1, first[seed]
        while slot < first[seed + 1]:
            in_run = following < len(open_)
            member = following if in_run else signed(neighbors[slot])
            following += in_run
            slot += not in_run
            if member <= seed or not open_[member]:
                continue
            if met[member] != mark or color[member] != color[seed]:
                following = len(open_)
            elif in_run or weight[member] <= heaviest[seed]:
                open_[member] = False
                if weight[member] > heaviest[seed]:
                    heaviest[seed] = weight[member]
                for at in range(first[member], first[member + 1]):
                    other = neighbors[unsigned(at)]
                    met[other] += met[other] == mark
                mark += 1
