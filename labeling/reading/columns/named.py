"""The column that a user names: one of the source's, several joined with +, or the first that is filled with |."""

from collections import ChainMap
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import median

import numpy as np
from numpy.typing import NDArray

from labeling.errors import AmbiguousInputError, InputError, Remedy
from labeling.reading.columns.values import tidy, tidy_lines
from labeling.reading.columns.vocabulary import spelling
from labeling.reading.limits import MAX_NAME_LENGTH
from labeling.reading.table import Cells, Table, join_names

_SHORTEST_WORD = 5  # letters; capitals that are mostly shorter are abbreviations
_KEPT_COLUMNS = 3


def _header_for(wanted: str, headers: Collection[str]) -> str | None:
    """Return the header that is meant by its spelling, by the end of a nested key, or by its number."""
    found = [name for name in headers if name == wanted]
    found = found or [name for name in headers if spelling(name) == spelling(wanted)]
    found = found or [name for name in headers if name.endswith(f".{wanted}")]
    if not found and wanted in map(str, range(1, len(headers) + 1)):
        return list(headers)[int(wanted) - 1]
    return found[0] if found else None


def column_for(wanted: str, columns: Mapping[str, Cells]) -> tuple[str, Cells]:
    """Return the header and the cells of a column. A KeyError names the part that is no column.

    >>> column_for("en|kind+name", {"kind": ["TOWER", "BRIDGE"], "name": ["of Ash", "of Elm"], "en": ["", "Elm Way"]})
    ('en|kind+name', ['Tower of Ash', 'Elm Way'])
    """
    if (header := _header_for(wanted, columns)) is not None:
        return header, columns[header]
    for sign, combine in (("|", first_filled), ("+", _join_cells)):
        if sign in wanted and (parts := [part.strip() for part in wanted.split(sign) if part.strip()]):
            return wanted, combine([column_for(part, columns)[1] for part in parts])
    raise KeyError(wanted)


def add_named_column(table: Table, wanted: str, option: str) -> tuple[Table, str]:
    """Return the table with the column that the user gave for `option`, and its header."""
    try:
        header, cells = column_for(wanted, chain_columns(table.columns, table.tags))
    except KeyError as error:
        cause, remedy = (
            f"it has no column {error.args[0]!r}",
            Remedy(f"Choose one of {join_names(table.columns)}", option),
        )
        raise AmbiguousInputError(cause, remedy, option=option, choices=list(table.columns)) from None
    return table if header in table.columns else replace(table, columns={**table.columns, header: cells}), header


def chain_columns(columns: Mapping[str, Cells], tags: Mapping[str, Cells]) -> Mapping[str, Cells]:
    """Return the columns and then the tags as one mapping, without copying either."""
    return ChainMap(columns, tags, columns)  # type: ignore[arg-type]  # It lists its last map first.


def first_filled(columns: Sequence[Cells]) -> list[str]:
    """Return, for each record, the first of its cells that is not blank."""
    return [next(filter(tidy, cells), "") for cells in zip(*columns, strict=True)]


def _join_cells(columns: Sequence[Cells]) -> list[str]:
    """Join each record's cells with spaces. Beside a column in small letters, one in capitals loses them."""
    shouting = list(map(_is_in_capitals, columns))
    if not all(shouting):
        columns = [
            list(map(str.capitalize, cells)) if loud else cells for cells, loud in zip(columns, shouting, strict=True)
        ]
    return [" ".join(filter(tidy, cells)) for cells in zip(*columns, strict=True)]


def _is_in_capitals(cells: Cells) -> bool:
    texts = set(map(tidy, set(cells))) - {""}
    is_words = all(text.isupper() and not any(map(str.isdigit, text)) for text in texts)
    return bool(texts) and is_words and median(map(len, texts)) >= _SHORTEST_WORD


class Packed(Mapping[str, Cells]):
    """Columns kept as one string of bytes each, which takes about as much memory as a CSV has bytes."""

    def __init__(self, columns: Mapping[str, Cells]) -> None:
        self._packed = {name: _packed(cells) for name, cells in columns.items()}

    def __getitem__(self, name: str) -> Cells:
        return self._packed[name].decode(errors="surrogatepass").split("\0")

    def __iter__(self) -> Iterator[str]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)


def _packed(cells: Cells) -> bytes:
    text = "\0".join(cells)
    if text.count("\0") >= len(cells) or len(text) > MAX_NAME_LENGTH * len(cells):
        text = "\0".join(cell[:MAX_NAME_LENGTH].replace("\0", " ") for cell in cells)
    return text.encode(errors="surrogatepass")


class PlaceCells:
    """`Places.cells`: the text of any column, for the records that became places."""

    def __init__(self, columns: Mapping[str, Cells], records: Sequence[int] | NDArray[np.intp]) -> None:
        self._columns, self._records = columns, records
        self._latest: dict[str, NDArray[np.object_]] = {}

    def __call__(self, wanted: str) -> NDArray[np.object_]:
        if (texts := self._latest.get(wanted)) is None:
            try:
                cells = column_for(wanted, self._columns)[1]
            except KeyError as error:
                message = f"The places have no column {error.args[0]!r}. Choose one of {join_names(self._columns)}."
                raise InputError(message) from None
            text_of = {cell: tidy_lines(cell[:MAX_NAME_LENGTH]) for cell in set(cells)}
            texts = np.array(list(map(text_of.__getitem__, cells)), dtype=object)[self._records]
            texts.flags.writeable = False
            self._latest = dict([*self._latest.items(), (wanted, texts)][-_KEPT_COLUMNS:])
        return texts
