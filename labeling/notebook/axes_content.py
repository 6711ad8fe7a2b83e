"""Reading what is drawn on an axes and on its twins: texts, markers and lines."""

# mypy: disable-error-code="no-untyped-call"

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.contour import ContourSet
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.text import Annotation, Text
from matplotlib.transforms import Bbox, Transform

from labeling.model.label import Box
from labeling.model.view import Floats
from labeling.notebook.axes_page import AxesPage, lie_in_axes, list_neighbors, list_twins, measure_extents
from labeling.placement.artwork import SAME_SPOT, Artwork
from labeling.placement.contact import as_complex

_MOST_MARKERS = 500
"""More markers than this are a cloud, of which labels avoid only the largest."""


def list_obstacles(ax: Axes) -> list[Bbox]:
    """Return the extents of what is written on the axes already: legends, texts, and other axes inside it."""
    artists, texts = list_neighbors(ax), list[Bbox]()
    for twin in list_twins(ax):
        # The extent of Cartopy's gridlines is the whole map, so only their labels count.
        parts = [part for artist in twin.artists for part in getattr(artist, "label_artists", [artist])]
        artists += [*parts, *twin.child_axes, *twin.tables, *filter(None, [twin.get_legend()])]
        # The numbers of a polar plot stand inside it, as do those of a spine that was moved there.
        ticks = [
            tick
            for axis in (twin.xaxis, twin.yaxis)
            if twin.axison and axis.get_visible()
            for tick in axis.get_ticklabels()
        ]
        texts += [box for box in measure_extents([*ticks]) if ax.bbox.count_contains(box.corners()) == 4]
        # An annotation's own extent takes in its arrow, which counts as a line.
        texts += [Text.get_window_extent(text) for text in twin.texts if text.get_visible() and text.get_text()]
    return [extent for extent in (*measure_extents(artists), *texts) if extent.overlaps(ax.bbox)]


def read_artwork(ax: Axes, page: AxesPage, places: Floats) -> Artwork:
    """Return the markers and lines on the axes. `places` are the positions of the places on the page."""
    artists = [each for twin in list_twins(ax) for each in (*twin.lines, *twin.collections, *twin.texts)]
    artists = [each for each in artists if each.get_visible() and not np.all(each.get_alpha() == 0)]
    markers = np.concatenate([np.empty((0, 3)), *map(_read_markers, artists)])
    markers = markers[lie_in_axes(ax, markers[:, :2]) & (markers[:, 2] > 0)]
    middles, radii = page.from_display.transform(markers[:, :2]), markers[:, 2] * 96 / 72
    own, place = shapely.STRtree(shapely.points(places)).query(shapely.points(middles), "dwithin", SAME_SPOT)
    radius_of = np.zeros(len(places))
    np.maximum.at(radius_of, place, radii[own])
    if len(radii) > _MOST_MARKERS:
        is_large = radii > np.sort(radii)[-_MOST_MARKERS - 1]
        middles, radii = middles[is_large], radii[is_large]
    pieces = [_split_path(path, page.from_display, page.frame) for artist in artists for path in _read_lines(artist)]
    return Artwork(radius_of, as_complex(middles), radii, np.concatenate([np.empty((0, 2, 2)), *pieces]))


def _read_markers(artist: Artist) -> Floats:
    """Return a row for each marker: its position in display pixels, and its radius in points."""
    if isinstance(artist, Line2D):
        style = MarkerStyle(artist.get_marker())
        middles = artist.get_transform().transform(artist.get_xydata())
        size = _measure_radius(style.get_path().transformed(style.get_transform())) * artist.get_markersize()
        radii = np.full(len(middles), size and size + artist.get_markeredgewidth() / 2)
    elif isinstance(artist, PathCollection) and len(artist.get_sizes()) and len(artist.get_paths()):
        middles = artist.get_offset_transform().transform(np.ma.filled(artist.get_offsets(), np.nan))
        shapes = [_measure_radius(path) for path in artist.get_paths()]
        shape, area, edge = (
            np.resize(np.ma.filled(each, 0), len(middles))
            for each in (shapes, artist.get_sizes(), artist.get_linewidth())
        )
        radii = shape * np.sqrt(area) + edge / 2
    else:
        return np.empty((0, 3))
    return np.column_stack([middles, radii])


def _measure_radius(marker: Path) -> float:
    """Return the radius of the circle around a marker's shape. The control points of its curves lie outside that."""
    return max(
        (float(np.hypot(*points[-2:])) for points, code in marker.iter_segments() if code != Path.CLOSEPOLY), default=0
    )


def _read_lines(artist: Any) -> Iterator[Path]:  # noqa: ANN401
    """Yield the lines that an artist draws, in display pixels."""
    if isinstance(artist, Line2D) and artist.get_linestyle() != "None" and artist.get_linewidth():
        yield artist.get_transform().transform_path(artist.get_path())
    elif isinstance(artist, LineCollection) or (isinstance(artist, ContourSet) and not artist.filled):
        yield from map(artist.get_transform().transform_path, artist.get_paths())
    elif isinstance(artist, Annotation) and artist.arrow_patch is not None:
        yield artist.arrow_patch.get_path().transformed(artist.arrow_patch.get_transform())


def _split_path(path: Path, to_page: Transform, frame: Box) -> Floats:
    """Return the straight pieces of a path that lie in the frame, each as its two ends on the page."""
    clean = path.cleaned(to_page, remove_nans=True, clip=frame, simplify=True)
    points, codes = np.asarray(clean.vertices), np.asarray(clean.codes)
    pieces: Floats = np.stack([points[:-1], points[1:]], axis=1)[codes[1:] == Path.LINETO]
    return pieces
