"""A rough trial of labels on the map, to see which places a page would lose or knot.

Each map is a grid of cells, with one whole number for each row, so that a box is tested with a few bitwise operations.
First every place tries the positions beside it, the most crowded place first. Those that are left then try leaders. A
hundred places take about a millisecond. The solvers do better than this, but on the same pages.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from labeling.model.label import Box
from labeling.model.view import Floats
from labeling.page.frame import Frame


class _Tuning(NamedTuple):
    """Lengths are in ems. A place without a label costs 1."""

    cells_per_em: int = 4
    border: int = 84
    """The cells around a map, which no position reaches past."""
    name_leaders: tuple[float, ...] = (1.8, 3.2, 5.0)
    badge_leaders: tuple[float, ...] = (1.3, 2.1, 3.0, 4.0)
    leader: float = 0.08
    leader_em: float = 0.09
    badge_leader: float = 1.7
    """A leader to a badge costs so many times one to a name, since badges on leaders make a knot."""
    badges: tuple[float, float] = (1.5, 1.75)
    """The side of a badge with two digits, and with three."""
    nudge: float = 0.45
    """How far a badge may stand from its place without a leader."""
    touching: float = 0.3
    """For a marker that is half hidden by another."""
    knot: tuple[tuple[float, float], tuple[float, float]] = ((1.0, 2.8), (0.4, 0))
    """For a place with three others within so many ems. Even if all get labels, a reader cannot pair them."""
    badge_ease: float = 1.6
    """Badges may stand so many times as close, since each is on its place."""
    crowd: float = 4.0
    """The distance within which places count as neighbors."""


_TUNING = _Tuning()


class Position(NamedTuple):
    """A box that a label could take, in cells from its place."""

    left: int
    top: int
    bits: int
    """A row of the box."""
    height: int
    cost: float


class Positions(NamedTuple):
    beside: list[Position]
    on_leaders: list[Position]


@lru_cache(maxsize=2000)  # A page is composed for several sizes.
def list_name_positions(sizes: tuple[tuple[float, float], ...]) -> Positions:
    """List the positions of a name whose wrappings have these widths and heights, the best first."""
    directions = [(1, -1), (1, 0), (1, 1), (-1, -1), (-1, 0), (-1, 1), (0, -1), (0, 1)]

    def around(distance: float, cost: float, wrappings: Sequence[tuple[float, float]]) -> list[Position]:
        return [
            _make_position(x * (step + width / 2), y * (step + height / 2), width, height, cost)
            for width, height in wrappings
            for x, y in directions
            for step in [distance / math.hypot(x, y)]
        ]

    leaders = [around(length, _price_leader(length), sizes[-1:]) for length in _TUNING.name_leaders]
    return Positions(around(0.6, 0, sizes), [position for ring in leaders for position in ring])


def list_badge_positions(count: int) -> Positions:
    """List the positions of one of so many badges: on its place, nudged off it, and on leaders."""
    side = _TUNING.badges[count > 99]

    def around(distance: float, count: int, cost: float) -> list[Position]:
        angles = [math.tau * step / count for step in range(count)]
        return [_make_position(distance * math.cos(at), distance * math.sin(at), side, side, cost) for at in angles]

    leaders = [
        around(length, 12, min(_TUNING.badge_leader * _price_leader(length), 0.9)) for length in _TUNING.badge_leaders
    ]
    return Positions([*around(0, 1, 0), *around(_TUNING.nudge, 8, 0.02)], [each for ring in leaders for each in ring])


def try_labels(
    points: Floats, positions: Sequence[Positions], frame: Frame, obstacles: Sequence[Box], em: float, *, marker: float
) -> Floats:
    """Return each place's cost on one map: 0 with a label beside it, more with a leader, and 1 without a label.

    `points`, `frame` and `obstacles` are in pixels. Markers of `marker` ems cost more where they touch. The size is 0
    for badges, which stand in for the markers.
    """
    costs = np.ones(len(points))
    if not len(points):
        return costs
    per_pixel, origin = _TUNING.cells_per_em / em, np.array(frame.box[:2])
    rows = _draw_outside(frame, per_pixel)
    for box in obstacles:
        corners = (np.reshape(box, (2, 2)) - origin) * per_pixel + _TUNING.border
        (x0, y0), (x1, y1) = corners.round().clip(0, (10**5, len(rows))).astype(int).tolist()
        _fill(rows, y0, y1 - y0, (1 << x1) - (1 << x0))
    on_map = points.clip(origin, frame.box[2:])  # A place can lie in the gap between two panels beside the map.
    cells = ((on_map - origin) * per_pixel + _TUNING.border).round().astype(int).tolist()
    spots = (points[:, 0] + 1j * points[:, 1]) / em
    distances = np.abs(spots[:, None] - spots)
    for x, y in cells if marker else ():
        _fill(rows, y - 1, 2, 0b11 << x - 1)
    waiting = np.argsort(-(distances < _TUNING.crowd).sum(axis=0), kind="stable").tolist()
    for stage in range(2):
        for place in waiting:
            costs[place] = _take_first_free(rows, cells[place], positions[place][stage])
        waiting = [place for place in waiting if costs[place] == 1]
    nearest = np.sort(distances, axis=1)
    if marker and len(points) > 1:
        costs += np.interp(nearest[:, 1], (0.4 * marker, 1.3 * marker), (_TUNING.touching, 0))
    if len(points) > 3:
        costs += np.interp(nearest[:, 3] * (1 if marker else _TUNING.badge_ease), *_TUNING.knot) * (1 - costs).clip(0)
    return np.minimum(costs, 1)


def _price_leader(length: float) -> float:
    return _TUNING.leader + _TUNING.leader_em * length


def _make_position(x: float, y: float, width: float, height: float, cost: float) -> Position:
    """The box has its middle at x and y."""
    cells, most = _TUNING.cells_per_em, _TUNING.border - 1
    left, top = round((x - width / 2) * cells), round((y - height / 2) * cells)
    across, down = round(width * cells), round(height * cells)
    return Position(max(left, -most), max(top, -most), (1 << max(across, 1)) - 1, min(max(down, 1), most // 2), cost)


def _draw_outside(frame: Frame, per_pixel: float) -> list[int]:
    """Return the rows of a grid in which all that lies outside the frame is taken."""
    across, down = round(frame.width * per_pixel), round(frame.height * per_pixel)
    indents = [0] * down
    if frame.shape == "circle":
        indents = (across / 2 * (1 - np.sqrt(1 - np.linspace(-1, 1, down) ** 2))).astype(int).tolist()
    row_for = {each: ~((1 << across - 2 * each) - 1 << _TUNING.border + each) for each in set(indents)}
    return [-1] * _TUNING.border + [row_for[each] for each in indents] + [-1] * _TUNING.border


def _take_first_free(rows: list[int], cell: list[int], positions: list[Position]) -> float:
    """Return the cost of the position that was taken, or 1 if none is free."""
    x, y = cell
    for left, top, bits, height, cost in positions:
        mask, first = bits << x + left, y + top
        for row in rows[first : first + height]:
            if row & mask:
                break
        else:
            _fill(rows, first, height, mask)
            return cost
    return 1


def _fill(rows: list[int], first: int, height: int, mask: int) -> None:
    rows[first : first + height] = [row | mask for row in rows[first : first + height]]
