"""The label font, and the width of text set in it."""

import unicodedata
from functools import cache, lru_cache

import pymupdf_fonts
import regex
import uharfbuzz as hb

FAMILY = "FiraGO"
ASCENT = 0.935
"""From the top of a line to its baseline, in ems."""
LINE_HEIGHT = 1.2

# HarfBuzz shapes one script at a time, so the scripts that need their own rules are set apart.
_SCRIPT_RUN = regex.compile(
    "("
    + "|".join(
        rf"\p{{{script}}}(?: ?[\p{{{script}}}\p{{M}}\u200c\u200d])*"
        for script in ("Arabic", "Hebrew", "Devanagari", "Thai")
    )
    + ")"
)
_PICTOGRAPH = regex.compile(r"\p{Extended_Pictographic}")
# Controls, surrogates and non-characters are illegal in XML; direction overrides would reorder a neighbor.
_UNDRAWABLE = regex.compile(r"[\p{Cc}\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]")


@cache
def font_bytes() -> bytes:
    """The TrueType file of FiraGO Regular."""
    return bytes(pymupdf_fonts.myfont("figo"))


@cache
def _font() -> hb.Font:
    return hb.Font(hb.Face(font_bytes()))


def drawable(text: str) -> str:
    r"""The text on one line, without the characters that no page can hold.

    >>> drawable(" Old\tTown\x00 Hall\n")
    'Old Town Hall'
    """
    return " ".join(_UNDRAWABLE.sub(" ", text).split())


def is_right_to_left(text: str) -> bool:
    """Whether the first letter with a direction of its own is written from the right."""
    directions = (unicodedata.bidirectional(character) for character in text)
    return next((kind != "L" for kind in directions if kind in ("L", "R", "AL")), False)


@lru_cache(maxsize=200_000)
def width(text: str, font: str = "") -> float:
    """The advance of one line of text, in ems. `font` is the setting of that name.

    >>> width("")
    0.0
    >>> width("東京")
    2.0
    """
    runs = [text] if text.isascii() else _SCRIPT_RUN.split(text)
    return sum((_run_width(run) for run in runs if run), 0.0)


def _run_width(run: str) -> float:
    font, buffer = _font(), hb.Buffer()
    buffer.add_codepoints([ord(character) for character in run])
    buffer.cluster_level = hb.BufferClusterLevel.CHARACTERS
    buffer.guess_segment_properties()
    hb.shape(font, buffer)
    em: int = font.face.upem
    if run.isascii():
        return float(sum(position.x_advance for position in buffer.glyph_positions) / em)
    return float(
        sum(
            position.x_advance / em if glyph.codepoint else _fallback_width(run[glyph.cluster])
            for glyph, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)
        )
    )


def _fallback_width(character: str) -> float:
    """Room for a character that a system font will draw: exact for ideographs, generous for the rest."""
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0.0
    return 1.3 if _PICTOGRAPH.match(character) else 1.0
