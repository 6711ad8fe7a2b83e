"""The places' own areas on the page."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.affinity import translate

from labeling.model.basemap import Geometries
from labeling.model.clipping import clip_to_box
from labeling.model.label import Box
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.projections import NOWHERE, Floats, Projection, family, origin, project, wrap_longitude
from labeling.model.ranking import Indices
from labeling.model.view import View
from labeling.page.frame import Frame


class _Limits(NamedTuple):
    finest: float = 0.25
    """The pixels by which an outline may be off."""
    smallest: float = 4
    """An area of fewer pixels across would hide under its own dot."""
    curve_step: float = 1
    """The degrees between the points of an edge that a projection bends."""
    farthest_latitude: float = 78
    """An area that reaches nearer to a pole does not draw the view after it."""


_LIMITS = _Limits()


class PageAreas(NamedTuple):
    rows: Indices
    """Their places."""
    shapes: Geometries


@dataclass(frozen=True, eq=False)
class AreasOnPlane:
    """The areas in one projection. Arrays have an entry for each place; one without an area has None or NaN."""

    shapes: Geometries
    bounds: Floats
    _simplified: dict[int, Geometries] = field(default_factory=dict)

    def boxes(self, view: View, frame: Frame) -> Floats:
        """Return each area's box on the page, taking the short way round the world."""
        bounds = self.bounds - np.tile(view.center, 2)
        if view.projection == "mercator":
            bounds[:, ::2] -= np.round(bounds[:, ::2].mean(axis=1, keepdims=True))
        boxes: Floats = bounds * view.scale + np.tile(frame.middle, 2)
        return boxes

    def visible(self, view: View, frame: Frame, window: Box) -> Indices:
        """Return the places whose areas may meet the window and are large enough to be seen, the largest first."""
        boxes = self.boxes(view, frame)
        sizes = (boxes[:, 2:] - boxes[:, :2]).max(axis=1)
        meets = ((boxes[:, 2:] > window[:2]) & (boxes[:, :2] < window[2:])).all(axis=1)
        rows = np.flatnonzero(meets & (sizes >= _LIMITS.smallest))
        return rows[np.argsort(-sizes[rows], kind="stable")]

    def on_page(self, rows: Indices, view: View, frame: Frame, window: Box) -> PageAreas:
        """Return the areas of these places in page pixels, cut to the window. Those outside it are left out."""
        shapes, found = self._simplify(rows, view.scale), np.full(len(rows), None)
        turns, (middle, _) = [0], frame.middle
        if view.projection == "mercator":  # The world is drawn once, around the middle of the view.
            turns = [-1, 0, 1]
            window = (
                max(window[0], middle - view.scale / 2),
                window[1],
                min(window[2], middle + view.scale / 2),
                window[3],
            )
        for turn in turns:
            shift = np.subtract(frame.middle, np.subtract(view.center, (turn, 0)) * view.scale)
            boxes = self.bounds[rows] * view.scale + np.tile(shift, 2)
            near = np.flatnonzero(((boxes[:, 2:] > window[:2]) & (boxes[:, :2] < window[2:])).all(axis=1))
            corners = shapely.get_coordinates(shapes[near]) * view.scale + shift
            parts = _mend(shapely.set_coordinates(shapes[near], corners))
            is_cut = ((boxes[near, :2] < window[:2]) | (boxes[near, 2:] > window[2:])).any(axis=1)
            parts[is_cut] = _mend(clip_to_box(parts[is_cut], window))
            again = ~shapely.is_missing(found[near])
            parts[again] = shapely.union(parts[again], found[near[again]])
            found[near] = parts
        shown = shapely.area(found) > 0
        return PageAreas(rows[shown], found[shown])

    def _simplify(self, rows: Indices, scale: float) -> Geometries:
        """The shapes are kept for each doubling of the scale, since every pan needs them."""
        level = math.ceil(math.log2(scale))
        kept = self._simplified.setdefault(level, np.full(len(self.shapes), None))
        new = rows[shapely.is_missing(kept[rows])]
        kept[new] = shapely.simplify(self.shapes[new], _LIMITS.finest / 2**level, preserve_topology=False)
        return kept[rows]


