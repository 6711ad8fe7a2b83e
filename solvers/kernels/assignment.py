"""The inner loop of `solvers.assignment`."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints, Table
from solvers.jit import step, two_speed_kernel, unsigned


class Matching(NamedTuple):
    """The rows that have a column so far, the prices that prove this cheapest, and room for the search for a path."""

    column_of: Ints
    """For each row, or -1."""
    row_of: Ints
    """For each column, or -1."""
    price: Floats
    distance: Floats
    came_from: Ints
    """For each column, the row before it on its shortest path."""
    columns: Ints
    """All columns. A search moves those whose distance is settled to the end."""


@two_speed_kernel
def add_rows(cost: Table[Floats], matching: Matching, begin: int, end: int) -> None:
    """Give each of the rows `begin:end` a column, and move earlier rows where that is cheaper."""
    for row in range(begin, end):
        unsettled = _find_free_column(cost, matching, row)
        column = matching.columns[unsettled]
        for position in range(unsettled + 1, len(matching.columns)):
            settled = matching.columns[position]
            matching.price[settled] += matching.distance[column] - matching.distance[settled]
        while column >= 0:
            taker = matching.row_of[column] = matching.came_from[column]
            matching.column_of[taker], column = column, matching.column_of[taker]


@step
def _find_free_column(cost: Floats, matching: Matching, row: int) -> int:
    """Find the shortest path from a row to a free column, as Dijkstra does. Returns its position in `columns`."""
    _, row_of, price, distance, came_from, columns = matching
    for column in range(len(columns)):
        columns[column], distance[column], came_from[column] = column, np.inf, row
    unsettled, so_far = len(columns), 0.0
    while True:
        nearest, least, ours = 0, np.inf, unsigned(row)
        for position in range(unsettled):
            at = unsigned(columns[unsigned(position)])
            length, known = so_far + cost[ours, at] + price[at], distance[at]
            if length < known:
                known = distance[at] = length
                came_from[at] = row
            if known <= least and (known < least or row_of[at] < 0):
                nearest, least = position, known
        unsettled -= 1
        column = columns[nearest]
        columns[nearest], columns[unsettled] = columns[unsettled], column
        if row_of[column] < 0:
            return unsettled
        row = row_of[column]
        so_far = least - cost[row, column] - price[column]
