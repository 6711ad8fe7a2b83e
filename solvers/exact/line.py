"""An instance cut down to what an optimum can need, on the fewest nodes that keep all conflicts.

An interval that contains another of its color and at least its weight can always be swapped for that one, so
it goes. On a pixel grid, this bounds the instance however many places there are. O(n log n).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.tuning import ENGINE
from solvers.kernels.intervals import count_alone, keep_undominated, rank_from_the_top, take_turns
from solvers.kernels.nodes import count_from_lowest, counting_sort, lay_arcs, renumber
from solvers.kernels.records import Network


@dataclass(frozen=True)
class Line:
    """Intervals from node `tail` to node `head`, sorted by head. `source` holds their indices in the input."""

    tail: Ints
    head: Ints
    color: Ints
    weight: Floats
    source: Ints
    colors: int

    @property
    def nodes(self) -> int:
        return int(self.head[-1]) + 1 if len(self.head) else 2

    @cached_property
    def is_uniform(self) -> bool:
        """Whether all weights are the same."""
        return not np.count_nonzero(self.weight != self.weight[:1])

    @cached_property
    def most_alone(self) -> Ints:
        """How many of each color fit when the others are left out."""
        most = np.zeros(self.colors, np.int64)
        count_alone(self.tail, self.head, self.color, most.copy(), most)
        return most

    @cached_property
    def weightless(self) -> "Line":
        """The smaller line that is enough for questions about counts."""
        rest = self.tail, self.head, self.color, np.zeros(len(self.tail)), self.source, self.colors
        return Line(*rest) if self.is_uniform else _reduce(*rest, self.nodes)

    @cached_property
    def network(self) -> Network:
        """The intervals as arcs, with a gap from each node to the next."""
        size = len(self.tail) + self.nodes - 1
        tail, head, color = np.empty(size, np.uint32), np.empty(size, np.uint32), np.empty(size, np.uint32)
        network = Network(tail, head, color, np.empty(size), np.empty(size, np.int64), self.nodes)
        lay_arcs(self.tail, self.head, self.color, self.weight, self.source, self.colors, network)
        return network

    def deal(self, held: Ints, cap: Ints, room: int) -> Ints:
        """Return a quick, fairly even set: the color that has least takes its heaviest, or else shortest, that fits.

        The last color is the pinned one, and is served first. The others start from `held`, stop at `cap`,
        and take `room` at most.
        """
        size, nodes = len(self.tail), self.nodes
        keys = [(self.head - self.tail, nodes), (self.color, self.colors)]
        if not self.is_uniform:
            by_weight, rank = self.weight.argsort(), np.empty(size, np.int64)
            rank_from_the_top(self.weight, by_weight, rank)
            keys.insert(1, (rank, size))
        order = _sort_by(np.arange(size), *keys)
        queues = self.color.take(order).searchsorted(np.arange(self.colors))
        taken, reached = np.zeros(size, np.bool_), 0
        for pin in sorted(range(queues[-1], size), key=order.__getitem__):
            if self.tail[order[pin]] >= reached:
                taken[pin], reached = True, self.head[order[pin]]
        scarcest_first = self.most_alone[:-1].argsort(kind="stable")
        tail, head, reach = self.tail.take(order), self.head.take(order), np.zeros(nodes, np.int64)
        take_turns(tail, head, queues[:-1].copy(), queues[1:], held, cap, scarcest_first, room, reach, taken)
        return self.source.take(order[taken])


def make_line(start: Floats, end: Floats, color: Ints, weight: Floats, colors: int) -> Line:
    """Turn the intervals' ends into nodes, and drop the intervals that no optimum needs."""
    size = len(start)
    tail, head = np.empty(size, np.int64), np.empty(size, np.int64)
    # Whole pixels need no sorting.
    if not (nodes := count_from_lowest(start, end, ENGINE.grid_per_interval * size, tail, head)):
        points, rank = np.unique(end, return_inverse=True)
        tail, head, nodes = points.searchsorted(start), rank + 1, len(points) + 1
    nodes = renumber(tail, head, np.zeros(nodes, np.int64))
    return _reduce(tail, head, color, weight, np.arange(size), colors, nodes)


def _reduce(tail: Ints, head: Ints, color: Ints, weight: Floats, source: Ints, colors: int, nodes: int) -> Line:
    """Return the line without the intervals that contain another of their color and at least their weight."""
    order = _sort_by(np.arange(len(tail)), (nodes - 1 - tail, nodes), (head, nodes), (color, colors))
    count = keep_undominated(tail, head, color, weight, np.empty(nodes), np.zeros(nodes, np.int64), order)
    kept = _sort_by(order[:count], (head, nodes))
    tail, head = tail.take(kept), head.take(kept)
    renumber(tail, head, np.zeros(nodes, np.int64))
    return Line(tail, head, color.take(kept), weight.take(kept), source.take(kept), colors)


def _sort_by(order: Ints, *keys: tuple[Ints, int]) -> Ints:
    """Return a stable order by several keys, the last foremost. Each comes with a number above all its values."""
    for key, limit in keys:
        given, order = order, np.empty(len(order), np.int64)
        counting_sort(key, given, np.zeros(limit, np.int64), order)
    return order
