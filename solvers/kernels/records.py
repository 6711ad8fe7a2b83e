"""The bundles of arrays that kernels work on. Python allocates them; kernels only fill them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints, Table

# Numba checks signed indices for being negative at every access, so the hottest ones are unsigned.
Indices = NDArray[np.uint32]


class Network(NamedTuple):
    """An acyclic graph whose paths from the first node to the last are independent sets.

    An arc is an interval or a gap. Gaps have no weight, the source -1, and the color after the last.
    Arcs are sorted by head, and each tail is below its head.
    """

    tail: Indices
    head: Indices
    color: Indices
    weight: Floats
    source: Ints
    nodes: int


class Quota(NamedTuple):
    """The counts that a set must have.

    Color c needs `lower[c]`, and may go on through tiers: tier j adds `width[c, j]` to it, or nothing. All
    colors together must add `demand[j]` in tier j. If `at_most` is set, any amount up to that will do.
    """

    lower: Ints
    width: Table[Ints]
    demand: Ints
    at_most: bool


class Master(NamedTuple):
    """The small linear program that mixes paths, with its simplex basis.

    Rows: one per color, one per tier, and one that makes the shares of the paths add up to 1.
    Columns: two per priced row that let it be violated at a cost; the tiers' cells; any surplus; the paths.
    All but the paths have at most a 1 (in `plus_row`) and a -1 (in `minus_row`), or else name a spare row.
    """

    rhs: Floats
    plus_row: Ints
    minus_row: Ints
    cost: Floats
    upper: Floats
    direction: Floats
    """Per column: 1 at its lower bound, -1 at its upper bound, 0 in the basis or unused."""
    path_counts: Table[Floats]
    """One row per color, one column per path."""
    path_arcs: Table[Indices]
    path_length: Ints
    basis: Ints
    level: Floats
    """The value of each basic column."""
    inverse: Table[Floats]
    """The inverse of the basis, transposed."""
    duals: Floats
    reduced: Floats
    entering: Floats


class Beam(NamedTuple):
    """The states of the dynamic program. A state is a partial path; gaps carry it on unchanged."""

    parent: Indices
    arc: Indices
    value: Floats
    """The priced weight so far."""
    key: Ints
    """A hash of the counts."""
    cells: Table[NDArray[np.uint16]]
    """The counts, as columns of the table of completions."""
    members: Indices
    first_member: Ints
    """The states at node v are `members[first_member[v] : first_member[v + 1]]`."""


class Offers(NamedTuple):
    """The ways to reach one node: each is a state and an arc out of that state's node."""

    state: Indices
    arc: Indices
    value: Floats
    key: Ints
    bound: Floats
    rank: Floats
    order: Ints
    slots: Ints
    """A hash table of offers, by counts."""
