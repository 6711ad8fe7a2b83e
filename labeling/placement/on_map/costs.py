"""What a seat costs among the other markers. The unit is that of `Seats.cost`."""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.contact import Mask, as_complex, extents, gap, meeting, middle_of, overlap, pierces
from labeling.placement.on_map.crowd import Crowd
from labeling.placement.on_map.seats import Seats
from labeling.placement.setup import Indices, Setup

_STAYING = 2.5  # taken off the seat that a label had a moment ago
_DOUBT = 2.6  # another marker that is as near to a label as its own
_DOUBT_REACH = (0.5, 1.4)  # ems from the box: where the doubt is whole, and where it ends
_BRUSHING, _BRUSH = 3.0, 0.5  # for each marker that a leader passes within so many ems
_HIDING, _MOST_HIDING = 0.45, 2.4  # for each unlabeled place under the box, and for all
_FEW_DOTS = (150, 500)  # With more dots in view each matters less, and in the end not at all.


def costs(setup: Setup, seats: Seats, labeled: Indices) -> Floats:
    """Higher where a reader could doubt whose label it is, or where it hides dots; lower for staying."""
    total: Floats = seats.cost + _doubt(setup, seats, labeled) + _brushing(setup, seats, labeled)
    if setup.settings.dots and (each := np.interp(len(setup.pool), _FEW_DOTS, [_HIDING, 0])):
        dots = Crowd(setup, setup.points[np.setdiff1d(setup.pool, labeled)])
        total += np.minimum(each * dots.within(seats, 0.3 + 0.1j), _MOST_HIDING)
    return total - _STAYING * stays(setup, seats) if setup.before else total


def stays(setup: Setup, seats: Seats) -> Mask:
    """Which seats stand, seen from their places, where a label stood a moment ago."""
    earlier = {label.id: middle_of(label.box) - complex(*label.point) for label in setup.before}
    offsets = np.array([earlier.get(key, np.nan) for key in setup.places.ids[seats.owner]], dtype=np.complex128)
    same: Mask = np.abs(seats.middle - seats.point - offsets) < 0.05
    return same


def _doubt(setup: Setup, seats: Seats, labeled: Indices) -> Floats:
    em, points = setup.settings.font_size, as_complex(setup.points[labeled])
    reach = seats.half + _DOUBT_REACH[1] * em * (1 + 1j)
    rows, columns = meeting(extents(seats.middle, reach), extents(points, 0j))
    distance = gap(seats.middle[rows] - points[columns], seats.half[rows]) / em
    doubt = np.interp(distance, _DOUBT_REACH, [_DOUBT, 0]) * (labeled[columns] != seats.owner[rows])
    # A leader says whose label it is.
    costs: Floats = np.bincount(rows, doubt, len(seats)).astype(float) * np.where(seats.led, 0.4, 1)
    return costs


def _brushing(setup: Setup, seats: Seats, labeled: Indices) -> Floats:
    points, near = as_complex(setup.points[labeled]), _BRUSH * setup.settings.font_size * (1 + 1j)
    led, cost = seats[seats.led], np.zeros(len(seats))
    start, end = led.point[:, None], led.end[:, None]
    cost[seats.led] = _BRUSHING * (pierces(start, end, points, near) & ~overlap(start - points, near)).sum(axis=1)
    return cost
