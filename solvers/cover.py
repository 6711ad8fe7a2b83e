"""A minimum vertex cover, if there is one within a given size.

On intervals it is what a largest independent set leaves over: O(n log n). On a graph, a vertex with more
neighbors than the size allows must be in the cover, and a search tree settles the few edges that remain:
either the vertex of highest degree is in the cover or all its neighbors are. O(m + 1.62^size · size²).
"""

import numpy as np

from solvers.arrays import Ints
from solvers.instances import Graph, Intervals
from solvers.intervals.packing import find_largest_packing

_Neighbors = dict[int, set[int]]


def cover_intervals(intervals: Intervals) -> Ints:
    """Return a minimum vertex cover of the interval graph."""
    return np.setdiff1d(np.arange(len(intervals)), find_largest_packing(intervals.start, intervals.end))


def find_graph_cover(graph: Graph, limit: int) -> Ints | None:
    """Return a minimum vertex cover, or None if it has more than `limit` vertices.

    >>> find_graph_cover(Graph("aaa", [(0, 1), (1, 2)]), limit=2).tolist()
    [1]
    """
    forced = np.flatnonzero(np.bincount(graph.edges.ravel()) > limit)
    edges = graph.edges[~np.isin(graph.edges, forced).any(axis=1)]
    room = limit - len(forced)
    if len(edges) > room * limit:
        return None
    neighbors: _Neighbors = {}
    for one, other in edges.tolist():
        neighbors.setdefault(one, set()).add(other)
        neighbors.setdefault(other, set()).add(one)
    rest = _find_smallest_cover(neighbors, room)
    return None if rest is None else np.union1d(forced, np.array(list(rest), np.int64))


def _find_smallest_cover(neighbors: _Neighbors, room: int) -> set[int] | None:
    if _count_matching(neighbors) > room:
        return None
    if not neighbors:
        return set()
    if pendant := next((around for around in neighbors.values() if len(around) == 1), None):
        options = [pendant]
    else:
        busiest = max(neighbors, key=lambda vertex: len(neighbors[vertex]))
        options = [{busiest}, neighbors[busiest]]
    best = None
    for taken in options:
        remaining = {
            vertex: left for vertex, around in neighbors.items() if vertex not in taken and (left := around - taken)
        }
        if (rest := _find_smallest_cover(remaining, room - len(taken))) is not None:
            best = taken | rest
            room = len(best) - 1
    return best


def _count_matching(neighbors: _Neighbors) -> int:
    """Return a lower bound on the cover, which needs a vertex of its own for each edge of a matching."""
    matched: set[int] = set()
    for vertex, around in neighbors.items():
        if vertex not in matched and (free := around - matched):
            matched |= {vertex, min(free)}
    return len(matched) // 2
