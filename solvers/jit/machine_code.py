"""From a kernel to an object file, with Numba, and from that file to a function, with LLVM alone."""

# ruff: noqa: ANN401

import ctypes
import re
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from typing import Any

import llvmlite.binding as llvm
import numpy as np

from solvers.jit.arguments import Record

_ENTRY = "kernel_entry"
# Kernels allocate nothing, so they can do without reference counting (_nrt), which is slow to compile.
_OPTIONS: Any = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
# Numba's code calls these only to report an exception or to free an array, and kernels do neither.
_NUMBAS_RUNTIME = re.compile("_?Py|numba_|NRT_")

_engines: list[Any] = []  # Each owns the memory of a loaded kernel.
_registered: set[Callable[..., Any]] = set()


@cache
def describe_processor() -> str:
    """Return the processor's name and its features, with a space between them."""
    with suppress(RuntimeError):  # Later releases of llvmlite need no such call, and refuse it.
        llvm.initialize()
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    features = ""
    with suppress(RuntimeError):  # LLVM cannot tell on every system.
        features = llvm.get_host_cpu_features().flatten()
    return f"{llvm.get_host_cpu_name()} {features}"


def compile_kernel(
    function: Callable[..., Any],
    parameters: Record,
    results: int,
    steps: Iterable[tuple[Callable[..., Any], Callable[..., Any], bool]],
) -> bytes:
    """Return an object file whose one function takes an array for the results, and then the flattened parameters."""
    import numba

    for called, compiled, is_inlined in steps:
        _register_step(called, compiled, is_inlined)
    words = [f"word{number}" for number in range(len(parameters.types))]
    names: dict[str, Any] = {"np": np, "carray": numba.carray}  # type: ignore[attr-defined]
    targets = ", ".join(f"results[{number}]" for number in range(results)) or "_"
    source = f"def entry(results, {', '.join(words)}): {targets} = {parameters.rebuild(iter(words), names)}"
    exec(source, names)
    types = {ctypes.c_void_p: numba.types.voidptr, ctypes.c_int64: numba.int64, ctypes.c_double: numba.float64}
    signature = numba.void(numba.types.CPointer(numba.float64), *(types[each] for each in parameters.types))
    config: Any = numba.config
    was_disabled, config.DISABLE_JIT = config.DISABLE_JIT, False  # That switch is meant for the user's own code.
    try:
        names[function.__name__] = numba.njit(function, **_OPTIONS)
        entry = numba.cfunc(signature)(names["entry"])
    finally:
        config.DISABLE_JIT = was_disabled
    module = _isolate(llvm.parse_assembly(entry.inspect_llvm()), entry.native_name)
    return bytes(_make_target_machine().emit_object(module))


def load_kernel(code: bytes, parameters: Record) -> Callable[..., None]:
    """Return the function in an object file from `compile_kernel`."""
    if sys.platform != "linux":
        _start_numba()
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _make_target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _engines.append(engine)
    return ctypes.CFUNCTYPE(None, ctypes.c_void_p, *parameters.types)(engine.get_function_address(_ENTRY))


@cache
def _start_numba() -> None:
    """Have Numba tell LLVM where the C library's functions are. Only on Linux is LLVM known to find them alone."""
    import numba

    numba.cfunc("void()")(lambda: None)


def _register_step(called: Callable[..., Any], compiled: Callable[..., Any], is_inlined: bool) -> None:
    from numba.extending import overload

    if called not in _registered:
        _registered.add(called)
        overload(called, _OPTIONS | {"forceinline": is_inlined}, strict=False)(lambda *_: compiled)


def _isolate(module: Any, entry: str) -> Any:
    """Make a module loadable without Numba: its runtime becomes traps, and only the entry keeps a public name."""
    trap = "define void @{}() {{ call void @llvm.trap() unreachable }}"
    stand_ins = [
        form.format(symbol.name)
        for symbols, form in ((module.functions, trap), (module.global_variables, "@{} = global i8 0"))
        for symbol in symbols
        if symbol.is_declaration and _NUMBAS_RUNTIME.match(symbol.name)
    ]
    module.link_in(llvm.parse_assembly("\n".join(["declare void @llvm.trap()", *stand_ins])))
    for symbol in (*module.functions, *module.global_variables):
        if symbol.name == entry:
            symbol.name = _ENTRY
        elif not symbol.is_declaration:
            symbol.linkage = "internal"
    return module


def _make_target_machine() -> Any:
    """Describe this processor to LLVM, with the settings that Numba uses for its own code."""
    name, features = describe_processor().split(" ")
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(name, features, opt=3, reloc=relocation, codemodel="jitdefault", jit=True)
