"""From places and settings to the colored intervals that a solver chooses among."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from labeling.categories import fold, shown_codes, spell_out
from labeling.errors import InputError
from labeling.frames import Candidates
from labeling.framing import bbox_view, opening_view, plane_of
from labeling.page import TEXT_INSET, Page, divide_page
from labeling.places import Places
from labeling.settings import Settings
from labeling.shortlist import shortlist
from labeling.text.font import LINE_HEIGHT, width
from labeling.text.wrap import wrap
from labeling.view import Floats, View
from solvers import Intervals

Indices = NDArray[np.intp]

_FINE_STEPS = 6
# A dominating set may overlap itself, so with sliding it could take one place twice. Each further candidate
# doubles the work of vertex-cover.
_FIXED_STEPS = {"dominating": 0, "vertex-cover": 1}


@dataclass(frozen=True, eq=False)
class Problem:
    """One view, ready to be solved by any method. An index is a position in `places`."""

    places: Places
    settings: Settings
    """With the categories spelled out."""
    page: Page
    view: View
    points: Floats
    """Every place's position on the page."""
    codes: Indices
    """Every place's position in `categories`, or -1."""
    inside: NDArray[np.bool_]
    contenders: Indices
    """The places that may get a label, in the order of their ids."""
    favored: Indices
    """The places that are pinned or already shown. They slide in finer steps, so that more of them can stay."""
    passed_over: int
    """How many more could have, had the view not been too crowded to measure them all."""
    matched: bool = False
    """Whether max-weight must choose exactly `settings.labels`, to match another map, even if fewer weigh more."""

    @property
    def categories(self) -> tuple[str, ...]:
        return self.settings.categories or ()

    @cached_property
    def in_view(self) -> dict[str, int]:
        """For each category shown, its places in view that are not excluded."""
        eligible = self.inside & (self.codes >= 0)
        eligible[self.indices(self.settings.exclude)] = False
        counts = np.bincount(self.codes[eligible], minlength=len(self.categories))
        return dict(zip(self.categories, counts.tolist(), strict=True))

    @cached_property
    def candidates(self) -> Candidates:
        """Their owners are positions in `contenders`."""
        return self.candidates_of(self.contenders)

    def candidates_of(self, indices: Indices) -> Candidates:
        steps = _FIXED_STEPS.get(self.settings.method, np.where(np.isin(indices, self.favored), _FINE_STEPS, 1))
        return self.page.frame.candidates(self.points[indices], self.measure(indices), steps)

    @cached_property
    def owners(self) -> Indices:
        """The place of each candidate."""
        return self.contenders[self.candidates.owner]

    @cached_property
    def intervals(self) -> Intervals:
        return self.weighted(self.places.weights[self.owners])

    def weighted(self, weights: Floats) -> Intervals:
        colors = np.array(self.categories, dtype=object)[self.codes[self.owners]]
        return Intervals(self.candidates.start, self.candidates.end, colors.tolist(), weights)

    def indices(self, ids: Iterable[str]) -> Indices:
        return _indices(self.places, ids)

    def text(self, index: int) -> str:
        """What the place's label says: its name, unless the user has edited it."""
        return self.settings.texts.get(self.places.ids[index], self.places.names[index])

    def lines(self, index: int) -> tuple[str, ...]:
        return wrap(self.text(index), self.page.wrap_width)

    def measure(self, indices: Indices) -> Floats:
        """The width and height of each place's label."""
        em = self.settings.font_size
        wrapped = map(self.lines, indices.tolist())
        sizes = [(max(map(width, lines)) * em + TEXT_INSET, len(lines) * LINE_HEIGHT * em) for lines in wrapped]
        return np.array(sizes, dtype=float).reshape(-1, 2)

    def favoring(self, ids: Iterable[str]) -> "Problem":
        return replace(self, favored=np.union1d(self.favored, self.indices(ids)))

    def asking(self, *, method: str, f: int | None, mix: Mapping[str, int], labels: int | None) -> "Problem":
        """The same view with another request."""
        return replace(self, settings=replace(self.settings, method=method, f=f, labels=labels, mix=mix))


def pose(places: Places, settings: Settings, *, shown: Collection[str] = ()) -> Problem:
    """Project the places and pick the contenders. Pinned and `shown` places always are contenders."""
    _check_ids(places, [*settings.pin, *settings.exclude, *settings.texts])
    settings = spell_out(places, settings)
    page = divide_page(settings, settings.categories or ())
    frame = page.frame
    view = settings.view or (bbox_view(settings.bbox, frame) if settings.bbox else opening_view(places, frame))
    # Layout files hold hundredths of a pixel. Rounding first makes what is solved the same as what is saved.
    points = view.to_page(*plane_of(places, view.projection), frame.middle).round(2)
    inside = frame.contains(points)
    codes = shown_codes(places, settings)

    eligible = inside & (codes >= 0)
    eligible[_indices(places, settings.exclude)] = False
    pool = np.flatnonzero(eligible)
    offsets = points[pool] - frame.middle
    kept = shortlist(
        frame.ports(points[pool]),
        codes[pool],
        places.weights[pool],
        frame.reach(offsets[:, 0], offsets[:, 1]),
        places.ids[pool],
    )
    favored = _indices(places, [*settings.pin, *shown])
    contenders = np.union1d(pool[kept], favored[eligible[favored]])
    # Solvers break ties by position, so a fixed order makes the map independent of the order of the rows.
    contenders = contenders[np.argsort(places.ids[contenders])]
    passed_over = len(pool) - len(contenders)
    return Problem(places, settings, page, view, points, codes, inside, contenders, favored, passed_over)


def _indices(places: Places, ids: Iterable[str]) -> Indices:
    return np.array([places.index_of[key] for key in ids if key in places.index_of], dtype=np.intp)


def _check_ids(places: Places, ids: Iterable[str]) -> None:
    for key in ids:
        if key not in places.index_of:
            named = [place for place, name in zip(places.ids, places.names, strict=True) if fold(name) == fold(key)]
            hint = f"That name has the id {' or '.join(named[:5])}" if named else "`inspect --json` lists the ids"
            raise InputError(f"No place has the id {key!r}. {hint}.")
