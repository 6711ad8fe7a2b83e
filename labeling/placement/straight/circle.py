"""The circular frame, a focus lens: leaders are radial, and a label touches the circle with its inner corner.

The boundary is unrolled clockwise from the top. Within a quadrant, an angle is measured from the horizontal
axis. A label of w × h at the port (x, y) on a circle of radius R blocks the ports from its own down to
max(acos((x + w) / R), asin((y − h) / R)). That is exact when all labels have one height h. A taller label also
blocks the ports above its own, as far up as its extra height reaches, which errs on the safe side.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from labeling.model.view import Floats
from labeling.page.frame import Circle
from labeling.page.margins import GAP
from labeling.placement.candidate_sets import CandidateIntervals
from labeling.placement.straight.boundary import Boundary, StraightLabel

_AXIS_CLEARANCE = 3  # Labels keep this far from the vertical axis, so two that meet there stay apart.


@dataclass(frozen=True)
class CircleBoundary(Boundary, Circle):
    """`line_height` is the height of the lowest possible label."""

    line_height: float

    def stretches(self) -> dict[str, tuple[float, float]]:
        quarter = self._radius * math.pi / 2
        names = ("upper right", "lower right", "lower left", "upper left")
        return {name: (index * quarter, (index + 1) * quarter) for index, name in enumerate(names)}

    def ports(self, points: Floats) -> Floats:
        return self._unroll(points, self._measure_angles(points))

    def ends(self, points: Floats) -> Floats:
        turn = np.arctan2(*(points - self.middle).T[::-1])
        ends: Floats = self.middle + self._radius * np.column_stack([np.cos(turn), np.sin(turn)])
        return ends

    def candidates(self, points: Floats, sizes: Floats, steps: ArrayLike = 1) -> CandidateIntervals:
        radius, angle = self._radius, self._measure_angles(points)
        x, y = radius * np.cos(angle), radius * np.sin(angle)
        spacing = max(self.spacing, 1)
        width = sizes[:, 0] + spacing + _AXIS_CLEARANCE
        low = np.maximum(
            np.arccos(np.minimum(1, (x + width) / radius)),
            np.arcsin(np.maximum(0, (y - self.line_height - spacing) / radius)),
        )
        extra_height = sizes[:, 1] - self.line_height
        high = np.maximum(angle, np.arcsin(np.minimum(1, (y + extra_height) / radius)))
        # Two labels that grow away from the horizontal axis only meet if both start right at it.
        off_axis = 0.25 / radius
        low, high = np.where(y > spacing / 2, np.maximum(low, off_axis), low), np.maximum(high, off_axis)
        ends = self._unroll(points, low), self._unroll(points, high)
        # Outwards to an eighth of a pixel: rounding errors then cannot part two intervals that touch.
        start, end = np.floor(np.minimum(*ends) * 8) / 8, np.ceil(np.maximum(*ends) * 8) / 8
        return CandidateIntervals(np.arange(len(points)), start, end)

    def place(self, points: Floats, sizes: Floats) -> list[StraightLabel]:
        intervals = self.candidates(points, sizes)
        middle_x, middle_y = self.middle
        placements = []
        for (x, y), (width, height), angle, start, end in zip(
            points.tolist(),
            sizes.tolist(),
            self._measure_angles(points).tolist(),
            intervals.start.tolist(),
            intervals.end.tolist(),
            strict=True,
        ):
            right, below = x >= middle_x, y > middle_y
            across, up = self._radius * math.cos(angle), self._radius * math.sin(angle)
            port = (middle_x + (across if right else -across), middle_y + (up if below else -up))
            across = max(across, _AXIS_CLEARANCE)
            left = middle_x + across if right else middle_x - across - width
            top = port[1] if below else port[1] - height
            box = (left, top, left + width, top + height)
            placements.append(StraightLabel(box, ((x, y), port), "right" if right else "left", (start, end)))
        return placements

    @property
    def _radius(self) -> float:
        """Of the circle that the labels touch."""
        return self.width / 2 + GAP

    def _measure_angles(self, points: Floats) -> Floats:
        offsets = np.abs(points - self.middle)
        return np.arctan2(offsets[:, 1], offsets[:, 0])

    def _unroll(self, points: Floats, angles: Floats) -> Floats:
        right, below = points[:, 0] >= self.middle[0], points[:, 1] > self.middle[1]
        axis = np.where(right, math.pi / 2, 3 * math.pi / 2)
        along: Floats = self._radius * (axis + np.where(right == below, angles, -angles))
        return along
