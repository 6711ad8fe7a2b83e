"""Numbers and angles as people type them. What cannot be read becomes NaN."""

import math
import re
import unicodedata
from collections.abc import Callable

import numpy as np

from labeling.model.projections import Floats
from labeling.reading.table import Cells

_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"""([NSEW])?\s*([-+])?\s*{_PART}\s*(?:(?:[°º˚度D:]|DEG|(?<=\s))\s*
    (?:{_PART}\s*(?:(?:['′’‘´`分:]|(?<=\s))\s*
    (?:{_PART}\s*(?:["″”“秒]|['′’‘´`]{{2}})?)?)?)?)?\s*([NSEW])?""",
    re.VERBOSE,
)
_DECIMAL_COMMA = re.compile(r",(\d{1,2}|\d{4,})$|^-?0,|\.\d{3},|\.\d{3}\.")
_DECIMAL_POINT = re.compile(r"\.(\d{1,2}|\d{4,})$|^-?0\.|,\d{3}\.|,\d{3},")
_PAIR = re.compile(r"\s*[;|/]\s*|,\s+|(?<=[NSEW\"″])\s+(?=[-+\dNSEW]+[\d.°])")
# In a link to an online map.
_MAP_PIN = re.compile(r"!3d(-?\d+\.\d+)!4d(-?\d+\.\d+)")
_MAP_MIDDLE = re.compile(r"(?:/@|/search/|[?&](?:q|query|ll)=)(-?\d+\.\d+)(?:,|%2C)\+?(-?\d+\.\d+)")


def _normalize(text: str) -> str:
    # These marks would fall apart under compatibility normalization.
    marks = text.translate({0xBA: "°", 0x2DA: "°", 0xB4: "'", 0x2212: "-", 0x2013: "-"})
    return unicodedata.normalize("NFKC", marks).strip().removeprefix("'").upper()


def _parse_cells(cells: Cells, slowly: Callable[[str], float]) -> Floats:
    try:
        values = np.array(cells, dtype=np.float64)
    except ValueError:
        values = np.fromiter(map(slowly, cells), np.float64, len(cells))
    return np.where(np.abs(values) < 1e100, values, np.nan)


def parse_coordinate(text: str) -> float:
    """Read an angle that is decimal, with a point or a comma, or in degrees, minutes and seconds.

    >>> [round(parse_coordinate(text), 4) for text in ("6,0915", "127° 06′", "W 73 59 30", "33°52'8\\" S", "1°2′~3°")]
    [6.0915, 127.1, -73.9917, -33.8689, nan]
    """
    try:
        return float(text.replace(",", "."))
    except ValueError:
        found = _ANGLE.fullmatch(_normalize(text)) if len(text) < 60 else None
    if found is None:
        return parse_number(text, decimal_comma=bool(_DECIMAL_COMMA.search(text)))
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in found.group(3, 4, 5))
    if minutes >= 60 or seconds > 60 or degrees > 360:
        return parse_number(text, decimal_comma="," in text)
    sign = -1 if found[2] == "-" or (found[1] or found[6]) in ("S", "W") else 1
    return sign * (degrees + minutes / 60 + seconds / 3600)


def parse_coordinates(cells: Cells) -> Floats:
    """Read each cell as `parse_coordinate` does."""
    return _parse_cells(cells, parse_coordinate)


def parse_number(text: str, *, decimal_comma: bool) -> float:
    """Read a number that may have thousands and a currency sign.

    >>> parse_number("1.234,5", decimal_comma=True), parse_number("$1,234.5", decimal_comma=False)
    (1234.5, 1234.5)
    """
    bare = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", _normalize(text)).strip("$€£¥% ")
    group, mark = ".," if decimal_comma else ",."
    if group in bare and not re.fullmatch(rf"[-+]?\d{{1,3}}([{group}]\d{{3}})+([{mark}]\d*)?", bare):
        mark, group = group, "_"  # Not thousands after all.
    try:
        return float(bare.replace(group, "").replace(mark, "."))
    except ValueError:
        return math.nan


def parse_numbers(cells: Cells, *, decimal_comma: bool) -> Floats:
    """Read each cell as a number. `decimal_comma` settles 1,234 and 1.234 only if no other cell does."""
    sample = [cell.strip() for cell in cells[:5000]]
    commas, points = (any(map(pattern.search, sample)) for pattern in (_DECIMAL_COMMA, _DECIMAL_POINT))
    comma = decimal_comma if commas == points else commas
    if comma:
        cells = [repr(parse_number(cell, decimal_comma=True)) for cell in cells]
    return _parse_cells(cells, lambda cell: parse_number(cell, decimal_comma=False))


def parse_plain_numbers(cells: Cells) -> Floats:
    """Read positions that are no angles. 1,038 and 1.038 are thousands only among whole hundreds.

    >>> [parse_plain_numbers(cells).tolist() for cells in (["455", "1.038"], ["4", "1,038"], ["4,5", "1 038"])]
    [[455.0, 1038.0], [4.0, 1.038], [4.5, 1038.0]]
    """
    sample = [cell.strip() for cell in cells[:5000]]
    has_hundreds = any(re.fullmatch(r"-?[1-9]\d\d", cell) for cell in sample)
    grouping = {"." if "." in cell else "," for cell in sample if re.search("[.,]", cell)}
    return parse_numbers(cells, decimal_comma=grouping == ({"."} if has_hundreds else {","}))


def split_pair(text: str) -> tuple[str, str]:
    """Return the two coordinates in one cell, or two empty texts.

    >>> split_pair("(48.85, 2.35)"), split_pair("48,85 2,35"), split_pair("48°51′N 2°21′E"), split_pair("48,85")
    (('48.85', '2.35'), ('48,85', '2,35'), ('48°51′N', '2°21′E'), ('', ''))
    """
    if text.startswith("http"):
        found = _MAP_PIN.search(text) or _MAP_MIDDLE.search(text)
        return (found[1], found[2]) if found else ("", "")
    inner = text.strip().rpartition("(")[2].strip("[]() ").removeprefix("geo:")
    if len(inner) < 100:
        for parts in (_PAIR.split(inner), inner.split(), inner.split(",") if "." in inner else []):
            if len(parts) in (2, 3) and not any(math.isnan(parse_coordinate(part)) for part in parts):
                return parts[0], parts[1]
    return "", ""
