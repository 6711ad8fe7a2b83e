"""The two decorators that turn a function into machine code."""

from collections.abc import Callable
from pathlib import Path
from threading import Lock
from typing import Any, TypeVar, cast

import numba

from solvers.kernels.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba's type information leaves out its settings and some of its options.
_config: Any = numba.config
_njit: Any = numba.njit
# Kernels allocate nothing, so they can do without reference counting (_nrt), which is slow to compile.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_changing_config = Lock()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, on first use, and keep the result on disk."""
    compiled = _njit(**_OPTIONS)(function)
    if (folder := cache_folder(Path(function.__code__.co_filename).parent)) and not _config.DISABLE_JIT:
        # Numba takes the folder from its global settings, and reads them only here.
        with _changing_config:
            usual, _config.CACHE_DIR = _config.CACHE_DIR, str(folder)
            try:
                compiled.enable_caching()
            finally:
                _config.CACHE_DIR = usual
    return cast(Function, compiled)


def step(function: Function) -> Function:
    """Compile a function that only kernels call. Without a wrapper for Python it compiles faster."""
    return cast(Function, _njit(no_cpython_wrapper=True, **_OPTIONS)(function))
