"""An upper bound from putting a price on each color (Lagrangian relaxation).

With prices in place of the quota, the heaviest independent set is a heaviest path, found in one pass, and
any prices give a valid bound. A small linear program mixes the paths found so far to meet the quota, and its
duals are the next prices to try. The best bound equals that of the full linear relaxation.

O(n + k²) per round, and usually a few rounds per color.
"""

from dataclasses import dataclass
from time import perf_counter
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.kernels.prices import improve_prices
from solvers.kernels.records import Master, Network, Quota

_PATHS_PER_ROW = 3
_MOST_ROUNDS_PER_ROW = 100
_WORK_BETWEEN_CLOCK_CHECKS = 2_000_000


class Pricing(NamedTuple):
    """How to look for prices.

    Attributes:
        surplus: Let the mix exceed the quota, and reward each extra interval with 1. Where all weights are
            zero, this makes the prices say how much room each color takes. They must start at -1 or less.
        radius: How far a price may move in the first step.
        enough: Stop when the bound can fall by less than this share of its lead over the cutoff,
        precision: and by less than this amount.
    """

    surplus: bool
    radius: float
    enough: float
    precision: float


@dataclass(frozen=True)
class Relaxation:
    """Prices (colors, then tiers) and their bound; and a mix of paths, with its counts apart from surplus."""

    bound: float
    prices: Floats
    paths: list[Ints]
    shares: Floats
    counts: Floats

    def flow(self, network: Network) -> Floats:
        """The share of the mix that uses each interval arc."""
        shares = np.repeat(self.shares, [len(path) for path in self.paths])
        return np.bincount(np.concatenate(self.paths), shares, len(network.tail)).astype(np.float64)


def relax(
    network: Network, quota: Quota, prices: Floats, pricing: Pricing, cutoff: float, deadline: float
) -> Relaxation:
    """Improve `prices` until their bound is about the lowest, or below `cutoff`."""
    master = _empty_master(network, quota, pricing.surplus)
    center = prices.copy()
    trial, price = np.zeros(len(prices) + 2), np.zeros(len(quota.lower) + 1)
    arrays = network, master, center, trial, price, np.empty(network.nodes), np.empty(network.nodes, np.uint32)
    batch = 1 + _WORK_BETWEEN_CLOCK_CHECKS // (len(network.tail) + 4 * len(prices) ** 2)
    bound, radius = np.inf, pricing.radius
    for _ in range(0, _MOST_ROUNDS_PER_ROW * len(prices), batch):
        bound, radius, finished = improve_prices(
            *arrays, bound, radius, cutoff, batch, pricing.enough, pricing.precision
        )
        if finished or perf_counter() > deadline:
            break

    path = master.basis - len(master.plus_row)
    mixed = (path >= 0) & (master.level > 1e-9)
    paths = [master.path_arcs[slot, : master.path_length[slot]].astype(np.int64) for slot in path[mixed].tolist()]
    values = np.where(master.direction < 0, master.upper, 0)
    values[master.basis] = master.level
    cell_color = np.nonzero(quota.width)[0]
    extra = np.bincount(cell_color, values[2 * len(prices) :][: len(cell_color)], len(quota.lower))
    return Relaxation(bound, center, paths, master.level[mixed], (quota.lower + extra).astype(np.float64))


def _empty_master(network: Network, quota: Quota, surplus: bool) -> Master:
    colors, tiers = quota.width.shape
    priced = colors + tiers
    rows = spare_row = priced + 1
    paths = _PATHS_PER_ROW * rows
    cell_color, cell_tier = np.nonzero(quota.width)
    optional = np.arange(tiers if quota.at_most else 0)
    first_cell = 2 * priced
    first_surplus = first_cell + len(cell_color) + len(optional)
    simple = first_surplus + colors * surplus

    plus_row, minus_row = np.full((2, simple), spare_row)
    plus_row[0:first_cell:2] = minus_row[1:first_cell:2] = np.arange(priced)
    plus_row[first_cell:first_surplus] = colors + np.concatenate([cell_tier, optional])
    minus_row[first_cell : first_cell + len(cell_color)] = cell_color
    minus_row[first_surplus:] = np.arange(simple - first_surplus)
    upper = np.full(simple + paths, np.inf)
    upper[first_cell:first_surplus] = np.concatenate([quota.width[cell_color, cell_tier], quota.demand[optional]])
    cost, direction, reduced = np.zeros((3, simple + paths))
    cost[first_surplus:simple] = direction[:simple] = 1
    return Master(
        rhs=np.concatenate([quota.lower, quota.demand], dtype=np.float64),
        plus_row=plus_row,
        minus_row=minus_row,
        cost=cost,
        upper=upper,
        direction=direction,
        path_counts=np.zeros((colors, paths)),
        path_arcs=np.empty((paths, network.nodes), np.uint32),
        path_length=np.full(paths, -1),
        basis=np.zeros(rows, np.int64),
        level=np.zeros(rows),
        inverse=np.zeros((rows + 1, rows)),
        duals=np.zeros(rows + 1),
        reduced=reduced,
        entering=np.zeros(rows),
    )
