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

_DIMENSIONS = re.compile(r"(\d+(?:\.\d+)?)[x×](\d+(?:\.\d+)?)(px|mm|cm|in|pt)?")


def parse_size(text: str) -> tuple[float, float]:
    """Width and height in pixels.

    >>> parse_size("1000x700")
    (1000.0, 700.0)
    >>> parse_size("letter landscape")
    (1056.0, 816.0)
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
    unit = PIXELS_PER_UNIT[match[3] or "px"]
    width, height = round(float(match[1]) * unit, 2), round(float(match[2]) * unit, 2)
    return (height, width) if compact.endswith("landscape") else (width, height)


def is_paper(size: tuple[float, float]) -> bool:
    """Whether a size in pixels is that of a named paper, upright or turned."""
    return (min(size), max(size)) in map(parse_size, PAPERS)


def may_turn(text: str) -> bool:
    """Whether a size names a paper and leaves its orientation open.

    >>> may_turn("a4"), may_turn("A4-portrait"), may_turn("210x297mm")
    (True, False, False)
    """
    return text.strip().lower() in map(str.lower, PAPERS)


def parse_length(text: str) -> float:
    """A length in pixels.

    >>> parse_length("0.5 in"), parse_length("12"), parse_length("9pt")
    (48.0, 12.0, 12.0)
    """
    match = re.fullmatch(r"(\d+(?:\.\d+)?) ?(px|mm|cm|in|pt)?", text.strip().lower())
    if not match:
        raise InputError(f"{text!r} is not a length. Write pixels (20) or a real length (10mm, 0.5in, 9pt).")
    return round(float(match[1]) * PIXELS_PER_UNIT[match[2] or "px"], 2)


def parse_scale(text: str) -> float:
    """The denominator of a map's scale.

    >>> parse_scale("1:10,000"), parse_scale("1 : 25 000"), parse_scale("1/50.000"), parse_scale("2500")
    (10000.0, 25000.0, 50000.0, 2500.0)
    """
    match = re.fullmatch(r"(?:1[:/])?([1-9]\d{0,2}(?:[,.'’]\d{3})+|[1-9]\d*)", re.sub(r"\s", "", text))
    if not match:
        raise InputError(f"{text!r} is not a scale. Write it as 1:10,000.")
    return float(re.sub(r"\D", "", match[1]))
