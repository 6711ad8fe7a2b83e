"""Finding the clashes among thousands of labels, by a kernel.

The labels of one place have nearly the same neighbors. Those are gathered once into a table of plain numbers, so that
the processor can test several at a time. That takes loops without a branch, and unsigned indices.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points, cross, overlap, pierces, straddle
from labeling.placement.contact.clashes import Clearances, Footprint, boxes_clash, leaders_clash, runs_through
from solvers.arrays import Table
from solvers.jit import compiled_as, inlined_step, step, two_speed_kernel, unsigned

Pairs = NDArray[np.int32]

_BATCH = 128  # pairs for each label; memory that is new to the process is slow to touch

for _rule in (overlap, pierces, cross, straddle, runs_through, boxes_clash, leaders_clash):
    inlined_step(_rule)


class _Labels(NamedTuple):
    names: NDArray[np.int32]
    """Each label's number before sorting."""
    table: Table[Floats]
    """A column for each footprint."""
    is_hit: Mask
    """Scratch space."""


def find_clashes(footprints: Footprint, extents: Floats, clearances: Clearances, new: int, *, mutual: bool) -> Pairs:
    """Return each pair of labels that clash, once, where the first is one of the first `new` labels.

    The second may be one of those too only if `mutual` is set. `extents` has the rows left, top, right and bottom, of
    all that a label keeps others out of.
    """
    # A label is tested against later ones. Within the new and the old, those with leaders come first.
    order = np.lexsort((footprints.place, footprints.end == footprints.point, np.arange(len(footprints.place)) >= new))
    place, *points, apart, pinned = footprints.at(order)
    table = np.array([place, *(part for point in points for part in (point.real, point.imag)), apart, pinned], float)
    labels = _Labels(order.astype(np.int32), table, np.empty(len(order), bool))
    extents, near = extents.take(order, axis=1), _Labels(*map(np.empty_like, labels))
    found, row = [np.empty((0, 2), dtype=np.int32)], 0
    while row < new:
        pairs = np.empty((_BATCH * new + len(order), 2), dtype=np.int32)
        row, count = _sweep(labels, extents, clearances, near, row, new, mutual, pairs)
        found.append(pairs[:count])
    return found[-1] if len(found) == 2 else np.concatenate(found)


@two_speed_kernel
def _sweep(
    labels: _Labels,
    extents: Table[Floats],
    clearances: Clearances,
    near: _Labels,
    start: int,
    new: int,
    mutual: bool,
    pairs: Table[Pairs],
) -> tuple[int, int]:
    """Go on from the row `start` until the batch is full. Returns the next row and the number of pairs."""
    (names, table, is_hit), count = near, 0
    while start < new:
        own, size = _gather(labels, extents, start, new, mutual, near)
        first_led, last_led = own, size
        while first_led < last_led and not _has_leader(table, first_led):
            first_led += 1
        while first_led < last_led and not _has_leader(table, last_led - 1):
            last_led -= 1
        for row in range(own):
            if count + size > len(pairs):
                return start + row, count
            first = row + 1 if mutual else own
            if _has_leader(table, row):
                _mark_clashes(near, row, first, size, first, size, clearances)
            else:
                _mark_clashes(near, row, first, size, first_led, last_led, clearances)
            # Writing every pair and counting only the wanted ones spares the processor its wrong guesses.
            name = names[row]
            for other in range(unsigned(first), unsigned(size)):
                pairs[unsigned(count), 0], pairs[unsigned(count), 1] = name, names[other]
                count += is_hit[other]
        start += own
    return start, count


@step
def _gather(labels: _Labels, extents: Floats, start: int, new: int, mutual: bool, near: _Labels) -> tuple[int, int]:
    """Fill `near` with the labels of the place at `start`, and then the later ones whose extents meet theirs.

    Returns how many are the place's own, and how many there are in all.
    """
    (names, table, is_hit), stop, is_led = labels, start, _has_leader(labels.table, start)
    left, top, right, bottom = np.inf, np.inf, -np.inf, -np.inf
    while stop < new and table[0, stop] == table[0, start] and _has_leader(table, stop) == is_led:
        left, top = min(left, extents[0, stop]), min(top, extents[1, stop])
        right, bottom = max(right, extents[2, stop]), max(bottom, extents[3, stop])
        stop += 1
    others = stop if mutual else new
    for row in range(unsigned(others), unsigned(len(names))):
        across = (extents[0, row] < right) & (left < extents[2, row])
        is_hit[row] = across & (extents[1, row] < bottom) & (top < extents[3, row])
    for row in range(start, stop):
        _copy_label(labels, row, near, row - start)
    count = stop - start
    for row in range(others, len(names)):
        if is_hit[unsigned(row)]:
            _copy_label(labels, row, near, count)
            count += 1
    return stop - start, count


@inlined_step
def _copy_label(source: _Labels, row: int, target: _Labels, position: int) -> None:
    target.names[unsigned(position)] = source.names[unsigned(row)]
    for field in range(len(source.table)):
        target.table[field, unsigned(position)] = source.table[field, unsigned(row)]


@inlined_step
def _has_leader(table: Floats, row: int) -> bool:
    return bool(table[1, row] != table[7, row] or table[2, row] != table[8, row])


@inlined_step
def _read_footprint(table: Floats, at: int | slice) -> Footprint:
    """Return the footprint in one column of the table or, outside machine code, those in a slice of its columns."""
    point, middle = _join(table[1, at], table[2, at]), _join(table[3, at], table[4, at])
    half, end = _join(table[5, at], table[6, at]), _join(table[7, at], table[8, at])
    return Footprint(table[0, at], point, middle, half, end, table[9, at], table[10, at] > 0)  # type: ignore[arg-type]


@compiled_as(lambda x, y: complex(x, y))  # noqa: PLW0108
def _join(x: Floats, y: Floats) -> Points:
    return np.asarray(x + 1j * y)


def _mark_clashes_in_loops(
    near: _Labels, row: int, first: int, last: int, first_led: int, last_led: int, clearances: Clearances
) -> None:
    one = _read_footprint(near.table, unsigned(row))
    for other in range(unsigned(first), unsigned(last)):
        near.is_hit[other] = boxes_clash(one, _read_footprint(near.table, other), clearances)
    for other in range(unsigned(first_led), unsigned(last_led)):
        near.is_hit[other] |= leaders_clash(one, _read_footprint(near.table, other), clearances)


@compiled_as(_mark_clashes_in_loops)
def _mark_clashes(
    near: _Labels, row: int, first: int, last: int, first_led: int, last_led: int, clearances: Clearances
) -> None:
    """Mark which of the labels `first:last` clash with the one in `row`. Leaders count in `first_led:last_led`."""
    table, is_hit = np.asarray(near.table), np.asarray(near.is_hit)
    one = _read_footprint(table, row)
    is_hit[first:last] = boxes_clash(one, _read_footprint(table, slice(first, last)), clearances)
    if first_led < last_led:
        is_hit[first_led:last_led] |= leaders_clash(one, _read_footprint(table, slice(first_led, last_led)), clearances)
