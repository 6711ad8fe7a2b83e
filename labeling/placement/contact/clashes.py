"""When two labels on the map cannot stand together.

The rules are written so that they hold both for arrays and, compiled by `sweep`, for single numbers.
"""

from typing import Any, NamedTuple

import numpy as np

from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points, cross, overlap, pierces
from labeling.placement.setup import Indices


class Footprint(NamedTuple):
    """What a label puts on the map: a marker, a box and, unless `end` is `point`, a leader."""

    place: Indices
    point: Points
    middle: Points
    half: Points
    end: Points
    apart: Floats
    """The distance that the marker asks of other markers."""
    pinned: Mask

    def at(self, rows: Indices) -> "Footprint":
        """Return the footprints in these rows."""
        columns: list[Any] = list(self)
        return Footprint(*(column.take(rows) for column in columns))


class Clearances(NamedTuple):
    """The distances that labels keep, in pixels: the real part sideways, and the imaginary part up and down."""

    spacing: complex
    """Between two boxes."""
    clear: complex
    """From a box to the middle of another's marker."""
    graze: complex
    """From a leader to the middle of another's marker. Half of it is kept from a box."""


def boxes_clash(one: Footprint, other: Footprint, clearances: Clearances) -> Mask:
    """Tell whether two labels name one place, or their boxes and markers come too near each other."""
    between = one.point - other.point
    clash: Mask = (
        (one.place == other.place)
        | overlap(one.middle - other.middle, one.half + other.half + clearances.spacing)
        | overlap(one.middle - other.point, one.half + clearances.clear)
        | overlap(other.middle - one.point, other.half + clearances.clear)
        | (between.real**2 + between.imag**2 < np.maximum(one.apart, other.apart) ** 2)
    )
    return clash


def leaders_clash(one: Footprint, other: Footprint, clearances: Clearances) -> Mask:
    """Tell whether the leaders of two labels cross, or one runs through the other's box or marker."""
    clash: Mask = (
        (one.end != one.point) & (other.end != other.point) & cross(one.point, one.end, other.point, other.end)
        | runs_through(one, other, clearances.graze)
        | runs_through(other, one, clearances.graze)
    )
    return clash


def runs_through(one: Footprint, other: Footprint, graze: complex) -> Mask:
    """Tell whether the one's leader meets the other's box or marker."""
    # A leader cannot avoid a marker that touches its own, and a crowd of pins must be labeled even so.
    excused = overlap(one.point - other.point, 2 * graze) | (one.pinned & other.pinned)
    through_marker = pierces(one.point, one.end, other.point, graze) & np.logical_not(excused)
    through_box = pierces(one.point, one.end, other.middle, other.half + graze * 0.5)
    through: Mask = (one.end != one.point) & (through_marker | through_box)
    return through
