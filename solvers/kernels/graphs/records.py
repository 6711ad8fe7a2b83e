"""The bundles of arrays that the graph kernels work on."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Flags, Floats, Ints
from solvers.kernels.records import Indices

Vertex = int | np.int64


class Conflicts(NamedTuple):
    """A colored graph. The neighbors of v are `neighbors[first[v] : first[v + 1]]`, each once.

    The last color is that of the required groups, whose members are called pins.
    """

    first: Ints
    neighbors: Indices
    color: Indices
    weight: Floats


class Ranking(NamedTuple):
    """The vertices still in play. Color c has `vertices[first[c] : first[c + 1]]`, the heaviest first."""

    vertices: Indices
    first: Ints
    position: Ints
    """Where each vertex stands in `vertices`."""


class IndependentSet(NamedTuple):
    """An independent set. The chosen neighbors of a vertex are its *blockers*."""

    chosen: Flags
    blockers: Ints
    """Two sums over the blockers b of each vertex: of 2³²·b + 1, and of b². They name up to two blockers."""
    counts: Ints
    """Per color. A pin counts for the last color, and from the start for its own."""
