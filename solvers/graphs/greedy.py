"""The greedy set of a graph, with ejection chains. It needs no compiled code.

The color with the fewest goes next, with its heaviest run of alternatives. If none of the run is free, the one with the
least in its way is taken, and those that it ejects look for alternatives in turn. A chain that does not end is undone.
Last, chosen vertices give way to heavier ones. The chains' steps are limited, so this takes O(m + n log n) a pass.
"""

import heapq
from collections import deque

import numpy as np

from solvers.arrays import Ints
from solvers.graphs.alternatives import runs_of
from solvers.graphs.task import GraphTask

_CHAIN, _STEPS = 40, 400  # ejections in one chain, and in all; a step takes about 20 microseconds
# In blockers: how much worse the lightest of a run counts than its heaviest, and a vertex for each time it was tried.
_LIGHTEST, _TRIED = 0.75, 0.5
_PASSES, _TRIES = 2, 3  # over the runs, and the heavier vertices that each may try in one


class Greedy:
    """An independent set that holds a member of each required group from the start."""

    def __init__(self, task: GraphTask, start: Ints) -> None:
        first, neighbors, self._color, weight = task.graph
        self._neighbors = neighbors.astype(np.intp)  # Indexing would convert them at every step.
        runs = runs_of(task.request.graph, self._color)
        self._task, self._first, self._bounds = task, first.tolist(), runs.tolist()
        heads, sizes = runs[:-1], np.diff(runs)
        self._color_of_run, self._is_required = self._color[heads], task.is_pin[heads].tolist()
        self._run_of = np.repeat(np.arange(len(sizes)), sizes)
        self._weight = np.full(len(weight), -np.inf)
        self._weight[task.ranking.vertices] = weight[task.ranking.vertices]
        self._best = np.maximum.reduceat(self._weight, heads)
        top = np.maximum.reduceat(weight, heads)[self._run_of]
        loss = top - weight
        loss /= np.maximum(np.maximum.reduceat(loss, heads), 1e-300)[self._run_of]
        self._penalty = np.where(np.isfinite(self._weight), _LIGHTEST * loss, np.inf)
        self._steps = min(_STEPS, 2 * (len(weight) - len(sizes)))
        self._is_chosen, self._blocked = np.zeros(len(weight), np.bool_), np.zeros(len(weight))
        self._chosen: dict[int, int] = {}
        for vertex in start.tolist():
            self._flip(vertex)

    @property
    def chosen(self) -> Ints:
        return np.flatnonzero(self._is_chosen)

    def fill(self, cap: Ints) -> None:
        """Of equally heavy runs, the first in the input goes first."""
        order = np.argsort(-self._best, kind="stable")[: np.isfinite(self._best).sum()]
        colors = self._color_of_run[order]
        queues = [iter(order[colors == color].tolist()) for color in range(len(cap))]
        turns: list[tuple[int, float, int, int]] = []

        def wait(color: int, count: int) -> None:
            if count < cap[color] and (run := next((r for r in queues[color] if r not in self._chosen), -1)) >= 0:
                heapq.heappush(turns, (count, -self._best[run], run, color))

        for color, count in enumerate(self._task.counts(self.chosen).tolist()):
            wait(color, count)
        while turns and len(self._chosen) < self._task.request.total:
            count, _, run, color = heapq.heappop(turns)
            had = len(self._chosen)
            if (vertex := self._heaviest_free(run)) >= 0:
                self._flip(vertex)
            elif self._steps > 0:
                self._chain(run)
            wait(color, count + len(self._chosen) - had)

    def improve(self) -> None:
        """Exchange chosen vertices for heavier ones of their colors."""
        for _ in range(_PASSES):
            # A run competes with its own vertex or, if it has none, with the lightest of its color.
            chosen, lightest = self.chosen, np.full(len(self._task.held) + 1, np.inf)
            np.minimum.at(lightest, self._color[chosen], self._weight[chosen])
            to_beat = lightest[self._color_of_run]
            to_beat[self._run_of[chosen]] = self._weight[chosen]
            runs = np.flatnonzero(self._best > to_beat)
            if not sum(map(self._improve, runs[np.argsort(-self._best[runs], kind="stable")].tolist())):
                return

    def _chain(self, run: int) -> None:
        """A blind task keeps the heaviest set on the way, and any other only one that has grown."""
        waiting, flipped, penalty = deque([run]), [], self._penalty.copy()
        gain, best_gain, kept = 0.0, 0.0, 0
        for _ in range(_CHAIN):
            self._steps -= 1
            ours = self._members(waiting.popleft())
            vertex = ours.start + int((penalty[ours] + self._blocked[ours]).argmin())
            penalty[vertex] += _TRIED
            for blocker in self._blockers(vertex):
                waiting.append(self._run_of[blocker])
                penalty[blocker] += _TRIED
                gain += self._flip(blocker)
                flipped.append(blocker)
            gain += self._flip(vertex)
            flipped.append(vertex)
            if self._task.blind:
                if gain > best_gain and not any(self._is_required[each] for each in waiting):
                    best_gain, kept = gain, len(flipped)
            elif not waiting:
                return
            if not waiting:
                break
        self._undo(flipped[kept:])

    def _improve(self, run: int) -> bool:
        ours, own = self._members(run), self._chosen.get(run)
        if (giver := own) is None:
            rivals = np.flatnonzero(self._is_chosen & (self._color == self._color[ours.start]))
            giver = int(rivals[self._weight[rivals].argmin()])
        weight = self._weight[ours]
        heavier = np.flatnonzero((weight > self._weight[giver]) & (self._blocked[ours] <= 2 + (own is not None)))
        tries = ours.start + heavier[np.argsort(-weight[heavier], kind="stable")[:_TRIES]]
        return any(self._exchange(giver, vertex) for vertex in tries.tolist())

    def _exchange(self, giver: int, vertex: int) -> bool:
        """Take the vertex in place of the giver, if its blockers have free alternatives and the set gains weight."""
        blockers = self._blockers(vertex) - {giver}
        flipped = [giver, *blockers, vertex]
        if blockers and not self._can_move(blockers, vertex):
            return False
        gain = sum(map(self._flip, flipped))
        for blocker in blockers:
            if (other := self._heaviest_free(self._run_of[blocker])) < 0:
                break
            gain += self._flip(other)
            flipped.append(other)
        else:
            if gain > 1e-12 * abs(self._weight[vertex]):
                return True
        self._undo(flipped)
        return False

    def _can_move(self, blockers: set[int], vertex: int) -> bool:
        """A quick test: each has an alternative that the vertex leaves free, and that only those who leave block."""
        is_near = np.zeros(len(self._weight), np.bool_)
        is_near[self._around(vertex)] = True
        members = (self._members(self._run_of[blocker]) for blocker in blockers)
        return all(((self._blocked[ours] <= len(blockers) + 1) & ~is_near[ours]).any() for ours in members)

    def _undo(self, flipped: list[int]) -> None:
        odd: set[int] = set()
        for vertex in flipped:
            odd ^= {vertex}
        for vertex in sorted(odd, key=lambda vertex: not self._is_chosen[vertex]):
            self._flip(vertex)

    def _heaviest_free(self, run: int) -> int:
        """Or -1."""
        ours = self._members(run)
        weight = np.where(self._blocked[ours], -np.inf, self._weight[ours])
        best = int(weight.argmax())
        return ours.start + best if weight[best] > -np.inf else -1

    def _members(self, run: int) -> slice:
        return slice(self._bounds[run], self._bounds[run + 1])

    def _around(self, vertex: int) -> Ints:
        return self._neighbors[self._first[vertex] : self._first[vertex + 1]]

    def _blockers(self, vertex: int) -> set[int]:
        around = self._around(vertex)
        return set(around[self._is_chosen[around]].tolist())

    def _flip(self, vertex: int) -> float:
        """Choose a vertex, or give it up. Returns the weight gained."""
        sign, run = -1 if self._is_chosen[vertex] else 1, int(self._run_of[vertex])
        self._is_chosen[vertex] = sign > 0
        self._blocked[self._around(vertex)] += sign
        if sign > 0:
            self._chosen[run] = vertex
        else:
            del self._chosen[run]
        return sign * float(self._weight[vertex])
