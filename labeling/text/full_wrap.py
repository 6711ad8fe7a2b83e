"""Wrapping a name in full, onto as many lines as it needs. Widths are in ems."""

from functools import lru_cache
from itertools import pairwise

import regex

from labeling.text.font import drawable, width
from labeling.text.wrap import ELLIPSIS, GRAPHEME, shorten

_UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}ー]"
_SMALL_KANA = "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶㇰ-ㇿｧ-ｯ"
_NO_START = regex.compile(rf"[\p{{M}}\p{{Pe}}\p{{Pf}}、。，．・･ーｰ〜～！？：；々ゝゞヽヾ゛゜ﾞﾟ!?,.:;{_SMALL_KANA}]")
_BREAK = regex.compile(
    rf"(?<= )(?![-–—/] )|(?<=\w[-/–])(?=\w)|(?<={_UNSPACED}|[、。，・）])|(?<!\p{{Ps}})(?={_UNSPACED}|（)"
)
_SEAM = regex.compile(
    r"(?<=[-/– 、，・）])|(?=（)"
    r"|(?<=[\p{Han}\p{Hiragana}])(?=\p{Katakana})|(?<=[\p{Katakana}\p{Hiragana}ー])(?=\p{Han})"
)
_AMID_KANA = regex.compile(r"(?<=[\p{Katakana}\p{Hiragana}ー])[\p{Katakana}\p{Hiragana}]")
_AFTER_PAIRS = regex.compile(r"(?<=(?<!\p{Han})(?:\p{Han}{2})+)\p{Han}{2}")  # Most compounds have two ideographs.
_CASED_PAIR = regex.compile(r"(?<=\p{Cased}\p{M}*)\p{Cased}")
_STUB = 3  # The fewest characters that a break inside a word leaves on either line.
# The ems of unevenness that it is worth to break at a space, or where the script changes, instead of at these.
_MID_COMPOUNDS, _MID_WORD, _MID_KANA = 1.1, 2.5, 4.0
_MAX_CHARACTERS = 400

_Setting = tuple[float, float, float, tuple[str, ...]]
"""The widest line plus the breaks' awkwardness, the sum of squared widths, that awkwardness, and the lines."""


@lru_cache(maxsize=50_000)
def wrap_in_full(name: str, limit: float, font: str = "", *, lines: int = 4) -> tuple[str, ...]:
    """The fewest lines of at most `limit`, as even as possible. What `lines` cannot hold is cut between words.

    >>> wrap_in_full("The Museum of Contemporary Art and Architecture of Finland", 11)
    ('The Museum of', 'Contemporary Art and', 'Architecture of Finland')
    >>> wrap_in_full("The Museum of Contemporary Art and Architecture of Finland", 11, lines=2)
    ('The Museum of', 'Contemporary Art and…')
    """
    text = drawable(name[:_MAX_CHARACTERS])
    if width(text, font) <= limit:
        return (text,)
    breaks = _breaks(text, limit, font)
    ends = [0]
    while ends[-1] < len(text) and len(ends) <= lines:
        fitting = _fitting(text, ends[-1], breaks, limit, font)
        if not fitting:
            break
        ends.append(fitting[-1])
    if ends[-1] == len(text):
        return _evened(text, breaks, len(ends) - 1, limit, font)
    ends = ends[:lines]
    return (*(_line(text, *span) for span in pairwise(ends)), _cut(text, ends[-1], breaks, limit, font))


def wrap_narrowly(name: str, lines: int, font: str = "") -> tuple[str, ...]:
    """At most `lines` lines, as narrow as whole words allow.

    >>> wrap_narrowly("Old Town Hall", 2)
    ('Old Town', 'Hall')
    """
    text = drawable(name[:_MAX_CHARACTERS])
    breaks = _breaks(text, float("inf"), font)
    longest = max(width(_line(text, *span), font) for span in pairwise([0, *breaks]))
    return _evened(text, breaks, min(lines, len(breaks)), width(text, font) / lines + 2 * longest + _MID_KANA, font)


def is_cut(name: str, lines: tuple[str, ...]) -> bool:
    return lines[-1].endswith(ELLIPSIS) and not drawable(name).endswith(lines[-1])


def _breaks(text: str, limit: float, font: str) -> list[int]:
    """Where a line may end: between words, inside a word only if no line can hold it, and at the text's end."""
    between = {match.start() for match in _BREAK.finditer(text) if not _NO_START.match(text, match.start())}
    edges = sorted({0, len(text), *(at for at in between if text[at : at + 1] != " ")})
    positions: list[int] = []
    for start, end in pairwise(edges):
        word = text[start:end].rstrip()
        if width(word, font) > limit:
            inside = [start + match.start() for match in GRAPHEME.finditer(word)][_STUB : 1 - _STUB]
            positions += [at for at in inside if not _NO_START.match(text, at)]
        positions.append(end)
    return positions or [0]


def _line(text: str, start: int, end: int) -> str:
    return text[start:end].strip() + ("-" if _CASED_PAIR.match(text, end) else "")


def _fitting(text: str, start: int, breaks: list[int], limit: float, font: str) -> list[int]:
    """Where the line that begins at `start` may end."""
    ends = []
    for end in breaks:
        if end > start:
            if width(_line(text, start, end), font) > limit:
                break
            ends.append(end)
    return ends


def _evened(text: str, breaks: list[int], count: int, limit: float, font: str) -> tuple[str, ...]:
    """Exactly `count` lines, with the widest as narrow as it can be, and then the least sum of squared widths."""
    best: dict[int, _Setting] = {0: (0.0, 0.0, 0.0, ())}
    for left in reversed(range(count)):
        reached: dict[int, _Setting] = {}
        for start, (felt, squares, awkward, lines) in best.items():
            for end in _fitting(text, start, breaks, limit, font) if left else [len(text)]:
                line = _line(text, start, end)
                wide = width(line, font)
                if wide <= limit and (end < len(text) or not left):
                    more = awkward + (_awkwardness(text, end) if left else 0)
                    option = (max(felt - awkward, wide) + more, squares + wide**2, more, (*lines, line))
                    reached[end] = min(option, reached.get(end, option))
        best = reached
    return best[len(text)][-1] if best else (text,)


def _awkwardness(text: str, end: int) -> float:
    if _SEAM.match(text, end):
        return 0
    if _AMID_KANA.match(text, end):
        return _MID_KANA
    return _MID_COMPOUNDS if _AFTER_PAIRS.match(text, end) else _MID_WORD


def _cut(text: str, start: int, breaks: list[int], limit: float, font: str) -> str:
    ends = _fitting(text, start, breaks, limit - width(ELLIPSIS, font), font)
    return text[start : ends[-1]].strip(" ,;:-–(") + ELLIPSIS if ends else shorten(text[start:], limit, font)
