"""Telling water from land on the ground that is shown."""

from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.basemap import Basemap, Geometries
from labeling.model.projections import Floats, wrap_longitude


class Areas:
    """Polygons that are asked about many points. Each thread needs its own."""

    def __init__(self, polygons: Geometries) -> None:
        self._polygons, self._bounds = polygons.copy(), shapely.bounds(polygons).reshape(-1, 4)

    def hold(self, points: Floats) -> NDArray[np.bool_]:
        low, high = np.fmin.reduce(points, initial=np.inf), np.fmax.reduce(points, initial=-np.inf)
        rows = np.flatnonzero(((self._bounds[:, :2] <= high) & (self._bounds[:, 2:] >= low)).all(axis=1))
        (x, y), (west, south, east, north) = points.T, self._bounds[rows].T[..., None]
        near, spots = np.nonzero((x >= west) & (x <= east) & (y >= south) & (y <= north))
        # The originals are shared among threads, which a prepared geometry must not be.
        new = rows[np.unique(near)]
        new = new[~shapely.is_prepared(self._polygons[new])]
        self._polygons[new] = shapely.reverse(self._polygons[new])
        shapely.prepare(self._polygons[new])
        held = np.zeros(len(points), dtype=bool)
        held[spots[shapely.intersects_xy(self._polygons[rows[near]], x[spots], y[spots])]] = True
        return held


class Shores:
    def __init__(self, basemaps: Sequence[Basemap]) -> None:
        """`basemaps` go from the bottom up."""
        self._basemaps = [
            (
                Areas(np.array([basemap.extent])),
                Areas(basemap.layers["land"]) if "land" in basemap.layers else None,
                Areas(basemap.layers.get("water", np.empty(0, object))),
            )
            for basemap in basemaps
        ]

    def is_water(self, degrees: Floats) -> NDArray[np.bool_]:
        points = np.column_stack([wrap_longitude(degrees[:, 0]), degrees[:, 1]])
        wet = np.zeros(len(points), dtype=bool)
        for number, (extent, land, water) in enumerate(self._basemaps):
            shown = extent.hold(points) | (number == 0)
            wet = np.where(shown, land is not None and ~land.hold(points), wet) | water.hold(points)
        return wet
