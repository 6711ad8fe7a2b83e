"""The entries of a key, and how they flow into its columns. Constants are in ems."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from string import digits
from typing import NamedTuple

import numpy as np

from labeling.model.label import Box
from labeling.model.view import Floats
from labeling.text.detail import caption
from labeling.text.font import LINE_HEIGHT, drawable, width

HEADING = 1.7
"""The room for a category's name above its first entry."""
GUTTER = 1.0
MAX_LINES = 12
USUAL_GAP = 0.15

BADGE = 1.42
"""The height of a badge, and its width for two digits."""
NUMBER_SIZE = 0.78
PICTOGRAM = 1.0
"""What a pictogram beside the number adds to the width."""
TEXT_GAP = 0.4

_MOST_EXCESS = 9  # A code that would widen its badge by more is set smaller.
_BEFORE_HEADING = 0.6
_GAPS = (0.45, 0.3, USUAL_GAP, 0.05)  # between entries

# What makes columns ugly: a break, by the entries that it parts from the rest of their category; unequal lengths, each
# step of tighter gaps, and an empty column.
_BREAK, _UNEVEN, _TIGHTER, _EMPTY_COLUMN = (0.0, 4.0, 1.8, 1.0), 20.0, 0.45, 3.0

_LONG_ENTRY, _VERY_LONG_ENTRY, _HABIT = 17, 30, 0.2
_CLAUSE = re.compile(
    r"(.{4,}?)(?:\s*\n\s*|(?!.*\n)(?: [-–—|] |[:;] |[：、]|(?<=\w{5})\. |\s*(?=[(（])))(.{4,})", re.DOTALL
)
_IN_BRACKETS = re.compile(r"\A[(（]([^()（）]+)[)）][\s.:,–-]*")


class BadgeSize(NamedTuple):
    width: float
    height: float

    @property
    def indent(self) -> float:
        """From an entry's left edge to its text."""
        return self.width + TEXT_GAP


@lru_cache(maxsize=4096)
def wide_badge(number: str, bold: str, *, with_pictogram: bool = False) -> BadgeSize:
    """The size of a badge that is as much wider than a square as its number is wider than two digits."""
    excess = NUMBER_SIZE * (width(drawable(number[:60]), bold) - max(width(2 * digit, bold) for digit in digits))
    return BadgeSize(BADGE + round(min(max(excess, 0), _MOST_EXCESS), 2) + PICTOGRAM * with_pictogram, BADGE)


def square_badge(characters: int) -> BadgeSize:
    """The size of a badge in a project from before badges could widen."""
    side = BADGE + 0.2 * min(max(characters - 2, 0), 3)
    return BadgeSize(side, side)


def has_long_clauses(texts: Sequence[str], font: str) -> bool:
    """Say whether so many entries are long and have clauses that all should be set in that way."""
    long = sum(
        width(drawable(text[:200]), font) > _LONG_ENTRY and bool(_CLAUSE.fullmatch(text[:400])) for text in texts
    )
    return long > _HABIT * len(texts)


def set_clause_apart(text: str, font: str, *, always: bool) -> str:
    """Return the caption of an entry. In a very long one, or `always`, what follows the first clause is detail.

    >>> from labeling.text.detail import split_paragraphs
    >>> split_paragraphs(set_clause_apart("Kingdom of Heaven (Ridley Scott, 2005): the court", "", always=True))
    (['Kingdom of Heaven'], ['Ridley Scott, 2005', 'the court'])
    """
    is_long = always or "\n" in text or width(drawable(text[:200]), font) > _VERY_LONG_ENTRY
    if not (is_long and (found := _CLAUSE.fullmatch(text[:400]))):
        return caption(text, "")
    return caption(found[1], _IN_BRACKETS.sub(r"\1\n", found[2]))


def column_width(total: float, columns: int) -> float:
    return (total - (columns - 1) * GUTTER) / columns


def entry_height(lines: int, badge: BadgeSize, scale: float = 1) -> float:
    """The first line stands level with the badge, and the others hang below."""
    return badge.height if lines == 1 else (badge.height - scale * LINE_HEIGHT) / 2 + lines * scale * LINE_HEIGHT


