"""CSV and its relatives, with any separator, and GeoNames' dumps, which have no header."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from labeling.model.credits import GEONAMES_CREDIT
from labeling.model.places import ReadOptions
from labeling.reading import limits
from labeling.reading.columns.topics import is_about
from labeling.reading.columns.vocabulary import header_score
from labeling.reading.decoding import Decoded
from labeling.reading.editions import Edition
from labeling.reading.formats.grid import HEADER_WITHIN, find_header, read_grid
from labeling.reading.table import Table

_SEPARATORS = ("\t", ";", "|", ",", ":", " ")
_CHUNK = 2**24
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


def check_length(content: bytes) -> None:
    """Refuse a table with a record on each line by its bytes, long before parsing would find it too long."""
    start = content[:2000].removeprefix(codecs.BOM_UTF8).lstrip()
    ending = b"\n" if b"\n" in content[:1_000_000] else b"\r"
    if b"\0" in start or start.startswith((b"<", b"[", b"/", b"`")) or content.count(ending) <= limits.MAX_RECORDS:
        return
    if start.startswith(b"{"):
        limits.check_records(content.count(b"\n{") if re.match(rb"\{.*\}\s*\n\{", start) else 0)
        return
    records, in_quotes = -HEADER_WITHIN, False
    for offset in range(0, len(content), _CHUNK):
        chunk = np.frombuffer(content, np.uint8, min(_CHUNK, len(content) - offset), offset)
        ends, quotes = np.flatnonzero(chunk == ord(ending)), np.flatnonzero(chunk == ord('"'))
        ends = ends[np.searchsorted(quotes, ends) % 2 == in_quotes]
        records += int(np.count_nonzero(np.diff(ends) > 3))  # Shorter lines are blank.
        in_quotes ^= bool(len(quotes) % 2)
        limits.check_records(records)


def read_delimited(decoded: Decoded, options: ReadOptions) -> Table:
    """Return the table in a text, cut at whichever separator fits it best."""
    # A polygon can fill megabytes of one cell.
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_FILE_BYTES))
    if not decoded.encoding.startswith("utf-8") and len(decoded.text) > limits.MAX_RECORDS:
        check_length(decoded.text.encode(errors="replace"))
    lines = io.StringIO(decoded.text, newline="").readlines()
    separator = max(_SEPARATORS, key=lambda each: _rate_separator(lines[: 5 * HEADER_WITHIN], each, options))
    if separator in ": " and len(lines[0].split()) == 1 and is_about(lines[0].strip(), "town", "address", "name"):
        separator = "\t" if ":" not in lines[0] and Edition(options.rules).checks_itself else separator  # One column
    # GeoNames quotes nothing, but a spreadsheet that has saved it again does.
    unquoted = ((number, line.rstrip("\r\n").split("\t")) for number, line in enumerate(lines, 1) if line.strip())
    for records in (unquoted, _read_records(lines, separator)) if Edition(options.rules).knows_dialects else ():
        if table := _read_geonames(records, options):
            return replace(table, encoding=decoded.encoding, notes=decoded.notes)
    numbers, rows = [], []
    for number, row in _read_records(lines, separator):
        numbers.append(number)
        rows.append(row)
        if number % 100_000 == 0:
            limits.check_records(len(rows) - HEADER_WITHIN)
    return replace(read_grid(rows, numbers, options), encoding=decoded.encoding, notes=decoded.notes)


def _rate_separator(lines: list[str], separator: str, options: ReadOptions) -> tuple[bool, bool, int]:
    """Return whether a separator makes a fitting header, whether it is a usual one, and how many rows agree."""
    rows = [row for _, row in islice(_read_records(lines, separator), 2 * HEADER_WITHIN)]
    width, agreeing = max(
        Counter(len(row) for row in rows if len(row) > 1).items(), key=lambda item: item[::-1], default=(0, 0)
    )
    position, score = find_header(rows, options) if rows else (0, 0)
    header = rows[position] if score > 1 else []
    # Cut at its spaces, a record's long description can pass for a header.
    fits = separator not in ": " or (len(header) == width and len(re.findall("[\t;|,]", "".join(header))) < 2)
    return (
        len(header) > 1 and fits,
        separator not in ": " and agreeing > 1,
        agreeing,
    )


def _read_records(lines: Sequence[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each record that is not blank, with its first line's number. A stray quote spoils only its own line."""
    start = 0
    while start < len(lines):
        offset = start
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=separator != "\t", strict=True)
        try:
            for row in reader:
                if "".join(row).strip() and not row[0].startswith("```"):
                    yield start + 1, row
                start = offset + reader.line_num
        except csv.Error:
            line = lines[start].rstrip("\r\n")
            lenient = csv.reader([line], delimiter=separator, skipinitialspace=separator != "\t")
            yield start + 1, line.split(separator) if line.count('"') % 2 else next(lenient)
            start += 1


def _read_geonames(records: Iterator[tuple[int, list[str]]], options: ReadOptions) -> Table | None:
    """Return the table in these numbered rows, or None if they are not in one of GeoNames' layouts."""
    head = list(islice(records, 60))
    sample = [_join_cells(row) for _, row in head]
    fitting = {header: sum(map(bool, map(form.fullmatch, sample))) for header, form in _LAYOUTS.items()}
    header = max(fitting, key=fitting.__getitem__)
    if not sample or 2 * fitting[header] < len(sample):
        return None
    rows = dict(chain(head, records))
    # Someone may have put a title or a header of their own above the records.
    first = next(number for number in rows if _LAYOUTS[header].fullmatch(_join_cells(rows[number])))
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


def _join_cells(row: list[str]) -> str:
    return "\t".join(cell.strip() for cell in row)
