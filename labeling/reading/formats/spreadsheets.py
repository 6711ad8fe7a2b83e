"""Excel and OpenDocument workbooks. Each sheet is a layer."""

import io
from functools import partial

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from labeling.errors import InputError
from labeling.model.places import ReadOptions
from labeling.reading.formats.grid import grid_table
from labeling.reading.limits import check_records
from labeling.reading.table import Layers, Table, as_text

_DAMAGED = "it is not a workbook, or is damaged or protected by a password; save it again as xlsx or CSV"


def sheets(content: bytes, options: ReadOptions) -> Layers:
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except CalamineError:
        raise InputError(_DAMAGED) from None
    visible_first = sorted(workbook.sheets_metadata, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
    return {sheet.name: partial(_sheet_table, workbook, sheet.name, options) for sheet in visible_first}


def _sheet_table(workbook: CalamineWorkbook, name: str, options: ReadOptions) -> Table:
    try:
        sheet = workbook.get_sheet_by_name(name)
    except CalamineError:
        raise InputError(_DAMAGED) from None
    check_records(sheet.height, sheet.width)
    first = (sheet.start or (0, 0))[0] + 1
    rows = {number: list(map(as_text, row)) for number, row in enumerate(sheet.to_python(), first)}
    filled = {number: row for number, row in rows.items() if "".join(row).strip()}
    return grid_table(list(filled.values()), list(filled), options)
