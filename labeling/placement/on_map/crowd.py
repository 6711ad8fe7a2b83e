"""Counting the markers under many seats at once, from a table of sums over a grid."""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.on_map.seats import Seats
from labeling.placement.setup import Setup

_MOST_CELLS = 400  # along the page


class Crowd:
    def __init__(self, setup: Setup, points: Floats) -> None:
        size, self._em = np.array([setup.page.width, setup.page.height]), setup.settings.font_size
        self._cell = max(self._em / 2, size.max() / _MOST_CELLS)
        self._size = size // self._cell + 2
        self._sums = np.zeros(self._size.astype(np.intp), dtype=np.int32)
        np.add.at(self._sums, tuple((points // self._cell).astype(np.intp).T + 1), 1)
        self._sums = self._sums.cumsum(axis=0).cumsum(axis=1)

    def within(self, seats: Seats, margin: complex) -> Floats:
        """The markers in each seat's box, grown by a margin in ems."""
        half = seats.half + margin * self._em
        (left, top), (right, bottom) = (
            np.clip(np.rint(np.array([spot.real, spot.imag]) / self._cell), 0, self._size[:, None] - 1).astype(np.intp)
            for spot in (seats.middle - half, seats.middle + half)
        )
        sums = self._sums
        return np.asarray(sums[right, bottom] - sums[left, bottom] - sums[right, top] + sums[left, top], dtype=float)
