"""Dividing the page among title, labels, frame, legend and footer.

Nothing here depends on the view, so the frame stays put while the user pans, and since each part has a band of
its own, legend, scale bar and attribution cannot collide with labels.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from labeling.errors import InputError
from labeling.frames import GAP, Box, Circle, Frame, Rectangle
from labeling.settings import Settings
from labeling.text.font import LINE_HEIGHT, drawable, width
from labeling.text.wrap import shorten

EDGE = 8
"""Pixels kept clear along the page's edge."""
TEXT_INSET = 5
"""Pixels in a label's box, beside its text, for the end of the leader."""
TITLE_SCALE = 1.5
FOOTER_SCALE = 0.8
LEGEND_PITCH = 1.5
"""The height of a legend row, in ems."""
LEGEND_KEY = 1.2
"""The room for a legend entry's marker, in ems."""

_LEGEND_COUNT = 2.3  # ems after a legend entry's name, for its count and a space
_MIN_FRAME = 60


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
    wrap_width: float
    """The widest line of a label, in ems."""
    legend: tuple[LegendEntry, ...]
    footer: Box


def divide_page(settings: Settings, categories: Sequence[str]) -> Page:
    page_width, page_height = settings.size
    em = settings.font_size
    # Ten ems hold twenty ideographs in two lines.
    wrap_width = min(max(round(0.15 * page_width / em), 10), 14)
    footer_top = page_height - EDGE - 2 * LINE_HEIGHT * FOOTER_SCALE * em
    rows = _legend_rows(categories, (page_width - 2 * EDGE) / em, int(page_height / 4 / (LEGEND_PITCH * em)))
    legend_top = footer_top - len(rows) * LEGEND_PITCH * em
    title_bottom = EDGE + (1.5 * TITLE_SCALE * em if settings.title else 0)
    frame = _frame(settings, (EDGE, title_bottom, page_width - EDGE, legend_top - em / 2), wrap_width)

    legend = []
    for number, row in enumerate(rows):
        x = (page_width - em * sum(_entry_width(text) for _, text in row) + em / 2) / 2
        for category, text in row:
            legend.append(LegendEntry(category, text, x, legend_top + number * LEGEND_PITCH * em))
            x += em * _entry_width(text)
    footer = (EDGE, footer_top, page_width - EDGE, page_height - EDGE)
    return Page(page_width, page_height, frame, wrap_width, tuple(legend), footer)


def _frame(settings: Settings, room: Box, wrap_width: float) -> Frame:
    em = settings.font_size
    beside = GAP + math.ceil(wrap_width * em + TEXT_INSET)
    above = GAP + math.ceil(2 * LINE_HEIGHT * em)
    margins = {"left": beside, "top": above, "right": beside, "bottom": above}
    if settings.frame == "rectangle":
        margins = {side: margin if side in settings.sides else 0 for side, margin in margins.items()}
    x0, y0 = math.ceil(room[0] + margins["left"]), math.ceil(room[1] + margins["top"])
    x1, y1 = math.floor(room[2] - margins["right"]), math.floor(room[3] - margins["bottom"])
    if min(x1 - x0, y1 - y0) < _MIN_FRAME:
        raise InputError(
            f"A page of {settings.size[0]:g}×{settings.size[1]:g} pixels leaves no room for the map between "
            f"labels of font size {em:g}. Choose a larger page, a smaller font or fewer sides."
        )
    if settings.frame == "rectangle":
        return Rectangle((x0, y0, x1, y1), settings.spacing, settings.sides)
    radius, x, y = min(x1 - x0, y1 - y0) // 2, (x0 + x1) // 2, (y0 + y1) // 2
    return Circle((x - radius, y - radius, x + radius, y + radius), settings.spacing, LINE_HEIGHT * em)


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
