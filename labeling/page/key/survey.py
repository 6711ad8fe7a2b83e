"""What a key can expect of the places, whatever the view. Lengths are in ems."""

from dataclasses import dataclass, replace

import numpy as np

from labeling.model.categories import code_shown_categories
from labeling.model.markers import has_headings, has_pictograms
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.ranking import Indices, in_turns, make_tie_breaks, pick_best_rows
from labeling.model.settings import Settings
from labeling.model.shared_names import SharedName, list_shared_names
from labeling.model.view import Floats, project
from labeling.page.emphasis import measure_emphasized_word
from labeling.page.key import entries
from labeling.page.key.own_numbers import drop_list_number, own_numbers, split_number
from labeling.page.key.sections import is_listed_by_area, name_parts
from labeling.page.opening_view import aspect_of
from labeling.text.detail import caption, count_hard_lines, split_paragraphs
from labeling.text.font import DETAIL_SCALE, drawable, width
from labeling.text.tidy_names import word_place

_SAMPLE = 1500
_ENOUGH = 20_000  # places to measure the extent by
_ASPECTS = (0.75, 2.2)
_TEXT_WIDTHS = (7, 17)
_LONGEST_WORD = 12  # A column is widened for a word up to so long.
_TIDY = Settings(auto=True, edition=6)  # A later edition's wording must not resize a saved key.
_WORTH_IT = 2.2  # A column grows by this much if nearly no name must then be wrapped.


@dataclass(frozen=True, eq=False)
class Listed:
    """The places that could get an entry: those in the categories shown, but for the ones that a symbol names."""

    indices: Indices
    likeliest: Indices
    """The first of them, in the order in which the categories would give them."""
    codes: Indices
    """The category of every place of the file."""


@dataclass(frozen=True, eq=False)
class Survey:
    """The measures of the listed places."""

    count: int
    categories: int
    widths: Floats
    """Of the likeliest names."""
    further_lines: Indices
    """Of each of those, for its detail."""
    codes: Indices
    """The category of each of those."""
    column: float
    """The width of a column that suits them."""
    aspect: float
    """The width of the places' extent, divided by its height."""
    weights: Floats
    style: "_Style"
    has_long_clauses: bool = False
    word: float = 0
    """The width of the longest word that a calm page keeps whole."""

    @property
    def has_headings(self) -> bool:
        return self.style.has_headings and (self.categories > 1 or self.style.has_pictograms)

    def count_headings(self, count: int) -> int:
        """Estimate how many headings a key of `count` entries has."""
        return min(self.categories if self.has_headings else self.style.area_headings, count)

    def badge(self, count: int) -> entries.BadgeSize:
        """The size of the largest badge in a key of `count` entries."""
        return self.style.badge(count)

    def heights(self, column: float, count: int) -> Floats:
        """An estimate of each entry's height, in a column of that width with badges for `count`."""
        limit = max(column - self.badge(count).indent, 1)
        # Lines end early at a word, so a wrapped name takes more than its width.
        lines = np.where(self.widths <= limit, 1, np.minimum(np.ceil(self.widths / limit + 0.25), entries.MAX_LINES))
        heights = [entries.entry_height(n, self.badge(count)) for n in range(entries.MAX_LINES + 1)]
        return np.take(heights, np.minimum(lines + self.further_lines, entries.MAX_LINES).astype(np.intp))


@dataclass(frozen=True)
class _Style:
    """The settings that shape the entries, as one value that a survey can be cached by."""

    font: str
    bold: str
    detail: str
    lends_numbers: bool
    widest_number: str
    """The widest of the file's own numbers, or ""."""
    has_headings: bool
    has_pictograms: bool
    widens_badges: bool
    emphasized_word: float
    """The ems of the longest word that is emphasized."""
    is_calm: bool
    is_tidy: bool
    area_headings: int

    def badge(self, count: int) -> entries.BadgeSize:
        number = self.widest_number or "8" * len(str(count))
        if not self.widens_badges:
            return entries.square_badge(len(number))
        return entries.wide_badge(number, self.bold, with_pictogram=self.has_pictograms)


def listed_places(places: Places, settings: Settings) -> Listed:
    return _list_places(
        places, settings.categories, tuple(settings.rename.items()), list_shared_names(places, settings)
    )


def survey_of(places: Places, settings: Settings) -> Survey:
    """Equal settings give one and the same survey, so that what is planned from it can be cached."""
    listed, font = listed_places(places, settings), settings.font
    is_calm = settings.has_calm_signs
    areas = _count_area_headings(places, listed, settings.language) if is_listed_by_area(settings) else 0
    style = _Style(
        font,
        settings.bold,
        settings.detail,
        settings.key_order == "names" and not settings.number,
        _find_widest_number(places, settings.number, settings.key_order, settings.bold, settings.edition, is_calm),
        has_headings(settings),
        has_pictograms(settings),
        settings.whole_entries,
        measure_emphasized_word(places, settings),
        is_calm,
        settings.has_tidy_names,
        areas,
    )
    return _survey(places, listed, style, aspect_of(places, settings) if places.is_plain else None)