@per_places
def areas_on_plane(places: Places, projection: Projection) -> AreasOnPlane:
    """Project the places' areas. One that the projection cannot show is left out."""
    shapes = _areas_of(places).copy()
    if projection != "mercator" and family(projection) != "plain":
        shapes = _cut_at_far_side(shapes, projection)
    corners, owners = shapely.get_coordinates(shapes, return_index=True)
    x, y = project(corners[:, 0], corners[:, 1], projection)
    shapes = shapely.set_coordinates(shapes, np.column_stack([x, y]))
    shapes[owners[x == NOWHERE]] = None
    return AreasOnPlane(shapes, shapely.bounds(shapes))


def area_corners(places: Places, shown: NDArray[np.bool_] | Indices) -> Floats:
    """Return positions, one a row, that a view must hold to show the areas of these places.

    Where most places are points, an area far larger than their spread is only their background, and does not count.
    """
    if not places.areas or not len(lon := places.lon[shown]):
        return np.empty((0, 2))
    bounds, lat = _main_bounds(places)[shown], places.lat[shown]
    counts = np.isfinite(bounds[:, 0])
    if counts.mean() < 0.5:
        counts &= (bounds[:, 2:] - bounds[:, :2]).max(axis=1) <= max(np.ptp(lon), np.ptp(lat))
    corners = bounds[counts][:, [0, 1, 2, 1, 2, 3, 0, 3]].reshape(-1, 2)
    if places.is_plain:
        return corners
    limit = max(_LIMITS.farthest_latitude, np.abs(lat).max())
    return np.column_stack([wrap_longitude(corners[:, 0]), corners[:, 1].clip(-limit, limit)])


@per_places
def _areas_of(places: Places) -> Geometries:
    return np.fromiter(map(places.areas.get, places.ids), object, len(places))


@per_places
def _main_bounds(places: Places) -> Floats:
    """The bounds of each area, without the small parts that lie far off, as overseas lands do."""
    areas = _areas_of(places)
    bounds: Floats = shapely.bounds(areas)
    for row in np.flatnonzero(shapely.get_num_geometries(areas) > 1):
        parts = shapely.get_parts(areas[row])
        boxes, sizes = shapely.envelope(parts), shapely.area(parts)
        main = boxes[sizes.argmax()]
        bounds[row] = shapely.total_bounds(
            boxes[shapely.dwithin(boxes, main, main.length / 8) | (sizes > sizes.max() / 4)]
        )
    return bounds


def _cut_at_far_side(shapes: Geometries, projection: Projection) -> Geometries:
    """Cut the shapes where the projection tears the globe, and give long edges the points that let them bend."""
    meridian, latitude = origin(projection)
    world = shapely.box(meridian - 180 + 1e-7, -90, meridian + 180 - 1e-7, 90)
    west, _, east, _ = shapely.bounds(shapes).T
    for row in np.flatnonzero((west <= meridian - 180) | (east >= meridian + 180)):
        shapes[row] = shapely.union_all(
            _mend(world.intersection([translate(shapes[row], by) for by in (-360, 0, 360)]))
        )
    if family(projection) == "local":  # The point opposite the middle becomes the whole rim of the map.
        opposite = shapely.MultiPoint([(meridian - 180, -latitude), (meridian + 180, -latitude)])
        shapes[shapely.dwithin(shapes, opposite, 5)] = None
    segmented: Geometries = shapely.segmentize(shapes, _LIMITS.curve_step)
    return segmented


def _mend(shapes: Geometries) -> Geometries:
    """Make valid polygons of those that projecting or cutting has broken."""
    is_polygon = np.isin(shapely.get_type_id(shapes), [shapely.GeometryType.POLYGON, shapely.GeometryType.MULTIPOLYGON])
    broken = ~(is_polygon & shapely.is_valid(shapes))
    shapes[broken] = shapely.buffer(shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False), 0)
    return shapes
