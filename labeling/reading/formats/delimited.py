"""CSV and its relatives, with any separator."""

import csv
import io
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from labeling.model.places import ReadOptions
from labeling.reading.decoding import Decoded
from labeling.reading.formats.grid import HEADER_WITHIN, find_header, grid_table
from labeling.reading.limits import MAX_FILE_BYTES, check_records
from labeling.reading.table import Table

_SEPARATORS = ("\t", ";", "|", ",", ":", " ")


def delimited_table(decoded: Decoded, options: ReadOptions) -> Table:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))  # A polygon can fill megabytes of one cell.
    check_records(decoded.text.count("\n") // 2)
    lines = io.StringIO(decoded.text, newline="").readlines()
    separator = max(_SEPARATORS, key=lambda each: _merit(lines[: 5 * HEADER_WITHIN], each, options))
    numbers, rows = [], []
    for number, row in _records(lines, separator):
        numbers.append(number)
        rows.append(row)
    return replace(grid_table(rows, numbers, options), encoding=decoded.encoding, notes=decoded.notes)


def _merit(lines: list[str], separator: str, options: ReadOptions) -> tuple[bool, bool, int]:
    """Whether it makes a header that the records fit, whether it is a usual one, and how many rows agree."""
    rows = [row for _, row in islice(_records(lines, separator), 2 * HEADER_WITHIN)]
    width, agreeing = max(
        Counter(len(row) for row in rows if len(row) > 1).items(), key=lambda item: item[::-1], default=(0, 0)
    )
    position, score = find_header(rows, options) if rows else (0, 0)
    has_header = score > 1 and len(rows[position]) > 1
    return (
        has_header and (separator not in ": " or len(rows[position]) == width),
        separator not in ": " and agreeing > 1,
        agreeing,
    )


def _records(lines: Sequence[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each record that is not blank, with its first line's number. A stray quote spoils only its own line."""
    start = 0
    while start < len(lines):
        offset = start
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=separator != "\t", strict=True)
        try:
            for row in reader:
                if "".join(row).strip() and not row[0].startswith("```"):
                    yield start + 1, row
                start = offset + reader.line_num
        except csv.Error:
            line = lines[start].rstrip("\r\n")
            if line.count('"') % 2:
                yield start + 1, line.split(separator)
            else:
                yield start + 1, next(csv.reader([line], delimiter=separator, skipinitialspace=separator != "\t"))
            start += 1