@per_places
def _count_area_headings(places: Places, listed: Listed, language: str) -> int:
    """Count the headings of a key that lists the whole file by the parts of the map."""
    return len(set(name_parts(places, listed.indices, replace(_TIDY, language=language))) - {""})


@per_places
def _find_widest_number(places: Places, column: str, order: str, bold: str, edition: int, is_calm: bool) -> str:
    settings = Settings(number=column, key_order=order, edition=edition, auto=is_calm)
    if (numbers := own_numbers(places, settings)) is None:
        return ""
    is_measured = settings.whole_entries
    longest = sorted(set(numbers.tolist()), key=lambda number: (-len(number), number))[: 200 if is_measured else 1]
    return max(longest, key=lambda number: entries.wide_badge(number, bold).width, default="")


@per_places
def _list_places(
    places: Places,
    categories: tuple[str, ...] | None,
    rename: tuple[tuple[str, str], ...],
    shared: tuple[SharedName, ...],
) -> Listed:
    codes = code_shown_categories(places, Settings(categories=categories, rename=dict(rename)))
    for name in shared:
        codes[name.indices] = -1
    shown = np.flatnonzero(codes >= 0)
    if not len(shown):
        return Listed(shown, shown, codes)
    ties, weights, ours = make_tie_breaks(places.lon[shown], places.lat[shown]), places.weights[shown], codes[shown]
    present = np.flatnonzero(np.bincount(ours))
    rows = np.concatenate([pick_best_rows(np.flatnonzero(ours == code), weights, ties, _SAMPLE) for code in present])
    order = shown[rows[np.lexsort((-ties[rows], -weights[rows], ours[rows]))]]
    return Listed(shown, order[np.argsort(in_turns(codes[order]), kind="stable")[:_SAMPLE]], codes)


@per_places
def _survey(places: Places, listed: Listed, style: _Style, aspect: float | None) -> Survey:
    shown, likeliest = listed.indices, listed.likeliest
    indent = (style.badge(1) if style.widens_badges else entries.square_badge(1)).indent
    if not len(shown):
        zero = np.zeros(1, np.intp)
        return Survey(0, 0, np.ones(1), zero, zero, _TEXT_WIDTHS[0] + indent, 1.0, np.ones(0), style)
    names = [split_number(name)[1] if style.lends_numbers else name for name in places.names[likeliest]]
    widths = np.array([width(drawable(name[:200]), style.font) for name in names])
    further = np.zeros(len(likeliest), np.intp)
    has_long_clauses, word = False, 0.0
    if style.is_calm and not style.detail:
        texts = [word_place(places, at, _TIDY) if style.is_tidy else places.names[at] for at in likeliest.tolist()]
        texts = [
            split_number(each, loosely=True)[1] if style.lends_numbers else drop_list_number(each) for each in texts
        ]
        has_long_clauses = entries.has_long_clauses(texts, style.font)
        words = (width(drawable(each), style.font) for text in texts[:200] for each in text.split())
        word = max((each for each in words if each <= _LONGEST_WORD), default=0)
        captions = (entries.set_clause_apart(each, style.font, always=has_long_clauses) for each in texts)
        widths = np.array([_measure_entry(each, style.font) for each in captions])
        widths, further = widths[:, 0], widths[:, 1].astype(np.intp)
    if style.detail and places.cells:
        details = places.cells(style.detail)[likeliest]
        further += [count_hard_lines(caption(*texts)) - 1 for texts in zip(names, details, strict=True)]
    most, nearly_all = np.quantile(widths[:200], [0.85, 0.97], method="higher")
    text = np.clip((nearly_all if nearly_all <= most + _WORTH_IT else most) + 0.1, *_TEXT_WIDTHS)
    return Survey(
        len(shown),
        len(np.unique(listed.codes[shown])),
        widths,
        further,
        listed.codes[likeliest],
        max(float(text), 1.1 * max(style.emphasized_word, word)) + indent,  # A column may come out a little narrower.
        float(np.clip(aspect or _measure_aspect(places.lon[shown], places.lat[shown]), *_ASPECTS)),
        places.weights[shown],
        style,
        has_long_clauses,
        word,
    )


def _measure_entry(text: str, font: str) -> tuple[float, float]:
    """Return the width that an entry needs, and the lines that follow its first clause."""
    first, rest = split_paragraphs(text)
    quiet = np.array([DETAIL_SCALE * width(each, font) for each in rest])
    widest = max(width(" ".join(first), font), min(quiet.max(initial=0), _TEXT_WIDTHS[1]))
    return widest, np.ceil(quiet / _TEXT_WIDTHS[1]).sum()


def _measure_aspect(lon: Floats, lat: Floats) -> float:
    ties = make_tie_breaks(lon, lat)
    some = ties <= np.quantile(ties, min(_ENOUGH / len(lon), 1))
    x, y = (np.ptp(np.quantile(axis, [0.003, 0.997])) for axis in project(lon[some], lat[some], "mercator"))
    return float((x + 1e-12) / (y + 1e-12))
