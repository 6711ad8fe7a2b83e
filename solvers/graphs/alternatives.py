"""Alternatives: vertices of one color that are listed together and all conflict, as the positions of a label do."""

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Ints
from solvers.instances import Graph

_LONGEST = 127


def runs_of(graph: Graph, color: NDArray[np.integer]) -> Ints:
    """Where each run of alternatives begins, and last the number of vertices. O(m + n).

    >>> graph = Graph("aaaab", [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)])
    >>> runs_of(graph, graph.codes).tolist()
    [0, 3, 4, 5]
    """
    one, other = graph.pairs.view(np.int32).T
    distance = np.abs(one - other)
    near = np.flatnonzero(distance <= _LONGEST)
    joined = np.zeros((len(graph), _LONGEST + 1), np.bool_)
    joined[np.maximum(one[near], other[near]), distance[near] - 1] = True
    # With so many of the vertices just before it, each vertex conflicts.
    reach = joined.argmin(axis=1) * (color == np.roll(color, 1))
    starts = [0] * bool(len(graph))
    for vertex, back in enumerate(reach.tolist()):
        if vertex - back > starts[-1]:
            starts.append(vertex)
    return np.array([*starts, len(graph)])
