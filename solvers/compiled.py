"""Compiling kernels ahead of time, so that a front end need not wait for them.

Kernels come in families, and each family is compiled only if it is needed. Numba compiles on one core and holds the
GIL meanwhile, so parts of a family go to other processes, which fill the cache.
"""

import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from threading import Event, Lock, Thread

from solvers.jit import Kernel, announce_compiling, stop_clock

_IN_ANOTHER_PROCESS = """
import os, sys
part, niceness, *sys.path[:] = sys.argv[1:]
if hasattr(os, "nice"):
    os.nice(int(niceness))
from solvers.compiled import list_kernels
for kernel in list_kernels(part):
    kernel.load()
"""
# Low enough a priority to leave an app responsive, and high enough to finish on a busy machine.
_BACKGROUND_NICENESS = 5


@dataclass(frozen=True, eq=False)
class Family:
    """Kernels that are needed together. Each of the `parts` names some of their modules, with spaces between them."""

    parts: tuple[str, ...]
    busy: Lock = field(default_factory=Lock)
    ready: Event = field(default_factory=Event)

    def list_uncompiled_parts(self) -> list[str]:
        return [part for part in self.parts if not all(kernel.cache_entry.exists() for kernel in list_kernels(part))]


def _name_modules(names: str) -> str:
    return " ".join(f"solvers.kernels.{name}" for name in names.split())


# The parts of a family take about equally long to compile, so that two cores halve the wait.
INTERVALS = Family((_name_modules("prices blending paths vectors"), _name_modules("beam intervals nodes")))
GRAPHS = Family((_name_modules("graphs.prepare graphs.moves graphs.chains"),))
ASSIGNMENT = Family((_name_modules("assignment"),))
ANNEALING = Family((_name_modules("graphs.packing graphs.trading"),))

_planning = Lock()
_planned: set[Family] = set()


def is_cached(family: Family = INTERVALS) -> bool:
    """Tell whether the family's kernels can be used without waiting for the compiler."""
    return family.ready.is_set() or not family.list_uncompiled_parts()


def warm_up(family: Family = INTERVALS) -> None:
    """Compile those kernels of a family that are not in the cache. Later calls return at once."""
    if not is_cached(family):
        announce_compiling()
        with stop_clock(), family.busy:
            missing = family.list_uncompiled_parts()
            with _compile_elsewhere(missing[1:] if (os.cpu_count() or 1) > 1 else []):
                _load(missing[:1])
            _load(missing[1:])  # This compiles them after all if the other processes failed.
    family.ready.set()


def compile_in_background(*families: Family) -> Thread | None:
    """Have other processes fill the cache, a family at a time. A `solve` that needs one sooner waits for it.

    Returns the thread that waits for them, or None if there is nothing left to start.
    """

    def compile_each() -> None:
        for family in wanted:
            with family.busy, _compile_elsewhere(family.list_uncompiled_parts(), _BACKGROUND_NICENESS):
                pass

    with _planning:
        wanted = [family for family in families if family not in _planned and not is_cached(family)]
        _planned.update(families)
    if not wanted:
        return None
    thread = Thread(target=compile_each, name="compiling", daemon=True)
    thread.start()
    return thread


def list_kernels(part: str) -> list[Kernel]:
    """List the kernels in the modules that a part of a family names."""
    return [each for name in part.split() for each in vars(import_module(name)).values() if isinstance(each, Kernel)]


def _load(parts: Sequence[str]) -> None:
    for kernel in list_kernels(" ".join(parts)):
        kernel.load()


@contextmanager
def _compile_elsewhere(parts: Sequence[str], niceness: int = 0) -> Iterator[None]:
    """Give each part a process, and wait for them all on leaving."""
    # Inside another program, such as a GIS, the executable is that program.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    quiet, processes = subprocess.DEVNULL, []
    for part in (part for part in parts if is_python and list_kernels(part)[0].cache_entry.is_writable()):
        command = [sys.executable, "-c", _IN_ANOTHER_PROCESS, part, str(niceness), *map(str, sys.path)]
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
