"""The paper's dynamic program over count vectors, kept small by bounds and, if need be, by a beam.

A state is dropped when the priced bound shows that it cannot lead to a better set; for each color in turn,
that bound knows exactly how many are still missing. If a node has more states than the beam is wide, the ones
that lose least and stay closest to the relaxation's counts go on. When none had to go, the result is exact.

O(n · (k · width + Σ counts)).
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.pruning import find_losses
from solvers.exact.quota import admits
from solvers.exact.tuning import ENGINE
from solvers.kernels.beam import fill_completions, sweep_states
from solvers.kernels.records import Beam, Network, Offers, Quota

_MOST_CELLS = np.iinfo(np.uint16).max
_SALT = np.random.default_rng(0).integers(2**40, size=4096)


class Sweep(NamedTuple):
    """The arcs of the best path found, if any, and a bound on the paths that the beam had no room for."""

    path: Ints | None
    missed: float


def is_affordable(network: Network, quota: Quota, width: int) -> bool:
    """Tell whether a sweep with a beam of this width stays within the limits of time and memory."""
    cells = 2 * (quota.lower.sum() + quota.width.sum() + len(quota.lower) + 2)
    work = len(network.tail) * (width * (len(quota.lower) + 10) + cells)
    return bool(
        work <= ENGINE.most_beam_work and cells <= _MOST_CELLS and cells * network.nodes <= ENGINE.largest_table
    )


def sweep(
    network: Network, quota: Quota, prices: Floats, flow: Floats, cutoff: float, width: int, pull: float
) -> Sweep:
    """Look for the heaviest path that meets the quota and weighs at least `cutoff`.

    `pull` is the weight that a state seems to lose for each squared step away from the counts of `flow`.
    """
    colors = len(quota.lower)
    price = np.append(prices[:colors], 0.0)
    first_cell, endings, paid = _price_endings(quota, prices)
    table = np.full((network.nodes, len(endings)), -np.inf)
    table[-1] = endings
    fill_completions(network, price, first_cell, table)

    most_offers = width * int(np.bincount(network.head).max())
    beam, offers = _make_beam(network, first_cell, width * network.nodes + most_offers), _make_offers(most_offers)
    salt = np.append(_SALT[:colors], 0)
    after = find_losses(network, price).after
    scratch = np.zeros(colors + 1), np.empty(len(endings))
    dropped = sweep_states(
        network, price, flow, after, first_cell, table, salt, beam, offers, *scratch, cutoff - paid, width, pull
    )

    finished = beam.members[beam.first_member[-2] : beam.first_member[-1]]
    counts = beam.cells[finished, :colors] - first_cell[:colors]
    valid = admits(quota, counts)
    if not valid.any():
        return Sweep(None, dropped + paid)
    weights = beam.value[finished] + counts @ price[:colors]
    state = finished[np.where(valid, weights, -np.inf).argmax()]
    path = []
    while state:
        path.append(beam.arc[state])
        state = beam.parent[state]
    return Sweep(np.array(path, np.int64), dropped + paid)


def _price_endings(quota: Quota, prices: Floats) -> tuple[Ints, Floats, float]:
    """Return where each block of cells begins, what ending in each cell loses, and the most that valid counts pay."""
    colors, tiers = quota.width.shape
    gain = (prices[:colors, None] - prices[colors:]) * quota.width
    best_gain = np.maximum(gain, 0).sum(axis=1)
    paid = prices[:colors] @ quota.lower + best_gain.sum() + prices[colors:] @ quota.demand
    total = quota.lower.sum() + quota.demand.sum()
    first_cell = np.zeros(colors + 2, np.int64)
    first_cell[1:-1] = np.cumsum(quota.lower + quota.width.sum(axis=1) + 2)
    first_cell[-1] = first_cell[-2] + total + 2

    endings = np.full(first_cell[-1], -np.inf)
    at_lower = first_cell[:colors] + quota.lower
    if quota.at_most:
        paid += np.maximum(-prices[colors:], 0) @ quota.demand
        for first, room in zip(at_lower, quota.width.sum(axis=1), strict=True):
            endings[first : first + room + 1] = 0
        endings[first_cell[-2] : -1] = 0
        return first_cell, endings, paid
    endings[at_lower] = -best_gain
    if tiers:
        endings[at_lower[:, None] + quota.width.cumsum(axis=1)] = gain.cumsum(axis=1) - best_gain[:, None]
    endings[-2] = 0
    return first_cell, endings, paid


def _make_beam(network: Network, first_cell: Ints, size: int) -> Beam:
    """Return a beam that holds only the empty path, at the first node."""
    parent, arc, members = np.empty((3, size), np.uint32)
    cells = np.empty((size, len(first_cell) - 1), np.uint16)
    beam = Beam(
        parent, arc, np.empty(size), np.empty(size, np.int64), cells, members, np.ones(network.nodes + 1, np.int64)
    )
    beam.value[0] = beam.key[0] = beam.members[0] = beam.first_member[0] = 0
    beam.cells[0] = first_cell[:-1]
    return beam


def _make_offers(size: int) -> Offers:
    state, arc = np.empty((2, size), np.uint32)
    value, bound, rank = np.empty((3, size))
    key, order = np.empty((2, size), np.int64)
    return Offers(state, arc, value, key, bound, rank, order, np.empty(4 * size, np.int64))
