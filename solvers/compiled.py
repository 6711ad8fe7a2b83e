"""Getting the compiled kernels ready, before any solver's clock starts."""

import logging
import math
from contextlib import suppress
from importlib import import_module
from threading import Event, Lock

from solvers.instances import Intervals
from solvers.kernels.cache import cache_folder
from solvers.request import make_request

_COMPLETE = "complete"
_loaded = Event()
_loading = Lock()


def is_cached() -> bool:
    """Whether the next `solve` can start without compiling."""
    folder = cache_folder()
    return _loaded.is_set() or (folder is not None and (folder / _COMPLETE).exists())


def warm_up() -> None:
    """Load every kernel, compiling it first if this is the first run since installation."""
    with _loading:
        if _loaded.is_set():
            return
        cached = is_cached()
        if not cached:
            logging.getLogger("solvers").warning("Compiling the solver. This takes some seconds, once.")
        _exercise_kernels()
        if not cached and (folder := cache_folder()):
            with suppress(OSError):
                (folder / _COMPLETE).touch()
        _loaded.set()


def _exercise_kernels() -> None:
    # Prices alone do not settle this instance, so every kernel gets to run.
    intervals = Intervals([4, 3, 2, 1], [6, 3, 2, 3], "abba", [4, 2, 3, 6])
    request = make_request(intervals, f=1, total=None, required=(), deadline=math.inf, f_is_exact=True)
    for method in ("balanced", "dp"):
        import_module(f"solvers.{method}").run(request)
