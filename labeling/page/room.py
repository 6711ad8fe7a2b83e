"""Finding room for insets along the frame, and making room by shifting and shrinking the main map.

Each inset has a list of boxes to choose from, and the map a list of shifts and scales. A summed-area table counts the
places under every box after every move, and a beam search picks boxes that do not meet. Lengths are page pixels.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from labeling.errors import InputError
from labeling.model.label import Box, Point
from labeling.model.view import Floats
from labeling.page.frame import Frame

GAP = 8
"""Between two insets."""


class _Tuning(NamedTuple):
    """Costs are in the unit of the main map's: 0.1 is as bad as a tenth less scale."""

    cells: int = 256
    """The cells along a side of the summed-area table."""
    beam: int = 150
    clearance: float = 7
    """The pixels from an inset to the middle of a marker."""
    scales: tuple[float, ...] = (1, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.64, 0.58, 0.51, 0.44, 0.37)
    shifts: tuple[float, ...] = (-1, -0.5, 0, 0.5, 1)
    """The shares of the slack by which the main map may move."""
    reach: float = 0.95
    """After a move, a place lies at most this share of the way to the frame."""
    sizes: tuple[tuple[float, float], ...] = ((1, 0), (0.85, 0.09), (0.7, 0.22), (0.55, 0.5))
    """The factors by which an inset may shrink, with their costs."""
    strip: float = 0.7
    """An inset of this share of the frame's width or height may take all of it."""
    usual_share: float = 0.1
    """An inset with a larger share of the frame has more to show, and loses more by shrinking."""
    off_corner: float = 0.1
    off_center: float = 0.03
    distance: float = 0.16
    hiding: float = 3.0
    wrong_side: tuple[tuple[float, ...], tuple[float, ...]] = ((30, 50, 90), (0, 0.15, 1.5))
    """Degrees off a far area's true direction, and their costs."""


_TUNING = _Tuning()


class Choices(NamedTuple):
    """Where one inset could stand."""

    boxes: Floats
    costs: Floats


class Room(NamedTuple):
    boxes: tuple[Box, ...]
    scale: float
    shift: Point
    """The main map is scaled about the frame's middle, and then shifted."""
    hidden: float
    """The weight of the points that lie under an inset even so."""


def list_boxes_along(frame: Frame, size: Point, near: Point, *, may_span: bool = False) -> Choices:
    """List boxes of that size and smaller that touch the frame, cheapest in a corner and `near` that point.

    One that `may_span` takes the frame's whole width or height where it would leave only a strip.
    """
    boxes, costs, weight = [], [], max(size[0] * size[1] / frame.area / _TUNING.usual_share, 1)
    for factor, cost in _TUNING.sizes:
        width, height = (max(round(length * factor), 1) for length in size)
        if may_span and width > _TUNING.strip * frame.width:
            width = round(frame.width)
        elif may_span and height > _TUNING.strip * frame.height:
            height = round(frame.height)
        own, in_corner = frame.boxes_along(width, height)
        boxes.append(own)
        costs.append(cost * weight + _TUNING.off_corner * ~in_corner)
    every, cost_of = np.concatenate(boxes), np.concatenate(costs)
    to = np.clip(near, frame.box[:2], frame.box[2:])
    cost_of += _TUNING.distance * np.hypot(*((every[:, :2] + every[:, 2:]) / 2 - to).T) / math.sqrt(frame.area)
    return Choices(every, cost_of + price_wrong_side(frame, every, np.array(near)))


def price_wrong_side(frame: Frame, boxes: Floats, area: Floats) -> Floats:
    """Return what each box costs for not standing on the side where an area outside the frame lies."""
    if frame.contains(area[None])[0]:
        return np.zeros(len(boxes))
    towards = ((boxes[:, :2] + boxes[:, 2:]) / 2 - frame.middle) / (frame.width, frame.height) @ (1, 1j)
    angles = np.abs(np.angle(towards * complex(*(area - frame.middle)).conjugate(), deg=True))
    return np.interp(angles, *_TUNING.wrong_side)


