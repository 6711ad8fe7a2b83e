"""Local search on a graph: ejection chains, and two kinds of annealing.

Budgets count steps of work, each less than a nanosecond, and not time. With fixed seeds, the same input therefore
gives the same set however busy the machine is.
"""

from collections.abc import Callable, Iterator

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.graphs.task import GraphTask
from solvers.graphs.tuning import ANNEALING
from solvers.jit import clock
from solvers.kernels.graphs import chains, moves
from solvers.kernels.graphs.chains import ChainTuning
from solvers.kernels.graphs.packing import Values, pack
from solvers.kernels.graphs.records import IndependentSet
from solvers.kernels.graphs.trading import MOST_BLOCKERS, TradeState, trade
from solvers.kernels.records import Indices

CHAINS = ChainTuning()
# A loss of x temperatures is accepted with the probability exp(-x).
_TOLERANCES = -np.log((np.arange(1024) + 0.5) / 1024)


class Search:
    """An independent set that is being improved. Once it holds a member of each required group, it always will."""

    def __init__(self, task: GraphTask) -> None:
        self._task, self._graph = task, task.graph
        size = len(task.graph.color)
        self._choice = IndependentSet(np.zeros(size, np.bool_), np.zeros(2 * size, np.int64), np.append(task.held, 0))
        self._seed = 0
        in_play, (each, most, least) = len(task.ranking.vertices), ANNEALING.sparse_budget
        if task.is_dense:
            each = ANNEALING.steps_for_a_neighbor * int(task.graph.first[-1]) // max(in_play, 1)
            most, least = ANNEALING.dense_budget
        self._budget = max(min(each * in_play, most), least * in_play)
        if task.request.quick:
            self._budget = int(self._budget * np.interp(size, *ANNEALING.quick_share))

    @property
    def chosen(self) -> Ints:
        return np.flatnonzero(self._choice.chosen)

    def reset_to(self, chosen: Ints) -> None:
        """Make the set consist of these vertices."""
        differs = self._choice.chosen.copy()
        differs[chosen] ^= True
        moves.flip_each(self._graph, self._choice, np.flatnonzero(differs))

    def take_in_order(self, order: Ints | Indices, total: int) -> Ints:
        """Add each vertex that is free when its turn comes, until the set has `total`. Returns the set."""
        moves.take_in_order(self._graph, self._choice, order.astype(np.uint32), total - len(self.chosen))
        return self.chosen

    def deal(self, cap: Ints) -> Ints:
        """Bring the set within `cap` and the total, and fill it fairly with what is free."""
        task = self._task
        self.reset_to(task.trim(self.chosen, cap))
        room = task.request.total - len(self.chosen)
        moves.take_in_turns(
            self._graph, self._choice, task.ranking, self._append_pins(cap), room, task.ranking.first.copy()
        )
        return self.chosen

    def follow_chains(self, cap: Ints, tuning: ChainTuning = CHAINS) -> Ints:
        """Fill the set fairly, and then exchange vertices for heavier ones, each time by an ejection chain."""
        task, runs, caps = self._task, self._list_runs(), self._append_pins(cap)
        most_flips = (chains.MOST_EJECTED + 1) * (tuning.longest + 1) * 2
        sizes = most_flips, most_flips, len(runs.weight), 8, len(runs.first_of_color), len(runs.member)
        scratch = chains.Scratch(*(np.zeros(size, np.int64) for size in sizes))
        chains.follow_chains(self._graph, self._choice, runs, tuning, scratch, caps, task.request.total, task.blind)
        return self.chosen

    def pack(self, cap: Ints, is_enough: Callable[[Ints], bool], effort: int = 1) -> Ints:
        """Look for fairer counts or, in a blind task, for more weight. The total applies only to the result."""
        task, best = self._task, self.deal(cap)
        vertices, values, caps = task.ranking.vertices, self._make_values(), self._append_pins(cap)
        typical = float(np.median(values.of_vertex[best])) if len(best) else 0.0
        leaving, best_found_at, score = np.empty(8, np.int64), 0.0, self._score(best)
        is_done = is_enough(best)

        def anneal(first_round: int) -> None:
            nonlocal best, values, best_found_at, score, is_done
            for done, tolerances, budget in self._schedule_rounds(
                ANNEALING.packing, self._budget * effort, first_round
            ):
                if is_done:
                    break
                if task.blind:
                    values = values._replace(least_unit=typical * (1 - done / 2))
                else:
                    worth = np.arange(caps.max() + 2).clip(1) ** -np.interp(done, (0, 1), ANNEALING.steepness)
                    values = values._replace(
                        of_count=worth, least_unit=float(worth[self._find_level_in_hand(cap, done)])
                    )
                values = values._replace(for_several=float(tolerances[ANNEALING.generous]) * task.request.quick)
                # The last round, which accepts no loss, also tries the moves that take long to judge.
                room = leaving[:2] if tolerances.any() else leaving
                pack(self._graph, self._choice, vertices, values, caps, tolerances, room, self._seed, budget)
                if (found_score := self._score(found := task.trim(self.chosen, cap))) > score:
                    best, best_found_at, score, is_done = found, done, found_score, is_enough(found)

        anneal(0)
        # If only a hot round served the scarcest colors, its set is the fairest but still has gaps.
        if not task.blind and best_found_at <= ANNEALING.first_cold_round / ANNEALING.rounds:
            self.reset_to(best)
            anneal(ANNEALING.first_cold_round)
        self.reset_to(best)
        return self.deal(cap)

    def trade(self, cap: Ints, enough: float) -> Ints:
        """Look for more weight, with counts that are no less fair, until it is `enough`."""
        task, best, caps = self._task, self.deal(cap), self._append_pins(cap)
        ranking, unit = task.ranking, self._find_typical_weight()
        for _, losses, budget in self._schedule_rounds(ANNEALING.trading, self._budget // 4):
            if task.weight(best) >= enough or not len(best):
                break
            tolerances = unit * losses
            vertices = self._list_contenders(tolerances[0])
            state = TradeState(ranking.first[1:] - 1, np.empty(2 * MOST_BLOCKERS + 2, np.int64))
            trade(self._graph, self._choice, ranking, vertices, caps, tolerances, state, task.blind, self._seed, budget)
            best = max(best, self.deal(cap), key=self._score)
        self.reset_to(best)
        return best

    def _list_runs(self) -> chains.Runs:
        """Describe the runs of alternatives and their chosen vertices, for the kernels that follow chains."""
        (_, _, color, given), task, chosen = self._graph, self._task, self.chosen
        begins_run = np.diff(task.is_pin, prepend=False)
        begins_run[task.request.graph.runs] = True
        heads, of_vertex = np.flatnonzero(begins_run), np.cumsum(begins_run) - 1
        weight, member = np.full(len(given), -np.inf), np.full(len(heads), -1)
        weight[task.ranking.vertices], member[of_vertex[chosen]] = given[task.ranking.vertices], chosen
        best = np.maximum.reduceat(weight, heads)
        loss = np.maximum.reduceat(given, heads)[of_vertex] - given
        handicap = CHAINS.handicap * loss / np.maximum(np.maximum.reduceat(loss, heads), 1e-300)[of_vertex]
        queue = np.lexsort((-best, color[heads]))
        first_of_color = np.searchsorted(color[heads[queue]], np.arange(len(task.held) + 2))
        return chains.Runs(
            np.append(heads, len(given)), of_vertex, member, best, queue, first_of_color, weight, handicap
        )

    def _make_values(self) -> Values:
        """Return what each vertex is worth to the annealing: its weight in a blind task, and else one and a bonus."""
        weight, size = self._graph.weight, len(self._graph.weight)
        if self._task.blind:
            return Values(weight.clip(1e-9 * (np.abs(weight).max() or 1.0)), np.ones(size + 2), np.zeros(size), 0.0)
        bonus = ANNEALING.bonus * (weight - weight.min()) / (self._find_typical_weight() or np.inf)
        return Values(np.ones(size), np.ones(size + 2), bonus.clip(max=0.5), 0.0)

    def _find_typical_weight(self) -> float:
        """Return how far a typical chosen vertex outweighs the lightest. That counts when their number is set."""
        weight, chosen = self._graph.weight, self.chosen
        above = weight[chosen] - weight[self._task.ranking.vertices].min() if len(chosen) else np.zeros(1)
        return float(np.median(above) or above.mean())

    def _find_level_in_hand(self, cap: Ints, done: float) -> int:
        """Return the count whose colors are annealed now. Fuller colors give way freely, and scarcer ones are set."""
        counts = self._choice.counts[:-1]
        short, share = counts[counts < cap], done / 0.8
        return int(short.min() + share * np.ptp(short)) if len(short) and share < 1 else int(cap.max())

    def _list_contenders(self, tolerance: float) -> Indices:
        """Return the vertices that are about as heavy as a chosen one whose place they could take, or heavier."""
        _, _, color, weight = self._graph
        chosen, vertices, counts = self.chosen, self._task.ranking.vertices, self._choice.counts[:-1]
        lightest = np.full(len(counts) + 1, np.inf)
        np.minimum.at(lightest, color[chosen], weight[chosen])
        real, is_fullest = lightest[:-1], counts == counts.max()
        real[~is_fullest] = real[~is_fullest].clip(max=real[is_fullest].min())
        contenders: Indices = vertices[weight[vertices] >= lightest[color[vertices]] - tolerance]
        return contenders

    def _schedule_rounds(
        self, temperatures: tuple[float, float], budget: int, first: int = 0
    ) -> Iterator[tuple[float, Floats, int]]:
        """Yield, for each round before the time limit, the share done, the losses to accept, and the budget."""
        for index, temperature in enumerate([*np.geomspace(*temperatures, ANNEALING.rounds - 1), 0.0][first:], first):
            if clock() > self._task.request.deadline or not budget:
                return
            self._seed += 1
            yield (index + 1) / ANNEALING.rounds, temperature * _TOLERANCES, budget // ANNEALING.rounds

    def _score(self, chosen: Ints) -> tuple[list[int], float]:
        return self._task.profile(chosen), self._task.weight(chosen)

    def _append_pins(self, cap: Ints) -> Ints:
        """Return the caps with one more, for the color of the required groups."""
        return np.append(cap, len(self._task.request.groups))
