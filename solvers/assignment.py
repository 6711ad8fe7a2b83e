"""The assignment problem: give each row of a table of costs its own column, at the least total cost.

Rows join one at a time, each along the shortest augmenting path, as in the method of Jonker and Volgenant.
O(n² m) for n rows and m columns.
"""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.kernels.assignment import Matching, add_rows

_ROWS_AT_ONCE = 50  # Between two calls, an interpreted kernel can give way to its machine code.


def assign_columns(costs: Floats) -> Ints:
    """Return the column of each row in a cheapest assignment.

    Args:
        costs: A table with at least as many columns as rows.

    >>> assign_columns(np.array([[1.0, 2, 9], [1, 5, 9]])).tolist()
    [1, 0]
    """
    costs = np.ascontiguousarray(costs, np.float64)
    rows, columns = costs.shape
    if rows > columns:
        raise ValueError(f"{rows} rows cannot each have one of {columns} columns. Transpose the table.")
    # If every column will be taken, its cheapest row is a good first guess at its price.
    price = -costs.min(axis=0) if rows == columns > 0 else np.zeros(columns)
    scratch = np.empty(columns), np.empty(columns, np.int64), np.empty(columns, np.int64)
    matching = Matching(np.full(rows, -1), np.full(columns, -1), price, *scratch)
    for begin in range(0, rows, _ROWS_AT_ONCE):
        add_rows(costs, matching, begin, min(begin + _ROWS_AT_ONCE, rows))
    return matching.column_of
