"""The part of the page that needs ground, and the part of the globe that it shows, as far as its projection can."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.label import Box, Point
from labeling.model.places import BBox
from labeling.model.projections import EQUATOR, NOWHERE, Floats, Projection, family, origin, project, wrap_longitude
from labeling.model.projections import METERS_PER_DEGREE as METERS_PER_DEGREE
from labeling.model.view import TILE_SIZE, View

_SAMPLES = 33  # a side
_TILES_END = 85.05  # degrees of latitude
_WORLD_STEP = 2  # degrees
_RADII = (150, 120, 89, 70, 50, 35, 20, 10)  # degrees of arc
_TEAR = 0.04  # on the plane, between points a degree apart
_FARTHEST = 0.75  # on the plane, from the origin


@dataclass(frozen=True)
class Window:
    view: View
    frame: Box
    box: Box
    """The frame, and what is drawn around it to be ready for a pan."""
    south: float = -90
    """The latitude at which the ground ends."""

    @property
    def middle(self) -> Point:
        return (self.frame[0] + self.frame[2]) / 2, (self.frame[1] + self.frame[3]) / 2

    @property
    def meridian(self) -> float:
        """The world is drawn once, within 180 degrees of this longitude, as the places are."""
        return self.view.lon if self.view.projection == "mercator" else origin(self.view.projection)[0]

    def grow(self, pixels: float) -> "Window":
        x0, y0, x1, y1 = self.box
        return replace(self, box=(x0 - pixels, y0 - pixels, x1 + pixels, y1 + pixels))

    def to_page(self, degrees: Floats) -> Floats:
        """Convert degrees to page points.

        Unlike `View.to_page`, this takes no short way round: longitudes must be within 180 of `meridian`.
        """
        return self.from_plane(np.column_stack(project(degrees[:, 0], degrees[:, 1], self.view.projection)))

    def to_plane(self, box: Box) -> Floats:
        """Return two opposite corners of a box of the page, on the projection's plane."""
        corners: Floats = (np.reshape(box, (2, 2)) - self.middle) / self.view.scale + self.view.center
        return corners

    def from_plane(self, points: Floats) -> Floats:
        page: Floats = (points - self.view.center) * self.view.scale + self.middle
        return page

    @cached_property
    def edge(self) -> shapely.Geometry | None:
        """The part of the globe that is drawn, in degrees, if the window reaches past it."""
        if self.view.projection == "mercator":
            # A world that nearly fills the frame looks best without a rim.
            is_small = self.view.scale < 0.9 * (self.frame[2] - self.frame[0])
            return shapely.box(self.meridian - 180, -_TILES_END, self.meridian + 180, _TILES_END) if is_small else None
        area = find_domain(self.view.projection)
        return None if shapely.intersects_xy(area.buffer(0.02), self._sample_degrees(self.box)).all() else area

    @property
    def is_off_the_globe(self) -> bool:
        """Whether the frame lies wholly beyond the part of the globe that its projection can draw."""
        if self.edge is None:
            return False
        middle = self.wrap_to_meridian(np.array([[self.view.lon, self.view.lat]]))
        return not shapely.intersects_xy(self.edge, np.vstack([self._sample_degrees(self.frame), middle])).any()

    @cached_property
    def span(self) -> BBox:
        """The degrees that hold the window. Longitudes are within 180 of `meridian`, so they can run past 180."""
        points, margin = self._sample_degrees(self.box), np.zeros(2)
        points = points[np.isfinite(points).all(axis=1)]
        if self.view.projection != "mercator":
            grid = np.meshgrid(self.meridian + np.arange(-179, 180, _WORLD_STEP), np.arange(-90, 91, _WORLD_STEP))
            world = np.column_stack([values.ravel() for values in grid])
            page = self.to_page(world)
            seen = world[((page >= self.box[:2]) & (page <= self.box[2:])).all(axis=1)]
            points = np.vstack([points, seen, self.wrap_to_meridian(np.array([[self.view.lon, self.view.lat]]))])
            margin = np.ptp(points, axis=0) / (_SAMPLES - 1) + (self.edge is not None) * _WORLD_STEP
        west, south = np.maximum(points.min(axis=0) - margin, (self.meridian - 180, self.south)).tolist()
        east, north = np.minimum(points.max(axis=0) + margin, (self.meridian + 180, 90)).tolist()
        return west, south, east, north

    @cached_property
    def patches(self) -> list[tuple[BBox, int]]:
        """`span`, cut at longitude 180: each part in true degrees, and what must be added to its longitudes."""
        west, south, east, north = self.span
        parts = [((max(west - add, -180), south, min(east - add, 180), north), add) for add in (-360, 0, 360)]
        return [(box, add) for box, add in parts if box[0] < box[2] and south < north]

    @property
    def boxes(self) -> list[BBox]:
        return [box for box, _ in self.patches]

    @cached_property
    def meters_per_pixel(self) -> float:
        """For choosing detail. The middle alone would mislead where it is much magnified, as near Mercator's poles."""
        west, south, east, north = np.radians(self.span)
        area = (east - west) * (math.sin(north) - math.sin(south)) * (EQUATOR / math.tau) ** 2
        pixels = (self.box[2] - self.box[0]) * (self.box[3] - self.box[1])
        return max(self.view.meters_per_pixel, math.sqrt(area / pixels) / 2)

    @property
    def zoom(self) -> float:
        """The zoom level at which Web Mercator has the same scale."""
        if self.view.projection == "mercator":
            return self.view.zoom
        shrink = math.cos(math.radians(min(abs(self.view.lat), 85)))
        return math.log2(EQUATOR * shrink / self.meters_per_pixel / TILE_SIZE)

    def share(self, area: shapely.Geometry | None) -> float:
        """Return the share of the frame that lies in an area, which is given in true degrees."""
        return float(self.mark_covered(area).mean())

    @cached_property
    def grid(self) -> Floats:
        """The degrees of points all over the frame, row by row from its top. Longitudes are true ones."""
        lon, lat = self._sample_degrees(tuple(np.add(self.frame, (1, 1, -1, -1)))).T
        return np.column_stack([wrap_longitude(lon), lat])

    def mark_covered(self, area: shapely.Geometry | None) -> NDArray[np.bool_]:
        """Tell which points of the `grid` lie in an area, which is given in true degrees."""
        if area is None:
            return np.zeros(len(self.grid), dtype=bool)
        shapely.prepare(area := shapely.from_wkb(area.wkb))  # A prepared geometry must stay with one thread.
        return np.asarray(shapely.intersects_xy(area, self.grid))

    def _sample_degrees(self, box: Box) -> Floats:
        x, y = np.meshgrid(np.linspace(box[0], box[2], _SAMPLES), np.linspace(box[1], box[3], _SAMPLES))
        degrees = self.view.to_degrees(np.column_stack([x.ravel(), y.ravel()]), self.middle)
        return degrees if self.view.projection == "mercator" else self.wrap_to_meridian(degrees)

    def wrap_to_meridian(self, degrees: Floats) -> Floats:
        return np.column_stack([wrap_longitude(degrees[:, 0], self.meridian), degrees[:, 1]])


