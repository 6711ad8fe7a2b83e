"""Compiling or loading the kernels ahead of time, so that a front end need not wait for them.

The kernels for intervals and those for graphs are two families, and each is compiled only if it is needed.
"""

import logging
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import Literal

from solvers.kernels.cache import cache_folder

Family = Literal["intervals", "graphs"]

_KERNELS = Path(__file__).parent / "kernels"
_SOURCES: dict[Family, Path] = {"intervals": _KERNELS, "graphs": _KERNELS / "graphs"}
_MARK = "complete"
_warming = {family: Lock() for family in _SOURCES}
_loaded: set[Family] = set()


def is_cached(family: Family = "intervals") -> bool:
    """Whether the next `solve` can skip compilation."""
    folder = cache_folder(_SOURCES[family])
    return family in _loaded or (folder is not None and (folder / _MARK).exists())


def warm_up(family: Family = "intervals") -> None:
    """Compile every kernel of a family, or load it from the cache. Later calls return at once."""
    with _warming[family]:
        if family in _loaded:
            return
        if not is_cached(family):
            logging.getLogger("solvers").warning("Compiling the solver. This takes some seconds, once.")
        (_run_interval_kernels if family == "intervals" else _run_graph_kernels)()
        _loaded.add(family)
        if folder := cache_folder(_SOURCES[family]):
            with suppress(OSError):
                (folder / _MARK).touch()


def _run_interval_kernels() -> None:
    # Imported here because they load Numba, which `is_cached` must not.
    import numpy as np

    from solvers import dp
    from solvers.exact import beam, pruning, quota, search
    from solvers.exact.task import Task
    from solvers.instances import Intervals
    from solvers.request import make_request

    intervals = Intervals([0, 2], [1, 3], "ab")
    request = make_request(intervals, f=1, total=None, required=(), deadline=np.inf, f_is_exact=True)
    dp.run(request)
    task, one_each = Task(request), quota.exactly(request.pinned_counts(1))
    task.deal(task.line, task.most)
    search.may_reach(task.line, one_each, np.inf)
    network = task.line.network
    pruning.restrict(network, np.ones(len(network.tail), np.bool_))
    beam.sweep(network, one_each, np.zeros(3), np.zeros(len(network.tail)), cutoff=0.0, width=1, pull=0.0)


def _run_graph_kernels() -> None:
    # Imported here for the same reason.
    import numpy as np

    from solvers.graphs.search import Search
    from solvers.graphs.task import Task
    from solvers.instances import Graph
    from solvers.request import make_request

    task = Task(make_request(Graph("ab", [(0, 1)]), f=None, total=None, required=(), deadline=np.inf, f_is_exact=False))
    search = Search(task)
    search.take_in_order(task.ranking.vertices, 1)
    search.pack(task.most, lambda _: False)
    search.trade(task.most, np.inf)
