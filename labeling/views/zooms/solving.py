"""Choosing the labels that appear at one zoom, among those that already stand.

Each function yields the new labels batch by batch, and ends when no more fit. The solver sees one block of neighbors at
a time, and of a crowd only the best few, so the time grows about linearly with the places.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from labeling.model.ranking import Indices, among, in_turns
from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points
from labeling.placement.on_map.candidates import list_adjacent
from labeling.placement.on_map.costs import discount_weights
from labeling.views.zooms.balance import Rating, number_cells, rate_labels
from labeling.views.zooms.candidates import Labels
from labeling.views.zooms.conflicts import OpenLabels
from solvers import Graph, Solution, solve


class _Tuning(NamedTuple):
    block: int = 3000
    """The most places that the solver decides on at a time."""
    least_cell: complex = 4 + 2j
    """In ems. A cell is as large as a quarter of the usual label, if that is more."""
    spot: float = 0.5
    """The size, in cells, within which places are as good as on one spot."""
    most_in_cell: int = 4
    most_for_need: int = 12
    far_more: float = 3
    """A place that is so many times as important as another has the right of way."""
    covering: float = 2
    """The cost of a position for each place that it would still cover at the next zoom, and again for the last."""
    most_covered: int = 5


_TUNING = _Tuning()


def choose_by_rank(waiting: OpenLabels) -> Iterator[Labels]:
    """Choose as a web map does: from the most important place down, each label takes its first free position."""
    while len(rows := np.flatnonzero(waiting.has_room)[: _TUNING.block]):
        surplus = np.flatnonzero(_count_in_cells(waiting, rows) >= _TUNING.most_in_cell)
        block = waiting.take(rows[: surplus.min(initial=len(rows))])
        ranks = np.arange(block.is_free.sum())
        new = _fix_chosen(block, solve(Graph(0 * ranks, block.find_edges(), -ranks), "priority"))
        waiting.keep_clear_of(new)
        yield new


def choose_by_merit(waiting: OpenLabels, rate: Callable[[Labels], Floats]) -> Iterator[Labels]:
    """Choose the labels with the most merit in all. `rate` gives that of each label that still has room."""
    while len(rows := np.flatnonzero(waiting.has_room)):
        merits = rate(waiting.labels[rows])
        order = np.argsort(-merits, kind="stable")
        order = order[_count_in_cells(waiting, rows[order]) < _TUNING.most_in_cell]
        yield from _solve_blocks(waiting, rows[order], partial(_solve_heaviest, merits[order]))


def choose_for_balance(waiting: OpenLabels, get_shown: Callable[[], Labels]) -> Iterator[Labels]:
    """Meet as many of the windows' needs as can be met, and then fill the room that is left by merit."""

    def rate(labels: Labels) -> Rating:
        return rate_labels(labels, get_shown(), waiting.scale)

    if len(rows := np.flatnonzero(waiting.has_room)):
        merits, need, is_top = rate(waiting.labels[rows])
        order = np.lexsort((-merits, need != np.arange(len(rows))))
        order = order[(need[order] >= 0) & (_count_in_cells(waiting, rows[order], _TUNING.spot, need[order]) == 0)]
        order = order[in_turns(need[order]) < _TUNING.most_for_need]
        offered = Rating(merits[order], need[order], is_top[order])
        yield from _solve_blocks(waiting, rows[order], partial(_solve_fairest, offered))
    yield from choose_by_merit(waiting, lambda labels: rate(labels).merits)


def look_ahead(waiting: OpenLabels, last: int) -> None:
    """Note the markers of the next zoom and the last, and keep off the far more important ones of the next.

    Otherwise a village with a short name could take the spot of a city beside it, and hold it for several zooms.
    """
    if len(waiting.labels) and waiting.zoom < last:
        waiting.ahead = tuple(_list_markers(waiting, zoom) for zoom in sorted({waiting.zoom + 1, last}))
        waiting.keep_clear_of(waiting.ahead[0].labels, importance_ratio=_TUNING.far_more)


