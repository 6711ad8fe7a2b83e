"""Covering points with few sheets of one scale.

Groups of points that lie far apart are covered separately. Each gets a grid, which is shifted to where it has the
fewest cells with a point. In Mercator, every row is true to scale at its own middle.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from labeling.model.projections import Floats, Projection
from labeling.model.view import View

_SHIFTS = np.array([0, 1, -1, 2, -2, 3, -3, 4]) / 8  # of a cell, from the grid that is centered on its points
_SAME_SCALE = 0.004  # Sheets whose scales would differ by less get one zoom, so that their edges match exactly.
_CONTINENTAL = 10_000_000  # At smaller scales, Mercator's varies too much within a sheet for its middle to matter.


@dataclass(frozen=True)
class Scale:
    """One scale on paper, for views anywhere on a projection's plane."""

    middle: View
    """The view of that scale at the middle of the series."""
    denominator: float | None
    """None for plain positions, which have no unit."""

    @property
    def projection(self) -> Projection:
        return self.middle.projection

    def view_at(self, x: float, y: float) -> View:
        view = View.from_plane(x, y, self.middle.scale, self.projection)
        # The other projections are nearly true over all that they suit.
        if self.projection != "mercator" or (self.denominator or 0) > _CONTINENTAL:
            return view
        stretch = view.meters_per_pixel / self.middle.meters_per_pixel
        is_same = math.isclose(stretch, 1, rel_tol=_SAME_SCALE)
        return view if is_same else View.from_plane(x, y, view.scale * stretch, self.projection)


class _Row(NamedTuple):
    y: float
    """Its middle on the plane."""
    offsets: Floats
    """For each of its points, the cells from the middle of the group to the east."""
    cell_width: float


def cover_points(points: Floats, scale: Scale, cell: tuple[float, float], most: int) -> list[View] | None:
    """Return views whose cells of that many pixels hold every point, or None if more than `most` are needed.

    The points lie on the plane. The views come group by group, and in each like the words on a page.
    """
    views: list[View] = []
    for group in _split_at_gaps(points, np.divide(cell, scale.middle.scale)):
        if (found := _cover_group(group, scale, cell, most - len(views))) is None:
            return None
        views += found
    return views


def _split_at_gaps(points: Floats, widest: Floats) -> Iterator[Floats]:
    """Yield the groups that no empty band of more than that width or height runs through, the northern ones first."""
    waiting = [points]
    while waiting:
        group = waiting.pop()
        for axis in (1, 0):
            group = group[np.argsort(group[:, axis])]
            if len(gaps := np.flatnonzero(np.diff(group[:, axis]) > widest[axis])):
                waiting += reversed(np.split(group, gaps + 1))
                break
        else:
            yield group


def _cover_group(points: Floats, scale: Scale, cell: tuple[float, float], most: int) -> list[View] | None:
    points = points[np.argsort(points[:, 1])]
    x = float(points[:, 0].min() + points[:, 0].max()) / 2
    best: list[tuple[float, float]] | None = None
    for down in _SHIFTS:
        rows = _divide_into_rows(points, x, scale, cell, down, most)
        columns = math.floor(2 * max((np.abs(row.offsets).max() for row in rows), default=0)) + 1
        for edge in columns / 2 + _SHIFTS if rows else ():
            middles = [
                (x + (column + 0.5 - edge) * row.cell_width, row.y)
                for row in rows
                for column in np.unique(np.floor(row.offsets + edge)).tolist()
            ]
            if len(middles) <= most:
                best, most = middles, len(middles) - 1
    return None if best is None else [scale.view_at(*middle) for middle in best]


def _divide_into_rows(
    points: Floats, x: float, scale: Scale, cell: tuple[float, float], shift: float, most: int
) -> list[_Row]:
    """Return the rows that hold a point, or none if there are more than `most`. The points are sorted from north."""
    (north, south), (width, height) = points[[0, -1], 1].tolist(), cell
    usual = height / scale.view_at(x, (north + south) / 2).scale
    spare = usual - (south - north) % usual
    top, first, rows = north - (spare / 2 + shift * usual) % usual, 0, list[_Row]()
    while first < len(points):
        if len(rows) >= most:
            return []
        pixels = height / usual
        for _ in range(5):  # A row's height depends on the scale at its middle, and that on its height.
            y = top + height / pixels / 2
            pixels = scale.view_at(x, y).scale
        if (y - points[first, 1]) * pixels > height / 2 + 1:  # For a row as high as a continent, that does not settle.
            y = float(points[first, 1])
            pixels = scale.view_at(x, y).scale
        top = y + height / pixels / 2
        if (end := int(np.searchsorted(points[:, 1], top))) > first:
            rows.append(_Row(y, (points[first:end, 0] - x) * pixels / width, width / pixels))
        first = end
    return rows
