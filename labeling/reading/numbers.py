"""Numbers and angles as people type them."""

import re
import unicodedata

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from labeling.reading.records import Column, Floats, is_text, share

_PLAIN = r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?$"
_COMMA_IS_DECIMAL = r",(\d{1,2}|\d{4,})(\D|$)|(^|\D)0,\d|\d{4},\d|\.\d{3}[.,]\d"
_POINT_IS_DECIMAL = r"\.(\d{1,2}|\d{4,})(\D|$)|(^|\D)0\.\d|\d{4}\.\d|,\d{2,3}[.,]\d"
_HEMISPHERES = {
    "N": r"north|nord|norte|с\.? ?ш\.?|北緯|北纬|북위", "S": r"south|sud|sur|ю\.? ?ш\.?|南緯|南纬",
    "E": r"east|este?|ost|в\.? ?д\.?|東経|东经|동경", "W": r"west|ouest|oeste|з\.? ?д\.?|西経|西经",
}  # fmt: skip
_PART = r"(\d+(?:\.\d+)?)"
_ANGLE = re.compile(
    rf"([NSEW])?\s*([+-])?\s*{_PART}(?:[°od度:\s]+{_PART}(?:['m分:\s]+{_PART})?)?[°度分秒'\"\s]*([NSEW])?", re.IGNORECASE
)
_MARKS = str.maketrans("−–—‒º˚′’‘´`ʼ″”“,٫", "----°°''''''\"\"\"..")


def _plain(column: Column) -> Floats:
    if is_text(column):
        column = pc.if_else(pc.match_substring_regex(column, _PLAIN), column, None)
    values = np.array(column.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False), dtype=float)
    values[np.isinf(values)] = np.nan
    return values


def decimal_mark(column: Column) -> str | None:
    """The decimal mark that a column's cells prove, or None if they all read either way, as 1,234 does."""
    if not is_text(column):
        return None
    commas, points = (
        pc.sum(pc.match_substring_regex(column, pattern)).as_py() or 0
        for pattern in (_COMMA_IS_DECIMAL, _POINT_IS_DECIMAL)
    )
    return None if commas == points else "," if commas > points else "."


def is_unclear(column: Column) -> bool:
    """Whether a column's marks might be either decimal or thousands."""
    return is_text(column) and share(column, r"\d[.,]\d{3}$") > 0 and decimal_mark(column) is None


def numbers(column: Column, usual_mark: str = ".") -> Floats:
    """A column's numbers, NaN where there is none. `usual_mark` decides what the cells leave open."""
    if not is_text(column):
        return _plain(column)
    mark = decimal_mark(column) or usual_mark
    text = pc.replace_substring_regex(column, "[\\s\xa0\u202f\u2009'’%$€£¥]", "")
    text = pc.replace_substring(text, "−", "-")
    thousands = "." if mark == "," else ","
    grouped = pc.match_substring_regex(
        text, rf"^[+-]?[1-9]\d{{0,2}}(\{thousands}\d{{2}})*(\{thousands}\d{{3}})+(\{mark}\d*)?$"
    )
    text = pc.if_else(grouped, pc.replace_substring(text, thousands, ""), text)
    return _plain(pc.replace_substring(text, ",", "."))


def angle(text: str) -> float:
    """Degrees from a decimal or from degrees, minutes and seconds; NaN for anything else.

    >>> angle("3°30′ W"), angle("-0 30 00"), angle("12,5"), angle("127°01′~26′")
    (-3.5, -0.5, 12.5, nan)
    """
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).lstrip("'=\" ")
    for letter, words in _HEMISPHERES.items():
        text = re.sub(words, letter, text, flags=re.IGNORECASE)
    # In 12d30m15s the last letter stands for seconds, not for south.
    text = re.sub(r"(m\s*[\d.]+)s", r"\1", text)
    if len(text) > 50 or not (found := _ANGLE.fullmatch(text.strip())):
        return np.nan
    before, sign, degrees, minutes, seconds, after = found.groups()
    is_fraction_inside = (minutes and "." in degrees) or (seconds and "." in minutes)
    if (before and after) or is_fraction_inside or float(minutes or 0) > 60 or float(seconds or 0) > 60:
        return np.nan
    size = float(degrees) + float(minutes or 0) / 60 + float(seconds or 0) / 3600
    return -size if sign == "-" or (before or after or "N").upper() in "SW" else size


def angles(column: Column) -> Floats:
    """A column's degrees, NaN where there are none."""
    if not is_text(column):
        return _plain(column)
    values = _plain(pc.replace_substring(column, ",", "."))
    rest = np.flatnonzero(np.isnan(values) & column.is_valid().to_numpy(zero_copy_only=False))
    cells = column.take(rest).to_pylist()
    parsed = {cell: angle(cell) for cell in set(cells)}
    values[rest] = [parsed[cell] for cell in cells]
    return values
