"""Choosing the labels that appear at one zoom, among those that already stand.

Each function yields the new labels batch by batch, and ends when no more fit. The solver sees one block of neighbors at
a time, and of a crowd only the best few, so the time grows about linearly with the places.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from labeling.model.ranking import Indices, among, in_turns
from labeling.model.view import Floats
from labeling.placement.contact import Points
from labeling.placement.on_map.candidates import list_adjacent
from labeling.placement.on_map.costs import discount_weights
from labeling.views.zooms.balance import number_cells, rate_labels
from labeling.views.zooms.candidates import Labels
from labeling.views.zooms.conflicts import OpenLabels
from solvers import Graph, Solution, solve


class _Tuning(NamedTuple):
    block: int = 3000
    """The most places that the solver decides on at a time."""
    least_cell: complex = 4 + 2j
    """In ems. A cell is as large as a quarter of the usual label, if that is more."""
    most_in_cell: int = 4
    far_more: float = 3
    """A place that is so many times as prominent as another has the right of way."""
    covering: float = 2
    """The cost of a position for each place that it would still cover at the next zoom, and again for the last."""
    most_covered: int = 5
    urgent: float = 8
    """A label whose merit is so many times its importance is chosen before the others."""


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
        yield from _solve_blocks(waiting, rows, rate(waiting.labels[rows]))


def choose_for_balance(waiting: OpenLabels, get_shown: Callable[[], Labels]) -> Iterator[Labels]:
    """Choose among the labels that a reader would miss, and then fill the room that is left.

    In between the labels are rated again, so a category whose best place found no room can send its next.
    """

    def rate(labels: Labels) -> Floats:
        return rate_labels(labels, get_shown(), waiting.scale)

    if len(rows := np.flatnonzero(waiting.has_room)):
        merits = rate(waiting.labels[rows])
        if (is_urgent := merits > _TUNING.urgent * waiting.labels.importance[rows]).any():
            yield from _solve_blocks(waiting, rows[is_urgent], merits[is_urgent])
    yield from choose_by_merit(waiting, rate)


def look_ahead(waiting: OpenLabels, last: int) -> None:
    """Note the markers of the next zoom and the last, and keep off the far more prominent ones of the next.

    Otherwise a village with a short name could take the spot of a city beside it, and hold it for several zooms.
    """
    if len(waiting.labels) and waiting.zoom < last:
        waiting.ahead = tuple(_list_markers(waiting, zoom) for zoom in sorted({waiting.zoom + 1, last}))
        waiting.keep_clear_of(waiting.ahead[0].labels, prominence_ratio=_TUNING.far_more)


def _list_markers(waiting: OpenLabels, zoom: int) -> OpenLabels:
    """Return the most important place of each cell at a later zoom, as a marker without a box."""
    rows = np.arange(len(waiting.labels))
    rows = rows[_count_in_cells(waiting, rows, 2.0 ** (waiting.zoom - zoom)) == 0]
    markers = waiting.labels.fix(rows, 0 * rows, zoom)
    return OpenLabels(replace(markers, middle=0 * markers.middle, half=0 * markers.half), waiting.settings, zoom)


def _count_in_cells(waiting: OpenLabels, rows: Indices, size: float = 1) -> Indices:
    """Count for each of these rows the earlier ones in its cell, whose sides are scaled by `size`."""
    points = waiting.labels.point[rows] * waiting.scale / size
    usual = (waiting.labels.half[rows].mean() + waiting.settings.spacing * (0.5 + 0.5j)) / waiting.settings.font_size
    width, height = max(usual.real, _TUNING.least_cell.real), max(usual.imag, _TUNING.least_cell.imag)
    return in_turns(number_cells(points.real / width, points.imag / height))


def _solve_blocks(waiting: OpenLabels, rows: Indices, merits: Floats) -> Iterator[Labels]:
    """Choose the most merit among these rows, block by block. Of a crowd, only the best few take part."""
    order = np.argsort(-merits, kind="stable")
    order = order[_count_in_cells(waiting, rows[order]) < _TUNING.most_in_cell]
    rows, merits = rows[order], merits[order]
    offered, is_done = waiting.take(rows), np.zeros(len(rows), bool)
    for core in _split(offered.labels.point, np.arange(len(rows))):
        # The neighbors in later blocks take part, so that no light label takes the room of a heavy one there.
        near = np.union1d(core, offered.find_neighbors(offered.labels[core])[0])
        members = near[~is_done[near]]
        block, is_done[core] = waiting.take(rows[members]), True
        graph = _make_graph(block, merits[members])
        new = _fix_chosen(block, solve(graph, "max-weight", time_limit=block.settings.time_limit, quick=True))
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


def _make_graph(block: OpenLabels, merits: Floats) -> Graph:
    """Return the conflict graph of the free positions, each a little lighter for what is held against it."""
    owners, positions = np.nonzero(block.is_free)
    costs = list_adjacent(block.settings)[2][positions]
    for markers in block.ahead:
        covered = markers.count_in_the_way(block.labels)
        needless = np.minimum(covered - covered.min(axis=1, keepdims=True), _TUNING.most_covered)
        costs = costs + _TUNING.covering * needless[block.is_free]
    return Graph(0 * owners, block.find_edges(), discount_weights(merits[owners], costs))


def _fix_chosen(block: OpenLabels, solution: Solution) -> Labels:
    rows, positions = np.argwhere(block.is_free)[list(solution.chosen)].T
    return block.labels.fix(rows, positions, block.zoom)
