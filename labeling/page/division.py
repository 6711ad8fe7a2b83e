"""Dividing the page among title, labels, frame, legend and footer.

Nothing here depends on the view, so the frame stays put while the user pans, and since each part has a band of
its own, legend, scale bar and attribution cannot collide with labels.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from labeling.model.label import Box
from labeling.model.settings import Settings
from labeling.page.frame import Frame
from labeling.text.font import LINE_HEIGHT, drawable, width
from labeling.text.wrap import shorten

EDGE = 8
"""Pixels kept clear along the page's edge."""
TITLE_SCALE = 1.5
FOOTER_SCALE = 0.8
LEGEND_PITCH = 1.5
"""The height of a legend row, in ems."""
LEGEND_KEY = 1.2
"""The room for a legend entry's marker, in ems."""

_LEGEND_COUNT = 2.3  # ems after a legend entry's name, for its count and a space


@dataclass(frozen=True)
class LegendEntry:
    """`x` and `y` are the top left of the entry. An entry without a category counts those left out."""

    category: str | None
    text: str
    x: float
    y: float


@dataclass(frozen=True)
class Page:
    width: float
    height: float
    frame: Frame
    room: Box
    """What the frame and the labels share."""
    legend: tuple[LegendEntry, ...]
    footer: Box


def divide_page(settings: Settings, categories: Sequence[str], frame_in: Callable[[Box], Frame]) -> Page:
    """`frame_in` gives the frame for the room that the other parts leave."""
    page_width, page_height = settings.size
    em = settings.font_size
    footer_top = page_height - EDGE - 2 * LINE_HEIGHT * FOOTER_SCALE * em
    rows = _legend_rows(categories, (page_width - 2 * EDGE) / em, int(page_height / 4 / (LEGEND_PITCH * em)))
    legend_top = footer_top - len(rows) * LEGEND_PITCH * em
    title_bottom = EDGE + (1.5 * TITLE_SCALE * em if settings.title else 0)
    room = (EDGE, title_bottom, page_width - EDGE, legend_top - em / 2)

    legend = []
    for number, row in enumerate(rows):
        x = (page_width - em * sum(_entry_width(text) for _, text in row) + em / 2) / 2
        for category, text in row:
            legend.append(LegendEntry(category, text, x, legend_top + number * LEGEND_PITCH * em))
            x += em * _entry_width(text)
    footer = (EDGE, footer_top, page_width - EDGE, page_height - EDGE)
    return Page(page_width, page_height, frame_in(room), room, tuple(legend), footer)


def _entry_width(text: str) -> float:
    return LEGEND_KEY + width(text) + _LEGEND_COUNT


def _legend_rows(categories: Sequence[str], limit: float, max_rows: int) -> list[list[tuple[str | None, str]]]:
    """Break the legend into rows of about equal length, and cut it short if it would crowd the map out."""
    longest = min(20, limit - LEGEND_KEY - _LEGEND_COUNT)
    entries: list[tuple[str | None, str]] = [(name, shorten(drawable(name), longest)) for name in categories]
    rows = _break_rows(entries, limit)
    if len(rows) > max(max_rows, 2):
        rows = rows[: max(max_rows, 2) - 1]
        return [*rows, [(None, f"and {len(entries) - sum(map(len, rows))} more categories")]]
    while limit > 1 and len(narrower := _break_rows(entries, limit - 1)) == len(rows):
        rows, limit = narrower, limit - 1
    return rows


def _break_rows(entries: list[tuple[str | None, str]], limit: float) -> list[list[tuple[str | None, str]]]:
    rows: list[list[tuple[str | None, str]]] = []
    used = math.inf
    for entry in entries:
        if used + _entry_width(entry[1]) > limit:
            rows.append([])
            used = 0
        rows[-1].append(entry)
        used += _entry_width(entry[1])
    return rows
