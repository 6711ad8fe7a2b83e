"""Ordering places by importance, in a way that does not depend on the order of the rows."""

import numpy as np
from numpy.typing import NDArray

from labeling.model.view import Floats

Indices = NDArray[np.intp]

DEPTH = 1500
"""So many places of each category are always ranked."""
_CELL = 14  # pixels; past that depth, the best of each such square is ranked too


def among(indices: Indices, members: Indices) -> NDArray[np.bool_]:
    """Say for each index whether it is a member, as `np.isin` does, in a tenth of its time for the short lists of a
    map.
    """
    is_member = np.zeros(max(indices.max(initial=0), members.max(initial=0)) + 1, bool)
    is_member[members] = True
    return is_member[indices]


def make_tie_breaks(x: Floats, y: Floats) -> Floats:
    """Return a digest of each position, from 0 to 1.

    Ids would not do: they often follow the alphabet or the districts.
    """
    digest = np.abs(x * 7919.123 + y * 104729.456) * 1009
    fractions: Floats = digest - np.floor(digest)
    return fractions


def pick_best_rows(rows: Indices, merits: Floats, ties: Floats, count: int) -> Indices:
    """Return about `count` rows: by merit, and by `ties` among those that tie for the last places."""
    if len(rows) <= count:
        return rows
    least = np.partition(merits[rows], -count)[-count]
    above, tied = rows[merits[rows] > least], rows[merits[rows] == least]
    left = count - len(above)
    return np.concatenate([above, tied[ties[tied] >= np.partition(ties[tied], -left)[-left]]])


def pick_best_of_each(rows: Indices, cells: Indices, *keys: Floats) -> Indices:
    """Return the rows that are greatest in their cell, by the first key and then by the next.

    The one way to thin a crowd.
    """
    for key in keys:
        best = np.full(cells.max(initial=0) + 1, -np.inf)
        np.maximum.at(best, cells[rows], key[rows])
        rows = rows[key[rows] == best[cells[rows]]]
    return rows


def shortlist_large_categories(points: Floats, codes: Indices, merits: Floats, ties: Floats) -> Indices:
    """Return the rows that a map could come to: of each category, the best of all and of each cell of a grid."""
    columns, rows = (np.maximum(points / _CELL, 0).astype(np.intp)).T
    cells = columns * (rows.max() + 1) + rows
    kept = []
    for code in range(codes.max() + 1):
        ours = np.flatnonzero(codes == code)
        kept += [pick_best_rows(ours, merits, ties, DEPTH), pick_best_of_each(ours, cells, merits, ties)]
    return np.unique(np.concatenate(kept))


def in_turns(codes: Indices) -> Indices:
    """Count for each item how many of its category come before it.

    >>> in_turns(np.array([4, 4, 1, 4, 1])).tolist()
    [0, 1, 0, 2, 1]
    """
    order = np.argsort(codes, kind="stable")
    turns = np.empty(len(codes), np.intp)
    turns[order] = np.arange(len(codes)) - np.searchsorted(codes[order], codes[order])
    return turns
