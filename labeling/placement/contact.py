"""Whether boxes and leaders touch.

A point is a complex number, x + yj. A box is its middle and half its diagonal. All arguments broadcast.
"""

import numpy as np
from numpy.typing import NDArray

from labeling.model.label import Box, Point
from labeling.model.view import Floats
from labeling.page.frame import Frame

Spots = NDArray[np.complex128]
Mask = NDArray[np.bool_]

_ASKEW = 0.002  # radians; more than rounding to hundredths of a pixel can turn a leader


def spots(points: Floats) -> Spots:
    return (points[:, 0] + 1j * points[:, 1]).astype(np.complex128)


def as_point(spot: complex) -> Point:
    return float(spot.real), float(spot.imag)


def as_box(middle: complex, half: complex) -> Box:
    return *as_point(middle - half), *as_point(middle + half)


def middle_of(box: Box) -> complex:
    return complex(box[0] + box[2], box[1] + box[3]) / 2


def rings(radii: Floats, directions: int) -> Spots:
    """Offsets on circles, the smallest circle first."""
    return np.outer(radii, np.exp(2j * np.pi * np.arange(directions) / directions)).ravel()


def overlap(offset: Spots, half: Spots | complex) -> Mask:
    """Whether an offset lies inside a box about zero. For two boxes, give the sum of their halves."""
    return (np.abs(offset.real) < half.real) & (np.abs(offset.imag) < half.imag)


def gap(offset: Spots, half: Spots | complex) -> Floats:
    """The distance from an offset to a box about zero."""
    return np.hypot(np.maximum(np.abs(offset.real) - half.real, 0), np.maximum(np.abs(offset.imag) - half.imag, 0))


def pierces(start: Spots, end: Spots, middle: Spots, half: Spots | complex) -> Mask:
    """Whether a segment enters a box: neither an axis nor the segment's own line separates them."""
    along, offset = (end - start) / 2, middle - (start + end) / 2
    run, rise = np.abs(along.real), np.abs(along.imag)
    near = (np.abs(offset.real) < run + half.real) & (np.abs(offset.imag) < rise + half.imag)
    return near & (np.abs((along.conj() * offset).imag) <= run * half.imag + rise * half.real)


def cross(start: Spots, end: Spots, other_start: Spots, other_end: Spots) -> Mask:
    """Whether two segments meet, or could after rounding. Two that start at one point do not count."""
    reach = np.abs(end - start) + np.abs(other_end - other_start)
    near = (np.abs(start + end - other_start - other_end) <= reach) & (start != other_start)
    meet: Mask = near & _straddle(start, end, other_start, other_end) & _straddle(other_start, other_end, start, end)
    return meet


def within(frame: Frame, middle: Spots, half: Spots | complex) -> Mask:
    """Whether a box lies inside the frame."""
    offset = middle - complex(*frame.middle)
    return frame.reach(np.abs(offset.real) + half.real, np.abs(offset.imag) + half.imag) <= 1


def drawn_in(frame: Frame, middle: complex, half: complex) -> complex:
    """The middle of the box, moved as far as is needed for it to lie inside the frame, if it can."""
    center = complex(*frame.middle)
    free_x, free_y = frame.width / 2 - half.real - 0.01, frame.height / 2 - half.imag - 0.01
    x, y = as_point(middle - center)
    clamped = complex(min(max(x, -free_x), free_x), min(max(y, -free_y), free_y))
    steps = center + clamped * np.linspace(1, 0, 400).astype(np.complex128)
    return complex(steps[within(frame, steps, half).argmax()])


def _straddle(start: Spots, end: Spots, first: Spots, second: Spots) -> Mask:
    """Whether two points do not lie clearly on one side of a line."""
    back = (end - start).conj()
    one, other = back * (first - start), back * (second - start)
    doubt, other_doubt = _ASKEW * np.abs(one.real), _ASKEW * np.abs(other.real)
    left = (one.imag > doubt) & (other.imag > other_doubt)
    return ~(left | (one.imag < -doubt) & (other.imag < -other_doubt))
