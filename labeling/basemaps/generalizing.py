"""Making rough shapes fit to print: corners are cut, and lines that stop dead are pruned."""

from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.basemaps.shores import Shores
from labeling.basemaps.window import Window
from labeling.model.basemap import Geometries, find_rows_meeting
from labeling.model.clipping import clip_to_box
from labeling.model.projections import METERS_PER_DEGREE

_JOINED = 1.5  # pixels within which a line meets another
_AT_THE_SHORE = (3, 700)  # pixels or meters within which a line reaches the water
_GAP, _AT_THE_BORDER = 0.003, 0.04  # degrees
_AROUND = np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)])


def prune_stubs(lines: Geometries, window: Window, least: float, shores: Shores, borders: Geometries) -> Geometries:
    """Leave out the lines that stop dead in the frame, on dry land, and have fewer than `least` pixels there.

    A line may also end at one of the `borders`.
    """
    pixel, boxes = window.meters_per_pixel / METERS_PER_DEGREE, replace(window, box=window.frame).boxes
    seen = sum((np.nan_to_num(shapely.length(clip_to_box(lines, box))) for box in boxes), np.zeros(len(lines)))
    reach = max(_AT_THE_SHORE[0] * pixel, _AT_THE_SHORE[1] / METERS_PER_DEGREE)
    for _ in range(3):  # Pruning a stub can leave another.
        rows = np.flatnonzero((seen > 0) & (seen < least * pixel))
        is_loose = find_loose_ends(lines, rows, window).ravel()
        ends = shapely.get_coordinates(_list_ends(lines[rows]))[is_loose]
        shown = find_rows_meeting(np.hstack([ends, ends]), boxes)
        is_wet = shores.is_water((ends[shown, None] + reach * _AROUND).reshape(-1, 2)).reshape(-1, len(_AROUND))
        is_dead = np.asarray(~is_wet.any(axis=1))
        is_dead[shapely.STRtree(borders).query(shapely.points(ends[shown]), "dwithin", _AT_THE_BORDER)[0]] = False
        stubs = rows.repeat(2)[is_loose][shown][is_dead]
        if not len(stubs):
            break
        lines, seen = np.delete(lines, stubs), np.delete(seen, stubs)
    return lines


def find_loose_ends(lines: Geometries, rows: NDArray[np.intp], window: Window) -> NDArray[np.bool_]:
    """Tell for the first and the last point of the lines in `rows` whether no other line meets it."""
    reach = _JOINED * window.meters_per_pixel / METERS_PER_DEGREE
    end, other = shapely.STRtree(lines).query(_list_ends(lines[rows]), "dwithin", reach)
    return np.reshape(np.bincount(end[rows[end // 2] != other], minlength=2 * len(rows)) == 0, (-1, 2))


def round_areas(areas: Geometries, window: Window, step: float) -> Geometries:
    """Return the areas in the window with their corners cut, by at most a quarter of `step` degrees."""
    reach = 2 * step * np.array([-1, -1, 1, 1])
    cut = [clip_to_box(areas, tuple(box + reach)) for box in window.boxes]
    parts = shapely.get_parts(np.concatenate([areas[:0], *cut]))
    parts = shapely.get_parts(shapely.segmentize(parts[shapely.area(parts) > 0], step))  # That can split a polygon.
    rings, owners = shapely.get_rings(parts[shapely.area(parts) > 0], return_index=True)
    if not len(rings):
        return areas[:0]
    points, ring = shapely.get_coordinates(round_lines(rings), return_index=True)
    rounded = shapely.polygons(shapely.linearrings(points, indices=ring), indices=owners)
    valid: Geometries = shapely.get_parts(shapely.make_valid(rounded, method="structure", keep_collapsed=False))
    return valid


def round_lines(lines: Geometries) -> Geometries:
    """Cut the lines' corners twice, as Chaikin does. Their ends stay where they are."""
    if not len(lines):
        return lines
    points, line = shapely.get_coordinates(lines, return_index=True)
    for _ in range(2):
        is_end = (np.diff(line, prepend=-1) != 0) | (np.diff(line, append=-1) != 0)
        cuts = [np.where(is_end[:, None], points, (3 * points + np.roll(points, by, axis=0)) / 4) for by in (1, -1)]
        points, line = np.stack(cuts, axis=1).reshape(-1, 2), line.repeat(2)
    rounded: Geometries = shapely.linestrings(points, indices=line)
    return rounded


def join_ends(lines: Geometries) -> Geometries:
    """Lengthen each line that ends just short of another, as a tributary does once its river's corners are cut."""
    ends, joined = _list_ends(lines), lines.copy()
    for end, other in shapely.STRtree(lines).query(ends, "dwithin", _GAP).T.tolist():
        if end // 2 != other:
            points, joint = list(joined[end // 2].coords), shapely.shortest_line(ends[end], lines[other]).coords[1]
            joined[end // 2] = shapely.LineString([*points, joint] if end % 2 else [joint, *points])
    return joined


def _list_ends(lines: Geometries) -> Geometries:
    ends: Geometries = shapely.get_point(lines[:, None], [0, -1]).ravel()
    return ends
