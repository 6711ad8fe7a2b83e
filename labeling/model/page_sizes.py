"""Page sizes. Pages are measured in CSS pixels, 96 to the inch."""

import re

from labeling.errors import InputError

PIXELS_PER_UNIT = {"px": 1.0, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96.0, "pt": 96 / 72}
PAPERS = {
    "A6": "105x148mm",
    "A5": "148x210mm",
    "A4": "210x297mm",
    "A3": "297x420mm",
    "A2": "420x594mm",
    "A1": "594x841mm",
    "A0": "841x1189mm",
    "Letter": "8.5x11in",
}

_UNITS = {**{unit: unit for unit in PIXELS_PER_UNIT}, **dict.fromkeys(("inch", "inches", '"', "″", "”"), "in")}
_LENGTH = rf"(\d+(?:[.,]\d+)?) ?({'|'.join(_UNITS)})?"
_DIMENSIONS = re.compile(rf"{_LENGTH}(?:[x×*]|by){_LENGTH}")


def parse_size(text: str) -> tuple[float, float]:
    """Read a page's size, and return its width and height in pixels.

    >>> parse_size("1000x700")
    (1000.0, 700.0)
    >>> parse_size("letter landscape")
    (1056.0, 816.0)
    >>> parse_size("21 x 29,7 cm") == parse_size("21cm × 297mm") == parse_size("A4")
    True
    """
    compact = re.sub(r"[\s_]|(?<=\w)-", "", text.lower())
    paper = compact.removesuffix("landscape").removesuffix("portrait")
    known = {name.lower(): dimensions for name, dimensions in PAPERS.items()}
    match = _DIMENSIONS.fullmatch(known.get(paper, compact))
    if not match:
        raise InputError(
            f"{text!r} is not a page size. Write pixels (1000x700), a real size (200x150mm, 8x6in), "
            f"or one of {', '.join(PAPERS)} (A4-landscape turns it)."
        )
    width, height = _to_pixels(match[1], match[2] or match[4]), _to_pixels(match[3], match[4] or match[2])
    return (height, width) if compact.endswith("landscape") else (width, height)


def is_paper(size: tuple[float, float]) -> bool:
    """Say whether a size in pixels is that of a named paper, upright or turned."""
    return (min(size), max(size)) in map(parse_size, PAPERS)


def may_turn(text: str) -> bool:
    """Say whether a size names a paper and leaves its orientation open.

    >>> may_turn("a4"), may_turn("A4-portrait"), may_turn("210x297mm")
    (True, False, False)
    """
    return text.strip().lower() in map(str.lower, PAPERS)


def parse_length(text: str) -> float:
    """Read a length with its unit, and return it in pixels.

    >>> parse_length("0.5 in"), parse_length("12"), parse_length("9pt")
    (48.0, 12.0, 12.0)
    """
    match = re.fullmatch(_LENGTH, text.strip().lower())
    if not match:
        raise InputError(f"{text!r} is not a length. Write pixels (20) or a real length (10mm, 0.5in, 9pt).")
    return _to_pixels(match[1], match[2])


def _to_pixels(number: str, written_unit: str | None) -> float:
    """Convert a length. A comma is a decimal comma, unless it could set off thousands.

    >>> _to_pixels("1,200", None), _to_pixels("0,125", "in"), _to_pixels("2,5", "in")
    (1200.0, 12.0, 240.0)
    """
    unit = _UNITS[written_unit or "px"]
    whole, decimal = number.replace(",", ""), number.replace(",", ".")
    may_be_thousands = re.fullmatch(r"[1-9]\d{0,2},\d{3}", number)
    if may_be_thousands and unit in ("cm", "in"):
        raise InputError(f"Does {number} {unit} mean {decimal} or {whole}? Write one of those.")
    return round(float(whole if may_be_thousands else decimal) * PIXELS_PER_UNIT[unit], 2)


def parse_scale(text: str) -> float:
    """Read a map's scale, and return its denominator.

    >>> parse_scale("1:10,000"), parse_scale("1 : 25 000"), parse_scale("1/50.000"), parse_scale("2500")
    (10000.0, 25000.0, 50000.0, 2500.0)
    """
    match = re.fullmatch(r"(?:1[:/])?([1-9]\d{0,2}(?:[,.'’]\d{3})+|[1-9]\d*)", re.sub(r"\s", "", text))
    if not match:
        raise InputError(f"{text!r} is not a scale. Write it as 1:10,000.")
    return float(re.sub(r"\D", "", match[1]))
