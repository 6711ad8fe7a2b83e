"""Laying out the legend: rows of entries. Lengths are ems, unless they are on the page."""

import math
from dataclasses import dataclass

from labeling.model.markers import has_headings
from labeling.model.places import NO_CATEGORY
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.text.category_names import readable_names
from labeling.text.font import drawable, width
from labeling.text.wrap import shorten

LEGEND_PITCH = 1.5
"""The height of a row."""
LEGEND_KEY = 1.2
"""The room for an entry's marker."""
LEGEND_GAP = 2.3
"""The space after an entry's name, where a draft shows its number of labels."""

_LONGEST = 20
_APART = 0.6  # above the legend, which could otherwise pass for a row of labels

Row = list[tuple[str | None, str]]


@dataclass(frozen=True)
class LegendEntry:
    """`y` is the top of its row, and `width` includes the gap. An entry without a category counts those left out."""

    category: str | None
    text: str
    y: float
    width: float


def lay_out_legend(
    settings: Settings, traits: Traits, across: float, bottom: float
) -> tuple[tuple[LegendEntry, ...], float]:
    """The entries, and the top of the band that they take above `bottom`.

    A lone category needs no legend, and a key with headings is its own. On a fixed page the band is as high as the
    data's own names need, even for a lone one.
    """
    fixed, categories = traits.fixed_page, list(settings.categories or ())
    if not settings.legend or (traits.has_key and has_headings(settings)) or (len(categories) == 1 and not fixed):
        return (), bottom
    if not fixed:
        categories = sorted(categories, key=lambda name: name == NO_CATEGORY)
    page_height, em, font = settings.size[1], settings.font_size, settings.font
    limit = across / em
    longest = min(_LONGEST, limit - LEGEND_KEY - LEGEND_GAP)
    readable = readable_names(categories, settings.rename.values())
    shown = {name: shorten(drawable(text), longest, font) for name, text in readable.items()}
    measured: Row = [(name, shorten(drawable(name), longest, font) if fixed else shown[name]) for name in categories]
    rows = _rows(measured, limit, max(int(page_height / 4 / (LEGEND_PITCH * em)), 2), font)
    top = bottom - len(rows) * LEGEND_PITCH * em

    entries = []
    for number, row in enumerate(rows if len(categories) > 1 else ()):
        texts = [text if name is None else shown[name] for name, text in row]
        lengths = [_length(text, font) for text in texts]
        squeeze = max(sum(lengths) - limit, 0) / len(row)
        for (name, _), text, length in zip(row, texts, lengths, strict=True):
            entries.append(LegendEntry(name, text, top + number * LEGEND_PITCH * em, em * (length - squeeze)))
    return tuple(entries), top if fixed else top - _APART * em


def _length(text: str, font: str) -> float:
    return LEGEND_KEY + width(text, font) + LEGEND_GAP


def _rows(entries: Row, limit: float, most: int, font: str) -> list[Row]:
    """Rows of about equal length, cut short if they would crowd the map out."""
    rows = _filled(entries, limit, font)
    if len(rows) > most:
        rows = rows[: most - 1]
        return [*rows, [(None, f"and {len(entries) - sum(map(len, rows))} more categories")]]
    while limit > 1 and len(narrower := _filled(entries, limit - 1, font)) == len(rows):
        rows, limit = narrower, limit - 1
    return rows


def _filled(entries: Row, limit: float, font: str) -> list[Row]:
    rows: list[Row] = []
    used = math.inf
    for entry in entries:
        if used + _length(entry[1], font) > limit:
            rows.append([])
            used = 0
        rows[-1].append(entry)
        used += _length(entry[1], font)
    return rows
