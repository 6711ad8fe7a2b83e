"""An upper bound from putting a price on each color (Lagrangian relaxation).

With prices in place of the quota, the heaviest independent set is a heaviest path, found in one pass, and
any prices give a valid bound. A small linear program mixes the paths found so far to meet the quota, and its
duals are the next prices to try. The best bound equals that of the full linear relaxation.

O(n + k²) per round, and usually a few rounds per color.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.tuning import ENGINE
from solvers.jit import clock
from solvers.kernels.blending import blend
from solvers.kernels.prices import improve_prices
from solvers.kernels.records import Indices, Master, Network, Quota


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
    """Prices (colors, then tiers) and their bound, and the master that holds a mix of paths."""

    bound: float
    prices: Floats
    network: Network
    quota: Quota
    master: Master

    @cached_property
    def counts(self) -> Floats:
        """The counts of the mix of paths, apart from surplus."""
        master, (lower, width, *_) = self.master, self.quota
        if not width.size:
            return lower.astype(np.float64)
        values = np.where(master.direction < 0, master.upper, 0)
        values[master.basis] = master.level
        cell_color = width.nonzero()[0]
        extra = np.bincount(cell_color, values[2 * len(self.prices) :][: len(cell_color)], len(lower))
        return (lower + extra).astype(np.float64)

    def flow(self) -> Floats:
        """Return the share of the mix that uses each interval arc."""
        master, (slots, shares) = self.master, self._get_mix()
        lengths = master.path_length[slots]
        arcs = np.concatenate([master.path_arcs[slot, :length] for slot, length in zip(slots, lengths, strict=True)])
        return np.bincount(arcs, shares.repeat(lengths), len(self.network.tail)).astype(np.float64)

    def round_mix(self, *, surplus: bool) -> Indices:
        """Return the arcs of a path made of pieces of the mix. Often it has the mix's counts, and is then as heavy."""
        master, rows = self.master, np.empty((2, self.network.nodes), np.uint32)
        wanted = self.counts.round().astype(np.int64) if self.quota.width.size else self.quota.lower.copy()
        length = blend(
            self.network, master.path_arcs, master.path_length, self._get_mix()[0], 1 - surplus, wanted, rows
        )
        return rows[0, :length]

    def _get_mix(self) -> tuple[Ints, Floats]:
        """Return where the master keeps the paths of the mix, and their shares."""
        slots = self.master.basis - len(self.master.plus_row)
        is_mixed = (slots >= 0) & (self.master.level > 1e-9)
        return slots[is_mixed], self.master.level[is_mixed]


def relax(
    network: Network, quota: Quota, prices: Floats, pricing: Pricing, cutoff: float, deadline: float
) -> Relaxation:
    """Improve `prices` until their bound is about the lowest, or below `cutoff`."""
    master = _make_master(network, quota, pricing.surplus)
    center = prices.copy()
    trial, price = np.zeros(len(prices) + 2), np.zeros(len(quota.lower) + 1)
    arrays = network, master, center, trial, price, np.empty(network.nodes), np.empty(network.nodes, np.uint32)
    batch = 1 + ENGINE.work_between_clock_checks // (len(network.tail) + 4 * len(prices) ** 2)
    bound, radius = np.inf, pricing.radius
    for _ in range(0, ENGINE.most_rounds_per_row * len(prices), batch):
        bound, radius, finished = improve_prices(
            *arrays, bound, radius, cutoff, batch, pricing.enough, pricing.precision
        )
        if finished or clock() > deadline:
            break
    return Relaxation(bound, center, network, quota, master)


def _make_master(network: Network, quota: Quota, surplus: bool) -> Master:
    colors, tiers = quota.width.shape
    priced = colors + tiers
    rows = spare_row = priced + 1
    paths = ENGINE.paths_per_row * rows
    cell_color, cell_tier = quota.width.nonzero()
    optional = tiers if quota.at_most else 0
    first_cell = 2 * priced
    first_surplus = first_cell + len(cell_color) + optional
    simple = first_surplus + colors * surplus

    plus_row = np.full(simple, spare_row)
    minus_row, upper = plus_row.copy(), np.full(simple + paths, np.inf)
    cost, direction = np.zeros(len(upper)), np.zeros(len(upper))
    plus_row[0:first_cell:2] = minus_row[1:first_cell:2] = np.arange(priced)
    if tiers:
        plus_row[first_cell:first_surplus] = colors + np.concatenate([cell_tier, np.arange(optional)])
        minus_row[first_cell : first_cell + len(cell_color)] = cell_color
        upper[first_cell:first_surplus] = np.concatenate([quota.width[cell_color, cell_tier], quota.demand[:optional]])
    if surplus:
        minus_row[first_surplus:] = np.arange(colors)
        cost[first_surplus:simple] = 1
    direction[:simple] = 1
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
        reduced=np.zeros(len(upper)),
        entering=np.zeros(rows),
    )
