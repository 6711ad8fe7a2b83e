"""The paper's two exact algorithms as it states them, one step at a time, for teaching.

`dp` and `vertex_cover` reach the same answers with shortcuts that leave no steps to watch. These keep every step,
so they take O(k(f+1)^k n) and O(2^τ n²) time, and suit only a handful of intervals.
"""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from solvers.cover import cover_intervals
from solvers.instances import Intervals

Vector = tuple[int, ...]
"""How many intervals a set has of each color, in the order of `Intervals.colors`."""


class Column(NamedTuple):
    """The dynamic program after its i-th interval by right end."""

    interval: int | None
    """None for U_0."""
    previous: int
    """How many intervals end before this one starts: the paper's prev."""
    sets: Mapping[Vector, tuple[int, ...]]
    """U_i: each valid cardinality vector, with the first independent set that reached it."""


class Trial(NamedTuple):
    """One subset of the vertex cover."""

    part: tuple[int, ...]
    independent: tuple[int, ...] | None
    """The part and all outside the cover that do not meet it, or None if two of the part meet."""
    balanced: tuple[int, ...] | None
    """f of each color among those, if there are enough."""


def list_dp_columns(intervals: Intervals, f: int) -> list[Column]:
    """Return the columns U_0 to U_n of the paper's dynamic program.

    >>> list_dp_columns(Intervals([0, 1, 4], [2, 3, 5], "abb"), 1)[-1].sets
    {(0, 0): (), (1, 0): (0,), (0, 1): (1,), (1, 1): (0, 2)}
    """
    order = np.argsort(intervals.end, kind="stable")
    previous = np.searchsorted(intervals.end[order], intervals.start[order])
    columns = [Column(None, 0, {(0,) * len(intervals.colors): ()})]
    for index, before in zip(order.tolist(), previous.tolist(), strict=True):
        code, sets = intervals.codes[index], dict(columns[-1].sets)
        for vector, members in columns[before].sets.items():
            if vector[code] < f:
                sets.setdefault((*vector[:code], vector[code] + 1, *vector[code + 1 :]), (*members, index))
        columns.append(Column(index, before, sets))
    return columns


def conflicts(intervals: Intervals) -> list[tuple[int, int]]:
    """Return the edges of the interval graph."""
    start, end = intervals.start, intervals.end
    return [(a, b) for a, b in combinations(range(len(intervals)), 2) if start[a] <= end[b] and start[b] <= end[a]]


def cover_trials(intervals: Intervals, f: int) -> Iterator[Trial]:
    """Yield every subset of a minimum vertex cover, the smallest first.

    >>> [trial.balanced for trial in cover_trials(Intervals([0, 1, 4], [2, 3, 5], "aba"), 1)]
    [None, (1, 2)]
    """
    cover = sorted(cover_intervals(intervals).tolist(), key=lambda index: intervals.end[index])
    outside, edges = set(range(len(intervals))) - set(cover), conflicts(intervals)
    for size in range(len(cover) + 1):
        for part in combinations(cover, size):
            neighbors = {other for edge in edges for one, other in (edge, edge[::-1]) if one in part}
            if neighbors.intersection(part):
                yield Trial(part, None, None)
                continue
            independent = tuple(sorted(outside.union(part) - neighbors))
            each = [[at for at in independent if intervals.color[at] == color][:f] for color in intervals.colors]
            balanced = tuple(sorted(index for members in each for index in members))
            yield Trial(part, independent, balanced if len(balanced) == f * len(each) else None)
