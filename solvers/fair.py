"""`fair`: the independent set with leximin counts, and of those the heaviest.

Think of pouring units into the colors like water: all rise to level 1, then to level 2, and so on, each up to
its own ceiling. Leximin pours as many units as some independent set can match, in any order of the colors.
Where the next unit does not fit, the colors that it would have raised stay behind for good, and the pouring
goes on for the rest. Each question is tried on the cheap bound first. NP-hard.
"""

import numpy as np

from solvers.arrays import Ints
from solvers.exact.engine import Engine, last_true
from solvers.exact.quota import in_any_order
from solvers.kernels.records import Quota
from solvers.request import Request
from solvers.solution import INFEASIBLE, Outcome


def run(request: Request) -> Outcome:
    if not request.colors:
        return Outcome("optimal", gap=0.0)
    engine = Engine(request, request.pinned_codes(), len(request.colors))
    if not engine.pins_fit:
        return INFEASIBLE
    pouring = _Pouring(engine, request)
    dealt = pouring.best
    proved = pouring.pour()
    quota = pouring.quota_for(np.array(pouring.profile_of(pouring.best)))
    assert quota is not None  # The best set meets it.
    outcome = engine.heaviest(quota, [pouring.best, dealt])
    return outcome if proved else outcome._replace(status="feasible", gap=None)


class _Pouring:
    """Finds a set with the fairest counts. Its arrays have one entry for each level, from 1 up."""

    def __init__(self, engine: Engine, request: Request) -> None:
        self._engine, self._held, self._pins = engine, request.held, len(request.groups)
        self._room = request.total - self._pins
        most = engine.line.most_alone[:-1] + request.held
        self._most = most if request.f is None else np.minimum(most, request.f)
        self._levels = np.arange(1, self._most.max() + 1)
        self._floor = self._reaching(request.held)  # the colors that pins alone bring to each level
        self._open = self._reaching(self._most) - self._floor  # how many more may get there
        self.best = engine.line.deal(self._held, self._most, self._room)

    def profile_of(self, chosen: Ints) -> list[int]:
        """The sorted counts, which leximin compares as lists."""
        return sorted((self._engine.counts(chosen)[:-1] + self._held).tolist())

    def quota_for(self, profile: Ints) -> Quota | None:
        return in_any_order(profile, self._held, self._most, self._pins)

    def pour(self) -> bool:
        """Improve `best` until no set is fairer. Returns whether that was proved."""
        if self._units_in_best() < self._all_units():
            self._consider(self._engine.line.weightless.deal(self._held, self._most, self._room))
        proved = True
        while (known := self._units_in_best()) < (wanted := self._all_units()):
            if self._engine.out_of_time:
                return False
            units = last_true(known, wanted, lambda units: self._engine.may_be_possible(self._quota(units)))
            while units > known:
                outcome = self._engine.find(self._quota(units), share_of_time=0.5)
                if outcome.found:
                    self._consider(outcome.chosen)
                    break
                if outcome.status == "unknown" and self._engine.out_of_time:
                    return False
                proved &= outcome.status == "infeasible"
                units -= 1
            if units < wanted:
                self._stop_at(units)
        return proved

    def _consider(self, chosen: Ints) -> None:
        self.best = max(self.best, chosen, key=self.profile_of)

    def _reaching(self, counts: Ints) -> Ints:
        """How many of the counts reach each level."""
        return len(counts) - np.searchsorted(np.sort(counts), self._levels)

    def _all_units(self) -> int:
        return min(int(self._open.sum()), self._room)

    def _units_in_best(self) -> int:
        """The units of the best set, up to the first level that it does not fill."""
        poured = self._reaching(np.array(self.profile_of(self.best))) - self._floor
        short = np.flatnonzero(poured < self._open)
        return int(self._open[: short[0]].sum() + poured[short[0]] if short.size else self._open.sum())

    def _quota(self, units: int) -> Quota | None:
        """The counts after pouring this many units."""
        reaching = self._floor + np.clip(units - (np.cumsum(self._open) - self._open), 0, self._open)
        return self.quota_for(np.searchsorted(-reaching, -np.arange(len(self._held), 0, -1), side="right"))

    def _stop_at(self, units: int) -> None:
        """The next unit does not fit, so no more colors reach its level, or any above, than have so far."""
        filled = np.cumsum(self._open)
        level = int(np.searchsorted(filled, units, side="right"))
        reaching = self._floor[level] + self._open[level] - (filled[level] - units)
        self._open[level:] = np.minimum(self._open[level:], reaching - self._floor[level:])
