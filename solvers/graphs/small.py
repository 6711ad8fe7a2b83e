"""`fair`, `max-weight` and `priority` on a small, sparse graph: a greedy set, and HiGHS unless that reaches the bound.

This needs no compiled code, so it answers at once after an install.
"""

import heapq

import numpy as np

from solvers.arrays import Ints
from solvers.graphs import proofs
from solvers.graphs.task import Task
from solvers.instances import Graph
from solvers.request import Request
from solvers.solution import Outcome

METHODS = ("fair", "max-weight", "priority")
MOST_EDGES = 4_000


def suits(graph: Graph) -> bool:
    return len(graph.pairs) <= MOST_EDGES and len(graph) <= 2_000


def run(request: Request, method: str) -> Outcome:
    if not request.colors:
        return Outcome("feasible" if method == "priority" else "optimal", gap=0.0)
    task = Task(request, blind=method != "fair", reduce=method != "priority", compiled=False)
    required = _one_of_each_group(task)
    if len(required) < len(request.groups):
        if not (placed := proofs.place_pins(task)).found:
            return placed
        required = placed.chosen
    if method == "priority":
        return Outcome("feasible", _filled(task, required, np.array([request.total])))
    cap = task.most if request.f is None else np.minimum(task.most, request.f)
    greedy = _filled(task, required, cap)
    if method == "fair":
        return proofs.fairest(task, cap, greedy)
    best = proofs.heaviest(task, cap, greedy)
    return best._replace(chosen=_filled(task, best.chosen, cap))  # What weighs nothing is still worth having.


def _one_of_each_group(task: Task) -> Ints:
    first, neighbors = task.graph.first, task.graph.neighbors
    blocked, chosen = np.zeros(len(first), np.bool_), []
    for vertex in task.pins.tolist():
        if not blocked[vertex]:
            chosen.append(vertex)
            blocked[neighbors[first[vertex] : first[vertex + 1]]] = True
    return np.array(chosen, np.int64)


def _filled(task: Task, start: Ints, cap: Ints) -> Ints:
    """The color with the fewest goes next, with its heaviest free vertex. Of equal ones, the first in the input."""
    first, neighbors, color, weight = task.graph
    blocked = np.zeros(len(first), np.bool_)
    chosen: list[int] = []

    def take(vertex: int) -> None:
        chosen.append(vertex)
        blocked[vertex] = blocked[neighbors[first[vertex] : first[vertex + 1]]] = True

    def wait(code: int, count: int) -> None:
        if count < cap[code] and (vertex := next((each for each in queues[code] if not blocked[each]), -1)) >= 0:
            heapq.heappush(turns, (count, -weight[vertex], vertex, code))

    for vertex in start.tolist():
        take(vertex)
    order = np.sort(task.ranking.vertices)
    order = order[np.argsort(-weight[order], kind="stable")]
    queues = [iter(order[color[order] == code].tolist()) for code in range(len(cap))]
    turns: list[tuple[int, float, int, int]] = []
    for code, count in enumerate(task.counts(start).tolist()):
        wait(code, count)
    while turns and len(chosen) < task.request.total:
        count, _, vertex, code = heapq.heappop(turns)
        if is_free := not blocked[vertex]:
            take(vertex)
        wait(code, count + is_free)
    return np.array(chosen, np.int64)
