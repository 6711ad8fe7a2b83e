"""Setting one line: split into runs of one direction, font and script, shaped, and put in visual order."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import uharfbuzz as hb
from fontTools.pens.basePen import AbstractPen
from fontTools.pens.transformPen import TransformPen
from fontTools.unicodedata import script

from labeling.drawing.scene import Text
from labeling.export.typesetting.bidi import levels, visual_order
from labeling.export.typesetting.fonts import font_of_each
from labeling.text.font import drawable, is_right_to_left, width

_SHARE_LEFT_OF_X = {"left": 0.0, "center": 0.5, "right": 1.0}
_SHARED_SCRIPTS = ("Zyyy", "Zinh", "Zzzz")  # common, inherited and unknown


class Glyph(NamedTuple):
    """A glyph of a font, and its offset in that font's units from the start of its cluster, y upwards."""

    id: int
    x: int
    y: int


class Cluster(NamedTuple):
    """The fewest characters and glyphs that stand for each other. Lengths are ems."""

    characters: str
    """From left to right, so backwards in a right-to-left run."""
    font: hb.Font
    glyphs: tuple[Glyph, ...]
    x: float
    advance: float


class ShapedLine(NamedTuple):
    clusters: list[Cluster]
    """From left to right."""
    left: float
    """Where the line starts on the page."""
    squeeze: float
    """The horizontal scale: below 1 if an installed font needs more room than the layout has kept."""


def typeset(text: Text) -> ShapedLine:
    characters = drawable(text.text)
    clusters, x = [], 0.0
    for start, end, level, font in _runs(characters, text.font, text.fallback):
        for cluster in _shape(characters, start, end, font, right_to_left=level % 2 == 1):
            clusters.append(cluster._replace(x=x))
            x += cluster.advance
    room = width(characters, text.font)
    squeeze = room / x if x > room > 0 else 1.0
    return ShapedLine(clusters, text.x - _SHARE_LEFT_OF_X[text.align] * x * squeeze * text.size, squeeze)


def draw_glyphs(font: hb.Font, glyphs: tuple[Glyph, ...], pen: AbstractPen, *, x: float = 0, em: float = 1) -> None:
    """Trace a cluster's outlines from (x, 0), y upwards, with `em` units to the em."""
    scale = em / font.face.upem
    for glyph in glyphs:
        font.draw_glyph_with_pen(
            glyph.id, TransformPen(pen, (scale, 0, 0, scale, x + glyph.x * scale, glyph.y * scale))
        )


def _runs(text: str, preferred: str, fallback: str) -> list[tuple[int, int, int, hb.Font]]:
    """The start, end, level and font of each run, from left to right."""
    traits = zip(
        levels(text, right_to_left=is_right_to_left(text)),
        font_of_each(text, preferred, fallback),
        _scripts(text),
        strict=True,
    )
    runs, start = [], 0
    for (level, font, _), group in groupby(traits):
        end = start + len(list(group))
        runs.append((start, end, level, font))
        start = end
    return [runs[position] for position in visual_order([level for _, _, level, _ in runs])]


def _scripts(text: str) -> Iterator[str]:
    """Spaces, digits and marks go with the letters before them or, at the start, with the first letter."""
    own = [script(character) for character in text]
    current = next((name for name in own if name not in _SHARED_SCRIPTS), "")
    for name in own:
        current = current if name in _SHARED_SCRIPTS else name
        yield current


def _shape(text: str, start: int, end: int, font: hb.Font, *, right_to_left: bool) -> Iterator[Cluster]:
    buffer = hb.Buffer()
    buffer.add_codepoints([ord(character) for character in text], start, end - start)
    buffer.direction = "rtl" if right_to_left else "ltr"
    buffer.language = "und"  # Left unset, it would follow the machine's locale.
    buffer.guess_segment_properties()
    hb.shape(font, buffer)
    shaped = list(zip(buffer.glyph_infos, buffer.glyph_positions, strict=True))
    ends = dict(pairwise([*sorted({info.cluster for info, _ in shaped}), end]))
    for first, group in groupby(shaped, lambda pair: pair[0].cluster):
        glyphs, advance = [], 0
        for info, position in group:
            glyphs.append(Glyph(info.codepoint, advance + position.x_offset, position.y_offset))
            advance += position.x_advance
        characters = text[first : ends[first]]
        yield Cluster(
            characters[::-1] if right_to_left else characters, font, tuple(glyphs), 0, advance / font.face.upem
        )
