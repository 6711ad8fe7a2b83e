"""The bound that cliques give, and the proof of a given set that reaches it.

Split the input into cliques of one color. An independent set holds at most one member of each, so the heaviest
members, dealt out fairly, are at least as fair and as heavy as any. O(m + n log n).
"""

import numpy as np

from solvers.arrays import Flags, Floats, Ints
from solvers.instances import Intervals
from solvers.kernels.graphs.prepare import split_into_cliques
from solvers.kernels.graphs.records import Conflicts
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

    def find_ideal(self, cap: Ints) -> tuple[Ints, float]:
        """Return the fairest counts within `cap` and their largest weight, if conflicts lay only within cliques."""
        kept = self.keep_fairest(self._color, self._weight, cap)
        required = sum(self._request.instance.weight[group].max() for group in self._request.groups)
        counts = self.held + np.bincount(self._color[kept], minlength=len(cap))
        return counts, float(self._weight[kept].sum() + required)

    def keep_fairest(self, color: Ints, weight: Floats, cap: Ints) -> Ints:
        """Return the positions to keep, of items sorted by color and then from the heaviest down."""
        level = np.arange(len(color)) - np.searchsorted(color, color) + self.held[color]
        allowed = np.flatnonzero(level < cap[color])
        return allowed[np.lexsort((-weight[allowed], level[allowed]))][: self.room]


def allow_for_rounding(request: Request, bound: float) -> float:
    """Return the weight that counts as reaching a bound."""
    return bound - 1e-10 * max(abs(bound), float(np.abs(request.instance.weight).max(initial=0)))


def bound_by_cliques(request: Request, among: Flags, *, blind: bool, graph: Conflicts | None = None) -> CliqueBound:
    """Split the flagged vertices or intervals into cliques of one color, and return the bound that these give.

    `graph` may give the request's graph without the vertices that are not flagged, which makes for fewer cliques.
    """
    instance, members = request.instance, np.flatnonzero(among)
    if isinstance(instance, Intervals):
        return CliqueBound(request, _find_interval_heads(instance, members), blind=blind)
    if len(instance) > _LONG_RUN * (len(instance.runs) + 1):
        run = np.searchsorted(instance.runs, members, "right")
        order = np.lexsort((-instance.weight[members], run))
        return CliqueBound(request, members[order[np.diff(run[order], prepend=0) > 0]], blind=blind)
    graph = graph or Conflicts(*instance.adjacency, instance.codes.astype(np.uint32), instance.weight)
    heads, heaviest = among.copy(), np.zeros(len(among))
    split_into_cliques(graph, heads, np.zeros(len(among), np.int64), heaviest)
    return CliqueBound(request, np.flatnonzero(heads), blind=blind, weight=heaviest[heads])


def _find_interval_heads(intervals: Intervals, among: Ints) -> Ints:
    """Return a member of each clique of one color and weight. The sweep by earliest end gives the fewest cliques."""
    order = among[np.lexsort((intervals.end[among], intervals.weight[among], intervals.codes[among]))]
    columns = (intervals.codes, intervals.weight, intervals.start, intervals.end)
    heads, kind, last_end = [], None, 0.0
    for index, (code, weight, start, end) in zip(order.tolist(), np.column_stack(columns)[order].tolist(), strict=True):
        if (code, weight) != kind or start > last_end:
            heads.append(index)
            kind, last_end = (code, weight), end
    return np.array(heads, np.int64)