def most_lines(depth: float) -> int:
    """Of one name, in a key of that depth."""
    return max(min(int((depth - HEADING - square_badge(3).height) / LINE_HEIGHT) + 1, MAX_LINES), 1)


def headings_height(headings: int) -> float:
    return headings * (HEADING + _BEFORE_HEADING)


def flow(
    heights: Sequence[float], headed: Sequence[bool], area: Box, columns: int, em: float, *, fills: bool = False
) -> list[Box]:
    """A box for each entry, in an area that `holds` them. A `headed` entry has room for a heading above it.

    Columns are about equally long, and break between categories where they can. The entries stand closer together
    if that saves an ugly break. A key that `fills` its area spreads over columns that it could do without.
    """
    across, depth = column_width((area[2] - area[0]) / em, columns), (area[3] - area[1]) / em
    options: list[tuple[float, list[int], _Stack]] = []
    for tightness, gap in enumerate(_GAPS):
        if options and min(option[0] for option in options) <= _TIGHTER * tightness:
            break
        stack = _Stack(heights, headed, gap)
        if (used := stack.columns_needed(depth)) <= columns:
            used = max(used, min(columns, len(heights)) * fills)
            ugliness, starts = stack.broken(used, depth)
            options.append((ugliness + _TIGHTER * tightness + _EMPTY_COLUMN * (columns - used), starts, stack))
    _, starts, stack = min(options, key=lambda option: option[0])
    boxes = []
    for column, (start, end) in enumerate(pairwise([*starts, len(heights)])):
        x, y = area[0] + column * (across + GUTTER) * em, area[1] - stack.starts[start] * em
        boxes += [(x, y + stack.tops[n] * em, x + across * em, y + stack.ends[n] * em) for n in range(start, end)]
    return boxes


def holds(heights: Sequence[float], headed: Sequence[bool], depth: float, columns: int) -> bool:
    return _Stack(heights, headed, _GAPS[-1]).columns_needed(depth) <= columns


class _Stack:
    """All entries in one endless column. An entry `starts` at its heading, if it has one."""

    def __init__(self, heights: Sequence[float], headed: Sequence[bool], gap: float) -> None:
        self._headed = np.array(headed, dtype=bool)
        self.ends = np.cumsum(np.array(heights) + gap + (HEADING + _BEFORE_HEADING) * self._headed)
        self.tops = self.ends - heights
        self.starts = self.tops - HEADING * self._headed

    def columns_needed(self, depth: float) -> float:
        if (self.ends - self.starts > depth).any():
            return np.inf
        start = columns = 0
        while start < len(self.starts):
            start, columns = int(np.searchsorted(self.ends, self.starts[start] + depth, "right")), columns + 1
        return columns

    def broken(self, columns: float, depth: float) -> tuple[float, list[int]]:
        """The least ugliness of so many columns, and the first entry of each."""
        count = len(self.starts)
        lengths = self.ends - self.starts[:, None]
        even = lengths[0, -1] / columns
        ugliness = _UNEVEN * (lengths / even - 1) ** 2 + self._breaks()[:, None]
        ugliness[(self.ends > self.starts[:, None] + depth) | np.tri(count, k=-1, dtype=bool)] = np.inf
        least, choices = np.append(0, np.full(count, np.inf)), []
        for _ in range(int(columns)):
            totals = least[:-1, None] + ugliness
            choices.append(totals.argmin(axis=0))
            least = np.append(np.inf, totals.min(axis=0))
        starts = [count]
        for choice in reversed(choices):
            starts.insert(0, int(choice[starts[0] - 1]))
        return float(least[-1]), starts[:-1]

    def _breaks(self) -> Floats:
        """The ugliness of beginning a column with each entry."""
        rows = np.arange(len(self._headed))
        edges = np.union1d(rows[self._headed], [0, len(rows)])
        nearest = np.abs(rows[:, None] - edges).min(axis=1)
        ugliness: Floats = np.interp(nearest, range(len(_BREAK)), _BREAK)
        return ugliness
