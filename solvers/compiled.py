"""Compiling or loading the kernels ahead of time, so that a front end need not wait for them.

Kernels come in families, and each family is compiled only if it is needed. Numba compiles on one core and holds the
GIL meanwhile, so parts of a family go to other processes, which fill the cache. Importing this does not load Numba.
"""

import logging
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from pkgutil import resolve_name
from threading import Event, Lock, Thread

from solvers.kernels.cache import cache_folder

_KERNELS = Path(__file__).parent / "kernels"
_IN_ANOTHER_PROCESS = """
import os, sys
part, sources, niceness, *sys.path[:] = sys.argv[1:]
if hasattr(os, "nice"):
    os.nice(int(niceness))
from pathlib import Path
from solvers.compiled import rehearse
rehearse(part, Path(sources))
"""
# Low enough a priority to leave an app responsive, and high enough to finish on a busy machine.
_BACKGROUND_NICENESS = 5


@dataclass(frozen=True, eq=False)
class Family:
    """The kernels in the folder `sources`. Each of the `parts`, as "module:function", calls some of them."""

    sources: Path
    parts: tuple[str, ...]
    busy: Lock = field(default_factory=Lock)
    loaded: Event = field(default_factory=Event)

    def uncompiled(self) -> list[str]:
        return [part for part in self.parts if not ((mark := _mark(part, self.sources)) and mark.exists())]


INTERVALS = Family(_KERNELS, ("solvers.rehearsals:prices", "solvers.rehearsals:sweeps"))
GRAPHS = Family(_KERNELS / "graphs", ("solvers.rehearsals:graphs",))

_planning = Lock()
_planned: set[Family] = set()


def is_cached(family: Family = INTERVALS) -> bool:
    """Whether the next `solve` can skip compilation."""
    return family.loaded.is_set() or not family.uncompiled()


def warm_up(family: Family = INTERVALS) -> None:
    """Compile every kernel of a family, or load it from the cache. Later calls return at once."""
    if not is_cached(family):
        logging.getLogger("solvers").warning("Compiling the solver. This takes some seconds, once.")
    with family.busy:
        if family.loaded.is_set():
            return
        missing = family.uncompiled()
        with _compiling_elsewhere(family, missing[1:] if (os.cpu_count() or 1) > 1 else []):
            for part in missing[:1]:
                rehearse(part, family.sources)
        # This loads what the other processes compiled, and compiles it if they failed.
        for part in family.parts:
            rehearse(part, family.sources)
        family.loaded.set()


def compile_in_background(*families: Family) -> Thread | None:
    """Have other processes fill the cache, a family at a time. A `solve` that needs one sooner waits for it.

    Returns the thread that waits for them, or None if there is nothing left to start.
    """

    def compile_each() -> None:
        for family in wanted:
            with family.busy, _compiling_elsewhere(family, family.uncompiled(), _BACKGROUND_NICENESS):
                pass

    with _planning:
        wanted = [family for family in families if family not in _planned and not is_cached(family)]
        _planned.update(families)
    if not wanted:
        return None
    thread = Thread(target=compile_each, name="compiling", daemon=True)
    thread.start()
    return thread


def rehearse(part: str, sources: Path) -> None:
    """Call a part, and note that its kernels are now in the cache."""
    resolve_name(part)()
    if (mark := _mark(part, sources)) and not mark.exists():
        with suppress(OSError):
            mark.touch()


def _mark(part: str, sources: Path) -> Path | None:
    folder = cache_folder(sources)
    return folder and folder / f"{part.partition(':')[2]}.complete"


@contextmanager
def _compiling_elsewhere(family: Family, parts: Sequence[str], niceness: int = 0) -> Iterator[None]:
    """Give each part a process, and wait for them all on leaving."""
    # Inside another program, such as a GIS, the executable is that program.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    quiet, processes = subprocess.DEVNULL, []
    for part in parts if is_python and cache_folder(family.sources) else ():
        arguments = map(str, (part, family.sources, niceness, *sys.path))
        command = [sys.executable, "-c", _IN_ANOTHER_PROCESS, *arguments]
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
