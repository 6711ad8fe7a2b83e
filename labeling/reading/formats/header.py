"""Finds the header of a table under any titles and blank rows."""

import re
from collections.abc import Sequence

from labeling.reading.vocabulary import roles_in

HEAD_ROWS = 100
_COORDINATE = re.compile(r"-?\d[.,]\d{3}|\d°|^-?\d+[.,]\d+$|^\d{5,}$")


def header_strength(cells: Sequence[str]) -> int:
    """How many roles a row names, if coordinates are among them and it holds none itself."""
    cells = [cell.strip() for cell in cells if cell.strip()]
    if len(cells) < 2 or any(re.search(r"\d[.,]\d{3}", cell) for cell in cells):
        return 0
    roles = roles_in(cells)
    return len(roles) if {"lon", "lat"} <= roles or {"x", "y"} <= roles or {"position", "name"} <= roles else 0


def find_header(rows: Sequence[Sequence[str]]) -> int | None:
    """The index of the header among a table's first rows, or None if the records start at once."""
    widths = [sum(bool(cell.strip()) for cell in row) for row in rows]
    strengths = [header_strength(row) for row in rows]
    if any(strengths):
        return max(range(len(rows)), key=lambda index: (strengths[index], widths[index]))
    has_data = [widths[i] > 1 and any(_COORDINATE.search(cell.strip()) for cell in row) for i, row in enumerate(rows)]
    first_data = has_data.index(True) if True in has_data else len(rows)
    above = [index for index in range(first_data) if widths[index] > 1]
    return max(above, key=lambda index: widths[index], default=None)
