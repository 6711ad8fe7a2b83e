"""Whether boxes and leaders touch.

A point is a complex number, x + yj. A box is its middle and half its diagonal. All arguments broadcast, and
`sweep` compiles some of these functions for single numbers.
"""

import numpy as np
from numpy.typing import NDArray

from labeling.model.label import Box, Point
from labeling.model.ranking import Indices
from labeling.model.view import Floats

Points = NDArray[np.complex128]
Mask = NDArray[np.bool_]

_BLOCK = 200_000  # comparisons; they stay in the processor's cache
_HAIR = 0.002 + 0.002j
_ASKEW = 0.002  # radians; more than rounding to hundredths of a pixel can turn a leader


def as_complex(points: Floats) -> Points:
    return (points[:, 0] + 1j * points[:, 1]).astype(np.complex128)


def as_point(point: complex) -> Point:
    return float(point.real), float(point.imag)


def as_box(middle: complex, half: complex) -> Box:
    return *as_point(middle - half), *as_point(middle + half)


def middle_of(box: Box) -> complex:
    return complex(box[0] + box[2], box[1] + box[3]) / 2


def rings(radii: Floats, directions: int) -> Points:
    """Return offsets on circles, the smallest circle first."""
    return np.asarray(np.outer(radii, np.exp(2j * np.pi * np.arange(directions) / directions)), np.complex128).ravel()


def overlap(offset: Points, half: Points | complex) -> Mask:
    """Tell whether an offset lies inside a box about zero. For two boxes, give the sum of their halves."""
    return (np.abs(offset.real) < half.real) & (np.abs(offset.imag) < half.imag)


def gap(offset: Points, half: Points | complex) -> Floats:
    """Return the distance from an offset to a box about zero."""
    return np.hypot(np.maximum(np.abs(offset.real) - half.real, 0), np.maximum(np.abs(offset.imag) - half.imag, 0))


def pierces(start: Points, end: Points, middle: Points | complex, half: Points | complex) -> Mask:
    """Tell whether a segment enters a box: neither an axis nor the segment's own line separates them."""
    along, offset = (end - start) * 0.5, middle - (start + end) * 0.5
    run, rise = np.abs(along.real), np.abs(along.imag)
    near = (np.abs(offset.real) < run + half.real) & (np.abs(offset.imag) < rise + half.imag)
    return near & (np.abs((np.conj(along) * offset).imag) <= run * half.imag + rise * half.real)


def cross(start: Points, end: Points, other_start: Points, other_end: Points) -> Mask:
    """Tell whether two segments meet, or could after rounding. Two that start at one point do not count."""
    along, other = end - start, other_end - other_start
    span = np.abs(along.real) + np.abs(other.real) + 1j * (np.abs(along.imag) + np.abs(other.imag))
    near = overlap(start + end - other_start - other_end, span + _HAIR) & (start != other_start)
    meet: Mask = near & straddle(start, end, other_start, other_end) & straddle(other_start, other_end, start, end)
    return meet


def extents(middle: Points, half: Points | complex) -> Floats:
    """Return the boxes' left, top, right and bottom edges, as four rows."""
    return np.array([(middle - half).real, (middle - half).imag, (middle + half).real, (middle + half).imag])


def find_meeting_pairs(these: Floats, those: Floats) -> tuple[Indices, Indices]:
    """Return the pairs of one of these extents and one of those that touch. Single precision is twice as fast."""
    others, size = those.astype(np.float32), max(those.shape[1], 1)
    found, step = [np.empty(0, dtype=np.intp)], max(_BLOCK // size, 1)
    for start in range(0, these.shape[1], step):
        left, top, right, bottom = these[:, start : start + step, None].astype(np.float32)
        meet = (left <= others[2]) & (others[0] <= right) & (top <= others[3]) & (others[1] <= bottom)
        found.append(np.flatnonzero(meet) + start * size)
    return np.divmod(np.concatenate(found), size)


def straddle(start: Points, end: Points, first: Points, second: Points) -> Mask:
    """Tell whether two points do not lie clearly on one side of a line."""
    back = np.conj(end - start)
    one, other = back * (first - start), back * (second - start)
    doubt, other_doubt = _ASKEW * np.abs(one.real), _ASKEW * np.abs(other.real)
    left = (one.imag > doubt) & (other.imag > other_doubt)
    return np.logical_not(left | (one.imag < -doubt) & (other.imag < -other_doubt))
