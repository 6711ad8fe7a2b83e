"""Excel and OpenDocument workbooks, and other grids of typed cells."""

import io
from collections.abc import Sequence
from functools import partial

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook

from labeling.errors import InputError
from labeling.reading.formats.header import HEAD_ROWS, find_header
from labeling.reading.limits import check_records
from labeling.reading.records import Layers, Records, cell_text, mixed_column, unique_headers

_DAMAGED = "The workbook is damaged or locked with a password; save it again as xlsx or CSV."


def open_workbook(data: bytes) -> Layers:
    """One layer for each sheet."""
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except CalamineError as error:
        raise InputError(_DAMAGED) from error
    return {name: partial(_sheet, book, name) for name in book.sheet_names}


def _sheet(book: CalamineWorkbook, name: str) -> Records:
    try:
        return grid_records(book.get_sheet_by_name(name).to_python(skip_empty_area=False))
    except CalamineError as error:
        raise InputError(_DAMAGED) from error


def grid_records(grid: Sequence[Sequence[object]]) -> Records:
    """The records in rows of cells, under whichever row is their header."""
    check_records(len(grid))
    header = find_header([[cell_text(cell) or "" for cell in row] for row in grid[:HEAD_ROWS]])
    start = 0 if header is None else header + 1
    body = [i for i in range(start, len(grid)) if any((cell_text(cell) or "").strip() for cell in grid[i])]
    width = max(map(len, grid), default=0)
    names = unique_headers([*([] if header is None else grid[header]), *[""] * width][:width])
    columns = {
        name: mixed_column([grid[i][index] if index < len(grid[i]) else None for i in body])
        for index, name in enumerate(names)
    }
    return Records(columns, np.array(body, dtype=np.int64) + 1, has_header=header is not None)
