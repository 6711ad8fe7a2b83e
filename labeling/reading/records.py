"""Records: the table that every format is turned into before its columns are given a meaning."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from labeling.basemap import Basemap
from labeling.places import BBox
from labeling.reading.limits import check_records

Progress = Callable[[str], object]
Floats = NDArray[np.float64]
Column = Any
"""A pyarrow array of numbers or of trimmed text, null where a cell is empty."""

_BLANKS = " \t\r\n\x0b\x0c\x00\x1a\xa0\u2002\u2003\u2007\u2009\u200b\u202f\u3000\ufeff"


@dataclass(frozen=True, eq=False)
class Records:
    """One table, sheet or layer."""

    columns: Mapping[str, Column]
    rows: NDArray[np.int64]
    """Each record's number as the user sees it, from 1."""
    points: Floats | None = None
    """The x and y of each record's geometry, if the format has geometry; NaN where it is missing."""
    are_points: bool = True
    crs: str | None = None
    faults: Mapping[int, str] = field(default_factory=dict)
    """Why a record cannot be a place, by its index."""
    roles: Mapping[str, str] = field(default_factory=dict)
    """The columns whose role, such as "name", the format itself fixes."""
    has_header: bool = True
    encoding: str | None = None
    notes: tuple[str, ...] = ()
    basemap: Basemap | None = None
    attribution: str = ""
    home: BBox | None = None


Layers = dict[str, Callable[[], Records]]
"""A way to load each layer of a file, by name; a file without layers has one, called ""."""


def text_column(values: Any) -> Column:
    """Trimmed text from strings and Nones."""
    try:
        array = values if isinstance(values, pa.Array) else pa.array(values, pa.large_string())
    except UnicodeError:
        array = pa.array([value and value.encode(errors="replace").decode() for value in values], pa.large_string())
    array = pc.utf8_trim(array.cast(pa.large_string()), _BLANKS)
    return pc.if_else(pc.equal(array, ""), None, array)


def cell_text(value: object) -> str | None:
    """A cell as a spreadsheet would show it."""
    if isinstance(value, float):
        return None if np.isnan(value) else repr(float(value)).removesuffix(".0")
    return None if value is None else str(value)


def mixed_column(values: Sequence[object]) -> Column:
    """Numbers if every filled cell holds one, and otherwise text."""
    filled = [value for value in values if value is not None and value != ""]
    if filled and all(isinstance(v, int | float) and not isinstance(v, bool) and abs(v) < 1e15 for v in filled):
        return pa.array([None if value == "" else value for value in values])
    return text_column([cell_text(value) for value in values])


def is_text(column: Column) -> bool:
    """Whether a column holds text rather than typed numbers."""
    return bool(pa.types.is_large_string(column.type))


def to_text(column: Column) -> Column:
    """A column as text."""
    return column if is_text(column) else text_column([cell_text(value) for value in column.to_pylist()])


def sample(column: Column, size: int = 200) -> list[str]:
    """Filled cells from all through a column."""
    filled = column.drop_null()
    picks = np.linspace(0, len(filled) - 1, min(size, len(filled))).astype(np.int64)
    return [cell_text(value) or "" for value in filled.take(picks).to_pylist()]


def share(column: Column, pattern: str) -> float:
    """The share of a column's filled cells in which a regular expression is found."""
    cells = sample(column)
    return sum(bool(re.search(pattern, cell)) for cell in cells) / max(len(cells), 1)


def distinct(column: Column) -> int:
    """The number of different values in a column."""
    return int(pc.count_distinct(column).as_py())


def filled(column: Column) -> int:
    """The number of cells that are not empty."""
    return int(len(column) - column.null_count)


def unique_headers(headers: Iterable[object]) -> list[str]:
    """Column names that are trimmed, not empty and all different."""
    names: dict[str, None] = {}
    for number, header in enumerate(headers, 1):
        name = " ".join((cell_text(header) or "").strip(_BLANKS).split()) or f"column {number}"
        while name in names:
            name = f"{name} ({number})"
        names[name] = None
    return list(names)


def numbered(count: int) -> NDArray[np.int64]:
    """The row numbers of a format whose records are simply counted."""
    check_records(count)
    return np.arange(1, count + 1, dtype=np.int64)


def columns_of(items: Sequence[Mapping[str, object]]) -> dict[str, Column]:
    """The columns of records that each have their own keys."""
    cells: dict[str, tuple[list[int], list[object]]] = {}
    for index, item in enumerate(items):
        for key, value in item.items():
            indices, values = cells.setdefault(key, ([], []))
            indices.append(index)
            values.append(value)
    columns = {}
    for name, (indices, values) in zip(unique_headers(cells), cells.values(), strict=True):
        source = np.full(len(items), -1)
        source[indices] = np.arange(len(indices))
        columns[name] = mixed_column(values).take(pa.array(source, mask=source < 0))
    return columns
