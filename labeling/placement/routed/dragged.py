"""Straight leaders after the user has moved a label: the same places, with leaders that slant where they must."""

import math

import numpy as np

from labeling.page.lettering import Lettering
from labeling.placement.leaders import Segment
from labeling.placement.routed.margin import Margin
from labeling.placement.routed.plan import route_those_that_fit
from labeling.placement.setup import Indices, Setup
from labeling.placement.straight import Straight, StraightLabels
from labeling.placement.way import Placement


class StraightWithPositions(Straight):
    def place(self, candidates: StraightLabels, chosen: Indices) -> list[Placement]:
        setup, indices = self.setup, candidates.owners[chosen]
        margin = _AsStraight(setup, super().place(candidates, chosen))
        by_claim = indices[np.lexsort((-setup.merits(indices), ~np.isin(indices, setup.pins)))]
        fixed = [label for label in margin.fixed.values() if label.place in indices]
        return margin.placements([*fixed, *route_those_that_fit(margin, by_claim)[1]])


class _AsStraight(Margin):
    """Labels keep their lines, and stay near their ports."""

    def __init__(self, setup: Setup, straight: list[Placement]) -> None:
        super().__init__(setup, Segment())
        self.air = 0
        self.previous = {placement.index: placement.leader[1] for placement in straight}
        self._straight = {placement.index: placement for placement in straight}

    def lettering(self, index: int, axis: int) -> Lettering:
        if index not in self._straight:
            return super().lettering(index, axis)
        lines, (x0, y0, x1, y1) = self._straight[index].lines, self._straight[index].box
        return Lettering(lines, math.ceil(x1 - x0 - 1e-6), math.ceil(y1 - y0 - 1e-6))
