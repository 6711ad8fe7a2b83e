"""Finding all clashes among thousands of labels, in machine code. Importing this loads Numba."""

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from labeling.model.view import Floats
from labeling.placement import contact
from labeling.placement.contact import clashes
from labeling.placement.contact.clashes import Figure, Margins, boxes_clash, leaders_clash
from solvers.kernels.jit import kernel, step

_BATCH = 1 << 20  # pairs

for _rule in (contact.overlap, contact.pierces, contact.cross, contact.straddle, clashes.runs_through):
    register_jitable(_rule)
_boxes_clash, _leaders_clash = step(boxes_clash), step(leaders_clash)


def clashing_pairs(figures: Figure, extents: Floats, margins: Margins) -> NDArray[np.int32]:
    """Each pair once. `extents` has the rows left, top, right and bottom, of all that a figure keeps others out of."""
    order = np.argsort(extents[1], kind="stable")
    figures, extents = figures.at(order), np.ascontiguousarray(extents[:, order])
    found, row = [np.empty((0, 2), dtype=np.int32)], 0
    while row < len(order):
        pairs = np.empty((_BATCH + len(order), 2), dtype=np.int32)
        row, count = _sweep(figures, extents, margins, order.astype(np.int32), row, pairs)
        found.append(pairs[:count])
    return np.concatenate(found)


@step
def _at(figures: Figure, row: int) -> Figure:
    place, point, middle, half, end, apart, pinned = figures
    return Figure(place[row], point[row], middle[row], half[row], end[row], apart[row], pinned[row])


@kernel
def _sweep(
    figures: Figure, extents: Floats, margins: Margins, names: NDArray[np.int32], start: int, pairs: NDArray[np.int32]
) -> tuple[int, int]:
    """Go down the page from the row `start` until the batch is full. Returns the next row and the number of pairs."""
    count = 0
    for row in range(start, len(names)):
        if count > _BATCH:
            return row, count
        one, left, right, bottom = _at(figures, row), extents[0, row], extents[2, row], extents[3, row]
        for later in range(row + 1, len(names)):
            if extents[1, later] >= bottom:
                break
            if (extents[0, later] < right) & (left < extents[2, later]):
                other = _at(figures, later)
                led = (one.end != one.point) | (other.end != other.point)
                if _boxes_clash(one, other, margins) or (led and _leaders_clash(one, other, margins)):
                    pairs[count, 0], pairs[count, 1] = names[row], names[later]
                    count += 1
    return len(names), count


if __name__ == "__main__":  # Compiles the kernel, as a step of setting up.
    _spot = np.zeros(1, dtype=np.complex128)
    _lone = Figure(np.zeros(1, dtype=np.intp), _spot, _spot, _spot, _spot, np.zeros(1), np.zeros(1, dtype=bool))
    clashing_pairs(_lone, np.zeros((4, 1)), Margins(0j, 0j, 0j))
