"""Views: which part of the world is shown, and how large."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from labeling.model.projections import EQUATOR, RADIUS, Projection, family, origin, parse_plain_axes, unproject
from labeling.model.projections import Floats as Floats
from labeling.model.projections import project as project

TILE_SIZE = 256
MIN_ZOOM, MAX_ZOOM = -2.0, 24.0
_FLATTENING = 1 / 298.257223563  # of WGS 84


@dataclass(frozen=True)
class View:
    """The position at the middle of the frame, and a zoom level as web maps count it.

    In a plain view, `lon` and `lat` are x and y, and so are the degrees of its methods.
    """

    lon: float
    lat: float
    zoom: float
    projection: Projection = "mercator"

    @classmethod
    def from_plane(cls, x: float, y: float, scale: float, projection: Projection) -> "View":
        """Return the view with this middle and scale on the plane. A middle beside the globe is moved onto its edge."""
        lon, lat = unproject(x, y, projection)
        if np.isnan(lon):
            lon, lat = _find_last_on_globe(x, y, projection)
        zoom = min(max(math.log2(scale / TILE_SIZE), MIN_ZOOM), MAX_ZOOM)
        return cls(
            float(lon) if parse_plain_axes(projection) else math.remainder(lon, 360), float(lat), zoom, projection
        )

    @property
    def is_plain(self) -> bool:
        return family(self.projection) == "plain"

    @property
    def scale(self) -> float:
        """Pixels per unit of the plane."""
        return float(TILE_SIZE * 2**self.zoom)

    @cached_property
    def center(self) -> tuple[float, float]:
        """On the plane, to the nearest pixel: a pan then moves all ports alike, and labels that fit still do."""
        x, y = (round(float(value) * self.scale) / self.scale for value in project(self.lon, self.lat, self.projection))
        return x, y

    @cached_property
    def meters_per_pixel(self) -> float:
        """At the middle of the frame, along the page's width. In a plain view, the units of x."""
        if axes := parse_plain_axes(self.projection):
            return abs(axes.x_unit) / self.scale
        if family(self.projection) == "mercator":
            shrink = math.cos(math.radians(self.lat)) if self.projection == "mercator" else 1.0
            return EQUATOR * shrink / self.scale
        x, y = project(self.lon, self.lat, self.projection)
        step = 1e-5
        lon, lat = unproject(x + np.array([-step, 0, step]), np.full(3, y), self.projection)
        meters = np.linalg.norm(np.diff(_to_cartesian(lon, lat), axis=0), axis=1)
        known = meters[np.isfinite(meters)]
        return (float(known.mean()) / step if len(known) else EQUATOR) / self.scale

    def to_page(self, x: Floats, y: Floats, middle: tuple[float, float]) -> Floats:
        """Convert points of the plane to page points, one a row. `middle` is the middle of the frame."""
        center_x, center_y = self.center
        east = x - center_x
        if self.projection == "mercator":
            east -= np.round(east)  # the short way round
        return np.column_stack([east * self.scale + middle[0], (y - center_y) * self.scale + middle[1]])

    def locate(self, lon: ArrayLike, lat: ArrayLike, middle: tuple[float, float]) -> Floats:
        """Convert degrees to page points, one a row."""
        return self.to_page(*project(lon, lat, self.projection), middle)

    def to_degrees(self, points: ArrayLike, middle: tuple[float, float]) -> Floats:
        """Convert page points to longitude and latitude, one pair a row. Beside the globe they are NaN."""
        plane = (np.asarray(points, dtype=float) - middle) / self.scale + self.center
        return np.column_stack(unproject(plane[:, 0], plane[:, 1], self.projection))


def _find_last_on_globe(x: float, y: float, projection: Projection) -> tuple[Floats, Floats]:
    """Return the degrees where the way from the projection's origin to a point of the plane leaves the globe."""
    home = origin(projection)
    inside, outside = np.array(project(*home, projection)), np.array([x, y])
    found = np.asarray(home[0]), np.asarray(home[1])
    for _ in range(16):
        halfway = (inside + outside) / 2
        degrees = unproject(halfway[0], halfway[1], projection)
        if np.isnan(degrees[0]):
            outside = halfway
        else:
            inside, found = halfway, degrees
    return found


def _to_cartesian(lon: Floats, lat: Floats) -> Floats:
    """Return the positions as meters from the Earth's center, three to a row."""
    lon, lat, squash = np.radians(lon), np.radians(lat), (1 - _FLATTENING) ** 2
    normal = RADIUS / np.sqrt(1 - (1 - squash) * np.sin(lat) ** 2)
    across = normal * np.cos(lat)
    return np.column_stack([across * np.cos(lon), across * np.sin(lon), normal * squash * np.sin(lat)])