def find_room(
    frame: Frame,
    insets: Sequence[Choices],
    points: Floats,
    weights: Floats,
    subject: Floats | None = None,
    *,
    air: float = 0,
) -> Room:
    """Find a box for each inset that hides none of the points, or else the least weight.

    With `subject`, the points that must stay in the frame, the map may move. It then leaves `air` pixels
    for labels between those points and the insets or the frame. Raises InputError if no boxes fit.
    """
    moves, cost = _list_moves(frame, subject, air)
    middle = np.tile(frame.middle, 2)
    reach = 1 if subject is None else 2 / _TUNING.scales[-1]
    table = _SummedArea(points, weights, (np.array(frame.box) - middle) * reach + middle)
    move, hidden, taken = np.arange(len(moves)), np.zeros(len(moves)), np.zeros((len(moves), 0, 4))
    # A moved map is rounded to pixels and counted afresh, so it is given some more room.
    clearance = max(_TUNING.clearance + 4 * (subject is not None), air) * np.array([-1, -1, 1, 1])
    for boxes, costs in insets:
        scale, *shift = moves[move].T[..., None]
        edges = (boxes + clearance - middle).T
        under = table.within(*((edge - shift[side % 2]) / scale + middle[side] for side, edge in enumerate(edges)))
        total = (
            cost[:, None] + costs + np.where(under > 1e-6, _TUNING.hiding * np.minimum(under, 1) + np.log1p(under), 0)
        )
        total[meet(taken[:, :, None], boxes).any(axis=1)] = np.inf
        best = _pick_least(total.ravel())
        rows, columns = np.unravel_index(best[np.isfinite(total.ravel()[best])], total.shape)
        if not len(rows):
            raise InputError(f"The frame has no room for {len(insets)} insets. Remove one, or choose a larger page.")
        move, cost, hidden = move[rows], total[rows, columns], hidden[rows] + under[rows, columns]
        taken = np.concatenate([taken[rows], boxes[columns, None]], axis=1)
    scale, x, y = moves[move[0]].tolist()
    return Room(tuple(map(tuple, taken[0].tolist())), scale, (x, y), round(float(hidden[0]), 4))


def meet(these: Floats, those: Floats) -> NDArray[np.bool_]:
    """Say whether boxes come nearer than the gap."""
    across, down = (
        (these[..., axis] < those[..., axis + 2] + GAP) & (those[..., axis] < these[..., axis + 2] + GAP)
        for axis in (0, 1)
    )
    return np.logical_and(across, down)


def _pick_least(costs: Floats) -> NDArray[np.intp]:
    some = np.flatnonzero(costs <= np.partition(costs, last := min(_TUNING.beam, len(costs) - 1))[last])
    return some[np.argsort(costs[some], kind="stable")[: _TUNING.beam]]


def _list_moves(frame: Frame, subject: Floats | None, air: float) -> tuple[Floats, Floats]:
    """List rows of scale and shift that keep the subject in the frame, and their costs. The first changes nothing."""
    if subject is None or not len(subject):
        return np.array([[1.0, 0, 0]]), np.zeros(1)
    offsets = subject - frame.middle
    angles = np.linspace(0, math.tau, 16, endpoint=False)
    rim = offsets[[(offsets @ (math.cos(angle), math.sin(angle))).argmax() for angle in angles]]
    scale, across, down = (
        values.reshape(-1, 1) for values in np.meshgrid(_TUNING.scales, _TUNING.shifts, _TUNING.shifts)
    )
    low, high, lean = rim.min(axis=0), rim.max(axis=0), np.hstack([across, down])
    size = np.array([frame.width, frame.height])
    slack = np.maximum(np.minimum(_TUNING.reach * size, size - 2 * air) - scale * (high - low), 0) / 2
    shift = lean * slack - scale * (low + high) / 2
    moved = scale[..., None] * rim + shift[:, None]
    fits = frame.reach(moved[..., 0], moved[..., 1]).max(axis=1) <= _TUNING.reach + 1e-9
    fits &= (scale * (high - low) <= size - 2 * air + 1).all(axis=1)
    costs = -np.log(scale[:, 0]) + _TUNING.off_center * np.hypot(*lean.T) + 0.01
    return np.vstack([[1, 0, 0], np.hstack([scale, shift])[fits]]), np.append(0, costs[fits])


class _SummedArea:
    """Sums of weights in boxes. A point in a cell that a box only touches counts as in it."""

    def __init__(self, points: Floats, weights: Floats, bounds: Floats) -> None:
        bounds = bounds + 2 * _TUNING.clearance * np.array([-1, -1, 1, 1])
        known = ((points >= bounds[:2]) & (points <= bounds[2:])).all(axis=1)
        points, weights = points[known], weights[known]
        self._low = points.min(axis=0) if len(points) else np.zeros(2)
        self._cell = np.maximum(np.ptp(points, axis=0) if len(points) else np.ones(2), 1) / (_TUNING.cells - 1)
        column, row = ((points - self._low) / self._cell).astype(np.intp).T
        counts = np.bincount(column * _TUNING.cells + row, weights, _TUNING.cells**2).reshape(
            _TUNING.cells, _TUNING.cells
        )
        self._sums = np.pad(counts.cumsum(axis=0).cumsum(axis=1), (1, 0))

    def within(self, *edges: Floats) -> Floats:
        """Sum the weights in boxes. The edges are the left, top, right and bottom ones."""
        x0, y0, x1, y1 = (
            ((edge - self._low[side % 2]) / self._cell[side % 2] + side // 2).clip(0, _TUNING.cells).astype(np.intp)
            for side, edge in enumerate(edges)
        )
        sums: Floats = self._sums[x1, y1] - self._sums[x0, y1] - self._sums[x1, y0] + self._sums[x0, y0]
        return np.maximum(sums, 0)
