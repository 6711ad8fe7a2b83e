"""What a key can expect of the places, whatever the view. Lengths are in ems."""

from typing import NamedTuple

import numpy as np

from labeling.model.categories import shown_codes
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.view import Floats, project
from labeling.placement.key import entries
from labeling.placement.ranking import best_rows, tie_breaks
from labeling.placement.setup import Indices
from labeling.text.font import drawable, width

_SAMPLE = 1500
_ENOUGH = 20_000  # places to measure the extent by
_TEXT_WIDTHS = (7, 17)
_WORTH_IT = 2.2  # A column grows by this much if nearly no name must then be wrapped.


class Names(NamedTuple):
    """The places in the categories shown."""

    count: int  # type: ignore[assignment]
    categories: int
    widths: Floats
    """Of the likeliest names, in the order in which the categories would give them."""
    codes: Indices
    """The category of each of those."""
    column: float
    """The width of a column that suits them."""
    aspect: float
    """The width of the places' extent, divided by its height."""

    def heights(self, column: float, count: int) -> Floats:
        """An estimate of each entry's height, in a column of that width with badges for `count`."""
        limit = column - entries.indent(count)
        # Lines end early at a word, so a wrapped name takes more than its width.
        lines = np.where(self.widths <= limit, 1, np.minimum(np.ceil(self.widths / limit + 0.25), entries.MAX_LINES))
        return np.take([entries.entry_height(n, count) for n in range(entries.MAX_LINES + 1)], lines.astype(np.intp))


def names_of(places: Places, settings: Settings) -> Names:
    return _survey(places, settings.categories, tuple(settings.rename.items()), settings.font)


@per_places
def _survey(
    places: Places, categories: tuple[str, ...] | None, rename: tuple[tuple[str, str], ...], font: str
) -> Names:
    codes = shown_codes(places, Settings(categories=categories, rename=dict(rename)))
    shown = np.flatnonzero(codes >= 0)
    if not len(shown):
        return Names(0, 0, np.ones(1), np.zeros(1, dtype=np.intp), _TEXT_WIDTHS[0] + entries.indent(1), 1.0)
    lon, lat = places.lon[shown], places.lat[shown]
    ties, weights, ours = tie_breaks(lon, lat), places.weights[shown], codes[shown]
    present = np.flatnonzero(np.bincount(ours))
    rows = np.concatenate([best_rows(np.flatnonzero(ours == code), weights, ties, _SAMPLE) for code in present])
    order = shown[rows[np.lexsort((-ties[rows], -weights[rows], ours[rows]))]]
    turn = np.arange(len(order)) - np.searchsorted(codes[order], codes[order])
    likeliest = order[np.argsort(turn, kind="stable")[:_SAMPLE]]
    widths = np.array([width(drawable(name[:200]), font) for name in places.names[likeliest]])
    most, nearly_all = np.quantile(widths[:200], [0.85, 0.97], method="higher")
    text = np.clip((nearly_all if nearly_all <= most + _WORTH_IT else most) + 0.1, *_TEXT_WIDTHS)
    some = ties <= np.quantile(ties, min(_ENOUGH / len(shown), 1))
    x, y = (np.ptp(np.quantile(axis, [0.003, 0.997])) for axis in project(lon[some], lat[some], "mercator"))
    aspect = float(np.clip((x + 1e-12) / (y + 1e-12), 0.75, 2.2))
    return Names(len(shown), len(present), widths, codes[likeliest], float(text) + entries.indent(1), aspect)
