"""Bounding the work on a map with as many labels as fit: a crowd sends only its likeliest places and leaders."""

import numpy as np

from labeling.model.ranking import among, in_turns
from labeling.model.view import Floats
from labeling.placement.density import Density
from labeling.placement.on_map.candidates import LEADERS, Candidates, on_leaders
from labeling.placement.setup import Indices, Setup

_CELL, _IN_CELL = (6.0, 3.0), 12  # ems with room for about two labels, and the most places that such a cell sends
_PAIRS, _MOST_PAIRS = 0.8, 20_000  # of places that share a cell: for each square em of the frame, and in all
_FIRSTS = 20  # places of a category; balance rests on every place of a rare one
_OVERHEAD = 6  # characters; the room that a label takes beyond its letters
_LEADERS, _LEADERS_EACH = 4200, (3, 44)  # candidates in all, and the fewest and most for one place
_FEW_LEADERS = np.concatenate([LEADERS[0][12:], LEADERS[1][20:40]])
_SLACK = 0.5  # markers under a box: so few need no leader, and by so many a leader's may be worse


def likeliest(setup: Setup) -> Indices:
    """The first of each category and, in each cell of a grid, those that give the most for their room."""
    order, frame, em = setup.ranked, setup.page.frame, setup.settings.font_size
    gain, codes = setup.merits(order), setup.codes[order]
    firsts = order[in_turns(codes) < _FIRSTS]
    if setup.settings.method_traits.counts != "blind":
        # A smaller category and importance count, but not so much that no short names are left to fill the gaps.
        gain = (3 - np.searchsorted(-gain, -gain) / max(len(order), 1)) / np.bincount(codes)[codes] ** 0.25
    lengths = np.array([len(setup.text(index)) for index in order.tolist()], dtype=float)
    order = order[np.argsort(-gain / (lengths + _OVERHEAD), kind="stable")]
    column, row = (setup.points[order] // np.multiply(_CELL, em)).astype(np.intp).T
    turns = in_turns(row * (column.max(initial=0) + 1) + column)
    # The n-th place of a cell adds 2n - 1 pairs of rivals, and pairs are what takes the time.
    order, turns = order[np.argsort(turns, kind="stable")], np.sort(turns)
    allowed = min(_PAIRS * frame.area / em**2, _MOST_PAIRS)
    return np.union1d(firsts, order[(np.cumsum(2 * turns + 1) <= allowed) & (turns < _IN_CELL)])


def leaders_to_room(setup: Setup, known: Candidates) -> Candidates:
    """For the places of these candidates, a few on leaders that reach emptier room."""
    usual = known[~known.led & ~among(known.owner, setup.pins)]
    places, least = np.unique(usual.owner), np.full(len(setup.places), np.inf)
    density, most = Density(setup, places), int(np.clip(_LEADERS // max(len(places), 1), *_LEADERS_EACH))

    def rivals(candidates: Candidates) -> Floats:
        """The markers under each box, and a share of those whose labels could want its room."""
        boxes = candidates.middle, candidates.half
        return density.count(*boxes, 0.2 + 0.1j) + 0.3 * density.count(*boxes, 3 + 1.5j)

    np.minimum.at(least, usual.owner, rivals(usual))
    leaders = np.concatenate(LEADERS[:3]) if 2 * most > _LEADERS_EACH[1] else _FEW_LEADERS
    new = on_leaders(setup, places[least[places] > _SLACK], leaders)
    badness = rivals(new)
    is_better = badness <= least[new.owner] + _SLACK
    return new[is_better].best((badness + new.cost / 10)[is_better], most)
