"""The inner loop of `solvers.exact.relaxation`: column generation inside a trust region."""

import numpy as np

from solvers.arrays import Floats
from solvers.jit import kernel, step
from solvers.kernels.paths import sweep_forward
from solvers.kernels.records import Indices, Master, Network
from solvers.kernels.simplex import optimize

_CONVERGED = 1e-10
_MET = 1e-9
# Trial prices stay this close to the best so far, which keeps them from swinging.
_DAMPING = 0.5
# A step is good if it gains this share of what the master promised.
_GOOD_STEP = 0.5
_GROW, _SHRINK = 2.0, 0.9
_SMALLEST_RADIUS = 1e-6
_LARGEST_RADIUS = 1e4


@kernel
def improve_prices(
    network: Network,
    master: Master,
    center: Floats,
    trial: Floats,
    price: Floats,
    best: Floats,
    last_arc: Indices,
    bound: float,
    radius: float,
    cutoff: float,
    rounds: int,
    enough: float,
    precision: float,
) -> tuple[float, float, bool]:
    """Move `center` to prices with a lower bound. Start with an infinite `bound`.

    The work ends once a mix meets the quota and the bound can fall by less than the share `enough` of its
    lead over `cutoff`, and by less than `precision`.
    Returns the bound, the radius, and whether the work has ended.
    """
    colors, priced_rows = len(master.path_counts), len(center)
    model = -np.inf
    damping = _DAMPING
    for _ in range(rounds):
        if bound == np.inf:
            _copy(center, trial)
        else:
            for row in range(priced_rows):
                master.cost[2 * row] = center[row] - radius
                master.cost[2 * row + 1] = -(center[row] + radius)
            pivots = optimize(master)
            model, violation = _evaluate_master(master)
            if bound - model <= _CONVERGED * (1 + abs(bound)):
                return bound, radius, True
            if violation < _MET and bound - model < min(enough * (bound - cutoff), precision):
                return bound, radius, True
            damping = _DAMPING if pivots else 0.0
            for row in range(priced_rows):
                trial[row] = damping * center[row] + (1 - damping) * master.duals[row]

        _copy(trial, price[:colors])
        value = sweep_forward(network, price, best, last_arc) + _price_quota(master, trial)
        column = _add_path(network, master, last_arc)
        if bound == np.inf:
            _start_basis(master, column)
        elif bound - value > _GOOD_STEP * (1 - damping) * (bound - model):
            if violation > _MET and radius < _LARGEST_RADIUS:
                radius *= _GROW
        elif value > bound and radius > _SMALLEST_RADIUS:
            radius *= _SHRINK
        if value < bound:
            bound = value
            _copy(trial, center)
        if bound < cutoff:
            return bound, radius, True
    return bound, radius, False


@step
def _copy(source: Floats, target: Floats) -> None:
    """Copy as many values as both have."""
    for index in range(min(len(source), len(target))):
        target[index] = source[index]


@step
def _price_quota(master: Master, prices: Floats) -> float:
    """Return the most that any counts within the quota pay at these prices."""
    value = 0.0
    for row in range(len(master.rhs)):
        value += prices[row] * master.rhs[row]
    for cell in range(2 * len(master.rhs), len(master.plus_row)):
        gain = prices[master.minus_row[cell]] - prices[master.plus_row[cell]]
        if gain > 0:
            value += gain * master.upper[cell]
    return value


@step
def _evaluate_master(master: Master) -> tuple[float, float]:
    """Return the master's value, and by how much its mix of paths misses the quota."""
    value = violation = 0.0
    for position in range(len(master.basis)):
        column = master.basis[position]
        value += master.cost[column] * master.level[position]
        if column < 2 * len(master.rhs):
            violation += master.level[position]
    return value, violation


@step
def _add_path(network: Network, master: Master, last_arc: Indices) -> int:
    """Store the path just found in a free column, or else in place of the least promising one."""
    simple = len(master.plus_row)
    path, lowest = 0, np.inf
    for other in range(len(master.path_length)):
        if master.path_length[other] < 0:
            path = other
            break
        if master.direction[simple + other] != 0 and master.reduced[simple + other] < lowest:
            path, lowest = other, master.reduced[simple + other]

    for color in range(len(master.path_counts)):
        master.path_counts[color, path] = 0.0
    weight, length, node = 0.0, 0, np.uint32(network.nodes - 1)
    while node:
        arc = last_arc[node]
        if network.source[arc] >= 0:
            master.path_counts[network.color[arc], path] += 1.0
            master.path_arcs[path, length] = arc
            weight += network.weight[arc]
            length += 1
        node = network.tail[arc]
    master.path_length[path] = length
    master.cost[simple + path] = weight
    master.direction[simple + path] = 1.0
    return simple + path


@step
def _start_basis(master: Master, column: int) -> None:
    """Take all of the first path, and make up each row's difference with a violation."""
    last = len(master.rhs)
    for row in range(last):
        count = master.path_counts[row, 0] if row < len(master.path_counts) else 0.0
        missing = master.rhs[row] - count
        sign = 1.0 if missing >= 0 else -1.0
        master.basis[row] = 2 * row + (missing < 0)
        master.direction[master.basis[row]] = 0.0
        master.level[row] = sign * missing
        master.inverse[row, row] = sign
        master.inverse[last, row] = -sign * count
    master.basis[last] = column
    master.direction[column] = 0.0
    master.level[last] = master.inverse[last, last] = 1.0
