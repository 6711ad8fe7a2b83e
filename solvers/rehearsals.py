"""Tiny problems that between them call every kernel, which makes Numba compile or load it.

The two for intervals take about equally long to compile, so that two cores halve the wait.
"""

import numpy as np

from solvers import dp
from solvers.exact import beam, pruning, quota, search
from solvers.exact.task import Task
from solvers.graphs.search import Search
from solvers.graphs.task import Task as GraphTask
from solvers.instances import Graph, Intervals
from solvers.request import Request, make_request


def prices() -> None:
    request = _one_each(Intervals([0, 2], [1, 3], "ab"))
    search.may_reach(Task(request).line, quota.exactly(request.pinned_counts(1)), np.inf)


def sweeps() -> None:
    request = _one_each(Intervals([0, 2], [1, 3], "ab"))
    dp.run(request)
    task, one_each = Task(request), quota.exactly(request.pinned_counts(1))
    task.deal(task.line, task.most)
    network = task.line.network
    pruning.restrict(network, np.ones(len(network.tail), np.bool_))
    beam.sweep(network, one_each, np.zeros(3), np.zeros(len(network.tail)), cutoff=0.0, width=1, pull=0.0)


def graphs() -> None:
    task = GraphTask(_one_each(Graph("ab", [(0, 1)])))
    local = Search(task)
    local.take_in_order(task.ranking.vertices, 1)
    local.pack(task.most, lambda _: False)
    local.trade(task.most, np.inf)


def _one_each(instance: Intervals | Graph) -> Request:
    return make_request(instance, f=1, total=None, required=(), deadline=np.inf, f_is_exact=True)
