"""Places on the page: what every way of labeling starts from."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from labeling.model.label import Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.view import Floats, View
from labeling.page.division import Page
from labeling.page.insets import InsetMap
from labeling.text.detail import caption

Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Stage:
    """One view and one request. An index is a position in `places`."""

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
    inset_of: Indices
    """Every place's position in `insets`, or -1 on the main map."""
    insets: tuple[InsetMap, ...]
    shown: tuple[str, ...] = ()
    """The places that had a label a moment ago, and should keep it."""
    before: tuple[Label, ...] = ()
    """Where those labels stood, if that is known."""
    matched: bool = False
    """Whether max-weight must choose exactly `settings.labels`, to match another map, even if fewer weigh more."""

    @property
    def categories(self) -> tuple[str, ...]:
        return self.settings.categories or ()

    @cached_property
    def pool(self) -> Indices:
        """The places that may get a label: in view, of a category shown, and not excluded."""
        eligible = self.inside & (self.codes >= 0)
        eligible[self.indices(self.settings.exclude)] = False
        return np.flatnonzero(eligible)

    @cached_property
    def in_view(self) -> dict[str, int]:
        """For each category shown, its places in view that are not excluded."""
        counts = np.bincount(self.codes[self.pool], minlength=len(self.categories))
        return dict(zip(self.categories, counts.tolist(), strict=True))

    @cached_property
    def pins(self) -> Indices:
        """The places of the pool that are pinned, or whose labels the user has placed. The oldest come first."""
        pins = self.indices(dict.fromkeys([*self.settings.pin, *self.settings.positions]))
        allowed = [self.places.ids[index] not in self.settings.exclude for index in pins]
        eligible: NDArray[np.bool_] = self.inside[pins] & (self.codes[pins] >= 0) & np.array(allowed, dtype=bool)
        return pins[eligible]

    def indices(self, ids: Iterable[str]) -> Indices:
        return np.array([self.places.index_of[key] for key in ids if key in self.places.index_of], dtype=np.intp)

    def text(self, index: int) -> str:
        """What the place's label says: its name, unless the user has edited it."""
        return self.settings.texts.get(self.places.ids[index], self.places.names[index])

    def detail(self, index: int) -> str:
        return "" if self._details is None else self._details[index]

    def caption(self, index: int) -> str:
        """All that the label holds, for wrapping and measuring."""
        return caption(self.text(index), self.detail(index))

    @cached_property
    def _details(self) -> NDArray[np.object_] | None:
        return self.places.cells(self.settings.detail) if self.settings.detail and self.places.cells else None

    def merits(self, indices: Indices) -> Floats:
        """The places' weights, with a label already shown counted threefold, or a light one as if a typical one
        were added twice.

        Only a far more important place can then displace it. Counts come before weights, so balance is unchanged.
        """
        weights = self.places.weights[indices]
        kept = np.isin(indices, self.indices(self.shown))
        if not kept.any():
            return weights
        merits: Floats = weights + kept * 2 * np.maximum(np.abs(weights), self._typical_shown)
        return merits

    @cached_property
    def _typical_shown(self) -> float:
        return float(np.median(np.abs(self.places.weights[self.indices(self.shown)]))) or 1.0
