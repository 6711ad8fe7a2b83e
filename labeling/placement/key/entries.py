"""The entries of a key, and how they flow into its columns. Constants are in ems."""

from collections.abc import Sequence

from labeling.model.label import Box
from labeling.text.font import LINE_HEIGHT

HEADING = 1.7
"""The room for a category's name above its first entry."""
GUTTER = 1.0
MAX_LINES = 6
USUAL_GAP = 0.15

TEXT_GAP = 0.4
_BEFORE_HEADING = 0.6
_GAPS = (0.45, 0.3, USUAL_GAP, 0.05)  # between entries; the widest that fits is taken


def badge_size(count: int) -> float:
    """The side of a badge that holds the numbers up to `count`."""
    return 1.42 + 0.2 * max(len(str(count)) - 2, 0)


def indent(count: int) -> float:
    """From an entry's left edge to its text."""
    return badge_size(count) + TEXT_GAP


def column_width(total: float, columns: int) -> float:
    return (total - (columns - 1) * GUTTER) / columns


def entry_height(lines: int, count: int) -> float:
    """The first line stands level with the badge, and the others hang below."""
    badge = badge_size(count)
    return badge if lines == 1 else (badge - LINE_HEIGHT) / 2 + lines * LINE_HEIGHT


def headings_height(headings: int) -> float:
    return headings * (HEADING + _BEFORE_HEADING)


def flow(heights: Sequence[float], headed: Sequence[bool], area: Box, columns: int, em: float) -> list[Box] | None:
    """A box for each entry, in columns of about equal length, or None if the area cannot hold them.

    A `headed` entry has room for a heading above it, in its own column.
    """
    width, depth = column_width((area[2] - area[0]) / em, columns), (area[3] - area[1]) / em
    for gap in _GAPS:
        if not (seats := _seats(heights, headed, gap, depth)) or seats[-1][0] < columns:
            break
    else:
        return None
    if max(heights, default=0) + HEADING * any(headed) > depth:
        return None
    # A short key reads better as one column than as several stubs.
    used, short = seats[-1][0] + 1 if seats else 1, 0.0
    for _ in range(10):
        middle = (short + depth) / 2
        evener = _seats(heights, headed, gap, middle)
        if evener and evener[-1][0] < used:
            seats, depth = evener, middle
        else:
            short = middle
    corners = ((area[0] + column * (width + GUTTER) * em, area[1] + top * em) for column, top in seats)
    return [(x, y, x + width * em, y + height * em) for (x, y), height in zip(corners, heights, strict=True)]


def _seats(heights: Sequence[float], headed: Sequence[bool], gap: float, depth: float) -> list[tuple[int, float]]:
    """The column and the top of each entry."""
    seats, column, filled = [], 0, 0.0
    for height, has_heading in zip(heights, headed, strict=True):
        top = filled + (gap + _BEFORE_HEADING * has_heading if filled else 0) + HEADING * has_heading
        if filled and top + height > depth:
            column, top = column + 1, HEADING * has_heading
        seats.append((column, top))
        filled = top + height
    return seats
