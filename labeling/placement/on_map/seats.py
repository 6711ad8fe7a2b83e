"""Seats: the candidates of labels on the map. Constants are in ems.

A seat's cost is what a cartographer would hold against it: 0 for the upper right, under 1 for the other usual
positions, and more with a leader.
"""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from labeling.model.view import Floats
from labeling.placement.contact import Mask, Points, as_complex, gap, overlap, rings
from labeling.placement.contact.regions import regions_of
from labeling.placement.on_map.shapes import Shape, shapes_of
from labeling.placement.setup import Indices, Setup

LEADERS = (
    rings(np.array([1.3, 2.0, 2.9]), 12),
    rings(np.array([2.8, 4.2, 5.2, 6.5]), 20),
    rings(np.array([5.8, 7.3, 8.6, 10.0]), 32),
    rings(np.geomspace(11, 24, 6), 44),
)
"""From a place to the far end of its leader: from short ones to the last resort of a pin."""

# From the place to the nearest point of the box; the direction in which the box extends from there; the cost.
# A box has room for accents and descenders, so it may come nearer above and below than beside.
_BESIDE = np.array(
    [
        (0.38 - 0.12j, 1 - 1j, 0.0),
        (0.55, 1, 0.2),
        (0.38 + 0.06j, 1 + 1j, 0.3),
        (-0.38 - 0.12j, -1 - 1j, 0.35),
        (-0.55, -1, 0.45),
        (-0.38 + 0.06j, -1 + 1j, 0.55),
        (-0.36j, -1j, 0.5),
        (0.3j, 1j, 0.6),
        (-0.36j, 0.6 - 1j, 0.55),
        (-0.36j, -0.6 - 1j, 0.7),
        (0.3j, 0.6 + 1j, 0.7),
        (0.3j, -0.6 + 1j, 0.8),
    ]
)
_SECOND_SHAPE = 0.4
_LEADER, _LEADER_EM = 1.6, 0.45
_MOVED = 50.0  # for a label that does not stand where the user dropped it
_LEADER_GAP = 0.15  # between a leader's end and its box
_ABOVE_CORNER = 0.3
_MOST_GAP = 3.0  # pixels
_NO_LEADER = (0.8, 9.5)  # ems and pixels; a dropped label this near needs none


@dataclass(frozen=True)
class Seats:
    """Parallel arrays, in page pixels. A seat without a leader has its `end` at its `point`."""

    owner: Indices
    point: Points
    middle: Points
    half: Points
    end: Points
    shape: Indices
    cost: Floats

    def __len__(self) -> int:
        return len(self.owner)

    def __getitem__(self, rows: Indices | Mask | slice) -> "Seats":
        return Seats(*(column[rows] for column in self._columns))

    def __add__(self, other: "Seats") -> "Seats":
        return Seats(*map(np.concatenate, zip(self._columns, other._columns, strict=True)))

    @cached_property
    def led(self) -> Mask:
        led: Mask = self.end != self.point
        return led

    @property
    def _columns(self) -> list[NDArray[Any]]:
        return [getattr(self, field.name) for field in fields(self)]


def beside(setup: Setup, indices: Indices) -> Seats:
    """The usual positions, in each shape."""
    near, direction, cost = _BESIDE.T
    # Even in large type, a label without a leader stays within a few pixels of its marker's rim.
    return _around(setup, indices, near * min(setup.settings.font_size, 17), direction, cost.real, led=False)


def on_leaders(setup: Setup, indices: Indices, leaders: Points) -> Seats:
    """A leader meets the middle of the box's near edge or, if it slants, the end of the nearest line."""
    steep, level = np.abs(leaders.real) < 0.35 * np.abs(leaders), np.abs(leaders.imag) < 0.35 * np.abs(leaders)
    direction = np.sign(leaders.real) * ~steep + 1j * np.sign(leaders.imag) * ~level
    return _around(setup, indices, leaders * setup.settings.font_size, direction, leader_cost(leaders), led=True)


def leader_cost(leaders: Points) -> Floats:
    # A level leader could be taken for a dash.
    cost: Floats = _LEADER + _LEADER_EM * np.abs(leaders) + 0.3 * (np.abs(leaders.imag) < 0.1)
    return cost + 0.1 * (leaders.real < 0)


