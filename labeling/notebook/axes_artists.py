"""Labels as Matplotlib measures and draws them."""

# mypy: disable-error-code="no-untyped-call"

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import ScaledTranslation

from labeling.choosing.result import Result
from labeling.drawing.palette import looks
from labeling.model.label import Label
from labeling.model.markers import marker_size
from labeling.model.view import Floats
from labeling.notebook.axes_page import figure_of
from labeling.page.margins import TEXT_INSET
from labeling.text.font import DETAIL_SCALE, LINE_HEIGHT

POINTS = 72 / 96
"""In a page pixel."""

_LAYER = 3  # Matplotlib's own for text


@dataclass(frozen=True)
class Measure:
    """A line's width in ems: the greater of that in a vector file and, hinted, that in the figure's pixels."""

    font: FontProperties
    dpi: float

    def __call__(self, line: str) -> float:
        size = self.font.get_size_in_points()
        plain = text_to_path.get_text_width_height_descent(line, self.font, ismath=False)[0]
        hinted = _make_renderer(self.dpi).get_text_width_height_descent(line, self.font, ismath=False)[0]
        return float(max(plain, hinted * 72 / self.dpi) / size)


def draw(ax: Axes, layout: Result, anchors: Floats, style: Mapping[str, Any]) -> list[Text]:
    """Draw the labels on the axes.

    Each label hangs on its place, given in data coordinates, by an offset in points. Returns the names' artists.
    """
    problem, shown = layout.problem, looks(layout.problem)
    em, on_plot = problem.settings.font_size * POINTS, problem.traits.names_on_map
    colored, ink = problem.settings.text_color == "category", style.get("color", rcParams["text.color"])
    usual = {"path_effects": [withStroke(linewidth=em / 5, foreground=ax.get_facecolor())] * on_plot, "zorder": _LAYER}
    fixed = {"textcoords": "offset points", "annotation_clip": False, "parse_math": False, "usetex": False}
    artists, spacings = list[Text](), dict[int, float]()
    radii = problem.artwork.radius_of[layout.indices] if problem.artwork else np.zeros(len(anchors))
    for label, anchor, radius in zip(layout.labels, anchors.tolist(), radii.tolist(), strict=False):
        color, (x, align) = (
            shown[label.category].text_color if colored else ink,
            _align_text(label, TEXT_INSET * (not on_plot)),
        )
        for lines, scale, y in _list_parts(label):
            offset = ((x - label.point[0]) * POINTS, (label.point[1] - y) * POINTS)
            text = ax.annotate("\n".join(lines), anchor, offset, color=color, in_layout=not on_plot, **fixed)  # type: ignore[arg-type]
            text.update(usual | dict(style))
            text.update({"ha": align, "va": "center", "fontsize": em * scale})
            if len(lines) > 1:
                spacings[len(lines)] = spacings.get(len(lines)) or _find_line_spacing(text, len(lines))
                text.set_linespacing(spacings[len(lines)])
            artists += [text] * (scale == 1)
        if label.path:
            offsets = np.subtract(label.path, label.point)
            offsets[0] = offsets[1] * min(radius / (np.hypot(*offsets[1]) or 1), 1)  # It starts at the marker's rim.
            inches = offsets * (1 / 96, -1 / 96)
            from_place = figure_of(ax).dpi_scale_trans + ScaledTranslation(anchor[0], anchor[1], ax.transData)  # type: ignore[arg-type]
            _add_line(ax, inches, transform=from_place, color=color, linewidth=em / 18, alpha=0.7, ls="-", marker="")
    if 0 < len(layout.labels) < problem.inside.sum():  # A ring tells a place from its unlabeled neighbors.
        ring = {"marker": "o", "ms": marker_size(problem.settings) * POINTS, "mfc": "none", "mec": ink, "mew": 0.6}
        _add_line(ax, anchors, transform=ax.transData, ls="", **ring)
    return artists


def _list_parts(label: Label) -> list[tuple[tuple[str, ...], float, float]]:
    """Return the name and any detail: the lines, their size in ems, and the height of their middle on the page."""
    parts = [(lines, scale) for lines, scale in ((label.lines, 1), (label.detail_lines, DETAIL_SCALE)) if lines]
    heights = np.array([len(lines) * scale for lines, scale in parts])
    middles = np.interp(heights.cumsum() - heights / 2, (0, heights.sum()), label.box[1::2])
    return [(*part, middle) for part, middle in zip(parts, middles.tolist(), strict=True)]


def _align_text(label: Label, inset: float) -> tuple[float, str]:
    """Return the x and the alignment of a label's text. The text keeps to the side that faces its place."""
    left, _, right, _ = label.box
    sides = {"left": (right - inset, "right"), "right": (left + inset, "left")}
    return sides.get(label.side, ((left + right) / 2, "center"))


def _find_line_spacing(text: Text, count: int) -> float:
    """Return Matplotlib's line spacing for our line height.

    What Matplotlib makes of a line spacing depends on its release and on the font, so it is measured.
    """
    heights = []
    for spacing in (1, LINE_HEIGHT):
        text.set_linespacing(spacing)
        heights.append(text.get_window_extent().height)
    room = count * LINE_HEIGHT * float(text.get_fontsize()) * text.figure.dpi / 72
    return float(np.interp(room, heights, (1, LINE_HEIGHT)))


def _add_line(ax: Axes, points: Floats, **style: Any) -> None:  # noqa: ANN401
    """Add a line to the axes. Unlike `plot`, this leaves the limits of the axes and its cycle of colors alone."""
    line = Line2D(points[:, 0], points[:, 1], clip_on=False, in_layout=False, zorder=_LAYER - 0.1, **style)
    ax.add_artist(line)


@cache
def _make_renderer(dpi: float) -> RendererAgg:
    return RendererAgg(1, 1, dpi)
