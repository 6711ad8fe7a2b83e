"""GeoNames' dumps of places and of postal codes, which have tabs, no quotes and no header."""

import re
from collections.abc import Sequence
from dataclasses import replace

from labeling.model.places import ReadOptions
from labeling.reading.formats.grid import grid_table
from labeling.reading.table import Table

_PLACES = (
    *("geonameid", "name", "asciiname", "alternatenames", "latitude", "longitude", "feature class", "feature code"),
    *("country code", "cc2", "admin1 code", "admin2 code", "admin3 code", "admin4 code", "population", "elevation"),
    *("dem", "timezone", "modification date"),
)
_POSTAL_CODES = (
    *("country code", "postal code", "name", "admin name1", "admin code1", "admin name2", "admin code2"),
    *("admin name3", "admin code3", "latitude", "longitude", "accuracy"),
)
_DEGREES = r"-?\d{1,3}([.,]\d+)?"
_LAYOUTS = {
    _PLACES: re.compile(
        rf"\d+(\t[^\t]*){{3}}(\t{_DEGREES}){{2}}\t[AHLPRSTUV]?\t\w*\t([A-Z]{{2}})?(\t[^\t]*){{6,}}", re.IGNORECASE
    ),
    _POSTAL_CODES: re.compile(rf"[A-Z]{{2}}(\t[^\t]*){{8}}(\t{_DEGREES}){{2}}\t[1-6]?"),
}
_CLASSES = {
    "A": "Region", "H": "Water", "L": "Area", "P": "Settlement", "R": "Road or railway", "S": "Building or site",
    "T": "Mountain or landform", "U": "Undersea", "V": "Forest or heath",
}  # fmt: skip


def geonames_table(lines: Sequence[str], options: ReadOptions) -> Table | None:
    """None if these are not its lines."""
    sample = [line.rstrip("\r\n") for line in lines[:60] if line.strip()]
    fitting = (
        header for header, form in _LAYOUTS.items() if 2 * sum(map(bool, map(form.fullmatch, sample))) > len(sample)
    )
    if (header := next(fitting, None)) is None:
        return None
    rows = {number: line.rstrip("\r\n").split("\t") for number, line in enumerate(lines, 1) if line.strip()}
    # Someone may have put a title or a header of their own above the records.
    first = next(number for number in rows if _LAYOUTS[header].fullmatch("\t".join(rows[number])))
    if any(
        len(rows[number]) >= len(header) and "name" in map(str.lower, rows[number]) for number in rows if number < first
    ):
        return None
    rows = {number: row for number, row in rows.items() if number >= first}
    table = grid_table([list(header), *rows.values()], [0, *rows], options)
    columns = dict(table.columns)
    if header is _PLACES:
        columns["feature class"] = [_CLASSES.get(letter.upper(), letter) for letter in columns["feature class"]]
    choices = [name for name in ("country code", "feature class", "admin name1") if name in columns]
    category = next((name for name in choices if len(set(columns[name]) - {""}) > 1), "")
    roles = {"name": "name", "category": category}
    return replace(table, columns=columns, roles=roles, attribution="GeoNames (CC BY 4.0)")
