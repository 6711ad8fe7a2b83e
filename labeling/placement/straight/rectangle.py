"""The rectangular frame: leaders run straight to the nearest side, and labels slide along it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from labeling.model.label import Point
from labeling.model.view import Floats
from labeling.page.frame import Rectangle
from labeling.page.margins import GAP
from labeling.placement.candidate_sets import CandidateIntervals
from labeling.placement.isotonic import find_nearest_starts
from labeling.placement.straight.boundary import Boundary, StraightLabel

_SIDES: tuple[Literal["left", "right", "top", "bottom"], ...] = ("left", "top", "right", "bottom")
_INSET = 3  # A leader meets its label at least this far from the label's ends, except in a corner.
_CORNER = 8  # Empty pixels between two sides on the unrolled boundary.


class _Slides(NamedTuple):
    """How labels may move along their sides. Positions count from the side's top or left end."""

    side: NDArray[np.intp]
    length: Floats
    earliest: Floats
    centered: Floats
    latest: Floats
    fits: NDArray[np.bool_]


@dataclass(frozen=True)
class RectangleBoundary(Boundary, Rectangle):
    """A place belongs to the nearest side in use, so leaders cannot cross."""

    sides: tuple[str, ...]

    def stretches(self) -> dict[str, tuple[float, float]]:
        spans = zip(_SIDES, self._offsets.tolist(), self._lengths.tolist(), strict=True)
        return {side: (offset, offset + length) for side, offset, length in spans if side in self.sides}

    def ports(self, points: Floats) -> Floats:
        side, along = self._find_nearest_side(points)
        ports: Floats = self._offsets[side] + along
        return ports

    def ends(self, points: Floats) -> Floats:
        side, ends = self._find_nearest_side(points)[0], points.copy()
        ends[np.arange(len(points)), side % 2] = np.add(self.box, (-GAP, -GAP, GAP, GAP))[side]
        return ends

    def candidates(self, points: Floats, sizes: Floats, steps: ArrayLike = 1) -> CandidateIntervals:
        slides = self._find_slides(points, sizes)
        each_way = np.reshape(steps, (-1, 1))
        most = int(each_way.max(initial=0))
        shift = np.clip(np.arange(-most, most + 1), -each_way, each_way) / np.maximum(each_way, 1)
        centered = slides.centered[:, None]
        reach = np.where(shift < 0, centered - slides.earliest[:, None], slides.latest[:, None] - centered)
        starts = np.round(centered + shift * reach)
        distinct = np.diff(starts, axis=1, prepend=-1) != 0
        owner, column = np.nonzero(distinct & slides.fits[:, None])
        start = self._offsets[slides.side[owner]] + starts[owner, column]
        return CandidateIntervals(owner, start, start + slides.length[owner] + self._pitch - 1)

    def place(self, points: Floats, sizes: Floats) -> list[StraightLabel]:
        slides = self._find_slides(points, sizes)
        offset = self._offsets[slides.side]
        order = np.argsort(self.ports(points))
        start = np.empty(len(points))
        earliest, centered, latest = (
            (offset + each)[order] for each in (slides.earliest, slides.centered, slides.latest)
        )
        start[order] = find_nearest_starts(centered, earliest, latest, slides.length[order] + self._pitch)[0]
        return [
            self._place_label(int(side), point, size, along)
            for side, point, size, along in zip(
                slides.side, points.tolist(), np.ceil(sizes).tolist(), (start - offset).tolist(), strict=True
            )
        ]

    @property
    def _pitch(self) -> float:
        """The spacing in whole pixels. Closed intervals on a pixel grid keep at least one apart."""
        return float(max(np.ceil(self.spacing), 1))

    @property
    def _lengths(self) -> Floats:
        return np.array([self.height, self.width] * 2, dtype=float)

    @property
    def _offsets(self) -> Floats:
        room = self._lengths + self._pitch + _CORNER
        return np.cumsum(room) - room

    def _find_nearest_side(self, points: Floats) -> tuple[NDArray[np.intp], Floats]:
        x, y = points[:, 0] - self.box[0], points[:, 1] - self.box[1]
        in_use = np.flatnonzero([side in self.sides for side in _SIDES])
        distances = (x, y, self.width - x, self.height - y)
        # Rounding makes a tie on a diagonal a true tie, which always goes to the same side.
        side = in_use[np.argmin([np.round(distances[index], 6) for index in in_use], axis=0)]
        return side, np.where(side % 2 == 0, y, x)

    def _find_slides(self, points: Floats, sizes: Floats) -> _Slides:
        side, port = self._find_nearest_side(points)
        length = np.ceil(np.where(side % 2 == 0, sizes[:, 1], sizes[:, 0]))
        slack = self._lengths[side] - length
        inset = np.minimum(_INSET, (length - 1) / 2)
        earliest = np.clip(np.ceil(port - length + inset), 0, slack)
        latest = np.clip(np.floor(port - inset), 0, slack)
        return _Slides(side, length, earliest, np.clip(port - length / 2, earliest, latest), latest, slack >= 0)

    def _place_label(self, side: int, point: Point, size: Point, along: float) -> StraightLabel:
        (x, y), (width, height) = point, size
        x0, y0, x1, y1 = self.box
        left, top, end = (
            (x0 - GAP - width, y0 + along, (x0 - GAP, y)),
            (x0 + along, y0 - GAP - height, (x, y0 - GAP)),
            (x1 + GAP, y0 + along, (x1 + GAP, y)),
            (x0 + along, y1 + GAP, (x, y1 + GAP)),
        )[side]
        start = float(self._offsets[side]) + along
        interval = (start, start + (width if side % 2 else height) + self._pitch - 1)
        return StraightLabel((left, top, left + width, top + height), ((x, y), end), _SIDES[side], interval)
