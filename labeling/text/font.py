"""The label font, and the width of text set in it."""

import unicodedata
from functools import lru_cache
from itertools import groupby

import regex
import uharfbuzz as hb

from labeling.text.typefaces import FAMILY as FAMILY
from labeling.text.typefaces import GRAPHEME, MEASURES, can_draw, is_built_in, shaper
from labeling.text.typefaces import font_bytes as font_bytes

ASCENT = 0.935
"""From the top of a line to its baseline, in ems."""
LINE_HEIGHT = 1.2
EMPHASIS = 1.2
"""How much larger an emphasized label is set."""
QUIET, DETAIL_SCALE = "\x0e", 0.85
"""A line that starts with this control character is a label's detail, and is set so much smaller."""

# HarfBuzz shapes one script at a time, so the scripts that need their own rules are set apart.
_SCRIPT_RUN = regex.compile(
    "("
    + "|".join(
        rf"\p{{{script}}}(?: ?[\p{{{script}}}\p{{M}}\u200c\u200d])*"
        for script in ("Arabic", "Hebrew", "Devanagari", "Thai")
    )
    + ")"
)
EMOJI = regex.compile(r"(?![©®™])[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{Regional_Indicator}][\ufe0f\u200d]*")
_PICTOGRAPH = regex.compile(r"\p{Extended_Pictographic}")
# Controls, surrogates and non-characters are illegal in XML; direction overrides would reorder a neighbor.
_UNDRAWABLE = regex.compile(r"[\p{Cc}\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]")


def drawable(text: str) -> str:
    r"""Return the text on one line, without the characters that no page can hold.

    >>> drawable(" Old\tTown\x00 Hall\n")
    'Old Town Hall'
    """
    return " ".join(_UNDRAWABLE.sub(" ", text).split())


def is_right_to_left(text: str) -> bool:
    """Say whether the first letter with a direction of its own is written from the right."""
    directions = (unicodedata.bidirectional(character) for character in text)
    return next((kind != "L" for kind in directions if kind in ("L", "R", "AL")), False)


@lru_cache(maxsize=200_000)
def width(text: str, font: str = "") -> float:
    """Return the advance of one line of text, in ems. What the user's `font` lacks is set in FiraGO.

    >>> width("")
    0.0
    >>> width("東京")
    2.0
    """
    if text.startswith(QUIET):
        return DETAIL_SCALE * width(text[1:], font)
    if font in MEASURES:
        return MEASURES[font](text)
    if not (is_built_in(font) or can_draw(shaper(font), text)):
        stretches = groupby(GRAPHEME.findall(text), lambda grapheme: can_draw(shaper(font), grapheme))
        return sum(_measure_shaped("".join(graphemes), font if own else "") for own, graphemes in stretches)
    return _measure_shaped(text, font)


def _measure_shaped(text: str, font: str) -> float:
    runs = [text] if text.isascii() else _SCRIPT_RUN.split(text)
    return sum((_measure_run(run, shaper(font)) for run in runs if run), 0.0)


def _measure_run(run: str, font: hb.Font) -> float:
    buffer = hb.Buffer()
    buffer.add_codepoints([ord(character) for character in run])
    buffer.cluster_level = hb.BufferClusterLevel.CHARACTERS
    buffer.guess_segment_properties()
    hb.shape(font, buffer)
    em: int = font.face.upem
    if run.isascii():
        return float(sum(position.x_advance for position in buffer.glyph_positions) / em)
    return float(
        sum(
            position.x_advance / em if glyph.codepoint else _estimate_fallback(run[glyph.cluster])
            for glyph, position in zip(buffer.glyph_infos, buffer.glyph_positions, strict=True)
        )
    )


@lru_cache(maxsize=20_000)
def _estimate_fallback(character: str) -> float:
    """Estimate the width of a character in a system font: exactly for ideographs, and generously for the rest."""
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0.0
    return 1.3 if _PICTOGRAPH.match(character) else 1.0
