"""GeoNames' dumps of places and of postal codes, which have no header."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from labeling.model.credits import GEONAMES_CREDIT
from labeling.model.places import ReadOptions
from labeling.reading.columns.vocabulary import header_score
from labeling.reading.formats.grid import read_grid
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


def read_geonames(records: Iterator[tuple[int, list[str]]], options: ReadOptions) -> Table | None:
    """Return the table in these numbered rows, or None if they are not in one of GeoNames' layouts."""
    head = list(islice(records, 60))
    sample = [_line(row) for _, row in head]
    fitting = {header: sum(map(bool, map(form.fullmatch, sample))) for header, form in _LAYOUTS.items()}
    header = max(fitting, key=fitting.__getitem__)
    if not sample or 2 * fitting[header] < len(sample):
        return None
    rows = dict(chain(head, records))
    # Someone may have put a title or a header of their own above the records.
    first = next(number for number in rows if _LAYOUTS[header].fullmatch(_line(rows[number])))
    if any(header_score(row) > 1 for number, row in head if number < first):
        return None
    rows = {number: row for number, row in rows.items() if number >= first}
    table = read_grid([list(header), *rows.values()], [0, *rows], options)
    columns = dict(table.columns)
    if header is _PLACES:
        columns["feature class"] = [_CLASSES.get(letter.strip().upper(), letter) for letter in columns["feature class"]]
    choices = [name for name in ("country code", "feature class", "admin name1") if name in columns]
    category = next((name for name in choices if len(set(columns[name]) - {""}) > 1), "")
    roles = {"name": "name", "category": category}
    return replace(table, columns=columns, roles=roles, attribution=GEONAMES_CREDIT)


def _line(row: list[str]) -> str:
    return "\t".join(cell.strip() for cell in row)
