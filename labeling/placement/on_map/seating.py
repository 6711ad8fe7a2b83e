"""Giving each of a few places a seat, by local search in plain NumPy: the usual map then needs no solver.

A place without a seat takes the one that unseats the fewest others. Places that often have to do so become harder to
unseat, and seats that are often tried dearer, so the search leaves every dead end. Polishing then moves each label to
a cheaper seat, if those in its way can move too.
"""

from collections.abc import Collection, Mapping

import numpy as np

from labeling.model.view import Floats
from labeling.placement.on_map.conflicts import Edges
from labeling.placement.setup import Indices

_UNSEATING = 4.0  # in the units of a seat's cost
_WEARING = 0.5
_FIRM = 6
_SHORT_WALKS, _SHORT_WALK = 3, 8  # for each place without a seat, and the steps of one
_LONGEST = 5  # times as long, for a place that is worth more
_ROUNDS = 3


class Seating:
    """Seats that do not conflict, at most one for each place. `taken` maps a place to its seat."""

    def __init__(self, owner: Indices, cost: Floats, edges: Edges, taken: Indices) -> None:
        self._owner, self._cost = owner, cost
        rivals = edges[owner[edges[:, 0]] != owner[edges[:, 1]]]
        sources, targets = np.concatenate([rivals, rivals[:, ::-1]]).T
        order = np.argsort(sources.astype(np.uint16) if len(owner) < 2**16 else sources, kind="stable")
        self._rivals = targets[order].astype(np.intp)
        self._starts = [0, *np.cumsum(np.bincount(sources, minlength=len(owner))).tolist()]
        by_cost = np.lexsort((cost, owner))
        places, firsts = np.unique(owner[by_cost], return_index=True)
        self._seats_of = dict(zip(places.tolist(), np.split(by_cost, firsts[1:]), strict=False))
        self._stubbornness = dict.fromkeys(self._seats_of, 1)
        self._load = np.zeros(len(owner), dtype=np.intp)
        """For each seat, the stubbornness of the places in its way."""
        self._is_taken = np.zeros(len(owner), dtype=bool)
        self.taken: dict[int, int] = {}
        for seat in taken.tolist():
            self._sit(seat)

    @property
    def seats(self) -> Indices:
        return np.flatnonzero(self._is_taken)

    def fill(self, worth: Mapping[int, float], steps: int, firm: Collection[int]) -> None:
        """Seat as much worth as can be found. Places are tried in the order of `worth`; `firm` ones yield late."""
        places = [place for place in worth if place in self._seats_of]
        self._start_over(firm)
        self._walk([place for place in places if place not in self.taken], worth, self._cost.copy(), steps)
        # While one crowd is hopeless, a long walk seldom has all others right at once. Short ones mend each alone.
        self._start_over(firm)
        wear, least = self._cost.copy(), min(worth.values(), default=1.0)
        for place in places * _SHORT_WALKS:
            if place not in self.taken and steps > 0:
                self._walk([place], worth, wear, _SHORT_WALK * min(round(worth[place] / least), _LONGEST))
                steps -= _SHORT_WALK
        self._start_over(())
        for place in places:
            if place not in self.taken and (free := self._free_seat(place)) is not None:
                self._sit(free)

    def polish(self, most_moved: int) -> None:
        """`most_moved` labels may make way for one."""
        for _ in range(_ROUNDS):
            if not sum(self._improve(place, most_moved) for place in list(self.taken)):
                return

    def _walk(self, waiting: list[int], worth: Mapping[int, float], wear: Floats, steps: int) -> None:
        """Seat the waiting places, and those that they unseat. Ends in the best state that it came through."""
        score, best_score, best = 0.0, 0.0, dict(self.taken)
        for _ in range(steps):
            if not waiting:
                break
            place = waiting.pop(0)
            ours = self._seats_of[place]
            seat = int(ours[(wear[ours] + _UNSEATING * self._load[ours]).argmin()])
            self._stubbornness[place] += bool(self._load[seat])
            for other in self._in_the_way(seat):
                score -= worth[other] - self._cost[self._stand(other)]
                waiting.append(other)
            wear[seat] += _WEARING * _UNSEATING
            self._sit(seat)
            score += worth[place] - self._cost[seat]
            if score > best_score + 1e-6:
                best_score, best = score, dict(self.taken)
        for place in [place for place, seat in self.taken.items() if best.get(place) != seat]:
            self._stand(place)
        for seat in [seat for place, seat in best.items() if place not in self.taken]:
            self._sit(seat)

    def _start_over(self, firm: Collection[int]) -> None:
        """Forget how stubborn the places have become."""
        self._load[:], self._stubbornness = 0, dict.fromkeys(self._seats_of, 1) | dict.fromkeys(firm, _FIRM)
        for seat in list(self.taken.values()):
            self._sit(seat)

    def _improve(self, place: int, most_moved: int) -> bool:
        ours, was = self._seats_of[place], self.taken[place]
        better = ours[(self._cost[ours] < self._cost[was] - 1e-9) & (self._load[ours] <= most_moved)]
        return any(self._try(place, seat) for seat in better[:12].tolist())

    def _try(self, place: int, seat: int) -> bool:
        """Move the place to the seat, if those in its way find others and the whole is cheaper."""
        others = self._in_the_way(seat)
        left = [self._stand(mover) for mover in (place, *others)]
        gain, moved = self._cost[left].sum() - self._cost[seat], [place]
        self._sit(seat)
        for other in others:
            if (free := self._free_seat(other)) is None or (gain := gain - self._cost[free]) <= 1e-9:
                for mover in moved:
                    self._stand(mover)
                for old in left:
                    self._sit(old)
                return False
            self._sit(free)
            moved.append(other)
        return True

    def _free_seat(self, place: int) -> int | None:
        ours = self._seats_of[place]
        seat = int(ours[self._load[ours].argmin()])
        return None if self._load[seat] else seat

    def _in_the_way(self, seat: int) -> list[int]:
        rivals = self._rivals_of(seat)
        places: list[int] = self._owner[rivals[self._is_taken[rivals]]].tolist()
        return places

    def _rivals_of(self, seat: int) -> Indices:
        rivals: Indices = self._rivals[self._starts[seat] : self._starts[seat + 1]]
        return rivals

    def _sit(self, seat: int) -> None:
        place = int(self._owner[seat])
        self.taken[place], self._is_taken[seat] = seat, True
        self._load[self._rivals_of(seat)] += self._stubbornness[place]

    def _stand(self, place: int) -> int:
        seat = self.taken.pop(place)
        self._is_taken[seat] = False
        self._load[self._rivals_of(seat)] -= self._stubbornness[place]
        return seat
