"""Views: which part of the world is shown, and how it is projected.

Every projection maps to a plane with y downwards in which the equator, or a full meridian circle, has length 1.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Projection = Literal["mercator", "north", "south"]
"""Web Mercator, or the azimuthal equidistant projection about a pole."""

TILE_SIZE = 256
MIN_ZOOM, MAX_ZOOM = -2.0, 24.0
_EQUATOR_METERS = 40_075_016.7
_MERCATOR_LIMIT = 89.999  # The poles themselves lie at infinity.


def project(lon: ArrayLike, lat: ArrayLike, projection: Projection) -> tuple[Floats, Floats]:
    """From degrees to the plane."""
    lon, lat = np.asarray(lon, dtype=float), np.asarray(lat, dtype=float)
    if projection == "mercator":
        phi = np.radians(np.clip(lat, -_MERCATOR_LIMIT, _MERCATOR_LIMIT))
        return lon / 360, -np.arcsinh(np.tan(phi)) / math.tau
    sign = 1 if projection == "north" else -1
    radius = (90 - sign * lat) / 360
    return radius * np.sin(np.radians(lon)), sign * radius * np.cos(np.radians(lon))


def unproject(x: ArrayLike, y: ArrayLike, projection: Projection) -> tuple[Floats, Floats]:
    """From the plane to degrees. Mercator's longitudes run on past 180, so that shapes stay whole."""
    x, y = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if projection == "mercator":
        return x * 360, np.degrees(np.arctan(np.sinh(-y * math.tau)))
    sign = 1 if projection == "north" else -1
    return np.degrees(np.arctan2(x, sign * y)), sign * np.maximum(90 - 360 * np.hypot(x, y), -90)


@dataclass(frozen=True)
class View:
    """The position at the middle of the frame, and a zoom level as web maps count it."""

    lon: float
    lat: float
    zoom: float
    projection: Projection = "mercator"

    @classmethod
    def from_plane(cls, x: float, y: float, scale: float, projection: Projection) -> "View":
        lon, lat = unproject(x, y, projection)
        zoom = min(max(math.log2(scale / TILE_SIZE), MIN_ZOOM), MAX_ZOOM)
        return cls(math.remainder(float(lon), 360), float(lat), zoom, projection)

    @property
    def scale(self) -> float:
        """Pixels per unit of the plane."""
        return float(TILE_SIZE * 2**self.zoom)

    @property
    def center(self) -> tuple[float, float]:
        """On the plane, to the nearest pixel: a pan then moves all ports alike, and labels that fit still do."""
        x, y = (round(float(value) * self.scale) / self.scale for value in project(self.lon, self.lat, self.projection))
        return x, y

    @property
    def meters_per_pixel(self) -> float:
        """At the middle of the frame."""
        shrink = math.cos(math.radians(self.lat)) if self.projection == "mercator" else 1.0
        return _EQUATOR_METERS * shrink / self.scale

    def to_page(self, x: Floats, y: Floats, middle: tuple[float, float]) -> Floats:
        """Page points, one a row, for points of the plane. `middle` is the middle of the frame."""
        center_x, center_y = self.center
        east = x - center_x
        if self.projection == "mercator":
            east -= np.round(east)  # the short way round
        return np.column_stack([east * self.scale + middle[0], (y - center_y) * self.scale + middle[1]])

    def to_degrees(self, points: ArrayLike, middle: tuple[float, float]) -> Floats:
        """Longitude and latitude, one pair a row, for page points."""
        plane = (np.asarray(points, dtype=float) - middle) / self.scale + self.center
        return np.column_stack(unproject(plane[:, 0], plane[:, 1], self.projection))
