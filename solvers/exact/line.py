"""An instance cut down to what an optimum can need, on the fewest nodes that keep all conflicts.

An interval that contains another of its color and at least its weight can always be swapped for that one, so
it goes. On a pixel grid, this bounds the instance however many places there are. O(n log n).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.kernels.intervals import count_alone, mark_undominated, take_turns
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
        return int(self.head.max(initial=1)) + 1

    @cached_property
    def most_alone(self) -> Ints:
        """How many of each color fit when the others are left out."""
        most = np.zeros(self.colors, np.int64)
        count_alone(self.tail, self.head, self.color, np.zeros_like(most), most)
        return most

    @cached_property
    def weightless(self) -> "Line":
        """The smaller line that is enough for questions about counts."""
        return _reduced(self.tail, self.head, self.color, np.zeros(len(self.tail)), self.source, self.colors)

    @cached_property
    def network(self) -> Network:
        """The intervals as arcs, with a gap from each node to the next."""
        steps = np.arange(self.nodes - 1)
        order = np.argsort(np.append(steps + 1, self.head), kind="stable")
        return Network(
            tail=np.append(steps, self.tail)[order].astype(np.uint32),
            head=np.append(steps + 1, self.head)[order].astype(np.uint32),
            color=np.append(np.full(len(steps), self.colors), self.color)[order].astype(np.uint32),
            weight=np.append(np.zeros(len(steps)), self.weight)[order],
            source=np.append(np.full(len(steps), -1), self.source)[order],
            nodes=self.nodes,
        )

    def deal(self, held: Ints, cap: Ints, room: int) -> Ints:
        """A quick, fairly even set: the color that has least takes its heaviest, or else shortest, that fits.

        The last color is the pinned one, and is served first. The others start from `held`, stop at `cap`,
        and take `room` at most.
        """
        order = np.lexsort((self.head - self.tail, -self.weight, self.color))
        taken = np.zeros(len(order), np.bool_)
        reached = 0
        for pin in np.flatnonzero(self.color == self.colors - 1).tolist():
            if self.tail[pin] >= reached:
                taken[pin], reached = True, self.head[pin]
        taken = taken[order]
        queues = np.searchsorted(self.color[order], np.arange(self.colors))
        scarcest_first = np.argsort(self.most_alone[:-1], kind="stable")
        tail, head, reach = self.tail[order], self.head[order], np.zeros(self.nodes, np.int64)
        take_turns(tail, head, queues[:-1].copy(), queues[1:], held, cap, scarcest_first, room, reach, taken)
        return self.source[order[taken]]


def make_line(start: Floats, end: Floats, color: Ints, weight: Floats, colors: int) -> Line:
    points, head = np.unique(end, return_inverse=True)
    return _reduced(np.searchsorted(points, start), head + 1, color, weight, np.arange(len(start)), colors)


def _reduced(tail: Ints, head: Ints, color: Ints, weight: Floats, source: Ints, colors: int) -> Line:
    tail, head = _fewest_nodes(tail, head)
    nodes = int(head.max(initial=0)) + 1
    order = _order_by([color, head, nodes - 1 - tail], [colors, nodes, nodes])
    keep = np.zeros(len(order), np.bool_)
    mark_undominated(tail[order], head[order], color[order], weight[order], np.empty(nodes), np.full(nodes, -1), keep)
    kept = order[keep]
    kept = kept[np.argsort(head[kept], kind="stable")]
    return Line(*_fewest_nodes(tail[kept], head[kept]), color[kept], weight[kept], source[kept], colors)


def _order_by(keys: list[Ints], sizes: list[int]) -> Ints:
    """A stable order by several keys, the first foremost. NumPy sorts 16-bit keys in linear time."""
    return np.lexsort([key.astype(np.min_scalar_type(size)) for key, size in zip(keys, sizes, strict=True)][::-1])


def _fewest_nodes(tail: Ints, head: Ints) -> tuple[Ints, Ints]:
    """Renumber so that each step from a node to the next is a maximal clique."""
    is_head = np.bincount(head) > 0
    tails_so_far = np.cumsum(np.bincount(tail, minlength=len(is_head)))
    heads = np.flatnonzero(is_head)
    is_head[heads[np.diff(tails_so_far[heads - 1], prepend=0) == 0]] = False
    number = np.cumsum(is_head, dtype=np.int64)
    return number[tail], number[head]
