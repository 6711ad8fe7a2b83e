"""The decorators that turn a function into a *kernel*: an inner loop that runs as machine code.

Numba compiles a kernel once, and its machine code is kept on disk. Later processes load that code with LLVM alone, in a
twentieth of the time that starting Numba takes. A kernel allocates nothing, raises nothing, and releases the GIL.

A two-speed kernel runs in the interpreter for as long as that is quicker than loading or compiling it. The source is
the same and its budgets count steps, so the result is the same too.
"""

# ruff: noqa: ANN401, PLW0108

import functools
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import c_double
from dataclasses import dataclass
from threading import Lock, local
from time import perf_counter, thread_time
from typing import Any, TypeVar, cast

import numpy as np

from solvers.jit.arguments import Record, count_elements, list_results
from solvers.jit.cache import CacheEntry

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass
class Patience:
    """For how many seconds in all a process interprets kernels."""

    before_loading: float = 0.04
    before_compiling: float = 3.0
    for_an_element: float = 3e-7
    """A guess at how long a call will take, for each element of its arrays."""
    spent: float = 0.0


PATIENCE = Patience()
STEPS: list[tuple[Callable[..., Any], Callable[..., Any], bool]] = []
"""For each step: what kernels call, what is compiled in its place, and whether that is inlined."""

_loading, _waited = Lock(), local()


class Kernel:
    """A function that is called as machine code. If it `may_be_interpreted`, that waits until it pays."""

    def __init__(self, function: Callable[..., Any], *, may_be_interpreted: bool) -> None:
        functools.update_wrapper(self, function)
        self.function, self._may_be_interpreted = function, may_be_interpreted
        self.cache_entry = CacheEntry(function)
        self._results, self._code = list_results(function), cast(Callable[..., None] | None, None)

    def __call__(self, *values: Any) -> Any:
        if self._code is None and self._prefers_interpreter(values):
            return self._interpret(values)
        results = (c_double * len(self._results))()
        words: list[Any] = [results]
        self._parameters.flatten(values, words)
        (self._code or self.load())(*words)
        found = [kind(result) for kind, result in zip(self._results, results, strict=True)]
        return tuple(found) if len(found) > 1 else found[0] if found else None

    def load(self) -> Callable[..., None]:
        """Return the machine code, from the cache if it is there, and otherwise from the compiler."""
        with stop_clock(), _loading:
            if self._code is None:
                from solvers.jit import machine_code  # Imported late, since it loads LLVM.

                if (code := self.cache_entry.read(machine_code.describe_processor())) is None:
                    announce_compiling()
                    code = machine_code.compile_kernel(self.function, self._parameters, len(self._results), STEPS)
                    self.cache_entry.write(machine_code.describe_processor(), code)
                self._code = machine_code.load_kernel(code, self._parameters)
                PATIENCE.before_loading = 0  # Now that LLVM is there, a further kernel loads in a millisecond.
        return self._code

    @functools.cached_property
    def _parameters(self) -> Record:
        return Record(self.function)

    def _prefers_interpreter(self, values: tuple[Any, ...]) -> bool:
        if not self._may_be_interpreted:
            return False
        expected = PATIENCE.spent + PATIENCE.for_an_element * count_elements(values)
        if expected <= PATIENCE.before_loading:
            return True
        return expected <= PATIENCE.before_compiling and not self.cache_entry.exists()

    def _interpret(self, values: tuple[Any, ...]) -> Any:
        began = thread_time()
        result = self._parameters.view(values)
        PATIENCE.spent += thread_time() - began
        return result


def kernel(function: Function) -> Function:
    """Make a kernel that always runs as machine code, so its first call may wait for the compiler."""
    return cast(Function, Kernel(function, may_be_interpreted=False))


def two_speed_kernel(function: Function) -> Function:
    """Make a kernel that can also be interpreted. It must not rely on integers that overflow."""
    return cast(Function, Kernel(function, may_be_interpreted=True))


def step(function: Function) -> Function:
    """Let kernels call this function. It stays an ordinary one for other callers."""
    STEPS.append((function, function, False))
    return function


def inlined_step(function: Function) -> Function:
    """Do as `step` does, for a function in a loop that the compiler should vectorize."""
    STEPS.append((function, function, True))
    return function


def compiled_as(loop: Callable[..., Any]) -> Callable[[Function], Function]:
    """Do as `step` does, but give the compiler `loop`, which has the same parameters and the same effect."""

    def register(function: Function) -> Function:
        STEPS.append((function, loop, True))
        return function

    return register


@compiled_as(lambda number: np.int64(number))
def signed(number: Any) -> int:
    """Return the number. In machine code it becomes an int64, so that a step need be compiled for that type only."""
    return number  # type: ignore[no-any-return]


@compiled_as(lambda index: np.uint64(index))
def unsigned(index: Any) -> int:
    """Return the index. In machine code it becomes unsigned, which spares each access a test for being negative."""
    return index  # type: ignore[no-any-return]


def clock() -> float:
    """Return the seconds that time limits are measured in. This clock stands still while its thread waits for code."""
    waited: float = getattr(_waited, "seconds", 0.0)
    return perf_counter() - waited


@contextmanager
def stop_clock() -> Iterator[None]:
    """Keep this thread's `clock` where it is for the duration of the block."""
    stopped_at = clock()
    try:
        yield
    finally:
        _waited.seconds = perf_counter() - stopped_at


@functools.cache
def announce_compiling() -> None:
    """Tell the user why there is a wait, once in each process."""
    logging.getLogger("solvers").warning("Compiling the solver. This takes some seconds, once.")
