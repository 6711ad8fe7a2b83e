"""A request on a graph, shrunk and set up for search, with the bounds that cliques give. O(m + n log n)."""

from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Flags, Ints
from solvers.cliques import CliqueBound, adjacency, clique_heads
from solvers.kernels.graphs.records import Conflicts, Ranking
from solvers.request import Request

# Dominated vertices are looked for in graphs of up to so many edges. In denser ones search repays the time better.
_MOST_EDGES_TO_REDUCE = 200_000
_REDUCTION_BUDGET = 8_000_000

_Array = TypeVar("_Array", bound=NDArray[Any])


class GraphTask:
    """Colors are the request's, or one for all if `blind`; the members of required groups get one more.

    Unless it is `compiled`, it is not shrunk, and loads no kernel. `held` and `most` are the bound's.
    """

    def __init__(self, request: Request, *, blind: bool = False, reduce: bool = True, compiled: bool = True) -> None:
        instance = request.graph
        self.request, self.blind = request, blind
        self.is_pin: Flags = request.pinned_codes() == len(request.colors)
        self.is_dense = False
        color = (self.is_pin if blind else request.pinned_codes()).astype(np.uint32)
        alive = self.is_pin | (instance.weight >= 0) if blind and reduce else np.ones(len(instance), np.bool_)
        if compiled:
            self._bound = self._prepared(color, alive, reduce=reduce)
        else:
            self.graph = Conflicts(*adjacency(instance.pairs, len(instance)), color, instance.weight)
        self.held = np.zeros(1, np.int64) if blind else request.held
        self.ranking, self._alive = self.ranked(np.flatnonzero(alive)), alive

    @cached_property
    def _bound(self) -> CliqueBound:
        heads = clique_heads(self.request.graph, np.flatnonzero(self._alive & ~self.is_pin))
        return CliqueBound(self.request, heads, blind=self.blind)

    @property
    def most(self) -> Ints:
        return self._bound.most

    def _prepared(self, color: NDArray[np.uint32], alive: Flags, *, reduce: bool) -> CliqueBound:
        """Sets `graph`, and clears `alive` where a vertex can be spared."""
        from solvers.kernels.graphs import prepare  # Late, since it loads Numba.

        instance = self.request.graph
        first, neighbors = np.zeros(len(instance) + 1, np.int64), np.empty(instance.pairs.size, np.uint32)
        prepare.link(_read_only(instance.pairs), first, neighbors)
        self.graph = Conflicts(first, neighbors, color, _read_only(instance.weight))
        prepare.compact(self.graph, alive, np.full(len(alive), -1))
        self.is_dense = bool(first[-1] > 2 * _MOST_EDGES_TO_REDUCE)
        budget, before = _REDUCTION_BUDGET * (reduce and not self.is_dense), len(alive) + 1
        while budget > 0 and alive.sum() < before:
            before = int(alive.sum())
            budget = prepare.drop_dominated(self.graph, alive, np.full(len(alive), -1), budget - 8 * len(alive))
            prepare.compact(self.graph, alive, np.full(len(alive), -1))
        heads, heaviest = alive & ~self.is_pin, np.zeros(len(alive))
        prepare.split_into_cliques(self.graph, heads, np.zeros(len(alive), np.int64), heaviest)
        return CliqueBound(self.request, np.flatnonzero(heads), blind=self.blind, weight=heaviest[heads])

    @property
    def pins(self) -> Ints:
        """The members of the required groups that are in play, the heaviest first."""
        return self.ranking.vertices[self.ranking.first[-2] :].astype(np.int64)

    def ranked(self, vertices: Ints) -> Ranking:
        """Of equal weights, the vertex with fewer conflicts comes first."""
        first, _, color, weight = self.graph
        order = vertices[np.lexsort((np.diff(first)[vertices], -weight[vertices], color[vertices]))]
        position = np.zeros(len(color), np.int64)
        position[order] = np.arange(len(order))
        return Ranking(order.astype(np.uint32), np.searchsorted(color[order], np.arange(len(self.held) + 2)), position)

    def counts(self, chosen: Ints) -> Ints:
        return self.held + np.bincount(self.graph.color[chosen], minlength=len(self.held) + 1)[:-1]

    def profile(self, chosen: Ints) -> list[int]:
        """The sorted counts, which `fair` compares. A blind task has none."""
        return [] if self.blind else sorted(self.counts(chosen).tolist())

    def weight(self, chosen: Ints) -> float:
        return float(self.graph.weight[chosen].sum())

    def trim(self, chosen: Ints, cap: Ints) -> Ints:
        """Drop the lightest of the fullest colors until the set is within `cap` and the total."""
        if len(chosen) <= self.request.total and (self.counts(chosen) <= cap).all():
            return chosen
        free = chosen[~self.is_pin[chosen]]
        free = free[np.argsort(self.ranking.position[free])]
        kept = self._bound.fairest(self.graph.color[free].astype(np.int64), self.graph.weight[free], cap)
        return np.concatenate([chosen[self.is_pin[chosen]], free[kept]])

    def ideal(self, cap: Ints) -> tuple[Ints, float]:
        return self._bound.ideal(cap)


def _read_only(array: _Array) -> _Array:
    """Pickling makes a graph's arrays writable, and for those Numba would compile every kernel again."""
    view = array.view()
    view.flags.writeable = False
    return view
