"""Tiny problems that between them call every kernel, which makes Numba compile or load it.

The two for intervals take about equally long to compile, so that two cores halve the wait.
"""

import numpy as np

from solvers.exact import beam, pruning, quota
from solvers.exact.relaxation import Pricing, relax
from solvers.exact.task import Task
from solvers.graphs.search import Search
from solvers.graphs.task import GraphTask
from solvers.instances import Graph, Intervals
from solvers.intervals import balanced, dp
from solvers.kernels.records import Network
from solvers.request import Request, make_request


def prices() -> None:
    # One interval, set up by hand to leave the kernels that build a line to `sweeps`.
    tail, head, color = np.array([[0], [1], [0]], np.uint32)
    network = Network(tail, head, color, np.ones(1), np.zeros(1, np.int64), nodes=2)
    one = quota.exactly(np.ones(1, np.int64))
    relax(network, one, np.zeros(1), Pricing(False, 1.0, 1.0, 1.0), 0.0, np.inf).rounded(surplus=False)
    pruning.restrict(network, np.ones(1, np.bool_))
    request = _one_each(Intervals([0], [1], "a"))
    dp.run(request)
    balanced.as_they_come(request, one.lower)


def sweeps() -> None:
    request = _one_each(Intervals([0, 2], [1, 3], "ab", [1, 2]))
    task = Task(request)
    task.deal(task.line, task.most)
    network, one_each = task.line.network, quota.exactly(request.pinned_counts(1))
    beam.sweep(network, one_each, np.zeros(3), np.zeros(len(network.tail)), cutoff=0.0, width=1, pull=0.0)


def graphs() -> None:
    task = GraphTask(_one_each(Graph("ab", [(0, 1)])))
    local = Search(task)
    local.take_in_order(task.ranking.vertices, 1)
    local.pack(task.most, lambda _: False)
    local.trade(task.most, np.inf)


def _one_each(instance: Intervals | Graph) -> Request:
    return make_request(instance, f=1, total=None, required=(), deadline=np.inf, f_is_exact=True)
