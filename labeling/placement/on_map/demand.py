"""What is asked of a map: how many labels, and for which places."""

from functools import cached_property

import numpy as np

from labeling.model.methods import WISHING_METHODS
from labeling.placement.ranking import ranked
from labeling.placement.stage import Indices, Stage
from labeling.placement.wishes import asked_total, wish_list

_ROOM_FOR_ONE = 110  # square ems of the page for each label of a calm map
_SMALL_FILE = 1.35  # times the calm count; so few places are all wished for
_SEATED = 2.5  # times the calm count; a longer wish list cannot fit, and only its stars are seated
_MOST_SEATED = 500
_SCARCE = 1.7  # places for each wish
_STARS = 3  # in each category
_RARE = 14  # places of a category
_SPARES = 3  # for each wish


class Demand:
    """
    Attributes:
        total: The most labels, or None for as many as fit.
        is_open: Whether no count binds the map, so that it may as well stay calm.
        wishes: The wish list, up to one more than can be seated.
        is_roomy: Whether it is open and leaves places out anyway, so that one more label is not worth a squeeze.
        is_packed: Whether so many labels are asked for that the wish list has no hope of fitting.
    """

    def __init__(self, stage: Stage) -> None:
        settings, places = stage.settings, len(stage.pool)
        self._stage = stage
        self._calm = calm = max(round(stage.page.width * stage.page.height / settings.font_size**2 / _ROOM_FOR_ONE), 1)
        self.total = asked_total(stage, max(places, calm) if places <= _SMALL_FILE * calm else calm)
        seated = min(int(_SEATED * calm), _MOST_SEATED) + len(stage.pins)
        self.wishes = wish_list(stage, seated + 1 if self.total is None else min(self.total, seated + 1))[0]
        self.is_packed = len(self.wishes) > seated
        counted = settings.labels is not None or settings.f is not None or bool(settings.mix)
        self.is_open = not counted and not self.is_packed and settings.method in WISHING_METHODS
        self.is_roomy = self.is_open and len(self.wishes) < places

    @cached_property
    def stars(self) -> Indices:
        """The first wishes of each category."""
        codes = self._stage.codes[self.wishes]
        turn = np.tril(codes[:, None] == codes).sum(axis=1)
        return np.compress(turn <= _STARS, self.wishes)[: self._calm]

    @cached_property
    def favored(self) -> Indices:
        """The places that are seated before any solver runs, in the order of the wish list."""
        if not self.is_packed:
            return self.wishes
        stage, firsts = self._stage, self.wishes[np.isin(self.wishes, np.union1d(self._stage.pins, self.stars))]
        settings = stage.settings
        if settings.method != "fair" or settings.labels != "all" or settings.f is not None or settings.mix:
            return firsts
        # Balance rests on every place of a rare category.
        order = ranked(stage)
        rare = order[np.array(list(stage.in_view.values()))[stage.codes[order]] <= _RARE]
        return np.concatenate([firsts, rare[~np.isin(rare, firsts)][: self._calm]])

    @cached_property
    def spares(self) -> Indices:
        """The places that could stand in for a wish."""
        if self.is_packed:
            return self.wishes[:0]
        return wish_list(self._stage, len(self.wishes), spare=_SPARES * len(self.wishes))[1]

    @property
    def is_scarce(self) -> bool:
        """Whether few places could stand in for a wish."""
        return not self.is_roomy and len(self._stage.pool) <= _SCARCE * len(self.favored)
