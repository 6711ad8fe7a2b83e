"""The legend, in the rows that the page keeps for it."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate, groupby

import numpy as np

from labeling.choosing.result import Result
from labeling.drawing.overlay import area_swatch
from labeling.drawing.palette import MUTED, Look, ink_of
from labeling.drawing.scene import Group, Item, Markers, Shape, Text
from labeling.drawing.shared_symbols import measure_symbol, symbol_markers, symbols_in_view
from labeling.model.label import INSIDE
from labeling.page.division import Page
from labeling.page.legend import LEGEND_GAP, LEGEND_KEY, LEGEND_PITCH, LegendEntry
from labeling.text.font import width

_RISE = 0.3  # ems; into the air above the legend, and away from the credits
_SECOND_KEY = 1.4  # ems; for a second symbol in one entry
_GAP = 1.7  # ems between entries, when no number stands there

Placed = list[tuple[float, LegendEntry]]
"""Entries, each with its left edge."""


def legend(layout: Result, looks: Mapping[str, Look], *, draft: bool) -> Group:
    """The symbol and name of each category and shared name on the map.

    A draft lists all categories, with their numbers of labels. The finished map has no numbers, as its readers would
    take them for the numbers of places.
    """
    problem, counts = layout.problem, layout.counts
    em, font = problem.settings.font_size, problem.settings.font
    dotted = set(np.unique(problem.codes[problem.pool]).tolist()) if problem.settings.dots and not draft else ()
    symbols = symbols_in_view(problem, looks)
    absent = {name for code, name in enumerate(problem.categories) if not (draft or counts[name] or code in dotted)}
    is_calm = problem.settings.has_calm_signs
    gap = LEGEND_GAP if draft else _GAP
    entries = _join_namesakes(
        [
            replace(entry, width=min(entry.width, (LEGEND_KEY + width(entry.text, font) + gap) * em))
            for entry in problem.page.legend
            if entry.category not in absent and entry.shared_name in (None, *symbols)
        ],
        em,
        is_calm,
    )
    items: list[Item] = []
    for left, entry in _in_columns(entries, problem.page, gap * em) or _in_rows(entries, problem.page, gap * em):
        middle, x = entry.y + (LEGEND_PITCH / 2 - _RISE) * em, left + LEGEND_KEY * em
        if entry.shared_name is not None:
            x += _SECOND_KEY * em * (entry.category is not None)
            items += symbol_markers(
                symbols[entry.shared_name][0], np.array([[x - 0.85 * em, middle]]), measure_symbol(problem)
            )
        name = Text(x, middle + 0.35 * em, entry.text, em, MUTED, font=font)
        if entry.category is None:
            items.append(name if entry.shared_name is None else replace(name, color=ink_of(problem)))
            continue
        look, count = looks[entry.category], counts[entry.category]
        point = np.array([[left + (0.3 if look.pictogram else 0.45) * em, middle]])
        size = (1.25 if look.pictogram else 0.95) * em
        if 2 * sum(each.side == INSIDE for each in layout.labels if each.category == entry.category) > count:
            items.append(area_swatch(look, point[0], em))
        else:
            items += look.badges(point, size) if problem.traits.has_key else look.markers(point, 0.8 * em, size)
        items.append(name if draft and not count else replace(name, color=ink_of(problem)))
        if draft:
            after = x + (width(entry.text, font) + 0.35) * em
            items.append(replace(name, x=after, text=str(count), color=look.text_color))
    if is_calm and problem.settings.reads_leftward:
        items = [_mirror(item, problem.page.width) for item in items]
    return Group("legend", tuple(items))


def _mirror(item: Item, page_width: float) -> Item:
    """Move the item to the other side of the page. Symbols and letters stay as they are."""
    if isinstance(item, Text):
        return replace(item, x=page_width - item.x, align="right")
    assert isinstance(item, Markers | Shape), "A legend holds nothing else."
    return replace(item, points=item.points * (-1, 1) + (page_width, 0))


def _join_namesakes(entries: list[LegendEntry], em: float, look_alike: bool) -> list[LegendEntry]:
    """Give a category and a shared name that read alike, such as "Parking", one entry with both symbols, unless those
    `look_alike`.
    """
    shared = {entry.text.casefold(): entry for entry in entries if entry.shared_name is not None}
    joined = []
    for entry in entries:
        if entry.category is not None and (twin := shared.pop(entry.text.casefold(), None)):
            both = replace(entry, shared_name=twin.shared_name, width=entry.width + _SECOND_KEY * em)
            joined.append(entry if look_alike else both)
        elif entry.shared_name is None or entry in shared.values():
            joined.append(entry)
    return joined


def _in_columns(entries: list[LegendEntry], page: Page, gap: float) -> Placed:
    """A table that reads downwards, or nothing if that is too wide."""
    tops = sorted({entry.y for entry in entries})
    columns = [entries[start : start + len(tops)] for start in range(0, len(entries), len(tops) or 1)]
    widths = [max(entry.width for entry in column) for column in columns]
    if sum(widths) > page.width - 2 * page.margin:
        return []
    return [
        (left, replace(entry, y=top))
        for left, column in zip(_lefts(widths, page, gap), columns, strict=True)
        for top, entry in zip(tops, column, strict=False)
    ]


def _in_rows(entries: list[LegendEntry], page: Page, gap: float) -> Placed:
    rows = [list(row) for _, row in groupby(entries, lambda entry: entry.y)]
    return [pair for row in rows for pair in zip(_lefts([each.width for each in row], page, gap), row, strict=True)]


def _lefts(widths: list[float], page: Page, gap: float) -> list[float]:
    """Centered on the page. The last gap does not count, but stays on the page: it may hold a number."""
    first = min((page.width - sum(widths) + gap) / 2, page.width - page.margin - sum(widths))
    return list(accumulate(widths, initial=first))[:-1]