def dropped(setup: Setup, index: int, shifts: Points) -> Seats:
    """Seats at these shifts from where the user has dropped the label, or from the nearest spot inside the frame."""
    em, point = setup.settings.font_size, complex(*setup.points[index])
    shape = shapes(setup, index)[0]
    half = complex(shape.width, shape.height) * em / 2
    middle = (
        regions_of(setup)[setup.inset_of[index]].drawn_in(
            complex(*setup.settings.positions[setup.places.ids[index]]), half, point
        )
        + shifts * em
    )
    offset = point - middle
    level = np.abs(offset.real) - half.real > 0.35 * (np.abs(offset.imag) - half.imag).clip(0)
    rim = half + (1 + 1j) * leader_gap(em)
    above = offset.real.clip(-0.6 * half.real, 0.6 * half.real) + 1j * np.sign(offset.imag) * rim.imag
    end = middle + np.where(level & (np.abs(offset.real) > rim.real), np.sign(offset.real) * rim.real, above)
    end = np.where(gap(offset, half) <= min(_NO_LEADER[0] * em, _NO_LEADER[1]), point, end)
    same = np.ones(len(shifts), dtype=np.intp)
    cost = np.where(shifts == 0, 0, _MOVED + 5 * np.abs(shifts))
    seats = Seats(index * same, np.full(len(same), point), middle, np.full(len(same), half), end, 0 * same, cost)
    return seats[fits(setup, seats, 0) & ~overlap(offset, half + (0.25 + 0.03j) * em)]


def fits(setup: Setup, seats: Seats, margin: float) -> Mask:
    held = np.zeros(len(seats), dtype=bool)
    for number, region in enumerate(regions_of(setup)):
        ours = setup.inset_of[seats.owner] % (len(setup.insets) + 1) == number
        held |= ours & region.holds(seats.middle, seats.half + margin * (1 + 1j), seats.point, seats.end)
    return held


def given_up(seats: Seats) -> Seats:
    """The seats as a last resort for labels that the user has dropped elsewhere."""
    return replace(seats, cost=seats.cost + 3 * _MOVED)


def best_of_each(seats: Seats, badness: Floats, most: Indices | int) -> Seats:
    """The `most` least bad seats of each place."""
    order = np.lexsort((badness, seats.owner))
    turn = np.empty(len(seats), dtype=np.intp)
    turn[order] = np.arange(len(seats)) - np.searchsorted(seats.owner[order], seats.owner[order])
    return seats[turn < most]


def leader_gap(em: float) -> float:
    return min(_LEADER_GAP * em, _MOST_GAP)


def shapes(setup: Setup, index: int) -> tuple[Shape, ...]:
    room = regions_of(setup)[setup.inset_of[index]].frame.width / setup.settings.font_size / 2
    return shapes_of(setup.caption(index), max(room, 4), setup.settings.font)


def _around(setup: Setup, indices: Indices, near: Points, direction: Points, cost: Floats, *, led: bool) -> Seats:
    em = setup.settings.font_size
    rows = [
        (index, number, shape.width, shape.height)
        for index in indices.tolist()
        for number, shape in enumerate(shapes(setup, index))
    ]
    table = np.repeat(np.array(rows, dtype=float).reshape(-1, 4), len(near), axis=0)
    owner, shape = table[:, 0].astype(np.intp), table[:, 1].astype(np.intp)
    near, direction, cost = np.tile(near, len(rows)), np.tile(direction, len(rows)), np.tile(cost, len(rows))
    point, half = as_complex(setup.points[owner]), as_complex(table[:, 2:] * em / 2)
    middle = point + near + direction.real * half.real + 1j * direction.imag * half.imag
    end = point
    if led:
        slanted = direction.real * direction.imag != 0
        middle = middle - 1j * direction.imag * _ABOVE_CORNER * em * slanted
        end = point + near - np.where(slanted, direction.real, direction) * leader_gap(em)
    seats = Seats(owner, point, middle, half, end, shape, cost + _SECOND_SHAPE * shape)
    return seats[fits(setup, seats, em / 8)]
