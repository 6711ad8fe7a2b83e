"""Finding all clashes among thousands of labels, in machine code. Importing this loads Numba.

The labels of one place have nearly the same neighbors. Those are gathered once into a table of plain numbers, so that
the processor can test several at a time. That takes loops without a branch, and unsigned indices.
"""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from labeling.model.view import Floats
from labeling.placement.contact import Mask, cross, overlap, pierces, straddle
from labeling.placement.contact.clashes import Clearances, Footprint, boxes_clash, leaders_clash, runs_through
from solvers.kernels.jit import kernel, step

_BATCH = 128  # pairs for each label; memory that is new to the process is slow to touch

_inlined = register_jitable(forceinline=True)
for _rule in (overlap, pierces, cross, straddle, runs_through, boxes_clash, leaders_clash):
    _inlined(_rule)


class _Labels(NamedTuple):
    names: NDArray[np.int32]
    """Each label's number before sorting."""
    table: Floats
    """A column for each footprint."""
    is_hit: Mask
    """Scratch space."""


def clashing_pairs(footprints: Footprint, extents: Floats, clearances: Clearances) -> NDArray[np.int32]:
    """Each pair once. `extents` has the rows left, top, right and bottom, of all that it keeps others out of."""
    # A label is tested against later ones. With the leaders first, a label that has none meets none.
    order = np.lexsort((footprints.place, footprints.end == footprints.point))
    place, *points, apart, pinned = footprints.at(order)
    table = np.array([place, *(part for point in points for part in (point.real, point.imag)), apart, pinned], float)
    labels = _Labels(order.astype(np.int32), table, np.empty(len(order), bool))
    extents, near = extents.take(order, axis=1), _Labels(*map(np.empty_like, labels))
    found, row = [np.empty((0, 2), dtype=np.int32)], 0
    while row < len(order):
        pairs = np.empty((_BATCH * len(order), 2), dtype=np.int32)
        row, count = _sweep(labels, extents, clearances, near, row, pairs)
        found.append(pairs[:count])
    return found[-1] if len(found) == 2 else np.concatenate(found)


@_inlined
def _at(table: Floats, row: int) -> Footprint:
    point, middle = complex(table[1, row], table[2, row]), complex(table[3, row], table[4, row])
    half, end = complex(table[5, row], table[6, row]), complex(table[7, row], table[8, row])
    return Footprint(table[0, row], point, middle, half, end, table[9, row], table[10, row] > 0)  # type: ignore[arg-type]


@step
def _gather(labels: _Labels, extents: Floats, start: int, near: _Labels) -> tuple[int, int]:
    """Fill `near` with the labels of the place at `start`, and the later ones in their reach. Returns how many are the
    place's own, and how many there are in all."""
    (names, table, is_hit), stop = labels, start
    left, top, right, bottom = np.inf, np.inf, -np.inf, -np.inf
    while stop < len(names) and table[0, stop] == table[0, start]:
        left, top = min(left, extents[0, stop]), min(top, extents[1, stop])
        right, bottom = max(right, extents[2, stop]), max(bottom, extents[3, stop])
        stop += 1
    for row in range(np.uint64(start), np.uint64(len(names))):
        across = (extents[0, row] < right) & (left < extents[2, row])
        is_hit[row] = across & (extents[1, row] < bottom) & (top < extents[3, row])
    count = 0
    for row in range(np.uint64(start), np.uint64(len(names))):
        if is_hit[row]:
            near.names[count] = names[row]
            for field in range(len(table)):
                near.table[field, count] = table[field, row]
            count += 1
    return stop - start, count


@kernel
def _sweep(
    labels: _Labels, extents: Floats, clearances: Clearances, near: _Labels, start: int, pairs: NDArray[np.int32]
) -> tuple[int, int]:
    """Go on from the row `start` until the batch is full. Returns the next row and the number of pairs."""
    (names, table, is_hit), count = near, 0
    while start < len(names):
        own, size = _gather(labels, extents, start, near)
        for row in range(own):
            if count + size > len(pairs):
                return start + row, count
            one, first, last = _at(table, row), np.uint64(row + 1), np.uint64(size)
            for other in range(first, last):
                is_hit[other] = boxes_clash(one, _at(table, other), clearances)
            if one.end != one.point:
                for other in range(first, last):
                    is_hit[other] |= leaders_clash(one, _at(table, other), clearances)
            # Writing every pair and counting only the wanted ones spares the processor its wrong guesses.
            for other in range(first, last):
                pairs[np.uint64(count), 0], pairs[np.uint64(count), 1] = names[row], names[other]
                count += is_hit[other]
        start += own
    return start, count
