"""Finding all clashes among thousands of labels, in machine code. Importing this loads Numba."""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from labeling.model.view import Floats
from labeling.placement import contact
from labeling.placement.contact import clashes
from labeling.placement.contact.clashes import Clearances, Footprint, boxes_clash, leaders_clash
from labeling.placement.setup import Indices
from solvers.kernels.jit import kernel, step

_BATCH = 1 << 22  # pairs

for _rule in (contact.overlap, contact.pierces, contact.cross, contact.straddle, clashes.runs_through):
    register_jitable(forceinline=True)(_rule)
_boxes_clash, _leaders_clash = step(boxes_clash), step(leaders_clash)


class _Rows(NamedTuple):
    names: Indices
    """Each footprint's number before sorting."""
    stops: Indices
    """The first footprint that lies wholly below each."""
    nearby: NDArray[np.uint32]
    """Scratch space."""


def clashing_pairs(footprints: Footprint, extents: Floats, clearances: Clearances) -> NDArray[np.int32]:
    """Each pair once. `extents` has the rows left, top, right and bottom, of all that it keeps others out of."""
    order = np.argsort(extents[1], kind="stable")
    footprints, extents = footprints.at(order), np.ascontiguousarray(extents[:, order])
    rows = _Rows(order, np.searchsorted(extents[1], extents[3]), np.empty(len(order), dtype=np.uint32))
    found, row = [np.empty((0, 2), dtype=np.int32)], 0
    while row < len(order):
        pairs = np.empty((_BATCH + len(order), 2), dtype=np.int32)
        row, count = _sweep(footprints, extents, clearances, rows, row, pairs)
        found.append(pairs[:count])
    return found[-1] if len(found) == 2 else np.concatenate(found)


@step
def _at(footprints: Footprint, row: int) -> Footprint:
    place, point, middle, half, end, apart, pinned = footprints
    return Footprint(place[row], point[row], middle[row], half[row], end[row], apart[row], pinned[row])


@kernel
def _sweep(
    footprints: Footprint, extents: Floats, clearances: Clearances, rows: _Rows, start: int, pairs: NDArray[np.int32]
) -> tuple[int, int]:
    """Go down the page from the row `start` until the batch is full. Returns the next row and the number of pairs."""
    (names, stops, nearby), count = rows, 0
    for row in range(start, len(names)):
        if count > _BATCH:
            return row, count
        one, left, right, near = _at(footprints, row), extents[0, row], extents[2, row], 0
        # Writing every entry and counting only the wanted ones spares the processor its wrong guesses.
        for later in range(row + 1, stops[row]):
            nearby[near] = later
            near += (extents[0, later] < right) & (left < extents[2, later])
        for index in range(near):
            other = _at(footprints, nearby[index])
            clash = _boxes_clash(one, other, clearances)
            if not clash and (one.end != one.point) | (other.end != other.point):
                clash = _leaders_clash(one, other, clearances)
            pairs[count, 0], pairs[count, 1] = names[row], names[nearby[index]]
            count += int(clash)
    return len(names), count
