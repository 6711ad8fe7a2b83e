"""The apostrophes that keep a spreadsheet from running a cell as a formula: adding them, and taking them off again."""

import re
from dataclasses import replace

from labeling.reading.table import Table

# Where the list separator is a semicolon or a tab, a spreadsheet also starts a cell after those, and after a line
# break, whatever the quotes. East Asian versions take the full-width signs for a formula too. A text's own apostrophes
# before a sign get one more, so that taking one off gives the text back.
_CELL_START, _FORMULA = r"(?:^|(?<=[;\t\r\n]))", r"""(?='*(?:[^\S\t\r\n]|")*[-=+@－＝＋＠])"""
_UNGUARDED = re.compile(rf"{_CELL_START}{_FORMULA}|^(?=[\t\r\n])")
_GUARD = re.compile(rf"{_CELL_START}'{_FORMULA}")
_OWN_HEADERS = (["id", "name", "category", "lon", "lat", "weight"], ["id", "name", "category", "x", "y", "weight"])


def add_apostrophes(text: str) -> str:
    return _UNGUARDED.sub("'", text)


def strip_apostrophes(table: Table) -> Table:
    """Return a table that this program has written with its texts and roles as they were. Others are left alone."""
    if list(table.columns)[:6] not in _OWN_HEADERS:
        return table
    columns = {
        _GUARD.sub("", name): [_GUARD.sub("", cell) if "'" in cell else cell for cell in cells]
        for name, cells in table.columns.items()
    }
    # Its further columns may be tags, from which the categories and weights would be worked out anew.
    roles = {role: role for role in ("id", "name", "category", "weight")}
    return replace(table, columns=columns, roles={**roles, **table.roles})
