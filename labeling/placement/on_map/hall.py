"""The seats of the wish list, as they are added round by round."""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.contact import Mask, rings
from labeling.placement.on_map import seats as make
from labeling.placement.on_map.conflicts import Rules
from labeling.placement.on_map.costs import costs
from labeling.placement.on_map.demand import Demand
from labeling.placement.on_map.labels import as_before
from labeling.placement.on_map.seating import Seating
from labeling.placement.on_map.seats import Seats
from labeling.placement.on_map.stacks import knot_around, stackings
from labeling.placement.setup import Indices, Setup

_SHIFTS = np.concatenate([rings(np.array([0.3, 0.6, 1.0, 1.4]), 8), rings(np.array([2.0, 3.0, 4.5]), 12)])
"""Ems by which a dropped label may give way to another pin."""

# In the units of a seat's cost.
_PIN, _STAR, _WISH = 1e6, 300.0, 70.0  # the worth of a seated place
_IN_THE_WAY = 2.0

_NEW_SEATS = 18  # for one place in one round; twice as many for a pin
_MOST_EDGES = 1_000_000
_SHARES = (0.8, 0.6, 0.45, 0.3, 0.2)
_LINKS = (3, 8, 20)  # ems between the pins of one knot, as it is tried ever wider


class Hall:
    """The seats so far. Each serves one wish: its own place, or one that its place stands in for."""

    def __init__(self, setup: Setup, rules: Rules, demand: Demand) -> None:
        self._setup, self._rules, self._places = setup, rules, demand.favored
        places, self._dropped = demand.favored, setup.indices(setup.settings.positions)
        worth = np.where(np.isin(places, setup.pins), _PIN, np.where(np.isin(places, demand.stars), _STAR, _WISH))
        worth = worth * np.linspace(2, 1, len(places)) + 2 * _STAR * np.isin(places, setup.indices(setup.shown))
        self._worth = dict(zip(places.tolist(), worth.tolist(), strict=True))
        is_dropped = np.isin(places, self._dropped)
        self.seats = make.beside(setup, places[~is_dropped]) + as_before(setup, places[~is_dropped])
        for index in places[is_dropped].tolist():
            self.seats += make.dropped(setup, index, np.zeros(1, dtype=np.complex128))
        self._serves, self._cost = self.seats.owner, costs(setup, self.seats, places)
        self._edges, self.taken = rules.edges(self.seats), np.empty(0, dtype=np.intp)

    @property
    def is_full(self) -> bool:
        """Whether more seats would take too long."""
        return len(self._edges) > _MOST_EDGES

    def fill(self, steps: int) -> Mask:
        """Seat as many wishes as can be, and say which are left."""
        seating = Seating(self._serves, self._cost, self._edges, self.taken)
        seating.fill(self._worth, steps, self._setup.pins.tolist())
        self._seating, self.taken = seating, seating.seats
        return ~np.isin(self._places, self._serves[self.taken])

    def finish(self) -> Indices:
        """The seats taken, once each wish has had the chance to win its seat back from a stand-in."""
        if (self._serves != self.seats.owner)[self.taken].any():
            self._seating.polish(most_moved=2)
        return self._seating.seats

    def add_stand_ins(self, spares: Indices, wishes: Indices, losses: Floats) -> None:
        """The spare places must be in ascending order."""
        new = make.beside(self._setup, spares) + make.on_leaders(self._setup, spares, make.LEADERS[0])
        new += as_before(self._setup, spares)
        new = self._most_promising(new, wishes[np.searchsorted(spares, new.owner)], _NEW_SEATS // 2)
        rows = np.searchsorted(spares, new.owner)
        self._add(new, wishes[rows], losses[rows])

    def add_leaders(self, places: Indices, lengths: Indices) -> None:
        """For each place, the most promising new seats on its first so many lengths of leader."""
        setup, old = self._setup, self.seats
        is_dropped, new = np.isin(places, self._dropped), old[:0]
        for level, leaders in enumerate(make.LEADERS):
            new += make.on_leaders(setup, places[(lengths > level) & ~is_dropped], leaders)
        for index, length in zip(places[is_dropped].tolist(), lengths[is_dropped].tolist(), strict=True):
            new += make.dropped(setup, index, _SHIFTS)
            if length == len(make.LEADERS):
                new += make.given_up(make.on_leaders(setup, np.array([index]), np.concatenate(make.LEADERS)))
        new = new[~np.isin(new.middle + new.owner * 1e5, old.middle + old.owner * 1e5)]
        new = self._most_promising(new, new.owner, _NEW_SEATS * np.where(np.isin(new.owner, setup.pins), 2, 1))
        self._add(new, new.owner, 0.0)

    def stack(self, lacking: Indices) -> None:
        """Seat the knot of pins around the first of these in columns, if that unseats no other pin."""
        setup, rules, standing = self._setup, self._rules, self.seats[self.taken]
        movable, lacking = np.setdiff1d(setup.pins, self._dropped), lacking[~np.isin(lacking, self._dropped)]
        knots = {len(knot): knot for link in _LINKS if len(knot := knot_around(setup, movable, lacking[:1], link))}
        # If they cannot all fit, the oldest pins do.
        tightest = min(knots.values(), key=len, default=movable[:0])
        seated, oldest = np.isin(tightest, standing.owner).sum(), setup.pins[np.isin(setup.pins, tightest)]
        fewer = [oldest[:count] for share in _SHARES if (count := int(share * len(oldest))) > seated]
        for knot in [*knots.values(), *fewer]:
            others = standing[np.isin(standing.owner, np.setdiff1d(setup.pins, np.union1d(knot, tightest)))]
            for new in stackings(setup, knot):
                if not rules.between(new, others).any() and not len(rules.edges(new)):
                    kept = self.taken[~rules.between(new, standing).any(axis=0)]
                    self.taken = np.concatenate([kept, len(self.seats) + np.arange(len(new))])
                    self._add(new, new.owner, 0.0)
                    return

    def in_the_way(self, lacking: Indices) -> Mask:
        """Which wishes have a seat that these could use. A dropped label gives way only to a pin."""
        clash = self._rules.between(self.seats[np.isin(self.seats.owner, lacking)], self.seats[self.taken])
        blocking = self._serves[self.taken[clash.any(axis=0)]]
        if not np.isin(lacking, self._setup.pins).any():
            blocking = np.setdiff1d(blocking, self._dropped)
        return np.isin(self._places, blocking)

    def _add(self, new: Seats, serves: Indices, loss: Floats | float) -> None:
        self._edges = np.concatenate([self._edges, self._rules.edges(self.seats + new, since=len(self.seats))])
        self._cost = np.concatenate([self._cost, costs(self._setup, new, self._places) + loss])
        self.seats, self._serves = self.seats + new, np.concatenate([self._serves, serves])

    def _most_promising(self, new: Seats, serves: Indices, most: Indices | int) -> Seats:
        """Of each place's new seats, the few with the least in their way. That keeps the graph small."""
        standing = self.seats[self.taken]
        others = serves[:, None] != self._serves[self.taken]
        in_the_way = (self._rules.between(new, standing) & others).sum(axis=1)
        # Labels can make way, but markers cannot.
        in_the_way += 3 * (self._rules.over_markers(new, standing.point) & others).sum(axis=1)
        return make.best_of_each(new, new.cost + _IN_THE_WAY * in_the_way, most)


def shortcuts(setup: Setup, rules: Rules, standing: Seats) -> Seats:
    """For the labels on long leaders or in doubt, a few cheaper seats with at most one label in their way."""
    standing, leaders = standing[np.argsort(standing.owner)], np.concatenate(make.LEADERS[:2])
    cost = costs(setup, standing, standing.owner)
    dear = np.setdiff1d(standing.owner[cost > make.leader_cost(leaders).min()], setup.indices(setup.settings.positions))
    new = make.on_leaders(setup, dear, leaders)
    new = new[new.cost < cost[np.searchsorted(standing.owner, new.owner)]]
    in_the_way = (rules.between(new, standing) & (new.owner[:, None] != standing.owner)).sum(axis=1)
    new, in_the_way = new[in_the_way < 2], in_the_way[in_the_way < 2]
    return make.best_of_each(new, costs(setup, new, standing.owner) + in_the_way, _NEW_SEATS // 2)
