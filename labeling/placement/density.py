"""Counting what lies in many boxes at once."""

import numpy as np
from numpy.typing import NDArray

from labeling.model.view import Floats
from labeling.placement.contact import Points
from labeling.placement.setup import Indices, Setup

_MOST_CELLS = 400  # along the page


class Sums:
    """A table of sums over a grid of the page, from which the values in a box are added up to within half a cell."""

    def __init__(self, values: NDArray[np.bool_ | np.int32], cell: float, em: float) -> None:
        self._cell, self._em = cell, em
        self._sums = np.pad(values, (1, 0)).cumsum(axis=0, dtype=np.int32).cumsum(axis=1)

    def count(self, middles: Points, halves: Points | complex, margin: complex) -> Floats:
        """Add up each box, given by its middle and half its diagonal, and grown by a margin in ems."""
        half, sums, last = halves + margin * self._em, self._sums, np.subtract(self._sums.shape, 1)[:, None]
        (left, top), (right, bottom) = (
            np.clip(np.rint(np.array([at.real, at.imag]) / self._cell), 0, last).astype(np.intp)
            for at in (middles - half, middles + half)
        )
        return np.asarray(sums[right, bottom] - sums[left, bottom] - sums[right, top] + sums[left, top], dtype=float)


class Density(Sums):
    """The sums of some places, which are counted to within half an em."""

    def __init__(self, setup: Setup, places: Indices) -> None:
        size, em = np.array([setup.page.width, setup.page.height]), setup.settings.font_size
        cell = max(em / 2, size.max() / _MOST_CELLS)
        counts = np.zeros((size // cell + 1).astype(np.intp), dtype=np.int32)
        np.add.at(counts, tuple((setup.points[places] // cell).astype(np.intp).T), 1)
        super().__init__(counts, cell, em)
