"""A Matplotlib axes as a page. Matplotlib counts display pixels from the bottom; a page has 96 to the inch, y down."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import compress

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, Bbox
from numpy.typing import NDArray

from labeling.model.label import Box
from labeling.model.view import Floats

_EDGES = {"left": (0, 0), "bottom": (0, 1), "right": (1, 0), "top": (1, 1)}  # positions in a Bbox's points
_CLEAR = 3  # page pixels between labels and the figure's edge or its other parts
_MOST_TAKEN = 0.3  # of the axes, for the labels on one side


@dataclass(frozen=True)
class AxesPage:
    size: tuple[float, float]
    frame: Box
    from_display: Affine2D

    def box(self, extent: Bbox) -> Box:
        (left, bottom), (right, top) = self.from_display.transform(extent.get_points()).tolist()
        return left, top, right, bottom


def figure_of(ax: Axes) -> Figure:
    figure = ax.figure
    while not isinstance(figure, Figure):
        figure = figure.figure
    return figure


def measure_page(ax: Axes, sides: Collection[str] = ()) -> AxesPage:
    """Return the page around the axes.

    The frame is the axes. On `sides` that take labels, it includes their ticks and titles, and has room beyond.
    """
    frame, unit = _find_frame(ax, sides), 96 / figure_of(ax).dpi
    room = _find_room(ax, frame, sides)
    width, height = (max(length * unit, 100) for length in room.size)
    page = AxesPage((width, height), (0, 0, 0, 0), Affine2D().translate(-room.x0, -room.y1).scale(unit, -unit))
    return AxesPage(page.size, page.box(frame), page.from_display)


def list_bare_sides(ax: Axes) -> list[str]:
    """List the sides that have no tick labels or titles, or else the right one."""
    beyond = np.abs(_find_frame(ax, _EDGES).get_points() - ax.bbox.get_points()) * 96 / figure_of(ax).dpi
    return [side for side, at in _EDGES.items() if beyond[at] < 10] or ["right"]


def make_room(ax: Axes, sides: Collection[str], *, beside: float, above: float) -> None:
    """Shrink the axes, as a colorbar does, if the figure lacks so many page pixels of room beyond those sides."""
    figure, frame = figure_of(ax), _find_frame(ax, sides)
    if figure.get_layout_engine() is not None:
        figure.set_layout_engine("none")  # It would move the axes again, to make room for the labels.
    has = np.abs(_find_room(ax, frame, sides).get_points() - frame.get_points())
    lacks = np.clip(np.array([beside, above]) * figure.dpi / 96 - has, 0, np.multiply(_MOST_TAKEN, ax.bbox.size))
    for side, at in _EDGES.items():
        lacks[at] *= side in sides
    if lacks.any():
        smaller = Bbox(ax.bbox.get_points() + lacks * [[1], [-1]])
        ax.set_position(smaller.transformed(ax.figure.transSubfigure.inverted()))
        ax.set_in_layout(True)  # Setting a position ends that, and a tight bounding box would then lack the axes.
        figure.draw_without_rendering()


def hold_legend(ax: Axes) -> None:
    """Fix a legend where it stands.

    A legend at the "best" location would look for another once there are labels, and might cover them.
    """
    for twin in list_twins(ax):
        if (legend := twin.get_legend()) is not None and legend.get_bbox_to_anchor().bounds == twin.bbox.bounds:
            x, y = twin.transAxes.inverted().transform(legend.get_window_extent().p0).tolist()
            legend.set_loc((x, y))


def lie_in_axes(ax: Axes, display: Floats) -> NDArray[np.bool_]:
    """Say whether each point is on the axes, which for a globe or a polar plot is no rectangle."""
    outline = ax.patch.get_path().transformed(ax.patch.get_transform())
    points = np.where(np.isfinite(display), display, -1e9)
    # Which sign of the radius takes in the edge depends on the outline's direction.
    inside: NDArray[np.bool_] = outline.contains_points(points, radius=1) | outline.contains_points(points, radius=-1)
    return inside


def _find_frame(ax: Axes, sides: Collection[str]) -> Bbox:
    points = ax.bbox.get_points().copy()
    if sides:
        whole = Bbox.union([ax.bbox, *measure_extents([*list_twins(ax)])])
        for side in sides:
            points[_EDGES[side]] = whole.get_points()[_EDGES[side]]
    return Bbox(points)


def _find_room(ax: Axes, frame: Bbox, sides: Collection[str]) -> Bbox:
    """Return the frame, grown on each of the sides until it meets the figure's edge or another of its parts."""
    figure, points = figure_of(ax), frame.get_points().copy()
    others = [extent.get_points() for extent in measure_extents(list_neighbors(ax))]
    for side in sorted(sides, key=lambda side: _EDGES[side][1]):
        end, axis = _EDGES[side]
        sign, across = 2 * end - 1, 1 - axis
        facing = (
            each for each in others if each[0, across] < points[1, across] and points[0, across] < each[1, across]
        )
        walls = [sign * each[1 - end, axis] for each in facing if sign * each[end, axis] > sign * points[end, axis]]
        wall = min([sign * figure.bbox.get_points()[end, axis], *walls]) - _CLEAR * figure.dpi / 96
        points[end, axis] = sign * max(wall, sign * points[end, axis])
    return Bbox(points)


def list_twins(ax: Axes) -> list[Axes]:
    """Return the visible axes that lie exactly where this one does, and itself."""
    is_twin = (
        each.get_visible() and np.allclose(each.bbox.extents, ax.bbox.extents, atol=1) for each in figure_of(ax).axes
    )
    return list(dict.fromkeys([ax, *compress(figure_of(ax).axes, is_twin)]))


def list_neighbors(ax: Axes) -> list[Artist]:
    """Return the figure's other parts. A twin axes, and one that this lies inside, are no neighbors."""
    figure = figure_of(ax)
    corners = ax.bbox.padded(-1).corners()
    apart = [each for each in figure.axes if each.bbox.count_contains(corners) < 4]
    return [*apart, *figure.texts, *figure.legends]


def measure_extents(artists: list[Artist]) -> Iterator[Bbox]:
    """Yield the extent of each artist that shows anything."""
    for artist in artists:
        extent = artist.get_tightbbox() if artist.get_visible() else None
        if extent is not None and np.isfinite(extent.get_points()).all() and extent.width > 0 and extent.height > 0:
            yield extent
