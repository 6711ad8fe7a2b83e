"""A request on a graph, shrunk and set up for search, with the bounds that cliques give. O(m + n log n)."""

from functools import cached_property

import numpy as np

from solvers.arrays import Flags, Ints
from solvers.cliques import CliqueBound, bound_by_cliques
from solvers.graphs.tuning import LIMITS
from solvers.kernels.graphs.prepare import compact, drop_dominated
from solvers.kernels.graphs.records import Conflicts, Ranking
from solvers.request import Request


class GraphTask:
    """A request as the kernels take it. A `blind` task ignores the colors, as `max-weight` and `priority` do.

    Attributes:
        graph: The conflicts, with the request's colors or one for all. The members of required groups get one more.
        ranking: The vertices that are in play.
        held: The number of required groups of each color.
    """

    def __init__(self, request: Request, *, blind: bool = False, keep_all: bool = False, shrink: bool = False) -> None:
        """Leave out what a best set cannot need, unless asked to `keep_all`. To `shrink` is to look harder for that."""
        instance = request.graph
        self.request, self.blind = request, blind
        self.is_pin: Flags = request.pinned_codes() == len(request.colors)
        self.held = np.zeros(1, np.int64) if blind else request.held
        color = (self.is_pin if blind else request.pinned_codes()).astype(np.uint32)
        self.graph = Conflicts(*instance.adjacency, color, instance.weight)
        self.is_dense = bool(self.graph.first[-1] > 2 * LIMITS.edges_to_shrink)
        self._alive = self.is_pin | (instance.weight >= 0) | (keep_all or not blind)
        if shrink and not (keep_all or self.is_dense):
            self._drop_dominated()
        self.ranking = self.rank(np.flatnonzero(self._alive))

    @cached_property
    def _bound(self) -> CliqueBound:
        return bound_by_cliques(self.request, self._alive & ~self.is_pin, blind=self.blind, graph=self.graph)

    @property
    def most(self) -> Ints:
        """For each color, a count that it cannot exceed even alone."""
        return self._bound.most

    def _drop_dominated(self) -> None:
        """Take the vertices that a neighbor can replace out of play, and out of the lists of neighbors."""
        graph = self.graph = self.graph._replace(first=self.graph.first.copy(), neighbors=self.graph.neighbors.copy())
        alive, budget, before = self._alive, LIMITS.steps_to_shrink, len(self._alive) + 1
        while budget > 0 and alive.sum() < before:
            before = int(alive.sum())
            budget = drop_dominated(graph, alive, np.full(len(alive), -1), budget - 8 * len(alive))
            compact(graph.first, graph.neighbors, alive, np.full(len(alive), -1))

    @property
    def pins(self) -> Ints:
        """The members of the required groups that are in play, the heaviest first."""
        return self.ranking.vertices[self.ranking.first[-2] :].astype(np.int64)

    def rank(self, vertices: Ints) -> Ranking:
        """Sort vertices by color and weight. Of equal weights, the vertex with fewer conflicts comes first."""
        first, _, color, weight = self.graph
        order = vertices[np.lexsort((np.diff(first)[vertices], -weight[vertices], color[vertices]))]
        position = np.zeros(len(color), np.int64)
        position[order] = np.arange(len(order))
        return Ranking(order.astype(np.uint32), np.searchsorted(color[order], np.arange(len(self.held) + 2)), position)

    def counts(self, chosen: Ints) -> Ints:
        """Return how many of each color the set has, the required groups included."""
        return self.held + np.bincount(self.graph.color[chosen], minlength=len(self.held) + 1)[:-1]

    def profile(self, chosen: Ints) -> list[int]:
        """Return the sorted counts, which `fair` compares. A blind task has none."""
        return [] if self.blind else sorted(self.counts(chosen).tolist())

    def weight(self, chosen: Ints) -> float:
        return float(self.graph.weight[chosen].sum())

    def trim(self, chosen: Ints, cap: Ints) -> Ints:
        """Drop the lightest of the fullest colors until the set is within `cap` and the total."""
        if len(chosen) <= self.request.total and (self.counts(chosen) <= cap).all():
            return chosen
        free = chosen[~self.is_pin[chosen]]
        free = free[np.argsort(self.ranking.position[free])]
        kept = self._bound.keep_fairest(self.graph.color[free].astype(np.int64), self.graph.weight[free], cap)
        return np.concatenate([chosen[self.is_pin[chosen]], free[kept]])

    def find_ideal(self, cap: Ints) -> tuple[Ints, float]:
        """Return the fairest counts within `cap` that the cliques allow, and their largest weight."""
        return self._bound.find_ideal(cap)
