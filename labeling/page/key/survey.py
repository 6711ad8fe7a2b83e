"""What a key can expect of the places, whatever the view. Lengths are in ems."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from labeling.model.categories import shown_codes
from labeling.model.markers import has_headings, has_pictograms
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.ranking import Indices, best_rows, in_turns, tie_breaks
from labeling.model.settings import Settings
from labeling.model.view import Floats, project
from labeling.page.key import entries
from labeling.page.opening_view import aspect_of
from labeling.text.detail import caption, hard_lines
from labeling.text.font import drawable, width

DIGITS = re.compile(r"([0-9]{1,9})")
_SAMPLE = 1500
_ENOUGH = 20_000  # places to measure the extent by
_ASPECTS = (0.75, 2.2)
_TEXT_WIDTHS = (7, 17)
_WORTH_IT = 2.2  # A column grows by this much if nearly no name must then be wrapped.


@dataclass(frozen=True, eq=False)
class Survey:
    """The places in the categories shown."""

    count: int
    categories: int
    widths: Floats
    """Of the likeliest names, in the order in which the categories would give them."""
    further_lines: Indices
    """Of each of those, for its detail."""
    codes: Indices
    """The category of each of those."""
    column: float
    """The width of a column that suits them."""
    aspect: float
    """The width of the places' extent, divided by its height."""
    weights: Floats
    own_digits: int = 0
    """The characters of the longest of the user's own numbers."""
    has_headings: bool = False

    def digits(self, count: int) -> int:
        return self.own_digits or len(str(count))

    def heights(self, column: float, count: int) -> Floats:
        """An estimate of each entry's height, in a column of that width with badges for `count`."""
        limit = column - entries.indent(self.digits(count))
        # Lines end early at a word, so a wrapped name takes more than its width.
        lines = np.where(self.widths <= limit, 1, np.minimum(np.ceil(self.widths / limit + 0.25), entries.MAX_LINES))
        heights = [entries.entry_height(n, self.digits(count)) for n in range(entries.MAX_LINES + 1)]
        return np.take(heights, np.minimum(lines + self.further_lines, entries.MAX_LINES).astype(np.intp))


def survey_of(places: Places, settings: Settings) -> Survey:
    found = _survey(places, settings.categories, tuple(settings.rename.items()), settings.font, settings.detail)
    aspect = float(np.clip(aspect_of(places, settings), *_ASPECTS)) if places.is_plain else found.aspect
    digits = max(map(len, own_numbers(places, settings.number)), default=0) if settings.number else 0
    headed = has_headings(settings) and (found.categories > 1 or has_pictograms(settings))
    return _styled(places, found, aspect, digits, headed)


@per_places
def own_numbers(places: Places, column: str) -> NDArray[np.object_]:
    """As texts. The places that have none count on from the highest, so that no badge is blank or takes another's."""
    assert places.cells is not None, "The settings have been checked."
    texts = np.array([" ".join(text.split()) for text in places.cells(column)], dtype=object)
    highest = max((int(digits) for text in texts for digits in DIGITS.findall(text)[:1]), default=0)
    blank = np.flatnonzero(texts == "")
    blank = blank[np.argsort(places.ids[blank] if places.rows is None else places.rows[blank], kind="stable")]
    texts[blank] = [str(highest + 1 + turn) for turn in range(len(blank))]
    return texts


@per_places
def _styled(_: Places, found: Survey, aspect: float, digits: int, headed: bool) -> Survey:
    """One object for one survey, so that what is planned from it can be cached."""
    return replace(found, aspect=aspect, own_digits=digits, has_headings=headed)


@per_places
def _survey(
    places: Places, categories: tuple[str, ...] | None, rename: tuple[tuple[str, str], ...], font: str, detail: str
) -> Survey:
    codes = shown_codes(places, Settings(categories=categories, rename=dict(rename)))
    shown = np.flatnonzero(codes >= 0)
    if not len(shown):
        zero = np.zeros(1, np.intp)
        return Survey(0, 0, np.ones(1), zero, zero, _TEXT_WIDTHS[0] + entries.indent(1), 1.0, np.ones(0))
    lon, lat = places.lon[shown], places.lat[shown]
    ties, weights, ours = tie_breaks(lon, lat), places.weights[shown], codes[shown]
    present = np.flatnonzero(np.bincount(ours))
    rows = np.concatenate([best_rows(np.flatnonzero(ours == code), weights, ties, _SAMPLE) for code in present])
    order = shown[rows[np.lexsort((-ties[rows], -weights[rows], ours[rows]))]]
    likeliest = order[np.argsort(in_turns(codes[order]), kind="stable")[:_SAMPLE]]
    widths = np.array([width(drawable(name[:200]), font) for name in places.names[likeliest]])
    further = np.zeros(len(likeliest), np.intp)
    if detail and places.cells:
        further += [
            hard_lines(caption(*texts)) - 1
            for texts in zip(places.names[likeliest], places.cells(detail)[likeliest], strict=True)
        ]
    most, nearly_all = np.quantile(widths[:200], [0.85, 0.97], method="higher")
    text = np.clip((nearly_all if nearly_all <= most + _WORTH_IT else most) + 0.1, *_TEXT_WIDTHS)
    some = ties <= np.quantile(ties, min(_ENOUGH / len(shown), 1))
    x, y = (np.ptp(np.quantile(axis, [0.003, 0.997])) for axis in project(lon[some], lat[some], "mercator"))
    aspect = float(np.clip((x + 1e-12) / (y + 1e-12), *_ASPECTS))
    return Survey(
        len(shown), len(present), widths, further, codes[likeliest], float(text) + entries.indent(1), aspect, weights
    )
