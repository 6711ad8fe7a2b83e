"""What is asked of a map: how many labels, and for which places."""

from functools import cached_property

import numpy as np

from labeling.placement.request import LabelRequest
from labeling.placement.selection import Selection, reserve
from labeling.placement.setup import Indices, Setup

_ROOM_FOR_ONE = 110  # square ems of the page for each label of a calm map
_SMALL_FILE = 1.35  # times the calm count; so few places are all wished for
_SEATED = 2.5  # times the calm count; a longer wish list cannot fit, and only its stars are seated
_MOST_SEATED = 500
_SCARCE = 1.7  # places for each wish
_STARS = 3  # in each category
_RARE = 14  # places of a category
_SPARES = 3  # for each wish


def usual_count(setup: Setup) -> int:
    places, calm = len(setup.pool), _calm(setup)
    return max(places, calm) if places <= _SMALL_FILE * calm else calm


def most_seated(setup: Setup) -> int:
    return min(int(_SEATED * _calm(setup)), _MOST_SEATED) + len(setup.pins)


def _calm(setup: Setup) -> int:
    return max(round(setup.page.width * setup.page.height / setup.settings.font_size**2 / _ROOM_FOR_ONE), 1)


class Demand:
    """
    Attributes:
        total: The most labels, or None for as many as fit.
        is_open: Whether no count binds the map, so that it may as well stay calm.
        wishes: The wish list, up to one more than can be seated.
        is_roomy: Whether it is open and leaves places out anyway, so that one more label is not worth a squeeze.
        is_packed: Whether so many labels are asked for that the wish list has no hope of fitting.
    """

    def __init__(self, setup: Setup, request: LabelRequest, selection: Selection) -> None:
        settings, places = setup.settings, len(setup.pool)
        self._setup, self._request, self._selection = setup, request, selection
        self._calm, seated = _calm(setup), most_seated(setup)
        self.total, self.wishes = request.total, selection.places
        self.is_packed = len(self.wishes) > seated
        counted = settings.labels is not None or settings.f is not None or bool(settings.mix)
        self.is_open = not counted and not self.is_packed and settings.method_traits.counts != "exact"
        self.is_roomy = self.is_open and len(self.wishes) < places

    @cached_property
    def stars(self) -> Indices:
        """The first wishes of each category."""
        codes = self._setup.codes[self.wishes]
        turn = np.tril(codes[:, None] == codes).sum(axis=1)
        return np.compress(turn <= _STARS, self.wishes)[: self._calm]

    @cached_property
    def favored(self) -> Indices:
        """The places that are seated before any solver runs, in the order of the wish list."""
        if not self.is_packed:
            return self.wishes
        setup, firsts = self._setup, self.wishes[np.isin(self.wishes, np.union1d(self._setup.pins, self.stars))]
        settings = setup.settings
        if settings.method != "fair" or settings.labels != "all" or settings.f is not None or settings.mix:
            return firsts
        # Balance rests on every place of a rare category.
        order = setup.ranked
        rare = order[np.array(list(setup.in_view.values()))[setup.codes[order]] <= _RARE]
        return np.concatenate([firsts, rare[~np.isin(rare, firsts)][: self._calm]])

    @cached_property
    def spares(self) -> Indices:
        """The places that could stand in for a wish."""
        if self.is_packed:
            return self.wishes[:0]
        return reserve(self._setup, self._selection, self._request, _SPARES * len(self.wishes))

    @property
    def is_scarce(self) -> bool:
        """Whether few places could stand in for a wish."""
        return not self.is_roomy and len(self._setup.pool) <= _SCARCE * len(self.favored)
