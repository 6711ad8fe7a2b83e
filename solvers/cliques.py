"""The bound that cliques give, and the proof of a given set that reaches it.

Split the input into cliques of one color. An independent set holds at most one member of each, so the heaviest
members, dealt out fairly, are at least as fair and as heavy as any. O(m + n log n), without compiled code.
"""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.graphs.alternatives import runs_of
from solvers.instances import Graph, Intervals
from solvers.request import Request

_LONG_RUN = 4  # alternatives, on average; such runs serve as the cliques


class CliqueBound:
    """Colors are the request's, or one for all if `blind`. The cliques hold all but the required groups.

    Attributes:
        held: The number of required groups of each color. All counts include them.
        most: A count that no color can exceed, even alone.
        room: How many may be chosen besides the required.
    """

    def __init__(self, request: Request, heaviest: Ints, *, blind: bool, weight: Floats | None = None) -> None:
        """`heaviest` has a member of each clique: its heaviest, unless `weight` gives the clique's largest weight."""
        instance = request.instance
        self._request = request
        self.held = np.zeros(1, np.int64) if blind else request.held
        self.room = request.total - len(request.groups)
        color, weight = instance.codes[heaviest] * (not blind), instance.weight[heaviest] if weight is None else weight
        order = np.lexsort((-weight, color))
        self._color, self._weight = color[order], weight[order]
        self.most: Ints = self.held + np.bincount(color, minlength=len(self.held))

    def ideal(self, cap: Ints) -> tuple[Ints, float]:
        """The fairest counts within `cap` and their largest weight, if only the cliques' own conflicts existed."""
        kept = self.fairest(self._color, self._weight, cap)
        required = sum(self._request.instance.weight[group].max() for group in self._request.groups)
        counts = self.held + np.bincount(self._color[kept], minlength=len(cap))
        return counts, float(self._weight[kept].sum() + required)

    def fairest(self, color: Ints, weight: Floats, cap: Ints) -> Ints:
        """The positions to keep, of items sorted by color and then from the heaviest down."""
        level = np.arange(len(color)) - np.searchsorted(color, color) + self.held[color]
        allowed = np.flatnonzero(level < cap[color])
        return allowed[np.lexsort((-weight[allowed], level[allowed]))][: self.room]


def enough(request: Request, bound: float) -> float:
    """The weight that counts as reaching a bound."""
    return bound - 1e-10 * max(abs(bound), float(np.abs(request.instance.weight).max(initial=0)))


def clique_heads(instance: Intervals | Graph, among: Ints) -> Ints:
    """The heaviest member of each clique, in some split of these into cliques of one color.

    >>> clique_heads(Intervals([0, 1, 5, 0], [2, 3, 6, 9], "aaab"), np.arange(4)).tolist()
    [0, 2, 3]
    """
    if isinstance(instance, Intervals):
        return _interval_heads(instance, among)
    runs = runs_of(instance, instance.codes)
    if len(instance) > _LONG_RUN * len(runs):
        run = np.searchsorted(runs, among, "right")
        order = np.lexsort((-instance.weight[among], run))
        return np.asarray(among[order[np.diff(run[order], prepend=0) > 0]], np.int64)
    alike = instance.pairs[instance.codes[instance.pairs[:, 0]] == instance.codes[instance.pairs[:, 1]]]
    first, neighbors = adjacency(alike, len(instance))
    is_alone = np.diff(first)[among] == 0
    weight, left, heads = instance.weight.tolist(), set(among[~is_alone].tolist()), among[is_alone].tolist()
    for seed in among[~is_alone].tolist():
        if seed in left:
            # Alternatives are usually listed together, so the lowest numbers join first.
            clique, fitting = [seed], left.intersection(neighbors[first[seed] : first[seed + 1]].tolist())
            while fitting:
                clique.append(member := min(fitting))
                fitting.intersection_update(neighbors[first[member] : first[member + 1]].tolist())
            left.difference_update(clique)
            heads.append(max(clique, key=weight.__getitem__))
    return np.array(heads, np.int64)


def adjacency(pairs: np.typing.NDArray[np.uint32], size: int) -> tuple[Ints, np.typing.NDArray[np.uint32]]:
    """The neighbors of v are `neighbors[first[v] : first[v + 1]]`."""
    tails, heads = pairs.T.ravel(), pairs[:, ::-1].T.ravel()
    first = np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=size))])
    # NumPy sorts 16-bit numbers by counting, which is ten times as fast.
    return first, heads[np.argsort(tails.astype(np.uint16) if size <= 2**16 else tails, kind="stable")]


def _interval_heads(intervals: Intervals, among: Ints) -> Ints:
    """Among those of one color and weight, the sweep by earliest end gives the fewest cliques."""
    order = among[np.lexsort((intervals.end[among], intervals.weight[among], intervals.codes[among]))]
    columns = (intervals.codes, intervals.weight, intervals.start, intervals.end)
    heads, kind, last_end = [], None, 0.0
    for index, (code, weight, start, end) in zip(order.tolist(), np.column_stack(columns)[order].tolist(), strict=True):
        if (code, weight) != kind or start > last_end:
            heads.append(index)
            kind, last_end = (code, weight), end
    return np.array(heads, np.int64)
