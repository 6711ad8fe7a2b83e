"""CSV, TSV and other delimited text."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow as pa

from labeling.errors import InputError
from labeling.reading.formats.header import HEAD_ROWS, find_header, header_strength
from labeling.reading.limits import MAX_UNPACKED_BYTES, check_records
from labeling.reading.records import Column, Progress, Records, text_column, unique_headers

_SEPARATORS = "\t;|,，:~^ "
_BATCH = 20_000


def read_delimited(text: str, progress: Progress) -> Records:
    """Rows are numbered as a spreadsheet would show them, blank ones included."""
    # The outline of a country in WKT is far longer than the csv module's default limit for a field.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_UNPACKED_BYTES))
    check_records(max(text.count("\n"), text.count("\r")) - HEAD_ROWS)
    lines = re.findall(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+", text)
    declared = re.match(r'(?i)"?sep=(.)', lines[0])
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda mark: _fit(lines[: 5 * HEAD_ROWS], mark))
    if separator in '"\r':
        raise InputError("The file's sep= line names no usable separator; remove that line.")
    head = list(islice(_rows(lines, separator), HEAD_ROWS))
    header = find_header(head)
    start = 0 if header is None else header + 1
    usual = Counter(len(row) for row in head[start:] if any(row)).most_common(1)
    names = [""] * (usual[0][0] if usual else 0) if header is None else head[header]
    if len(names) < 2:
        raise InputError("The file is not a table with names and coordinates; check that it is the right one.")
    # R leaves the header out over its column of row names.
    if usual and usual[0][0] == len(names) + 1 and all(row[0].isdigit() and row[-1] for row in head[start:] if row):
        names = ["", *names]
    width = len(names)

    pieces: list[list[Column]] = [[] for _ in names]
    numbers: list[int] = []
    faults = {}
    rows = enumerate(islice(_rows(lines, separator, width), start, None), start + 1)
    while batch := list(islice(rows, _BATCH)):
        cells: list[str] = []
        for number, row in batch:
            if not "".join(row).strip(" \t\x1a\0"):
                continue
            if len(row) != width:
                if "".join(row[width:]).strip():
                    faults[len(numbers)] = f"{len(row)} fields where the header has {width}"
                    row = []  # noqa: PLW2901
                row = (row + [""] * width)[:width]  # noqa: PLW2901
            numbers.append(number)
            cells += row
        for index, piece in enumerate(pieces):
            piece.append(text_column(cells[index::width]))
        if len(numbers) % (5 * _BATCH) < _BATCH <= len(batch):
            progress(f"Read {len(numbers):,} rows")
    columns = [pa.concat_arrays(piece or [text_column([])]) for piece in pieces]
    return Records(
        dict(zip(unique_headers(names), columns, strict=True)),
        np.array(numbers, dtype=np.int64),
        faults=faults,
        has_header=header is not None,
    )


def _fit(lines: list[str], separator: str) -> tuple[bool, float]:
    """Whether a separator gives a header as wide as most rows, and how many rows agree on a width."""
    rows = [row for row in islice(_rows(lines, separator), HEAD_ROWS) if len(row) > 1]
    if not rows:
        return False, 0
    width, count = Counter(map(len, rows)).most_common(1)[0]
    has_header = any(abs(len(row) - width) <= (separator != " ") and header_strength(row) for row in rows[:30])
    return has_header, count * (1 if separator in "\t;|" else 0.9 if separator == "," else 0.5)


def _rows(lines: list[str], separator: str, width: int | None = None) -> Iterator[list[str]]:
    """The rows. A stray quote costs at most its own line, rather than swallowing those that follow."""
    done = 0
    while done < len(lines):
        start = done
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for row in reader:
                end = start + reader.line_num
                if end > done + 1 and width and len(row) != width:
                    break
                done = end
                yield row
            else:
                return
        except csv.Error:
            pass
        yield _loose_row(lines[done].rstrip("\r\n"), separator)
        done += 1


def _loose_row(line: str, separator: str) -> list[str]:
    mark = re.escape(separator)
    fields = re.findall(rf' *(?:"((?:(?!{mark} *").)*?)" *|([^{mark}]*)){mark}', line + separator)
    return [quoted.replace('""', '"').replace('\\"', '"') or plain for quoted, plain in fields]
