"""Counting the places in many boxes at once."""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.contact import Points
from labeling.placement.setup import Indices, Setup

_MOST_CELLS = 400  # along the page


class Density:
    """A table of sums over a grid of the page, from which the places in a box are counted to within half an em."""

    def __init__(self, setup: Setup, places: Indices) -> None:
        size, self._em = np.array([setup.page.width, setup.page.height]), setup.settings.font_size
        self._cell = max(self._em / 2, size.max() / _MOST_CELLS)
        self._size = size // self._cell + 2
        sums = np.zeros(self._size.astype(np.intp), dtype=np.int32)
        np.add.at(sums, tuple((setup.points[places] // self._cell).astype(np.intp).T + 1), 1)
        self._sums = sums.cumsum(axis=0).cumsum(axis=1)

    def count(self, middles: Points, halves: Points | complex, margin: complex) -> Floats:
        """Count the places in each box, given by its middle and half its diagonal, and grown by a margin in ems."""
        half, sums = halves + margin * self._em, self._sums
        (left, top), (right, bottom) = (
            np.clip(np.rint(np.array([at.real, at.imag]) / self._cell), 0, self._size[:, None] - 1).astype(np.intp)
            for at in (middles - half, middles + half)
        )
        return np.asarray(sums[right, bottom] - sums[left, bottom] - sums[right, top] + sums[left, top], dtype=float)
