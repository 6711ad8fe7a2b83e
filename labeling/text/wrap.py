"""Fitting a name into at most two lines. Widths are in ems."""

from bisect import bisect_right
from functools import lru_cache
from itertools import pairwise

import regex

from labeling.text.font import drawable, width

ELLIPSIS = "…"

GRAPHEME = regex.compile(r"\X")
_UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}]"
_NO_START = r"[\p{M}\p{Pe}\p{Pf}、。，．・ー！？々]"
_BREAK = regex.compile(
    rf"(?<= )|(?<=\w[-/–])(?=\w)|(?<={_UNSPACED}|[、。，・])(?!{_NO_START})|(?<!\p{{Ps}})(?={_UNSPACED})"
)
_CASED_PAIR = regex.compile(r"(?<=\p{Cased}\p{M}*)\p{Cased}")
_STUB = 3  # The fewest characters that a break inside a word leaves on either line.
_MAX_CHARACTERS = 400  # Far more than two lines hold; spares measuring the rest of a huge name.


@lru_cache(maxsize=100_000)
def wrap(name: str, limit: float, font: str = "") -> tuple[str, ...]:
    """One line if it fits, else two lines as even as possible, else two with an ellipsis.

    >>> wrap("Ateneum", 10)
    ('Ateneum',)
    >>> wrap("Museum of Contemporary Art", 10)
    ('Museum of', 'Contemporary Art')
    >>> wrap("The Museum of Contemporary Art and Architecture of Finland", 10)
    ('The Museum of', 'Contemporary Art a…')
    """
    text = drawable(name[:_MAX_CHARACTERS])
    if width(text, font) <= limit:
        return (text,)
    splits = [_split(text, position) for position in _breaks(text, limit, font)]
    splits = splits[: bisect_right(splits, limit, key=lambda lines: width(lines[0], font))]
    if not splits:
        return (shorten(text, limit, font),)
    evenest = min(splits, key=lambda lines: max(width(lines[0], font), width(lines[1], font)))
    if max(width(line, font) for line in evenest) <= limit:
        return evenest
    first, rest = splits[-1]
    return first, shorten(rest, limit, font)


def shorten(text: str, limit: float, font: str = "") -> str:
    """The text, cut between whole characters and given an ellipsis if it is too wide."""
    if width(text, font) <= limit:
        return text
    ends = [match.end() for match in GRAPHEME.finditer(text[:_MAX_CHARACTERS])]
    fitting = bisect_right(ends, limit, key=lambda end: width(text[:end].rstrip() + ELLIPSIS, font))
    return (text[: ends[fitting - 1]].rstrip() if fitting else "") + ELLIPSIS


def _breaks(text: str, limit: float, font: str = "") -> list[int]:
    """Where a line may end: between words, and inside a word only if no line can hold it."""
    edges = sorted({0, len(text), *(match.start() for match in _BREAK.finditer(text))})
    positions: list[int] = []
    for start, end in pairwise(edges):
        word = text[start:end].rstrip()
        if width(word, font) > limit:
            positions += [start + match.start() for match in GRAPHEME.finditer(word)][_STUB : 1 - _STUB]
        positions.append(end)
    return positions[:-1]


def _split(text: str, position: int) -> tuple[str, str]:
    inside_word = _CASED_PAIR.match(text, position) is not None
    return text[:position].rstrip() + ("-" if inside_word else ""), text[position:].lstrip()
