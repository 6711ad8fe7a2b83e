"""Coordinates that share a cell, or are spread over several, regrouped as one column for each axis."""

import re
from dataclasses import replace

from labeling.reading.columns.vocabulary import match, words
from labeling.reading.coordinates.numerals import split_pair
from labeling.reading.table import Table

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_ANGLE_PARTS = (("d", "deg", "degree", "degrees"), ("m", "min", "minute", "minutes"), ("s", "sec", "second", "seconds"))


def drop_invisible_marks(table: Table) -> Table:
    """Drop the marks of direction and spaces of no width that coordinates bring along from a web page."""
    columns = dict(table.columns)
    for name, cells in table.columns.items():
        is_axis = any(match(name, role) for role in ("lon", "lat", "x", "y", "position"))
        if is_axis and _INVISIBLE.search("".join(cells)):
            columns[name] = [_INVISIBLE.sub("", cell) for cell in cells]
    return replace(table, columns=columns)


def split_pairs(table: Table, *, plain: bool) -> Table:
    """Offer a column that holds both coordinates as two as well, NAME:1 and NAME:2. Degrees have decimals."""
    columns = dict(table.columns)
    for name, cells in table.columns.items():
        sample = table.sample(name)[:30]
        whole = plain and match(name, "position")
        pairs = [pair for pair in map(split_pair, sample) if whole or not "".join(pair).replace("-", "").isdigit()]
        if sum(bool(first) for first, _ in pairs) > len(sample) / 2:
            columns[f"{name}:1"], columns[f"{name}:2"] = zip(*map(split_pair, cells), strict=True)
    return replace(table, columns=columns)


def join_angles(table: Table) -> Table:
    """Join the columns of degrees, minutes, seconds and hemisphere into one for each axis."""
    columns = dict(table.columns)
    for role, title, letters in (("lon", "longitude", {"E", "W"}), ("lat", "latitude", {"N", "S"})):
        named = {words(name)[-1]: name for name in table.columns if match(name, role) and words(name)}
        degrees, minutes, seconds = (next((named[w] for w in part if w in named), None) for part in _ANGLE_PARTS)
        side = next((name for name in table.columns if _holds_only(table, name, letters)), None)
        degrees = degrees if minutes else next(iter(named.values()), None)
        if degrees and (minutes or (side and degrees != side and (side in named.values() or len(side) < 5))):
            parts = (
                table.columns[name] if name else [""] * len(table.rows) for name in (degrees, minutes, seconds, side)
            )
            columns = {f"{title} (joined)": [" ".join(cells) for cells in zip(*parts, strict=True)], **columns}
            columns = {name: cells for name, cells in columns.items() if name not in (degrees, minutes, seconds)}
    return replace(table, columns=columns)


def _holds_only(table: Table, name: str, letters: set[str]) -> bool:
    found = {cell.strip().upper() for cell in table.columns[name][:200]} - {""}
    return bool(found) and found <= letters
