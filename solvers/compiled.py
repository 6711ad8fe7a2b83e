"""Compiling or loading the kernels ahead of time, so that a front end need not wait for them.

The kernels for intervals and those for graphs are two families, and each is compiled only if it is needed. Numba
compiles on one core and holds the GIL meanwhile, so parts of a family go to other processes, which fill the cache.
"""

import logging
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from threading import Lock, Thread
from typing import Literal

from solvers.kernels.cache import cache_folder

Family = Literal["intervals", "graphs"]

_KERNELS = Path(__file__).parent / "kernels"
_SOURCES: dict[Family, Path] = {"intervals": _KERNELS, "graphs": _KERNELS / "graphs"}
# Functions of `solvers.rehearsals`, which is named and not imported because it loads Numba.
_PARTS: dict[Family, tuple[str, ...]] = {"intervals": ("prices", "sweeps"), "graphs": ("graphs",)}
_REHEARSE = "import sys; part, *sys.path[:] = sys.argv[1:]; from solvers import rehearsals; getattr(rehearsals, part)()"
_MARK = "complete"

_warming = {family: Lock() for family in _SOURCES}
_starting = Lock()
_loaded: set[Family] = set()


def is_cached(family: Family = "intervals") -> bool:
    """Whether the next `solve` can skip compilation."""
    folder = cache_folder(_SOURCES[family])
    return family in _loaded or (folder is not None and (folder / _MARK).exists())


def warm_up(family: Family = "intervals") -> None:
    """Compile every kernel of a family, or load it from the cache. Later calls return at once."""
    if not is_cached(family):
        logging.getLogger("solvers").warning("Compiling the solver. This takes some seconds, once.")
    _load(family, parts_here=1 if (os.cpu_count() or 1) > 1 else len(_PARTS[family]))


def warm_up_in_background() -> None:
    """Begin to get all kernels ready, and return at once. A `solve` that needs them sooner waits for them."""

    def load_all() -> None:
        for family in _SOURCES:
            _load(family, parts_here=0)

    if _starting.acquire(blocking=False):
        Thread(target=load_all, name="compiling", daemon=True).start()


def _load(family: Family, parts_here: int) -> None:
    with _warming[family]:
        if family in _loaded:
            return
        parts, folder = _PARTS[family], cache_folder(_SOURCES[family])
        with _compiling_elsewhere(parts[parts_here:] if folder and not is_cached(family) else ()):
            _rehearse(parts[:parts_here])
        # This loads what the other processes compiled, and compiles it if they failed.
        _rehearse(parts[parts_here:])
        _loaded.add(family)
        if folder:
            with suppress(OSError):
                (folder / _MARK).touch()


def _rehearse(parts: Sequence[str]) -> None:
    for part in parts:
        getattr(import_module("solvers.rehearsals"), part)()


@contextmanager
def _compiling_elsewhere(parts: Sequence[str]) -> Iterator[None]:
    """Give each part a process, and wait for them all on leaving."""
    # Inside another program, such as a GIS, the executable is that program.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    quiet, processes = subprocess.DEVNULL, []
    for part in parts if is_python else ():
        command = [sys.executable, "-c", _REHEARSE, part, *map(str, sys.path)]
        with suppress(OSError):
            processes.append(subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet))
    try:
        yield
        for process in processes:
            process.wait()
    finally:
        for process in processes:
            process.kill()
            process.wait()