def _list_markers(waiting: OpenLabels, zoom: int) -> OpenLabels:
    """Return the most important place of each cell at a later zoom, as a marker without a box."""
    rows = np.arange(len(waiting.labels))
    rows = rows[_count_in_cells(waiting, rows, 2.0 ** (waiting.zoom - zoom)) == 0]
    markers = waiting.labels.fix(rows, 0 * rows, zoom)
    return OpenLabels(replace(markers, middle=0 * markers.middle, half=0 * markers.half), waiting.settings, zoom)


def _count_in_cells(waiting: OpenLabels, rows: Indices, size: float = 1, codes: Indices | int = 0) -> Indices:
    """Count for each of these rows the earlier ones with its code in its cell, whose sides are scaled by `size`."""
    points = waiting.labels.point[rows] * waiting.scale / size
    usual = (waiting.labels.half[rows].mean() + waiting.settings.spacing * (0.5 + 0.5j)) / waiting.settings.font_size
    width, height = max(usual.real, _TUNING.least_cell.real), max(usual.imag, _TUNING.least_cell.imag)
    return in_turns(number_cells(points.real / width, points.imag / height, codes))


def _solve_blocks(
    waiting: OpenLabels, rows: Indices, solve_block: Callable[[OpenLabels, Indices], Solution]
) -> Iterator[Labels]:
    """Choose among these rows. `solve_block` gets a block, and for each free position its owner's place in `rows`."""
    offered, is_done = waiting.take(rows), np.zeros(len(rows), bool)
    for core in _split(offered.labels.point, np.arange(len(rows))):
        # The neighbors in later blocks take part, so that no light label takes the room of a heavy one there.
        near = np.union1d(core, offered.find_neighbors(offered.labels[core])[0])
        members = near[~is_done[near]]
        block, is_done[core] = waiting.take(rows[members]), True
        new = _fix_chosen(block, solve_block(block, members[np.nonzero(block.is_free)[0]]))
        new = new[among(new.place, offered.labels.place[core])]
        waiting.keep_clear_of(new)
        yield new


def _split(points: Points, rows: Indices) -> Iterator[Indices]:
    """Yield the rows in blocks of neighbors, by halving them along their longer side."""
    if len(rows) <= _TUNING.block:
        yield rows
        return
    along = max(points[rows].real, points[rows].imag, key=np.ptp)
    for half in np.array_split(rows[np.argsort(along, kind="stable")], 2):
        yield from _split(points, half)


def _solve_heaviest(merits: Floats, block: OpenLabels, owners: Indices) -> Solution:
    graph = _make_graph(block, 0 * owners, merits[owners])
    return solve(graph, "max-weight", time_limit=block.settings.time_limit, quick=True)


def _solve_fairest(rating: Rating, block: OpenLabels, owners: Indices) -> Solution:
    """Choose one label for as many needs as possible. The top places are required, unless they exclude each other."""
    graph = _make_graph(block, rating.need[owners], rating.merits[owners])
    fairest = partial(solve, graph, "fair", f=1, time_limit=block.settings.time_limit, quick=True)
    solution = fairest(required=_group_by_owner(owners, rating.is_top[owners]))
    return solution if solution.chosen else fairest()


def _group_by_owner(owners: Indices, is_wanted: Mask) -> list[list[int]]:
    wanted = np.flatnonzero(is_wanted)
    return [group.tolist() for group in np.split(wanted, np.flatnonzero(np.diff(owners[wanted])) + 1) if len(group)]


def _make_graph(block: OpenLabels, colors: Indices, merits: Floats) -> Graph:
    """Return the conflict graph of the free positions, each a little lighter for what is held against it."""
    costs = list_adjacent(block.settings)[2][np.nonzero(block.is_free)[1]]
    for markers in block.ahead:
        covered = markers.count_in_the_way(block.labels)
        needless = np.minimum(covered - covered.min(axis=1, keepdims=True), _TUNING.most_covered)
        costs = costs + _TUNING.covering * needless[block.is_free]
    return Graph(colors, block.find_edges(), discount_weights(merits, costs))


def _fix_chosen(block: OpenLabels, solution: Solution) -> Labels:
    rows, positions = np.argwhere(block.is_free)[list(solution.chosen)].T
    return block.labels.fix(rows, positions, block.zoom)