@lru_cache(maxsize=16)
def find_domain(projection: Projection) -> shapely.Polygon:
    """Return the part of the globe that a projection can draw without tearing: all of it, or a cap about the origin.

    It is in degrees, with longitudes within 180 of the central meridian.
    """
    lon, lat = origin(projection)
    # A change of datum moves a point a little, and must not move it across the projection's cut.
    half = 180 - (1e-7 if family(projection) in ("mercator", "local", "equal-earth") else 0.01)
    whole = [shapely.box(lon - half, -edge, lon + half, edge) for edge in (90, 85)]
    caps = [_make_cap(lon, lat, radius, half) for radius in _RADII]
    if family(projection) in ("mercator", "local"):  # The far side of an azimuthal projection is a smear.
        return caps[0].segmentize(1)
    candidates = shapely.segmentize([*whole, *caps], 1)
    return next((area for area in candidates if _is_sound(area, projection)), candidates[-1])


def _make_cap(lon: float, lat: float, radius: float, half: float) -> shapely.Polygon:
    south, north = max(lat - radius, -90), min(lat + radius, 90)
    lats = (south + north) / 2 - (north - south) / 2 * np.cos(np.linspace(0, np.pi, 721))
    phi, home = np.radians(lats), np.radians(lat)
    cosine = (np.cos(np.radians(radius)) - np.sin(phi) * np.sin(home)) / (np.cos(phi) * np.cos(home))
    reach = np.minimum(np.degrees(np.arccos(np.clip(cosine, -1, 1))), half)
    ring = np.vstack([np.column_stack([lon + reach, lats]), np.column_stack([lon - reach, lats])[::-1]])
    return shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)


def _is_sound(area: shapely.Polygon, projection: Projection) -> bool:
    lon, lat = shapely.get_coordinates(area).T
    x, y = project(lon, lat, projection)
    home = project(*origin(projection), projection)
    if (x == NOWHERE).any():
        return False
    return bool(np.hypot(np.diff(x), np.diff(y)).max() < _TEAR and np.hypot(x - home[0], y - home[1]).max() < _FARTHEST)
