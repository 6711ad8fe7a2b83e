"""`fair`, `max-weight` and `priority` on a small, sparse graph: a greedy set, and HiGHS unless that reaches the bound.

This needs no compiled code, so it answers at once after an install.
"""

import numpy as np

from solvers.arrays import Ints
from solvers.graphs import proofs
from solvers.graphs.greedy import Greedy
from solvers.graphs.task import GraphTask
from solvers.instances import Graph
from solvers.kernels.records import Indices
from solvers.request import Request, make_request
from solvers.solution import UNKNOWN, Outcome

METHODS = ("fair", "max-weight", "priority")
MOST_EDGES = 4_000


def suits(graph: Graph) -> bool:
    return len(graph.pairs) <= MOST_EDGES and len(graph) <= 2_000


def run(request: Request, method: str, known: Outcome = UNKNOWN) -> Outcome:
    """Starts from the `known` set, if that meets the request."""
    if not request.colors:
        return Outcome("feasible" if method == "priority" else "optimal", gap=0.0)
    task = GraphTask(request, blind=method != "fair", reduce=method != "priority", compiled=False)
    start = known.chosen if known.found else _first_free(task, task.pins, np.empty(0, np.int64))
    if task.is_pin[start].sum() < len(request.groups):
        if not (placed := proofs.place_pins(task)).found:
            return placed
        start = placed.chosen
    in_order = np.sort(task.ranking.vertices)
    in_order = in_order[np.argsort(-task.graph.weight[in_order], kind="stable")]
    if method == "priority":
        return Outcome("feasible", _first_free(task, in_order, start))
    cap = task.most if request.f is None else np.minimum(task.most, request.f)
    greedy = Greedy(task, start[task.is_pin[start] | (task.graph.weight[start] >= 0) | (not task.blind)])
    greedy.fill(cap)
    greedy.improve()
    if method == "fair":
        return proofs.fairest(task, cap, greedy.chosen)
    best = proofs.heaviest(task, cap, greedy.chosen)
    return best._replace(chosen=_first_free(task, in_order, best.chosen))  # What weighs nothing is still worth having.


def heavier(graph: Graph, start: Ints) -> Ints:
    """The search of `max-weight` alone, without checks or bounds, for a caller that grows its graph step by step."""
    if not len(graph):
        return start
    request = make_request(graph, f=None, total=None, required=(), deadline=0, f_is_exact=False)
    greedy = Greedy(GraphTask(request, blind=True, compiled=False), start[graph.weight[start] >= 0])
    greedy.fill(np.array([len(graph)]))
    greedy.improve()
    return greedy.chosen


def _first_free(task: GraphTask, order: Ints | Indices, start: Ints) -> Ints:
    """The start, and each vertex that is free when its turn comes, up to the total."""
    first, neighbors = task.graph.first, task.graph.neighbors
    blocked, chosen = np.zeros(len(first), np.bool_), list[int]()
    for vertex in [*start.tolist(), *order.tolist()]:
        if not blocked[vertex] and len(chosen) < task.request.total:
            chosen.append(vertex)
            blocked[vertex] = blocked[neighbors[first[vertex] : first[vertex + 1]]] = True
    return np.array(chosen, np.int64)
