"""Numbers, times and dates as a workbook shows them: £7.50 and 09:30, where it stores 7.5 and a part of a day."""

import datetime as dt
import re
from collections.abc import Iterator, Mapping
from decimal import ROUND_HALF_UP, Decimal
from html import unescape

# The formats that a workbook names only by number. Those of dates depend on the reader's country, and are left out.
_BUILT_IN = {
    1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy",
    18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "hh:mm", 21: "hh:mm:ss", 37: "#,##0", 38: "#,##0", 39: "#,##0.00",
    40: "#,##0.00", 45: "mm:ss",
}  # fmt: skip
_LITERAL = r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]|[_*].|\[[^\]]*\]'
_NUMBER_TOKEN = re.compile(rf"{_LITERAL}|(?P<code>[#0?][#0?,]*(?:\.[#0?]*)?)|(?P<other>.)")
_TIME_TOKEN = re.compile(rf"{_LITERAL}|(?P<code>AM/PM|y+|m+|d+|h+|s+)|(?P<other>.)", re.IGNORECASE)
_TIME_CODES = {
    "yy": "%y", "yyyy": "%Y", "mmm": "%b", "mmmm": "%B", "ddd": "%a", "dddd": "%A", "am/pm": "%p",
}  # fmt: skip


def read_formats(parts: Mapping[str, bytes], sheet: str) -> Iterator[tuple[int, int, str]]:
    """Yield the row from 1, the column from 0 and the format of each formatted cell in an unpacked xlsx file."""
    styles = parts.get("xl/styles.xml", b"")
    codes = _BUILT_IN | {
        _read_number(tag, "numFmtId"): _read_attribute(tag, "formatCode") for tag in _find_tags(styles, "numFmt")
    }
    listed = re.search(rb"cellXfs\b.*?cellXfs>", styles, re.DOTALL)
    by_style = [codes.get(_read_number(tag, "numFmtId")) for tag in _find_tags(listed[0] if listed else b"", "xf")]
    styled = {str(style).encode(): code for style, code in enumerate(by_style) if code and code not in ("General", "@")}
    content = _find_sheet_part(parts, sheet) if styled else b""
    for letters, row, style in re.findall(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,7})"[^<>]{0,20}? s="(\d+)"', content):
        if style in styled:
            column = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
            yield int(row), column - 1, styled[style]


def format_cell(value: object, code: str | None) -> str | None:
    """Return a value as a format shows it, or None if it is text or the format is beyond this reader.

    >>> format_cell(7.5, '[$£-809]#,##0.00'), format_cell(dt.time(9, 30), "h:mm AM/PM"), format_cell(0.125, "0%")
    ('£7.50', '9:30 AM', '13%')
    """
    if isinstance(value, dt.date | dt.time):
        if code is None:  # Whole minutes need no seconds.
            return str(value).removesuffix(":00")
        date = value if isinstance(value, dt.date) else dt.date(1900, 1, 1)
        time = value.time() if isinstance(value, dt.datetime) else value if isinstance(value, dt.time) else dt.time()
        return _format_time(dt.datetime.combine(date, time), code.split(";")[0][:100])
    if code is None or isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e15:
        return None
    sections = code[:100].split(";")
    if value < 0 and len(sections) > 1:
        return _format_number(-value, sections[1])
    text = _format_number(abs(value), sections[0])
    return text and "-" * (value < 0) + text


def _format_number(value: float, code: str) -> str | None:
    tokens = list(_NUMBER_TOKEN.finditer(code))
    digits = [token["code"] for token in tokens if token["code"]]
    signs = "".join(token["other"] or "" for token in tokens)
    if len(digits) != 1 or digits[0].endswith(",") or re.search("[Ee/]", signs):  # fractions, powers, thousands
        return None
    whole, _, decimals = digits[0][:12].partition(".")
    number = (Decimal(repr(value)) * (100 if "%" in signs else 1)).quantize(
        Decimal(10) ** -len(decimals), ROUND_HALF_UP
    )
    front, _, back = format(number, ",f" if "," in whole else "f").partition(".")
    back = back.rstrip("0").ljust(decimals.count("0"), "0")
    text = front.zfill(whole.count("0")) + (f".{back}" if back else "")
    return "".join(text if token["code"] else _get_literal(token) for token in tokens).strip()


def _format_time(moment: dt.datetime, code: str) -> str:
    tokens = list(_TIME_TOKEN.finditer(code))
    codes = ["", *(token["code"].lower() for token in tokens if token["code"]), ""]
    hour = (moment.hour - 1) % 12 + 1 if "am/pm" in codes else moment.hour
    texts = []
    for before, own, after in zip(codes, codes[1:], codes[2:], strict=False):
        is_minute = before.startswith("h") or after.startswith("s")  # Otherwise m is the month.
        parts = {"h": hour, "m": moment.minute if is_minute else moment.month, "s": moment.second, "d": moment.day}
        is_named = own in _TIME_CODES
        texts.append(
            moment.strftime(_TIME_CODES[own]) if is_named else str(parts.get(own[0], moment.year)).zfill(len(own))
        )
    filling = iter(texts)
    return "".join(next(filling) if token["code"] else _get_literal(token) for token in tokens).strip()


def _get_literal(token: re.Match[str]) -> str:
    return token["quoted"] or token["escaped"] or token["currency"] or token["other"] or ""


def _find_sheet_part(parts: Mapping[str, bytes], sheet: str) -> bytes:
    sheets = _find_tags(parts.get("xl/workbook.xml", b""), "sheet")
    link = next((_read_attribute(tag, r"\w+:id") for tag in sheets if _read_attribute(tag, "name") == sheet), None)
    links = _find_tags(parts.get("xl/_rels/workbook.xml.rels", b""), "Relationship")
    target = next((_read_attribute(tag, "Target") for tag in links if _read_attribute(tag, "Id") == link), "")
    return parts.get(target[1:] if target.startswith("/") else f"xl/{target}", b"")


def _find_tags(content: bytes, name: str) -> list[str]:
    return re.findall(rf"<(?:\w+:)?{name}\s[^<>]*+>", content.decode(errors="replace"))


def _read_attribute(tag: str, name: str) -> str:
    return unescape(found[1]) if (found := re.search(rf'\s{name}="([^"]*)"', tag)) else ""


def _read_number(tag: str, name: str) -> int:
    text = _read_attribute(tag, name)
    return int(text) if text.isdecimal() and len(text) < 9 else 0
