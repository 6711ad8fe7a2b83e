"""Other places for the wishes that find no room. A place that is as important and has room beats a long leader."""

from collections import Counter
from functools import cached_property
from itertools import product

import numpy as np

from labeling.model.methods import BLIND_METHODS
from labeling.model.view import Floats
from labeling.placement.contact import Mask
from labeling.placement.on_map import seats as make
from labeling.placement.on_map.conflicts import Rules
from labeling.placement.on_map.demand import Demand
from labeling.placement.on_map.seats import Seats
from labeling.placement.setup import Indices, Setup

# In the units of a seat's cost.
_STANDING_IN = 0.8
_LOSS = 30.0  # for all of a wish's importance
_OTHER_CATEGORY = 35.0
_IN_THE_WAY = 2.0

_AT_ONCE = 2  # for one wish in one round


class StandIns:
    """In one round, a spare place is offered to one wish at most."""

    def __init__(self, setup: Setup, rules: Rules, demand: Demand) -> None:
        self._setup, self._rules, self._demand = setup, rules, demand
        self._offered: set[tuple[int, int]] = set()

    def offer(self, wishes: Indices, standing: Seats) -> tuple[Indices, Indices, Floats]:
        """New stand-ins in ascending order, the wish that each would serve, and what would be lost."""
        spares, seats = np.sort(self._demand.spares), self._seats
        trouble = np.full(len(spares), np.inf)
        rows = np.searchsorted(spares, seats.owner)
        np.minimum.at(trouble, rows, seats.cost + _IN_THE_WAY * self._rules.between(seats, standing).sum(axis=1))
        losses = self._losses(wishes, spares)
        badness, given = losses + np.where(self._was_shown(spares), -_LOSS, trouble), Counter[int]()
        badness[:, np.isin(spares, standing.owner)] = np.inf
        served, order = np.full(len(spares), -1), np.argsort(badness, axis=None, kind="stable")
        for turn, flat in product(range(_AT_ONCE), order[: np.isfinite(badness).sum()].tolist()):
            wish, spare = divmod(flat, len(spares))
            if given[wish] == turn and served[spare] < 0 and (pair := (int(wishes[wish]), spare)) not in self._offered:
                served[spare] = wish
                given[wish] += 1
                self._offered.add(pair)
        kept = np.flatnonzero(served >= 0)
        return spares[kept], wishes[served[kept]], losses[served[kept], kept]

    @cached_property
    def _seats(self) -> Seats:
        return make.beside(self._setup, self._demand.spares)

    def _losses(self, wishes: Indices, spares: Indices) -> Floats:
        """A row for each wish. Infinite where the spare place will not do."""
        setup, demand = self._setup, self._demand
        merits = setup.merits(wishes)[:, None]
        share = ((merits - setup.merits(spares)) / np.maximum(np.abs(merits), 1e-300)).clip(0, 1)
        foreign = (setup.codes[wishes, None] != setup.codes[spares]) & (setup.settings.method not in BLIND_METHODS)
        is_star = np.isin(wishes, demand.stars)[:, None]
        barred = (
            np.isin(wishes, setup.pins)[:, None] | is_star & (share > 0) | foreign & (is_star | (not demand.is_open))
        )
        losses = (_STANDING_IN + _LOSS * share + _OTHER_CATEGORY * foreign) * ~self._was_shown(spares)
        return np.where(barred, np.inf, losses)

    def _was_shown(self, spares: Indices) -> Mask:
        return np.isin(spares, self._setup.indices(self._setup.shown))
