"""An upper bound from putting a price on each color (Lagrangian relaxation).

With prices in place of the quota, the heaviest independent set is a heaviest path, found in one pass, and
any prices give a valid bound. A small linear program mixes the paths found so far to meet the quota, and its
duals are the next prices to try. The best bound equals that of the full linear relaxation.

O(n + k²) per round, and usually 5 to 20 rounds per color.
"""

from dataclasses import dataclass
from time import perf_counter

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.kernels.prices import improve_prices
from solvers.kernels.records import Master, Network, Quota

_PATHS_PER_ROW = 3
_MOST_ROUNDS_PER_ROW = 100
_ARCS_BETWEEN_CLOCK_CHECKS = 2_000_000


@dataclass(frozen=True)
class Relaxation:
    """Prices (colors, then tiers), their bound, and a mix of paths that nearly meets the quota and the bound."""

    bound: float
    prices: Floats
    paths: list[Ints]
    shares: Floats

    def flow(self, network: Network) -> Floats:
        """The share of the mix that uses each interval arc."""
        shares = np.repeat(self.shares, [len(path) for path in self.paths])
        return np.bincount(np.concatenate(self.paths), shares, len(network.tail)).astype(np.float64)


def relax(network: Network, quota: Quota, prices: Floats, radius: float, cutoff: float, deadline: float) -> Relaxation:
    """Improve `prices`, first by steps of `radius`, until the bound is lowest or below `cutoff`."""
    master = _empty_master(network, quota)
    center = prices.copy()
    scratch = (
        np.zeros(len(prices) + 2),
        np.zeros(len(quota.lower) + 1),
        np.empty(network.nodes),
        np.empty(network.nodes, np.uint32),
    )
    batch = 2 + _ARCS_BETWEEN_CLOCK_CHECKS // (len(network.tail) + 4 * len(prices) ** 2)
    bound, rounds = np.inf, 0
    while (left := _MOST_ROUNDS_PER_ROW * len(prices) - rounds) > 0:
        bound, radius, used, finished = improve_prices(
            network, master, center, *scratch, bound, radius, cutoff, min(batch, left)
        )
        rounds += used
        if finished or perf_counter() > deadline:
            break

    path = master.basis - len(master.plus_row)
    mixed = (path >= 0) & (master.level > 1e-9)
    paths = [master.path_arcs[index, : master.path_length[index]].astype(np.int64) for index in path[mixed].tolist()]
    return Relaxation(bound, center, paths, master.level[mixed])


def _empty_master(network: Network, quota: Quota) -> Master:
    colors, tiers = quota.width.shape
    priced = colors + tiers
    rows = priced + 1
    spare_row = rows
    paths = _PATHS_PER_ROW * rows

    cell_color, cell_tier = np.nonzero(quota.width)
    optional = np.arange(tiers if quota.at_most else 0)
    first_cell = 2 * priced
    simple = first_cell + len(cell_color) + len(optional)
    plus_row, minus_row = np.full((2, simple), spare_row)
    plus_row[0:first_cell:2] = minus_row[1:first_cell:2] = np.arange(priced)
    plus_row[first_cell:] = colors + np.concatenate([cell_tier, optional])
    minus_row[first_cell : first_cell + len(cell_color)] = cell_color
    upper = np.full(simple + paths, np.inf)
    upper[first_cell:simple] = np.concatenate([quota.width[cell_color, cell_tier], quota.demand[optional]])
    direction = np.zeros(simple + paths)
    direction[:simple] = 1
    return Master(
        rhs=np.concatenate([quota.lower, quota.demand], dtype=np.float64),
        plus_row=plus_row,
        minus_row=minus_row,
        cost=np.zeros(simple + paths),
        upper=upper,
        direction=direction,
        path_counts=np.zeros((colors, paths)),
        path_arcs=np.empty((paths, network.nodes), np.uint32),
        path_length=np.full(paths, -1),
        basis=np.zeros(rows, np.int64),
        level=np.zeros(rows),
        inverse=np.zeros((rows + 1, rows)),
        duals=np.zeros(rows + 1),
        reduced=np.zeros(simple + paths),
        entering=np.zeros(rows),
    )
