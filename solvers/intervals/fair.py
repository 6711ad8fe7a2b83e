"""`fair`: the independent set whose sorted counts are lexicographically largest, and of those the heaviest.

Think of filling levels: first each color gets one interval, then each a second, and so on. Bisection finds
how many of these *units* fit. If they run out inside a level, no more colors than got there can rise any
higher, and the filling goes on with those. Which colors they are stays open, for the weights to decide.
NP-hard; see `solvers.exact`.
"""

from dataclasses import replace

import numpy as np

from solvers.arrays import Ints
from solvers.exact.quota import require_in_any_order
from solvers.exact.search import find_any, may_reach
from solvers.exact.task import Task, find_last_true
from solvers.exact.tuning import ENGINE
from solvers.jit import clock
from solvers.kernels.records import Quota
from solvers.request import Request
from solvers.solution import INFEASIBLE, Outcome


def run(request: Request) -> Outcome:
    if not request.colors:
        return Outcome("optimal", gap=0.0)
    task = Task(request)
    if not task.pins_fit:
        return INFEASIBLE
    filling = _Filling(task)
    proved = filling.fill(ENGINE.branches_for_fair)
    outcome = filling.find_heaviest()
    if not proved:
        profile = filling.profile(outcome.chosen)
        proved = filling.fill(np.inf)
        if filling.profile(filling.best) > profile:
            outcome = filling.find_heaviest()
    return outcome if proved else outcome._replace(status="feasible")


def run_colorful(request: Request) -> Outcome:
    """Solve `colorful`: the most colors, one interval each (1-MCIS), and of those sets the heaviest.

    With every color capped at 1, the fairest counts are those with the most ones, so this is `fair` with f = 1.
    """
    capped = replace(request, f=np.ones(len(request.colors), np.int64))
    return INFEASIBLE if capped.overdrawn else run(capped)


class _Filling:
    """The fairest set so far. A *profile* is a sorted list of counts."""

    def __init__(self, task: Task) -> None:
        request = task.request
        self._task, self._request = task, request
        self._most = task.most if request.f is None else np.minimum(task.most, request.f)
        self._levels = np.arange(1, self._most.max() + 1)
        self._pinned = self._count_reaching(request.held)
        self._room = request.total - len(request.groups)
        self.best = task.deal(task.line, self._most)

    def profile(self, chosen: Ints) -> list[int]:
        return sorted(self._task.counts(chosen).tolist())

    def find_heaviest(self) -> Outcome:
        quota = self._make_quota(np.array(self.profile(self.best)))
        assert quota is not None, "The best set has this profile."
        return self._task.find_heaviest(quota, self.best)

    def fill(self, most_branches: float) -> bool:
        """Make the best set fairer, and return whether it is proved the fairest."""
        proved = True
        ceiling = self._count_reaching(self._most)
        while True:
            units_through = np.cumsum(ceiling - self._pinned)
            wanted = min(int((ceiling - self._pinned).sum()), self._room)
            if self._count_units_of_best(ceiling) >= wanted:
                return proved
            if clock() > self._request.deadline:
                return False
            units, certain = self._find_most_units(ceiling, wanted, most_branches)
            proved &= certain
            if units == wanted:
                return proved
            level = np.searchsorted(units_through, units, side="right")
            ceiling[level:] = np.minimum(ceiling[level:], ceiling[level] - (units_through[level] - units))

    def _find_most_units(self, ceiling: Ints, wanted: int, most_branches: float) -> tuple[int, bool]:
        """Return how many units fit, and whether it is certain that no more do."""
        line, deadline = self._task.line, self._request.deadline

        def is_open(units: int) -> bool:
            quota = self._make_quota(self._profile_after(ceiling, units))
            return quota is not None and (clock() > deadline or may_reach(line, quota, deadline))

        reached, certain = self._count_units_of_best(ceiling), True
        for units in range(find_last_true(reached, wanted, is_open), reached, -1):
            if clock() > deadline:
                return reached, False
            quota = self._make_quota(self._profile_after(ceiling, units))
            found = INFEASIBLE if quota is None else find_any(line, quota, deadline, most_branches)
            if found.found:
                self.best = max(self.best, self._task.trim(found.chosen, self._most), key=self.profile)
                return units, certain
            certain = found.status == "infeasible"
        return reached, certain

    def _count_reaching(self, counts: Ints) -> Ints:
        """Return, for each level, the number of colors with at least that count."""
        return len(counts) - np.searchsorted(np.sort(counts), self._levels)

    def _count_units_of_best(self, ceiling: Ints) -> int:
        """Return the units of the best set, through the first level where it stays below the ceiling."""
        reaching = np.minimum(self._count_reaching(self._task.counts(self.best)), ceiling)
        short = np.flatnonzero(reaching < ceiling)
        return int((reaching - self._pinned)[: short[0] + 1 if short.size else None].sum())

    def _profile_after(self, ceiling: Ints, units: int) -> Ints:
        free = ceiling - self._pinned
        reaching = self._pinned + np.clip(units - (np.cumsum(free) - free), 0, free)
        return np.searchsorted(-reaching, np.arange(-len(self._most), 0), side="right")

    def _make_quota(self, profile: Ints) -> Quota | None:
        return require_in_any_order(profile, self._request.held, self._most, len(self._request.groups))
