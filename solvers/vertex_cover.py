"""`vertex-cover`: the paper's algorithm for f-BIS on any graph with a small vertex cover.

A maximal independent set is fixed by its part in a minimum cover: it holds every vertex outside the cover
that has no neighbor in that part. So decide the τ cover vertices one by one, and take the f heaviest of each
color from what remains. A branch ends early once those are independent, or no better than the best so far.

O(2^τ · n) after sorting.
"""

import numpy as np

from solvers.arrays import Flags, Ints
from solvers.cover import cover_intervals, find_graph_cover
from solvers.instances import Graph, Intervals
from solvers.jit import clock
from solvers.request import Request
from solvers.solution import INFEASIBLE, UNKNOWN, LimitError, Outcome

MAX_COVER = 32


def run(request: Request) -> Outcome:
    instance = request.instance
    cover = _find_minimum_cover(instance)
    if request.f_is_too_large:
        return INFEASIBLE
    adjacent = np.zeros((len(cover), len(instance)), np.bool_)
    for row, vertex in zip(adjacent, cover, strict=True):
        row[_list_neighbors(instance, vertex)] = True
        row[vertex] = False

    picker = _Picker(request)
    best, best_score = None, (-1, 0.0)
    branches = [np.ones(len(instance), np.bool_)]
    while branches:
        available = branches.pop()
        picked = picker.pick(available)
        if picked is None or (score := (len(picked), instance.weight[picked].sum())) <= best_score:
            continue
        clashing = np.flatnonzero(np.isin(cover, picked) & adjacent[:, picked].any(axis=1))
        if not clashing.size:
            best, best_score = picked, score
            continue
        if clock() > request.deadline:
            return UNKNOWN if best is None else Outcome("feasible", best)
        keeping = available & ~adjacent[clashing[0]]
        available[cover[clashing[0]]] = False
        branches += [available, keeping]
    return INFEASIBLE if best is None else Outcome("optimal", best, 0.0)


def _find_minimum_cover(instance: Intervals | Graph) -> Ints:
    if isinstance(instance, Intervals):
        cover = cover_intervals(instance)
        if len(cover) > MAX_COVER:
            raise LimitError(
                f'The minimum vertex cover has {len(cover):,} intervals, and the limit of the method "vertex-cover" '
                f'is {MAX_COVER}. Use "balanced", which solves the same problem.'
            )
        return cover
    if (found := find_graph_cover(instance, MAX_COVER)) is None:
        raise LimitError(
            f'The minimum vertex cover has more than {MAX_COVER} vertices, the limit of the method "vertex-cover". '
            'If the graph comes from intervals, pass those to "balanced"; otherwise use a smaller graph.'
        )
    return found


def _list_neighbors(instance: Intervals | Graph, vertex: int) -> Ints:
    """Return the closed neighborhood, or at least all of the open one."""
    if isinstance(instance, Intervals):
        return np.flatnonzero((instance.start <= instance.end[vertex]) & (instance.start[vertex] <= instance.end))
    return np.ravel(instance.edges[(instance.edges == vertex).any(axis=1)])


class _Picker:
    """Takes the heaviest balanced subset of some vertices, conflicts aside."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._f_range = request.f_range
        self._codes = request.pinned_codes()
        self._order = np.lexsort((-request.instance.weight, self._codes))

    def pick(self, available: Flags) -> Ints | None:
        """Return the heaviest of the available vertices that meet the counts, or None if there are too few."""
        request = self._request
        vertices = self._order[available[self._order]]
        codes = self._codes[vertices]
        supply = np.bincount(codes, minlength=len(request.colors) + 1)
        largest_f = int((supply[:-1] + request.held).min(initial=self._f_range.stop - 1))
        counts = request.pinned_counts(largest_f if request.f is None else request.f)
        if ((counts < 0) | (counts > supply)).any():
            return None
        rank_in_color = np.arange(len(vertices)) - (np.cumsum(supply) - supply)[codes]
        picked: Ints = vertices[rank_in_color < counts[codes]]
        return picked
