"""Bounding the work on a map with as many labels as fit: a crowd sends only its likeliest places and leaders."""

import numpy as np

from labeling.model.ranking import among, in_turns
from labeling.model.view import Floats
from labeling.placement.density import Density
from labeling.placement.on_map.candidates import LEADERS, Candidates, make_on_leaders
from labeling.placement.on_map.tuning import CROWD
from labeling.placement.setup import Indices, Setup

_FEW_LEADERS = np.concatenate([LEADERS[0][12:], LEADERS[1][20:40]])


def list_likeliest(setup: Setup) -> Indices:
    """Return the first places of each category and, in each cell of a grid, those that give the most for their room."""
    order, frame, em = setup.ranked, setup.page.frame, setup.settings.font_size
    gain, codes = setup.merits(order), setup.codes[order]
    firsts = order[in_turns(codes) < CROWD.firsts]
    if setup.settings.method_traits.counts != "blind":
        # A smaller category and importance count, but not so much that no short names are left to fill the gaps.
        gain = (3 - np.searchsorted(-gain, -gain) / max(len(order), 1)) / np.bincount(codes)[codes] ** 0.25
    lengths = np.array([len(setup.text(index)) for index in order.tolist()], dtype=float)
    order = order[np.argsort(-gain / (lengths + CROWD.overhead), kind="stable")]
    column, row = (setup.points[order] // np.multiply(CROWD.cell, em)).astype(np.intp).T
    turns = in_turns(row * (column.max(initial=0) + 1) + column)
    # The n-th place of a cell adds 2n - 1 pairs of rivals, and pairs are what takes the time.
    order, turns = order[np.argsort(turns, kind="stable")], np.sort(turns)
    allowed = min(CROWD.pairs * frame.area / em**2, CROWD.most_pairs)
    return np.union1d(firsts, order[(np.cumsum(2 * turns + 1) <= allowed) & (turns < CROWD.most_in_cell)])


def make_leaders_to_room(setup: Setup, known: Candidates, total: int) -> Candidates:
    """Return about `total` candidates on leaders, which lead to emptier room than the `known` candidates have."""
    usual = known[~known.has_leader & ~among(known.owner, setup.pins)]
    places, least = np.unique(usual.owner), np.full(len(setup.places), np.inf)
    density, most = Density(setup, places), int(np.clip(total // max(len(places), 1), *CROWD.leaders_each))

    def count_rivals(candidates: Candidates) -> Floats:
        """Count the markers under each box, and a share of those whose labels could want its room."""
        boxes = candidates.middle, candidates.half
        return density.count(*boxes, 0.2 + 0.1j) + 0.3 * density.count(*boxes, 3 + 1.5j)

    np.minimum.at(least, usual.owner, count_rivals(usual))
    leaders = np.concatenate(LEADERS[:3]) if 2 * most > CROWD.leaders_each[1] else _FEW_LEADERS
    new = make_on_leaders(setup, places[least[places] > CROWD.slack], leaders)
    badness = count_rivals(new)
    is_better = badness <= least[new.owner] + CROWD.slack
    return new[is_better].keep_best((badness + new.cost / 10)[is_better], most)
