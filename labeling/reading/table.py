"""The table of text that every format is read into, before any column has a meaning."""

import json
import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.basemap import Basemap
from labeling.model.places import BBox
from labeling.reading.limits import MAX_CELLS, check_records

Cells = Sequence[str]
Progress = Callable[[str], object]

# What programs write for a missing value. "NA" and "Nan" are names.
MISSING = frozenset({"", "nan", "NaN", "null", "NULL", "<NA>", "#N/A"})


@dataclass(frozen=True, eq=False)
class Table:
    """One entry in each column for each record."""

    columns: Mapping[str, Cells]
    rows: Sequence[int]
    """Each record's line, sheet row or position, from 1."""
    geometry: NDArray[np.object_] | None = None
    crs: str | None = None
    encoding: str | None = None
    faults: Mapping[int, str] = field(default_factory=dict)
    """Why a record, by position, is unusable whatever its columns mean."""
    roles: Mapping[str, str] = field(default_factory=dict)
    """The columns whose meaning the format itself gives, or "" where it has none for a role."""
    notes: tuple[str, ...] = ()
    has_header: bool = True
    basemap: Basemap | None = None
    home: BBox | None = None
    attribution: str = ""
    appeal: Mapping[str, float] = field(default_factory=dict)
    """For each of the format's own categories, how much it belongs on a first map, up to 1."""
    routes: tuple[shapely.Geometry, ...] = ()
    """The file's tracks, if it is of a format in which a line is a route and not a place."""
    tags: Mapping[str, Cells] = field(default_factory=dict)
    """Further columns, which a user can name but which are never guessed."""
    formatted: Mapping[str, Cells] = field(default_factory=dict)
    """The columns that a workbook shows otherwise than it stores them, as it shows them."""
    _surveys: dict[str, tuple[list[str], float]] = field(default_factory=dict, init=False, repr=False)

    def sample(self, name: str) -> list[str]:
        """Return up to 500 filled cells from all over a column."""
        return self._survey(name)[0]

    def filled(self, name: str) -> float:
        """Return the share of a column's cells that hold something."""
        return self._survey(name)[1]

    def _survey(self, name: str) -> tuple[list[str], float]:
        if name not in self._surveys:
            cells = self.columns[name][:: len(self.rows) // 20_000 + 1]
            filled = [cell for cell in cells if cell.strip() not in MISSING]
            self._surveys[name] = filled[:: len(filled) // 500 + 1], len(filled) / max(len(cells), 1)
        return self._surveys[name]


class Listed(str):
    """The first of a list of words, which is the main one, with the whole list for those who ask."""

    items: tuple[str, ...]


class TagColumns(Mapping[str, Cells]):
    """Records with few of very many keys, as columns that are made when they are asked for, the fullest first."""

    def __init__(self, records: Sequence[Mapping[str, str]]) -> None:
        self._records = records
        self._keys = dict(Counter(key for record in records for key in record).most_common())

    def __getitem__(self, key: str) -> Cells:
        if key not in self._keys:
            raise KeyError(key)
        return [record.get(key, "") for record in self._records]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


Layers = Mapping[str, Callable[[], Table]]
"""The tables in a file, by name and the likeliest first, each read when it is called."""


def join_names(names: Iterable[str]) -> str:
    """Return the first names, shortened and joined by commas, for a message."""
    every = [name[:40] for name in names]
    return ", ".join(every[:15]) + (", …" if len(every) > 15 else "")


def as_text(value: object) -> str:
    """Return a value as a cell. A list of words becomes its first, which still knows the others.

    >>> [as_text(value) for value in (None, float("nan"), 12.0, 0.5, [1, 2], ["a", "b"])]
    ['', '', '12', '0.5', '[1, 2]', 'a']
    """
    if isinstance(value, str):
        return value
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    if isinstance(value, list | tuple | np.ndarray):
        if not len(value):
            return ""
        if isinstance(value[0], str):
            first = Listed(value[0])
            first.items = tuple(item for item in value if isinstance(item, str))
            return first
        return json.dumps(list(value), default=str)
    return value.hex() if isinstance(value, bytes) else str(value)


def to_columns(records: Sequence[Mapping[str, object]]) -> dict[str, Cells]:
    """Return records as columns. Of very many keys, such as OpenStreetMap's tags, the rarest are left out."""
    check_records(len(records))
    used = Counter(key for record in records for key in record)
    kept = {key for key, _ in used.most_common(MAX_CELLS // 4 // max(len(records), 1))}
    columns = {key: [""] * len(records) for key in used if key in kept}
    for position, record in enumerate(records):
        for key, value in record.items():
            if key in kept:
                columns[key][position] = as_text(value)
    return dict(columns)
