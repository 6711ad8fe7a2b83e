"""Dropping the arcs that no good enough path uses. O(n)."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats
from solvers.kernels.paths import contract, measure_losses
from solvers.kernels.records import Network


class Losses(NamedTuple):
    """The heaviest priced path, what using each arc loses against it, and the heaviest from each node on."""

    heaviest: float
    of_arc: Floats
    after: Floats


def find_losses(network: Network, price: Floats) -> Losses:
    """Find the heaviest path at these prices, and what a path through each arc loses against it."""
    before, after = np.empty((2, network.nodes))
    loss = np.empty(len(network.tail))
    heaviest = measure_losses(network, price, before, after, np.empty(network.nodes, np.uint32), loss)
    return Losses(heaviest, loss, after)


def restrict(network: Network, keep: Flags) -> Network | None:
    """Return the network of the paths that use only kept arcs, or None if there are none.

    On return, `keep` marks the arcs of the result.
    """
    number = np.full(network.nodes, -1)
    contract(network, keep, np.zeros(network.nodes, np.int64), number)
    arcs = np.flatnonzero(keep)
    if not arcs.size:
        return None
    renumber = number.astype(np.uint32)
    return Network(
        renumber.take(network.tail[arcs]),
        renumber.take(network.head[arcs]),
        network.color[arcs],
        network.weight[arcs],
        network.source[arcs],
        int(number[-1]) + 1,
    )
