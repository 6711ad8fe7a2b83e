"""Excel and OpenDocument workbooks. Each sheet is a layer."""

import io
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from labeling.errors import InputError
from labeling.model.places import ReadOptions
from labeling.reading.editions import Edition
from labeling.reading.formats.cell_formats import format_cell, read_formats
from labeling.reading.formats.grid import read_grid
from labeling.reading.limits import check_records
from labeling.reading.table import Layers, Table, as_text

_DAMAGED = "it is not a workbook, or is damaged or protected by a password; save it again as xlsx or CSV"


def list_sheets(content: bytes, options: ReadOptions, parts: Mapping[str, bytes]) -> Layers:
    """Return the sheets of a workbook. `parts` are its unpacked files, if it is an archive."""
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except CalamineError:
        raise InputError(_DAMAGED) from None
    visible_first = sorted(workbook.sheets_metadata, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
    return {sheet.name: partial(_read_sheet, workbook, sheet.name, options, parts) for sheet in visible_first}


def _read_sheet(workbook: CalamineWorkbook, name: str, options: ReadOptions, parts: Mapping[str, bytes]) -> Table:
    try:
        sheet = workbook.get_sheet_by_name(name, load_merged_cells=False)
    except CalamineError:
        raise InputError(_DAMAGED) from None
    check_records(sheet.height, sheet.width)
    top, left = sheet.start or (0, 0)
    values = dict(enumerate(sheet.to_python(), top + 1))
    rows = {number: list(map(as_text, row)) for number, row in values.items()}
    filled = {number: row for number, row in rows.items() if "".join(row).strip()}
    table = read_grid(list(filled.values()), list(filled), options)
    if not Edition(options.rules).checks_itself:
        return table
    codes = {(row, column - left): code for row, column, code in read_formats(parts, name)}
    formatted = {}
    for column, (header, cells) in enumerate(table.columns.items()):
        shown = (format_cell(values[row][column], codes.get((row, column))) for row in table.rows)
        if (texts := [text or cell for text, cell in zip(shown, cells, strict=True)]) != cells:
            formatted[header] = texts
    return replace(table, formatted=formatted)
