"""Where a name of the ground could stand. A candidate is a row: its middle's x and y, and its angle in radians."""

import numpy as np
import shapely

from labeling.model.basemap import Name, town_radius
from labeling.model.label import Point
from labeling.model.view import Floats, View

_AROUND = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)])
_GAPS = (0.35, 0.7, 1.05, 1.4)  # ems between a town's ring and its name; the wider ones clear markers
_WIDEST_GAP = 2.4  # ems, for a chief town
_POINTER_LENGTHS = (1.4, 1.9, 2.4, 3.0)  # ems
_FARTHEST = 5  # ems from the middle of what is named
_SMALLEST_DISTRICT = 300  # meters from its middle
_SAMPLES = 7  # points of a line under a name
_MOST = 96
_GRID = 26  # positions across an area


def reach_of(name: Name, view: View) -> float:
    """How many pixels a name may stand from its point, and still be on what it names."""
    if name.kind == "district":
        return max(town_radius(name.rank), _SMALLEST_DISTRICT) / view.meters_per_pixel
    return (town_radius(name.rank) if name.kind == "town" else name.rank / 5) / view.meters_per_pixel


def beside_point(point: Point, half: Point, em: float, *, is_chief: bool) -> Floats:
    """For a name of that half width and half height. The best come first, here and below."""
    gaps = np.reshape(_GAPS if is_chief else _GAPS[:-1], (-1, 1, 1)) * em / np.abs(_AROUND).sum(axis=1, keepdims=True)
    usual = (point + _AROUND * (gaps + half)).reshape(-1, 2)
    if not is_chief:
        return _horizontal(usual)
    # A reader looks for the chief towns first, so on a full map their names take any gap nearby.
    steps = np.linspace(-1, 1, _GRID)
    offsets = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2) * np.add(half, _WIDEST_GAP * em)
    apart = np.hypot(*(np.abs(offsets) - half).clip(0).T) / em
    rows = np.flatnonzero((apart >= _GAPS[0]) & (apart <= _WIDEST_GAP))
    return _horizontal(np.vstack([usual, point + offsets[rows[np.argsort(apart[rows], kind="stable")]]]))


def list_pointing(point: Point, half: Point, em: float) -> tuple[Floats, Floats]:
    """Return positions farther from a town, and for each the ends of a line that ties the name to the town."""
    ways = np.exp(1j * np.linspace(0, 2 * np.pi, 24, endpoint=False)).view(float).reshape(-1, 2)
    ends = (np.reshape(_POINTER_LENGTHS, (-1, 1, 1)) * em * ways).reshape(-1, 2)
    ways = np.tile(ways, (len(_POINTER_LENGTHS), 1))
    middles = point + ends + ways / np.abs(ways).max(axis=1, keepdims=True) * half
    return _horizontal(middles), point + np.stack([0.5 * em * ways, ends], axis=1)


def over_area(middle: Point, reach: float, em: float, *, is_chief: bool) -> Floats:
    turns = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    radii = np.linspace(0.2, 1, 5) * min(reach, _FARTHEST * em)
    if is_chief:  # A large town's name may stand anywhere on it, or just beside it.
        radii = np.append(radii, np.linspace(radii[-1], max(reach, 1.5 * _FARTHEST * em), 8)[1:])
    return _horizontal(
        np.vstack([middle, *(middle + radii[:, None, None] * np.column_stack([np.cos(turns), np.sin(turns)]))])
    )


def inside_area(area: shapely.Geometry, half: Point) -> Floats:
    """Return positions all over an area that hold the name whole, the farthest from its edge first."""
    x0, y0, x1, y1 = area.bounds
    x, y = (values.ravel() for values in np.meshgrid(np.linspace(x0, x1, _GRID), np.linspace(y0, y1, _GRID)))
    shapely.prepare(area := area.simplify(1.5))
    fits = shapely.contains(area, shapely.box(x - half[0], y - half[1], x + half[0], y + half[1]))
    middles = np.column_stack([x, y])[fits]
    depth = shapely.distance(area.boundary, shapely.points(middles))
    off_center = np.hypot(*(middles - area.centroid.coords[0]).T)
    return _horizontal(middles[np.argsort(0.2 * off_center - depth, kind="stable")])


def along_lines(lines: shapely.Geometry, half: Point, *, beside: bool) -> Floats:
    """Return the stretches that are straight enough, in the order of the lines. A river's name runs `beside` it."""
    points = np.concatenate([_stretches(line, 2 * half[0], 2 * half[1]) for line in shapely.get_parts(lines)])
    chords = points[:, -1] - points[:, 0]
    chords *= np.where(chords[:, :1] < 0, -1, 1)  # Text reads from the left.
    angles, middles = np.arctan2(chords[:, 1], chords[:, 0]), points.mean(axis=1)
    down = np.column_stack([-np.sin(angles), np.cos(angles)])
    stray = np.abs(((points - middles[:, None]) * down[:, None]).sum(axis=2)).max(axis=1, initial=0)
    straight = (stray < half[1] * (0.6 if beside else 0.5)) & (np.hypot(*chords.T) > 1.7 * half[0])
    aside = down * (half[1] + stray[:, None] + 0.5)
    return np.vstack([np.c_[middles + side * aside, angles][straight] for side in ((-1, 1) if beside else (0,))])


def keep_nearest(candidates: Floats, middle: Point) -> Floats:
    """Return the candidates that are nearest to the map's middle, the nearest first."""
    nearest: Floats = candidates[np.argsort(np.hypot(*(candidates[:, :2] - middle).T), kind="stable")[:_MOST]]
    return nearest


def _stretches(line: shapely.Geometry, length: float, step: float) -> Floats:
    corners = shapely.get_coordinates(line)
    run = np.concatenate([[0], np.hypot(*np.diff(corners, axis=0).T).cumsum()])
    at = np.arange(0, run[-1] - length, step)[:, None] + np.linspace(0, length, _SAMPLES)
    return np.stack([np.interp(at, run, values) for values in corners.T], axis=-1)


def _horizontal(middles: Floats) -> Floats:
    return np.column_stack([middles.reshape(-1, 2), np.zeros(middles.size // 2)])
