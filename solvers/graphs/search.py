"""Local search on a graph: a greedy start, and two kinds of annealing.

Budgets count steps of work, about a nanosecond each, and not time. With fixed seeds, the same input then gives
the same set on any machine.
"""

from collections.abc import Callable, Iterator
from time import perf_counter

import numpy as np

from solvers.arrays import Ints
from solvers.graphs.task import Task
from solvers.kernels.graphs import moves
from solvers.kernels.graphs.packing import Values, pack
from solvers.kernels.graphs.records import Choice
from solvers.kernels.graphs.trading import MOST_BLOCKERS, Desk, trade
from solvers.kernels.records import Indices

_ROUNDS = 24
# A loss of x temperatures is accepted with the probability exp(-x).
_TOLERANCES = -np.log((np.arange(1024) + 0.5) / 1024)
P = {
    "hot": 0.25,
    "cold": 0.08,
    "whot": 0.25,
    "wcold": 0.02,
    "steep": 3.0,
    "bonus": 0.1,
    "work": 60e6,
    "twork": 20e6,
    "thot": 0.1,
    "tcold": 0.003,
    "deg": 0.0,
}


class Search:
    """An independent set that is being improved. Once it holds a member of each required group, it always will."""

    def __init__(self, task: Task) -> None:
        self._task, self._graph = task, task.graph
        size = len(task.graph.color)
        self._choice = Choice(np.zeros(size, np.bool_), np.zeros(2 * size, np.int64), np.append(task.held, 0))
        self._seed = 0

    @property
    def chosen(self) -> Ints:
        return np.flatnonzero(self._choice.chosen)

    def become(self, chosen: Ints) -> None:
        differs = self._choice.chosen.copy()
        differs[chosen] ^= True
        moves.flip_each(self._graph, self._choice, np.flatnonzero(differs))

    def take_in_order(self, order: Ints | Indices, total: int) -> Ints:
        moves.take_in_order(self._graph, self._choice, order.astype(np.uint32), total - len(self.chosen))
        return self.chosen

    def deal(self, cap: Ints) -> Ints:
        """Bring the set within `cap` and the total, and fill it fairly with what is free."""
        task = self._task
        self.become(task.trim(self.chosen, cap))
        room = task.request.total - len(self.chosen)
        moves.deal(self._graph, self._choice, task.ranking, self._with_pins(cap), room, task.ranking.first.copy())
        return self.chosen

    def pack(self, cap: Ints, is_enough: Callable[[Ints], bool], effort: int = 1) -> Ints:
        """Look for fairer counts or, in a blind task, for more weight. The total applies only to the result."""
        task, best = self._task, self.chosen
        values, caps = self._values(), self._with_pins(cap)
        hot, cold = (P["whot"], P["wcold"]) if task.blind and np.ptp(values.of_vertex) else (P["hot"], P["cold"])
        for temperature, budget in self._rounds(hot, cold, P["work"] * effort):
            if is_enough(best):
                break
            # The last round, which accepts no loss, also tries the moves that take long to judge.
            leaving = np.empty(2 if temperature else 8, np.int64)
            tolerances = temperature * _TOLERANCES
            pack(
                self._graph, self._choice, task.ranking.vertices, values, caps, tolerances, leaving, self._seed, budget
            )
            best = max(best, task.trim(self.chosen, cap), key=self._score)
        self.become(best)
        return self.deal(cap)

    def trade(self, cap: Ints, enough: float) -> Ints:
        """Look for more weight, with counts that are no less fair, until it is `enough`."""
        task, best, caps = self._task, self.chosen, self._with_pins(cap)
        ranking, weight = task.ranking, self._graph.weight
        desk = Desk(ranking.first[1:] - 1, np.empty(2 * MOST_BLOCKERS + 2, np.int64))
        unit = float(np.median(weight[best] - weight[ranking.vertices].min())) if len(best) else 0.0
        for temperature, budget in self._rounds(P["thot"], P["tcold"], P["twork"]):
            if task.weight(best) >= enough:
                break
            tolerances = unit * temperature * _TOLERANCES
            vertices = self._contenders(tolerances[0])
            trade(self._graph, self._choice, ranking, vertices, caps, tolerances, desk, task.blind, self._seed, budget)
            desk.last[:] = ranking.first[1:] - 1
            best = max(best, self.deal(cap), key=self._score)
        self.become(best)
        return best

    def _contenders(self, tolerance: float) -> Indices:
        """The vertices that are about as heavy as the lightest chosen one of their color, or heavier."""
        _, _, color, weight = self._graph
        chosen, vertices = self.chosen, self._task.ranking.vertices
        lightest = np.full(len(self._choice.counts), np.inf)
        np.minimum.at(lightest, color[chosen], weight[chosen])
        # A color may also take over a count from a fuller one.
        counts = self._choice.counts[:-1]
        fuller = lightest[:-1][counts == counts.max()].min()
        lightest[:-1] = np.where(counts < counts.max(), np.minimum(lightest[:-1], fuller), lightest[:-1])
        found = vertices[weight[vertices] >= lightest[color[vertices]] - tolerance]
        return found if len(found) else vertices

    def _values(self) -> Values:
        weight, size = self._graph.weight, len(self._graph.weight)
        degree = np.diff(self._graph.first)
        lean = -P["deg"] * np.log(degree + 1.0)
        if self._task.blind:
            return Values(np.maximum(weight, 1e-9 * (weight.max() or 1.0)), np.ones(size + 2), lean)
        above = weight - weight.min()
        typical = np.mean(above[self.chosen]) if len(self.chosen) else 0.0
        bonus = P["bonus"] * above / (typical or 1.0)
        return Values(np.ones(size), np.arange(size + 2).clip(1) ** -P["steep"], np.minimum(bonus, 0.5) + lean)

    def _rounds(self, hot: float, cold: float, budget: float) -> Iterator[tuple[float, int]]:
        """The temperature and the budget of each round, until the time limit. Small graphs need less."""
        size = len(self._task.ranking.vertices)
        budget = min(budget, budget * size / 1500)
        for temperature in [*np.geomspace(hot, cold, _ROUNDS - 1).tolist(), 0.0] if size else []:
            if perf_counter() > self._task.request.deadline:
                return
            self._seed += 1
            yield temperature, int(budget / _ROUNDS)

    def _score(self, chosen: Ints) -> tuple[list[int], float]:
        return self._task.profile(chosen), self._task.weight(chosen)

    def _with_pins(self, cap: Ints) -> Ints:
        return np.append(cap, len(self._task.request.groups))
