"""The primal simplex method with bounded variables, on the dense inverse of a `Master`'s basis.

Rounding errors here can cost time but not correctness: every bound is recomputed from the prices alone.
"""

import numpy as np

from solvers.jit import step
from solvers.kernels.records import Master

_LEAST_GAIN = 1e-11
_LEAST_PIVOT = 1e-7
_OVERSHOOT = 1e-10


@step
def optimize(master: Master) -> int:
    """Pivot until no column gains, and return the number of pivots."""
    rows = len(master.basis)
    for row in range(rows):
        dual = 0.0
        for position in range(rows):
            dual += master.inverse[row, position] * master.cost[master.basis[position]]
        master.duals[row] = dual
    # The limit ends a cycle of degenerate pivots.
    for pivots in range(20 * rows):
        column = _choose_column(master)
        if column < 0:
            return pivots
        _express_in_basis(master, column)
        _enter(master, column)
    return 20 * rows


@step
def _choose_column(master: Master) -> int:
    """Update the reduced costs, and return the column that gains most, or -1 if none gains."""
    duals, reduced = master.duals, master.reduced
    simple = len(master.plus_row)
    for column in range(simple):
        reduced[column] = master.cost[column] - duals[master.plus_row[column]] + duals[master.minus_row[column]]
    of_paths, path_cost = reduced[simple:], master.cost[simple:]
    share_dual = duals[len(master.basis) - 1]
    for path in range(len(of_paths)):
        of_paths[path] = path_cost[path] - share_dual
    for color in range(len(master.path_counts)):
        price = duals[color]
        for path in range(len(of_paths)):
            of_paths[path] -= price * master.path_counts[color, path]

    best, best_gain = -1, _LEAST_GAIN
    for column in range(len(reduced)):
        gain = reduced[column] * master.direction[column]
        if gain > best_gain:
            best, best_gain = column, gain
    return best


@step
def _express_in_basis(master: Master, column: int) -> None:
    """Write the column, multiplied by the inverse of the basis, into `master.entering`."""
    inverse, entering = master.inverse, master.entering
    rows = len(entering)
    path = column - len(master.plus_row)
    if path < 0:
        plus, minus = master.plus_row[column], master.minus_row[column]
        for position in range(rows):
            entering[position] = inverse[plus, position] - inverse[minus, position]
        return
    for position in range(rows):
        entering[position] = inverse[rows - 1, position]
    for color in range(len(master.path_counts)):
        count = master.path_counts[color, path]
        for position in range(rows):
            entering[position] += count * inverse[color, position]


@step
def _measure_room(master: Master, position: int, fall: float) -> float:
    """Return how far a basic column is from the bound that it moves to."""
    level = master.level[position]
    room = level if fall > 0 else master.upper[master.basis[position]] - level
    return room if room > 0 else 0.0


@step
def _enter(master: Master, column: int) -> None:
    """Move the column as far as the bounds allow, and swap it into the basis if another column blocks it."""
    entering, direction = master.entering, master.direction[column]
    rows = len(entering)

    # Harris's ratio test: of the columns that block first, give or take a hair, the largest pivot leaves.
    longest_step = np.inf
    for position in range(rows):
        fall = direction * entering[position]
        if abs(fall) > _LEAST_PIVOT:
            ratio = (_measure_room(master, position, fall) + _OVERSHOOT) / abs(fall)
            longest_step = ratio if ratio < longest_step else longest_step
    leaving, pivot, distance = -1, _LEAST_PIVOT, master.upper[column]
    if longest_step < distance:
        for position in range(rows):
            fall = direction * entering[position]
            if abs(fall) > pivot and _measure_room(master, position, fall) / abs(fall) <= longest_step:
                leaving, pivot, distance = position, abs(fall), _measure_room(master, position, fall) / abs(fall)
    if distance == np.inf:
        # Only rounding can make a column look unbounded. Retire it.
        master.direction[column] = 0.0
        return

    for position in range(rows):
        master.level[position] -= distance * direction * entering[position]
    if leaving < 0:
        master.direction[column] = -direction
        return
    master.direction[master.basis[leaving]] = 1.0 if direction * entering[leaving] > 0 else -1.0
    master.direction[column] = 0.0
    master.basis[leaving] = column
    master.level[leaving] = distance if direction > 0 else master.upper[column] - distance
    for row in range(rows):
        factor = master.inverse[row, leaving] / entering[leaving]
        if factor != 0.0:
            for position in range(rows):
                master.inverse[row, position] -= factor * entering[position]
            master.inverse[row, leaving] = factor
            master.duals[row] += factor * master.reduced[column]
