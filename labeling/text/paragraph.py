"""Running text, such as a title or a credit, in even lines. Unlike a name, it is set smaller before it is cut."""

from functools import lru_cache
from typing import NamedTuple

import regex

from labeling.text.font import drawable, width
from labeling.text.typefaces import GRAPHEME
from labeling.text.wrap import shorten

_WORD = regex.compile(r"[\p{Han}\p{Hiragana}\p{Katakana}][、。，ー）」]* ?|[^ \p{Han}\p{Hiragana}\p{Katakana}]+ ?")
_MAX_CHARACTERS = 2000  # More than any page has room for; spares measuring the rest.
_STEP = 0.95


class Paragraph(NamedTuple):
    lines: tuple[str, ...]
    size: float
    font: str


@lru_cache(maxsize=256)
def paragraph(text: str, room: float, *, size: float, smallest: float, lines: int, font: str) -> Paragraph:
    """Return the text in at most so many lines of `room` pixels, as near to `size` as that allows.

    >>> paragraph("Museums and galleries of Manhattan", 300, size=20, smallest=10, lines=2, font="").lines
    ('Museums and galleries', 'of Manhattan')
    """
    text = drawable(text[:_MAX_CHARACTERS])
    while len(rows := _fill_lines(text, room / size, font)) > lines and size > smallest:
        size = max(size * _STEP, smallest)
    limit = room / size
    if len(rows) > lines:
        return Paragraph((*rows[: lines - 1], shorten(" ".join(rows[lines - 1 :]), limit, font)), size, font)
    # Narrowing stops short of the longest word, which would be broken.
    longest = min(max((width(word, font) for word in _WORD.findall(text)), default=0), limit)
    while (
        len(rows) > 1 and limit * _STEP > longest and len(even := _fill_lines(text, limit * _STEP, font)) == len(rows)
    ):
        rows, limit = even, limit * _STEP
    return Paragraph(tuple(rows), size, font)


def _fill_lines(text: str, limit: float, font: str) -> list[str]:
    """Give each line as many words as fit. A word that no line holds is broken anywhere."""
    rows: list[str] = []
    for word in _WORD.findall(text):
        for piece in [word] if width(word.rstrip(), font) <= limit else GRAPHEME.findall(word):
            if rows and width((rows[-1] + piece).rstrip(), font) <= limit:
                rows[-1] += piece
            else:
                rows.append(piece)
    return [row.rstrip() for row in rows]
