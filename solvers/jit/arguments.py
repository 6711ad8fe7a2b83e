"""How a kernel's arguments reach its machine code: as a flat list of addresses and numbers.

A kernel's annotations are its signature. A parameter is a number, an array, a `Table`, or a named tuple of these.
"""

# ruff: noqa: ANN401

from collections.abc import Callable, Iterator
from ctypes import addressof, c_char, c_double, c_int64, c_void_p
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numpy as np


class Number:
    """A bool, an int, a float or a complex number."""

    def __init__(self, kind: type) -> None:
        self._kind = kind
        self.types: list[Any] = {float: [c_double], complex: [c_double] * 2}.get(kind, [c_int64])

    def flatten(self, value: Any, words: list[Any]) -> None:
        words += (value.real, value.imag) if self._kind is complex else (self._kind(value),)

    def rebuild(self, words: Iterator[str], names: dict[str, Any]) -> str:
        return f"{self._kind.__name__}({', '.join(next(words) for _ in self.types)})"

    def view(self, value: Any) -> Any:
        return self._kind(value)


class Array:
    """A NumPy array whose elements lie side by side."""

    def __init__(self, dtype: type, dimensions: int) -> None:
        self._dtype, self._dimensions = np.dtype(dtype), dimensions
        self.types: list[Any] = [c_void_p, *[c_int64] * dimensions]

    def flatten(self, array: Any, words: list[Any]) -> None:
        flags = array.flags
        if array.dtype != self._dtype or array.ndim != self._dimensions or not flags.c_contiguous:
            raise TypeError(f"The kernel needs a contiguous array of {self._dtype} with {self._dimensions} dimensions.")
        # The first way to the address is the quicker one.
        words.append(addressof(c_char.from_buffer(array)) if flags.writeable and array.size else array.ctypes.data)
        words += array.shape

    def rebuild(self, words: Iterator[str], names: dict[str, Any]) -> str:
        address, *shape = (next(words) for _ in self.types)
        return f"carray({address}, ({', '.join(shape)},), np.{self._dtype.name.replace('bool', 'bool_')})"

    def view(self, array: Any) -> Any:
        self.flatten(array, [])  # Both speeds refuse the same arrays.
        return memoryview(array)  # Its elements are Python's own numbers, which the interpreter handles faster.


class Record:
    """A named tuple, or all the parameters of a kernel. `build` is that class, or the kernel's function."""

    def __init__(self, build: Callable[..., Any]) -> None:
        hints = get_type_hints(build, include_extras=True)
        self._build, self._fields = build, [_describe(hint) for name, hint in hints.items() if name != "return"]
        self.types: list[Any] = [each for field in self._fields for each in field.types]

    def flatten(self, values: Any, words: list[Any]) -> None:
        """Append the addresses and numbers that stand for the values. `types` lists their C types."""
        for field, value in zip(self._fields, values, strict=True):
            field.flatten(value, words)

    def rebuild(self, words: Iterator[str], names: dict[str, Any]) -> str:
        """Return the source text that calls `build` with values made from the words, and add its name to `names`."""
        names[self._build.__name__] = self._build
        return f"{self._build.__name__}({', '.join(field.rebuild(words, names) for field in self._fields)})"

    def view(self, values: Any) -> Any:
        """Call `build` with the values, in the form that the interpreter reads fastest."""
        return self._build(*(field.view(value) for field, value in zip(self._fields, values, strict=True)))


def list_results(function: Callable[..., Any]) -> tuple[type, ...]:
    """Return the types of the numbers that a kernel returns: none, one, or those of a tuple."""
    hint = function.__annotations__["return"]
    return () if hint is None else get_args(hint) or (hint,)


def count_elements(value: Any) -> int:
    """Count the elements of an array, or of all arrays in nested tuples."""
    return sum(map(count_elements, value)) if isinstance(value, tuple) else getattr(value, "size", 1)


def _describe(hint: Any) -> Number | Array | Record:
    if hint in (bool, int, float, complex):
        return Number(hint)
    if hasattr(hint, "_fields"):
        return Record(hint)
    hint, dimensions = get_args(hint) if get_origin(hint) is Annotated else (hint, 1)
    while get_args(hint):
        hint = get_args(hint)[-1]
    return Array(hint, dimensions)
