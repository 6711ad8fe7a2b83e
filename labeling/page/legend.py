"""Laying out the legend: rows of entries. Lengths are ems, unless they are on the page."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from labeling.model.markers import has_headings
from labeling.model.places import NO_CATEGORY
from labeling.model.settings import Settings
from labeling.model.traits import Traits
from labeling.text.font import drawable, width
from labeling.text.wrap import shorten, shorten_distinctly

LEGEND_PITCH = 1.5
"""The height of a row."""
LEGEND_KEY = 1.2
"""The room for an entry's marker."""
LEGEND_GAP = 2.3
"""The space after an entry's name, where a draft shows its number of labels."""

_LONGEST = 20  # on a fixed page, and without `whole_entries`
_APART = 0.6  # above the legend, which could otherwise pass for a row of labels


@dataclass(frozen=True)
class LegendEntry:
    """The entry of a category or of a shared name. One with neither counts the categories that are left out."""

    category: str | None
    text: str
    y: float = 0
    """The top of its row."""
    width: float = 0
    """With the gap."""
    shared_name: str | None = None


class LegendNames(NamedTuple):
    """What a legend lists: each category with its printed name, and the names that many places share."""

    categories: Mapping[str, str]
    shared: Sequence[str]
    subject: str = ""
    """What the places of a lone category are, if their names no longer say so."""


Row = list[LegendEntry]


def lay_out_legend(
    settings: Settings, traits: Traits, names: LegendNames, across: float, bottom: float
) -> tuple[tuple[LegendEntry, ...], float]:
    """The entries, and the top of the band that they take above `bottom`.

    A lone category needs no entry, and a key with headings is its own legend. On a fixed page the band is as high as
    the data's own names need, even for a lone one.
    """
    fixed, categories = traits.fixed_page, list(settings.categories or ())
    is_needless = (traits.has_key and has_headings(settings)) or (len(categories) == 1 and not fixed)
    has_subject = bool(names.subject) and len(categories) == 1 and not traits.has_key
    if not settings.legend or (is_needless and not (names.shared or has_subject)):
        return (), bottom
    # Beside shared symbols, a lone category's marker needs explaining too.
    lone = categories[0] if categories else None
    is_rest = settings.has_calm_signs and len(categories) == 1 and is_needless and not traits.has_key
    if not fixed:
        categories = [] if is_needless else sorted(categories, key=lambda name: name == NO_CATEGORY)
    page_height, em, font = settings.size[1], settings.font_size, settings.font
    limit, most_rows = across / em, max(int(page_height / 4 / (LEGEND_PITCH * em)), 2)
    widest = limit - LEGEND_KEY - LEGEND_GAP
    readable = [drawable(names.categories[name]) for name in categories]
    symbols = [LegendEntry(None, shorten(drawable(name), widest, font), shared_name=name) for name in names.shared]
    if is_rest:
        rest = drawable(names.subject) or settings.page_words.say("other_named")
        symbols.append(LegendEntry(lone, shorten(rest, widest, font)))
    # Names are shortened only if the rows could not hold them whole.
    for longest in (widest, min(_LONGEST, widest))[fixed or not settings.whole_entries :]:
        shown = dict(zip(categories, shorten_distinctly(readable, longest, font), strict=True))
        texts = [shorten(drawable(name), longest, font) if fixed else shown[name] for name in categories]
        measured = list(map(LegendEntry, categories, texts))
        if len(_fill_rows([*measured, *symbols], limit, font)) <= most_rows:
            break
    rows = _even_rows(measured, symbols, limit, most_rows, settings)
    top = bottom - len(rows) * LEGEND_PITCH * em

    entries = []
    for number, row in enumerate(rows):
        kept = [replace(each, text=shown.get(each.category or "", each.text)) for each in row]
        kept = [entry for entry in kept if entry.category is None or len(categories) > 1 or is_rest]
        lengths = [_length(entry, font) for entry in kept]
        squeeze = max(sum(lengths) - limit, 0) / len(row)
        for entry, length in zip(kept, lengths, strict=True):
            entries.append(replace(entry, y=top + number * LEGEND_PITCH * em, width=em * (length - squeeze)))
    return tuple(entries), top if fixed else top - _APART * em


def _length(entry: LegendEntry, font: str) -> float:
    return LEGEND_KEY + width(entry.text, font) + LEGEND_GAP


def _even_rows(categories: Row, symbols: Row, limit: float, most: int, settings: Settings) -> list[Row]:
    """Rows of about equal length. The last categories are only counted if they would crowd the map out."""
    font = settings.font
    rows = _fill_rows([*categories, *symbols], limit, font)
    if len(rows) > most and categories:
        rows = _fill_rows(categories, limit, font)[: most - 1]
        rest = len(categories) - sum(map(len, rows))
        more = LegendEntry(None, settings.page_words.say("more_categories", count=rest))
        return rows + _fill_rows([more] * bool(rest) + symbols, limit, font)
    while limit > 1 and len(narrower := _fill_rows([*categories, *symbols], limit - 1, font)) == len(rows):
        rows, limit = narrower, limit - 1
    return rows


def _fill_rows(entries: Row, limit: float, font: str) -> list[Row]:
    rows: list[Row] = []
    used = math.inf
    for entry in entries:
        if used + _length(entry, font) > limit:
            rows.append([])
            used = 0
        rows[-1].append(entry)
        used += _length(entry, font)
    return rows
