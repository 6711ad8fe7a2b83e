"""Labels in two columns beside a knot of places: the sure way to label pins that are too close for any other."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from labeling.placement.contact import as_complex
from labeling.placement.on_map.seats import Seats, fits, leader_cost, leader_gap, shapes
from labeling.placement.setup import Indices, Setup
from labeling.text.font import LINE_HEIGHT

_ON_THE_LEFT = (0.5, 0.3, 0.7, 0.0, 1.0)  # of the labels
_DISTANCES = (3.5, 1.8, 7.0)  # ems from the knot to a column
_TO_THE_MIDDLE = (0.0, 0.5, 1.0)  # of the way from the knot's height to that of the frame's middle


def knot_around(setup: Setup, places: Indices, start: Indices, link: float) -> Indices:
    """Those of the places that steps of at most `link` ems lead to."""
    points = as_complex(setup.points[places])
    near, reached = np.abs(points[:, None] - points) <= link * setup.settings.font_size, np.isin(places, start)
    while (wider := np.asarray(near[reached].any(axis=0))).sum() > reached.sum():
        reached = wider
    return np.compress(reached, places)


def stackings(setup: Setup, knot: Indices) -> Iterator[Seats]:
    """Ways to give each place a seat inside the frame, the tidiest first. Their leaders do not cross."""
    knot = knot[np.lexsort(setup.points[knot].T[::-1])]
    for shape, pull, distance, share in product((0, -1), _TO_THE_MIDDLE, _DISTANCES, _ON_THE_LEFT):
        split = round(share * len(knot))
        sides = [(places, side) for places, side in ((knot[:split], -1), (knot[split:], 1)) if len(places)]
        if max(len(places) for places, _ in sides) * LINE_HEIGHT * setup.settings.font_size > setup.page.frame.height:
            continue
        first, *second = (_column(setup, places, side, distance, pull, shape) for places, side in sides)
        seats = sum(second, first)
        if fits(setup, seats, 1).all():
            yield seats


def _column(setup: Setup, places: Indices, side: int, distance: float, pull: float, shape: int) -> Seats:
    em, frame, points = setup.settings.font_size, setup.page.frame, as_complex(setup.points[places])
    options = [shapes(setup, index) for index in places.tolist()]
    half = as_complex(np.array([(each[shape].width, each[shape].height) for each in options]) * em / 2)
    pitch = 2 * half.imag + setup.settings.spacing + 0.1
    x = side * ((side * points.real).max() + distance * em)
    top = (1 - pull) * points.imag.mean() + pull * frame.middle[1] - pitch.sum() / 2
    top = max(min(top, frame.box[3] - pitch.sum() - 2), frame.box[1] + 2)
    middle, end, waiting = np.empty_like(points), np.empty_like(points), list(range(len(places)))
    while waiting:
        # Seen from the next port, all other places lie below the one that gets it, and so do their leaders.
        port = complex(x, top + LINE_HEIGHT * em / 2)
        row = waiting.pop(int(((points[waiting].imag - port.imag) / np.abs(points[waiting].real - x)).argmin()))
        middle[row], end[row] = complex(x + side * (leader_gap(em) + half[row].real), top + half[row].imag), port
        top += pitch[row]
    numbers = np.array([shape % len(each) for each in options])
    return Seats(places, points, middle, half, end, numbers, leader_cost((end - points) / em))
