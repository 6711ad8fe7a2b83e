"""Fitting a name into at most two lines. Widths are in ems."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from os.path import commonprefix

import regex

from labeling.text.breaks import HINTS, cut_line, hint_breaks
from labeling.text.detail import MAX_CHARACTERS, wrap_caption
from labeling.text.font import width
from labeling.text.typefaces import GRAPHEME

ELLIPSIS = "…"

_UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}]"
_NO_START = r"[\p{M}\p{Pe}\p{Pf}、。，．・ー！？々]"
_BREAK = regex.compile(
    rf"(?<=[ {HINTS}])|(?<=\w[-/–])(?=\w)|(?<={_UNSPACED}|[、。，・])(?!{_NO_START})|(?<!\p{{Ps}})(?={_UNSPACED})"
)
_STUB = 3  # The fewest characters that a break inside a word leaves on either line.


@lru_cache(maxsize=100_000)
def wrap(caption: str, limit: float, font: str = "") -> tuple[str, ...]:
    """Wrap a caption into one line if it fits, else two as even as possible, else two with an ellipsis.

    >>> wrap("Ateneum", 10)
    ('Ateneum',)
    >>> wrap("Museum of Contemporary Art", 10)
    ('Museum of', 'Contemporary Art')
    >>> wrap("The Museum of Contemporary Art and Architecture of Finland", 10)
    ('The Museum of', 'Contemporary Art a…')
    """
    return wrap_caption(caption, limit, 2, lambda text, room, most: _wrap_on_two_lines(text, room, most, font))


def _wrap_on_two_lines(text: str, limit: float, most: int, font: str) -> tuple[str, ...]:
    whole = cut_line(text)
    if most == 1 or width(whole, font) <= limit:
        return (shorten(whole, limit, font),)
    text = hint_breaks(text)
    edges = sorted({0, len(text), *(match.start() for match in _BREAK.finditer(text))})
    splits = [(cut_line(text, 0, at), cut_line(text, at)) for at in list_word_ends(text, edges, limit, font)[:-1]]
    splits = splits[: bisect_right(splits, limit, key=lambda lines: width(lines[0], font))]
    if not splits:
        return (shorten(whole, limit, font),)
    evenest = min(splits, key=lambda lines: max(width(lines[0], font), width(lines[1], font)))
    if max(width(line, font) for line in evenest) <= limit:
        return evenest
    first, rest = splits[-1]
    return first, shorten(rest, limit, font)


def shorten(text: str, limit: float, font: str = "") -> str:
    """Return the text, cut between whole characters and given an ellipsis if it is too wide."""
    if width(text, font) <= limit:
        return text
    ends = [match.end() for match in GRAPHEME.finditer(text[:MAX_CHARACTERS])]
    fitting = bisect_right(ends, limit, key=lambda end: width(text[:end].rstrip() + ELLIPSIS, font))
    return (text[: ends[fitting - 1]].rstrip() if fitting else "") + ELLIPSIS


def shorten_distinctly(texts: Sequence[str], limit: float, font: str) -> list[str]:
    """Cut each text to the limit. Those that would then read alike lose their common middle instead of their ends.

    >>> shorten_distinctly(["Village halls with stairs", "Village halls with ramps"], 8, "")
    ['Village… stairs', 'Village… ramps']
    """
    cut = [shorten(text, limit, font) for text in texts]
    for alike in [text for text, uses in Counter(cut).items() if uses > 1]:
        rows = [row for row, text in enumerate(cut) if text == alike]
        common = commonprefix([texts[row] for row in rows])  # noqa: RUF071 (these are no paths)
        common = common[: common.rfind(" ")] if " " in common else common
        for row in rows:
            cut[row] = shorten(shorten(common, limit / 2, font) + texts[row][len(common) :], limit, font)
    return cut


def list_word_ends(text: str, edges: list[int], limit: float, font: str) -> list[int]:
    """Return where a line may end: after each word between the edges, and inside one only if no line can hold it."""
    positions: list[int] = []
    for start, end in pairwise(edges):
        word = text[start:end].rstrip()
        if width(word, font) > limit:
            positions += [start + match.start() for match in GRAPHEME.finditer(word)][_STUB : 1 - _STUB]
        positions.append(end)
    return positions
