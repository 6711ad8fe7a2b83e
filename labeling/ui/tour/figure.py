"""What the browser is sent for one chapter."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple


class Slide(NamedTuple):
    """One press of Next: a sentence, and which intervals to draw in what way."""

    text: str
    chosen: Sequence[int] = ()
    faded: Sequence[int] = ()
    ringed: Sequence[int] = ()
    """The intervals that the sentence is about."""
    lines: Sequence[int] = ()
    """The intervals through whose right end a line is drawn."""
    show: Any = None
    """How far the chapter's own drawing has come, such as the table's column."""


class Figure(NamedTuple):
    steps: Sequence[Slide]
    drawing: Mapping[str, Any]
    """What the chapter's module in static/tour/ needs besides."""


def count_noun(number: int, noun: str) -> str:
    """Return the number with its noun, in the plural if need be.

    >>> count_noun(1, "color"), count_noun(0, "color")
    ('1 color', '0 colors')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def join_words(words: Iterable[str]) -> str:
    """Join words with commas, and the last with "and".

    >>> join_words("abc"), join_words("a"), join_words("")
    ('a, b and c', 'a', 'nothing')
    """
    *others, last = list(words) or ["nothing"]
    return f"{', '.join(others)} and {last}" if others else last
