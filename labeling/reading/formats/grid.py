"""Finding the header in rows of cells, as a text file or a sheet has them."""

import re
from collections import Counter
from collections.abc import Sequence

from labeling.errors import InputError
from labeling.model.places import ReadOptions
from labeling.reading.columns.topics import is_about
from labeling.reading.columns.values import tidy
from labeling.reading.columns.vocabulary import header_score, match
from labeling.reading.editions import Edition
from labeling.reading.limits import check_records
from labeling.reading.table import Table

HEADER_WITHIN = 60
"""Rows from the top."""

_MEASURE = re.compile(r"\s*[-+]?\d+[.,°]\s?\d|\s*POINT\s*\(")


def find_header(rows: Sequence[list[str]], options: ReadOptions) -> tuple[int, int]:
    """Return the header's position, or -1 if the first row is already a record; and how sure that is."""
    top = rows[:HEADER_WITHIN]
    given = {name.casefold() for name in (options.name, options.x, options.y) if name and not name.isdigit()}
    titles = 0
    if Edition(options.rules).checks_itself:
        titles = _count_titles(top)
        if _heads_towns(top[titles:]):
            return titles, 2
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


def _heads_towns(rows: Sequence[list[str]]) -> bool:
    """Say whether the first row is the header of a list of towns or addresses.

    Without coordinates to look for, a record in North Road, East Sussex would make a better one.
    """
    cells = [cell.strip() for cell in rows[0] if cell.strip()]
    is_full = len(cells) >= max(sum(bool(cell.strip()) for cell in row) for row in rows)
    has_values = any(re.match(r"[-+]?\d", cell) or len(cell) > 40 for cell in cells)
    topics = ("town", "address", "name") if len(cells) == 1 else ("town", "address")
    # The row below a true header does not name coordinates, and a true header says Street and not Main Street.
    is_headed = any(is_about(cell, *topics) and len(cell.split()) == 1 for cell in cells)
    return (
        is_full and is_headed and not has_values and not any(match(cell, "lat") > 2 for row in rows[1:] for cell in row)
    )


def read_grid(rows: list[list[str]], numbers: list[int], options: ReadOptions) -> Table:
    """Return the table under the header. `rows` has no blank rows, and `numbers` says where each is in the file."""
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
    columns = {name: [row[index] for row in records] for index, name in enumerate(_name_columns(header))}
    return Table(columns, numbers[position + 1 :], faults=faults, has_header=position >= 0)


def _name_columns(header: list[str]) -> list[str]:
    """Return the headers. A column without a name, or with another's, goes by its number."""
    names: dict[str, None] = {}
    for number, cell in enumerate(header, 1):
        name = tidy(cell) or str(number)
        while name in names:
            name = f"{name} ({number})"
        names[name] = None
    return list(names)
