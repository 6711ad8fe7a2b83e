"""Bounding the work on a map with as many labels as fit: a crowd sends only its likeliest places."""

import numpy as np

from labeling.model.methods import BLIND_METHODS
from labeling.model.view import Floats
from labeling.placement.on_map.crowd import Crowd
from labeling.placement.on_map.seats import LEADERS, Seats, best_of_each, on_leaders
from labeling.placement.setup import Indices, Setup

_CELL = (6.0, 3.0)  # ems; room for about two labels
_IN_CELL = 12
_OVERHEAD = 6  # characters; the room that a label takes beyond its letters
_PAIRS = 0.8  # of places that share a cell, for each square em of the frame
_MOST_PAIRS = 20_000
_OUTLETS, _OUTLETS_EACH = 4200, (3, 44)  # seats in all, and the fewest and most for one place
_MANY = 20  # With fewer seats for each place, fewer leaders are looked at.
_FEWER_LEADERS = np.concatenate([LEADERS[0][12:], LEADERS[1][20:40]])
_FAR_LEADERS = np.concatenate([*LEADERS[:3], LEADERS[3][:88]])
# In rivals: markers that a seat would cover.
_LONELY = 0.5  # A place with so free a usual seat needs no leader.
_SLACK = 0.5  # by which a seat on a leader may be worse than the best usual one
_COST = 0.1  # for each unit of a seat's cost
_NEARBY = 0.3  # for a marker whose label could want the seat's room


def likeliest(setup: Setup, wishes: Indices, count: int | None) -> Indices:
    """The wishes and, in each cell of a grid, the places that give the most for the room that they take."""
    order = setup.ranked
    if count is not None:
        firsts = list({setup.text(index): index for index in [*wishes.tolist(), *order.tolist()][::-1]}.values())
        order = order[np.isin(order, firsts)] if len(firsts) >= count else order
    merits, codes = setup.merits(order), setup.codes[order]
    if setup.settings.method in BLIND_METHODS:
        gain = merits
    else:
        # A smaller category and importance count, but not so much that no short names are left to fill the gaps.
        standing = 1 - np.searchsorted(-merits, -merits) / max(len(order), 1)
        gain = (2 + standing) / np.bincount(codes)[codes] ** 0.25
    lengths = np.array([len(setup.text(index)) for index in order.tolist()], dtype=float)
    order = order[np.argsort(-gain / (lengths + _OVERHEAD), kind="stable")]
    column, row = (setup.points[order] // np.multiply(_CELL, setup.settings.font_size)).astype(np.intp).T
    cells = row * (column.max(initial=0) + 1) + column
    by_cell = np.argsort(cells, kind="stable")
    turn = np.arange(len(order)) - np.searchsorted(cells[by_cell], cells[by_cell])
    # The n-th place of a cell adds 2n - 1 pairs of rivals, and pairs are what takes the time.
    by_turn = np.argsort(turn, kind="stable")
    frame, em = setup.page.frame, setup.settings.font_size
    allowed = min(_PAIRS * frame.width * frame.height / em**2, _MOST_PAIRS)
    kept = by_cell[by_turn[(np.cumsum(2 * turn[by_turn] + 1) <= allowed) & (turn[by_turn] < _IN_CELL)]]
    return np.union1d(order[kept], wishes)


def outlets(setup: Setup, usual: Seats, places: Indices, *, far: bool) -> Seats:
    """For each of these places, a few seats on leaders that reach emptier room than its `usual` seats."""
    most = int(np.clip(_OUTLETS // max(len(places), 1), *_OUTLETS_EACH))
    leaders = _FEWER_LEADERS if most < _MANY else _FAR_LEADERS if far else np.concatenate(LEADERS[:2])
    crowd = Crowd(setup, setup.points[np.unique(usual.owner)])
    least = np.full(len(setup.places), np.inf)
    np.minimum.at(least, usual.owner, _rivals(crowd, usual))
    seats = on_leaders(setup, places[least[places] > _LONELY], leaders)
    rivals = _rivals(crowd, seats)
    seats, rivals = seats[rivals <= least[seats.owner] + _SLACK], rivals[rivals <= least[seats.owner] + _SLACK]
    return best_of_each(seats, rivals + _COST * seats.cost, most)


def _rivals(crowd: Crowd, seats: Seats) -> Floats:
    """The markers under each seat, and a share of those whose labels could want its room."""
    return crowd.within(seats, 0.2 + 0.1j) + _NEARBY * crowd.within(seats, 3 + 1.5j)
