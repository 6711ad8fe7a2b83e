"""Where a name of the ground could stand. A candidate is a row: its middle's x and y, and its angle in radians."""

import math

import numpy as np
import shapely

from labeling.model.basemap import Name, town_radius
from labeling.model.label import Point
from labeling.model.view import Floats, View

_FARTHEST = 5  # ems from the middle of what is named
_SMALLEST_DISTRICT = 300  # meters from its middle
_SAMPLES = 7  # points of a line under a name
_NARROW = 2  # times as long as wide, for an area along which a name may run
_SLANT = (0.3, 1.3)  # radians from level, for such a name
_MOST = 96
_GRID = 26  # positions across an area


def reach_of(name: Name, view: View) -> float:
    """How many pixels a name may stand from its point, and still be on what it names."""
    if name.kind == "district":
        return max(town_radius(name.rank), _SMALLEST_DISTRICT) / view.meters_per_pixel
    return name.rank / 5 / view.meters_per_pixel


def over_area(middle: Point, reach: float, em: float) -> Floats:
    """Return positions around the middle of what is named. The best come first, here and below."""
    turns = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    radii = np.linspace(0.2, 1, 5) * min(reach, _FARTHEST * em)
    middles = np.vstack([middle, *(middle + radii[:, None, None] * np.column_stack([np.cos(turns), np.sin(turns)]))])
    return np.column_stack([middles, np.zeros(len(middles))])


def inside_area(area: shapely.Geometry, half: Point, *, may_turn: bool, core: float = 0) -> Floats:
    """Return positions all over an area that hold the name whole, the farthest from its edge first.

    A name that `may_turn` runs along a narrow area. Its middle has at least the share `core` of the greatest depth.
    """
    x0, y0, x1, y1 = area.bounds
    grid = np.stack(np.meshgrid(np.linspace(x0, x1, _GRID), np.linspace(y0, y1, _GRID)), axis=-1).reshape(-1, 2)
    shapely.prepare(area := area.simplify(1.5))
    middles = grid[shapely.contains_xy(area, *grid.T)]
    depth = shapely.distance(area.boundary, shapely.points(middles))
    off_center = np.hypot(*(middles - area.centroid.coords[0]).T)
    order = np.argsort(0.2 * off_center - depth, kind="stable")
    angles = [0.0]
    if may_turn and len(middles) > 2:
        spreads, axes = np.linalg.eigh(np.cov(middles.T))
        angle = math.remainder(math.atan2(axes[1, 1], axes[0, 1]), math.pi)
        angles += [angle] * bool(spreads[1] > _NARROW**2 * spreads[0] and _SLANT[0] < abs(angle) < _SLANT[1])
    middles = middles[order[depth[order] >= core * depth.max(initial=0)]]
    found = np.vstack(
        [np.column_stack([middles, np.full(len(middles), angle)]) for angle in angles[:: -1 if core else 1]]
    )
    fitting: Floats = found[shapely.contains(area, shapely.polygons(list_corners(found, half)))]
    return fitting


def along_lines(lines: shapely.Geometry, half: Point, *, beside: bool) -> Floats:
    """Return the stretches that are straight enough, in the order of the lines. A river's name runs `beside` it."""
    lines = lines.simplify(half[1] / 2) if beside else lines  # The name follows a river's course, not its meanders.
    points = np.concatenate([_stretches(line, 2 * half[0], 2 * half[1]) for line in shapely.get_parts(lines)])
    chords = points[:, -1] - points[:, 0]
    chords *= np.where(chords[:, :1] < 0, -1, 1)  # Text reads from the left.
    angles, middles = np.arctan2(chords[:, 1], chords[:, 0]), points.mean(axis=1)
    down = np.column_stack([-np.sin(angles), np.cos(angles)])
    stray = np.abs(((points - middles[:, None]) * down[:, None]).sum(axis=2)).max(axis=1, initial=0)
    straight = (stray < half[1] * (0.9 if beside else 0.5)) & (np.hypot(*chords.T) > (1.5 if beside else 1.7) * half[0])
    aside = down * (half[1] + stray[:, None] + 3)
    return np.vstack([np.c_[middles + side * aside, angles][straight] for side in ((-1, 1) if beside else (0,))])


def keep_nearest(candidates: Floats, middle: Point) -> Floats:
    """Return the candidates that are nearest to a point, the nearest first."""
    return np.asarray(candidates[np.argsort(np.hypot(*(candidates[:, :2] - middle).T), kind="stable")[:_MOST]])


def _stretches(line: shapely.Geometry, length: float, step: float) -> Floats:
    corners = shapely.get_coordinates(line)
    run = np.concatenate([[0], np.hypot(*np.diff(corners, axis=0).T).cumsum()])
    at = np.arange(0, run[-1] - length, step)[:, None] + np.linspace(0, length, _SAMPLES)
    return np.stack([np.interp(at, run, values) for values in corners.T], axis=-1)


def list_corners(candidates: Floats, half: Point) -> Floats:
    """Return the four corners of a name of that half width and half height, for each x, y and angle."""
    x, y, angle = candidates.T[..., None]
    along, across = np.array([(-1, 1, 1, -1), (-1, -1, 1, 1)]) * np.reshape(half, (2, 1))
    cos, sin = np.cos(angle), np.sin(angle)
    return np.stack([x + along * cos - across * sin, y + along * sin + across * cos], axis=-1)
