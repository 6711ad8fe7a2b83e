"""Telling water from land on the ground that is shown."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.basemap import Basemap
from labeling.model.projections import Floats


class Shores:
    def __init__(self, basemaps: Sequence[Basemap] = ()) -> None:
        """`basemaps` go from the bottom up."""
        self._sheets = [
            (
                shapely.STRtree([basemap.extent]),
                shapely.STRtree(basemap.layers["land"]) if "land" in basemap.layers else None,
                shapely.STRtree(basemap.layers.get("water", [])),
            )
            for basemap in basemaps
        ]

    def is_water(self, degrees: Floats) -> NDArray[np.bool_]:
        points = shapely.points((degrees[:, 0] + 180) % 360 - 180, degrees[:, 1])

        def within(areas: shapely.STRtree) -> NDArray[np.bool_]:
            return np.isin(np.arange(len(points)), areas.query(points, "intersects")[0])

        wet = np.zeros(len(points), dtype=bool)
        for number, (extent, land, water) in enumerate(self._sheets):
            shown = within(extent) | (number == 0)
            wet = np.where(shown, land is not None and ~within(land), wet) | within(water)
        return wet
