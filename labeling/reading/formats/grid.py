"""Finding the header in rows of cells, as a text file or a sheet has them."""

import re
from collections import Counter
from collections.abc import Sequence

from labeling.errors import InputError
from labeling.model.places import ReadOptions
from labeling.reading.columns.values import tidy
from labeling.reading.columns.vocabulary import header_score
from labeling.reading.editions import Edition
from labeling.reading.limits import check_records
from labeling.reading.table import Table

HEADER_WITHIN = 60
"""Rows from the top."""

_MEASURE = re.compile(r"\s*[-+]?\d+[.,°]\s?\d|\s*POINT\s*\(")


def find_header(rows: Sequence[list[str]], options: ReadOptions) -> tuple[int, int]:
    """The header's position, or -1 if the first row is already a record; and how sure that is."""
    top = rows[:HEADER_WITHIN]
    given = {name.casefold() for name in (options.name, options.x, options.y) if name and not name.isdigit()}
    best, best_score = -1, 0
    for position, row in enumerate(top):
        if any(map(_MEASURE.match, row)):
            if best_score > 1:
                break
            continue
        filled = sum(bool(cell.strip()) for cell in row)
        score = header_score(row) + 2 * len(given & {cell.strip().casefold() for cell in row})
        if filled > 1 and score > best_score:
            best, best_score = position, score
    if best_score > 1:
        return best, best_score
    # No telling words: the header is the last full row of text above the first numbers.
    titles = _count_titles(top) if Edition(options.rules).checks_itself else 0
    first_record = next((n for n, row in enumerate(top) if len(row) > 1 and any(map(_MEASURE.match, row))), titles + 1)
    widths = [sum(bool(cell.strip()) for cell in row) for row in top[: first_record + 1]]
    above = [position for position, width in enumerate(widths[:first_record]) if width >= max(widths[-1] - 1, 2)]
    if above:
        return above[0], best_score
    return (-1 if len(top) > first_record else 0), best_score


def _count_titles(rows: Sequence[list[str]]) -> int:
    """Count the rows of one cell that stand above a full row without numbers."""
    filled = [[cell.strip() for cell in row if cell.strip()] for row in rows]
    first = next((position for position, cells in enumerate(filled) if len(cells) > 1), 0)
    return 0 if any(map(str.isdigit, filled[first])) or first + 1 == len(rows) else first


def grid_table(rows: list[list[str]], numbers: list[int], options: ReadOptions) -> Table:
    """`rows` holds no blank rows, and `numbers` says where each stands in the file."""
    if not rows:
        raise InputError("it is empty; check that the export or download finished")
    position, _ = find_header(rows, options)
    records = rows[position + 1 :]
    header = [""] * Counter(map(len, records)).most_common(1)[0][0] if position < 0 else rows[position]
    width, faults = len(header), {}
    check_records(len(records), width)
    for index, row in enumerate(records):
        if len(row) != width:
            if "".join(row[width:]).strip():
                faults[index] = f"{len(row)} values for {width} columns; put quotes around text that holds a separator"
            records[index] = row[:width] + [""] * (width - len(row))
    columns = {name: [row[index] for row in records] for index, name in enumerate(_column_names(header))}
    return Table(columns, numbers[position + 1 :], faults=faults, has_header=position >= 0)


def _column_names(header: list[str]) -> list[str]:
    """A column without a name, or with another's, goes by its number."""
    names: dict[str, None] = {}
    for number, cell in enumerate(header, 1):
        name = tidy(cell) or str(number)
        while name in names:
            name = f"{name} ({number})"
        names[name] = None
    return list(names)
