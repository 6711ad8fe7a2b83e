"""Compiling or loading the kernels ahead of time, so that a front end can show progress meanwhile."""

import logging
from contextlib import suppress
from functools import cache
from threading import Lock

from solvers.kernels.cache import cache_folder

_MARK = "complete"
_warming = Lock()


def is_cached() -> bool:
    """Whether the next `solve` can skip compilation."""
    folder = cache_folder()
    return bool(_load_kernels.cache_info().currsize) or (folder is not None and (folder / _MARK).exists())


def warm_up() -> None:
    """Compile every kernel, or load it from the cache. Later calls return at once."""
    with _warming:
        if not is_cached():
            logging.getLogger("solvers").warning("Compiling the solver. This takes some seconds, once.")
        _load_kernels()


@cache
def _load_kernels() -> None:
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
    if folder := cache_folder():
        with suppress(OSError):
            (folder / _MARK).touch()
