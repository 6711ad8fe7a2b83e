"""From shapes in degrees to shapes on the page: cut to the window, projected and simplified."""

from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.basemaps.window import Window
from labeling.model.basemap import Geometries, find_rows_meeting
from labeling.model.clipping import clip_to_box, cut_to_area
from labeling.model.label import Box
from labeling.model.projections import METERS_PER_DEGREE, Floats, project

_TOLERANCE = 0.25  # pixels
_MAX_KEPT = 200_000  # paths of one scale
_CURVE_STEP = 25  # pixels between the points of a line that a projection bends


def paths_on_page(geometries: Geometries, window: Window, *, smallest: float = 0, within: Box | None = None) -> Floats:
    """The lines or rings in the window, and `within` some degrees, without those under `smallest` pixels.

    A row of NaN follows each.
    """
    bounds, found = shapely.bounds(geometries), [np.empty((0, 2))]
    for box, add in window.patches:
        patch = np.array(box if within is None else (*np.maximum(box, within)[:2], *np.minimum(box, within)[2:]))
        if (patch[:2] >= patch[2:]).any():
            continue
        rows = find_rows_meeting(bounds, [patch.tolist()])
        sizes = (bounds[rows, 2:] - bounds[rows, :2]).max(axis=1) * METERS_PER_DEGREE / window.meters_per_pixel
        rows = rows[sizes >= smallest / 2]
        if window.view.projection == "mercator" and window.edge is None:
            is_whole = ((bounds[rows, :2] >= patch[:2]) & (bounds[rows, 2:] <= patch[2:])).all(axis=1)
            shift = window.from_plane(np.array([add / 360, 0]))
            found.append(_mercator_paths(geometries[rows[is_whole]], window.view.scale, smallest) + shift)
            rows = rows[~is_whole]
        if len(rows):
            page = simplified(_projected(clipped(geometries[rows], tuple(patch)), add, window), smallest)
            found.append(paths(page if window.view.projection == "mercator" else clipped(page, window.box))[0])
    return np.concatenate(found)


def shapes_on_page(geometries: Geometries, window: Window) -> tuple[Geometries, NDArray[np.intp]]:
    """The simple parts that lie in the window, and the row that each comes from. Polygons must be valid.

    Projecting can make an outline cross itself, so the parts need not be.
    """
    found, rows = [geometries[:0]], [np.empty(0, np.intp)]
    for box, add in window.patches:
        page = _projected(clip_to_box(geometries, box), add, window)
        parts, owners = shapely.get_parts(clip_to_box(page, window.box), return_index=True)
        found.append(parts)
        rows.append(owners)
    return np.concatenate(found), np.concatenate(rows)


def paths(shapes: Geometries) -> tuple[Floats, NDArray[np.intp]]:
    """The points of lines, or of polygons' rings, with a row of NaN after each. Also each point's shape."""
    is_area = (shapely.get_dimensions(shapes) == 2).any()
    # Simplifying can pinch a polygon in two.
    runs, owners = shapely.get_parts(shapely.orient_polygons(shapes) if is_area else shapes, return_index=True)
    if is_area:
        runs, parts = shapely.get_rings(runs, return_index=True)
        owners = owners[parts]
    counts = shapely.get_num_coordinates(runs)
    return np.insert(shapely.get_coordinates(runs), counts.cumsum(), np.nan, axis=0), owners.repeat(counts + 1)


def dashed(points: Floats, dash: float) -> Floats:
    """The paths of lines, as dashes and gaps of that many pixels."""
    found = [np.empty((0, 2))]
    for line in np.split(points, np.flatnonzero(np.isnan(points[:, 0])) + 1)[:-1]:
        run = np.concatenate([[0], np.hypot(*np.diff(line[:-1], axis=0).T).cumsum()])
        ends = (np.arange(0, run[-1], 2 * dash)[:, None] + (0, dash, np.nan)).ravel()
        found += [np.column_stack([np.interp(ends, run, values) for values in line[:-1].T])] if len(ends) else []
    return np.concatenate(found)


def simplified(shapes: Geometries, smallest: float = 0) -> Geometries:
    """Shapes under `smallest` pixels become None."""
    x0, y0, x1, y1 = shapely.bounds(shapes).T
    is_seen, simple = np.maximum(x1 - x0, y1 - y0) >= smallest, np.empty(len(shapes), object)
    simple[is_seen] = shapely.simplify(shapes[is_seen], _TOLERANCE, preserve_topology=False)
    return simple


def clipped(geometries: Geometries, box: Box) -> Geometries:
    """The simple parts that lie in the box."""
    bounds = shapely.bounds(geometries)
    is_inside = ((bounds[:, :2] >= box[:2]) & (bounds[:, 2:] <= box[2:])).all(axis=1)
    crossing = geometries[~is_inside & np.isfinite(bounds[:, 0])]
    is_sound = shapely.get_dimensions(crossing) < 2
    is_sound[~is_sound] = shapely.is_valid(crossing[~is_sound])  # The fast clip can turn an invalid polygon inside out.
    cut = [clip_to_box(crossing[is_sound], box), cut_to_area(crossing[~is_sound], shapely.box(*box))]
    parts = shapely.get_parts(np.concatenate([geometries[is_inside], *cut]))
    kept: Geometries = parts[~shapely.is_empty(parts)]
    return kept


def _mercator_paths(geometries: Geometries, scale: float, smallest: float) -> Floats:
    """In pixels from the plane's origin. A pan only shifts these, so they are kept."""
    kept = _kept(f"{scale:.13g}", smallest)  # A pan can change the scale's last bits.
    found = [kept.get(id(geometry), (None, None))[1] for geometry in geometries]
    if new := [row for row, path in enumerate(found) if path is None]:
        plane = shapely.transform(geometries[new], lambda at: np.c_[project(at[:, 0], at[:, 1], "mercator")] * scale)
        points, owners = paths(simplified(plane, smallest))
        ends = np.searchsorted(owners, np.arange(len(new) + 1)).tolist()
        if len(kept) > _MAX_KEPT:
            kept.clear()
        for row, start, end in zip(new, ends, ends[1:], strict=False):
            found[row] = path = points[start:end]
            kept[id(geometries[row])] = geometries[row], path
    return np.concatenate([np.empty((0, 2)), *found])


@lru_cache(maxsize=12)
def _kept(_scale: str, _smallest: float) -> dict[int, tuple[shapely.Geometry, Floats]]:
    """By the id of a geometry, which is held so that no other can get that id."""
    return {}


def _projected(shapes: Geometries, add: int, window: Window) -> Geometries:
    if add:
        shapes = shapely.transform(shapes, np.array([add, 0]).__add__)
    if window.edge is not None and window.edge.area < 359.99 * 180:
        shapes = cut_to_area(shapes, window.edge)
    if window.view.projection != "mercator":
        shapes = shapely.segmentize(shapes, min(_CURVE_STEP * window.meters_per_pixel / METERS_PER_DEGREE, 2))
        shapes = shapely.transform(shapes, lambda points: _off_the_cut(points, window.meridian))
    page: Geometries = shapely.transform(shapes, window.to_page)
    return page


def _off_the_cut(degrees: Floats, meridian: float) -> Floats:
    """A point exactly on the projection's cut could land on either side of the map."""
    half = 180 - 1e-7
    return np.column_stack([np.clip(degrees[:, 0], meridian - half, meridian + half), np.clip(degrees[:, 1], -90, 90)])
