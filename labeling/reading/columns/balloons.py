"""Attributes that survive only as an HTML table in a description, as ArcGIS writes KML."""

import html
import re
from dataclasses import replace

from labeling.reading.columns.contents import is_bare_code
from labeling.reading.table import Table, to_columns

_CELL = r"<t[dh]\b[^<>]*+>((?>(?:[^<]++|</?(?:a|b|i|em|br|font|span|strong)\b[^<>]*+>)*))</t[dh]>\s*+"
_ROW = re.compile(rf"<tr\b[^<>]*+>\s*+{_CELL}{_CELL}</tr>", re.IGNORECASE)
_NULL = "<Null>"


def read_balloons(table: Table) -> Table:
    """Make a column of each row of such a table. A name that only counts the records, such as kml_1, is set aside."""
    source = next((name for name in table.columns if name.lower() == "description"), None)
    if source is None or 2 * sum(map(bool, map(_ROW.search, table.sample(source)))) <= len(table.sample(source)):
        return table
    found = to_columns(
        [{_text(key): _text(value) for key, value in _ROW.findall(cell)} for cell in table.columns[source]]
    )
    own = {name: cells for name, cells in table.columns.items() if name != source}
    counter = next((name for name in own if name.lower() == "name" and is_bare_code(table.sample(name))), None)
    numbered = {"placemark number": own.pop(counter)} if counter else {}
    return replace(table, columns={**own, **{key: found[key] for key in found if key and key not in own}, **numbered})


def _text(markup: str) -> str:
    text = html.unescape(re.sub(r"<[^<>]*+>", " ", markup)).strip()
    return "" if text == _NULL else text
