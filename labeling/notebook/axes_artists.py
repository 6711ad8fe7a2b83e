"""Labels as Matplotlib measures and draws them."""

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
from labeling.placement.margins import TEXT_INSET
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
        hinted = _renderer(self.dpi).get_text_width_height_descent(line, self.font, ismath=False)[0]
        return float(max(plain, hinted * 72 / self.dpi) / size)


def draw(ax: Axes, layout: Result, anchors: Floats, style: Mapping[str, Any]) -> list[Text]:
    """Each label hangs on its place, given in data coordinates, by an offset in points."""
    problem, artists, shown = layout.problem, [], looks(layout.problem)
    em, colored = problem.settings.font_size, problem.settings.text_color == "category"
    halo = [withStroke(linewidth=em * POINTS / 5, foreground=ax.get_facecolor())] if problem.traits.names_on_map else []
    for label, anchor in zip(layout.labels, anchors.tolist(), strict=True):
        look = shown[label.category]
        usual = {
            "color": look.text_color if colored else rcParams["text.color"],
            "path_effects": halo,
            "zorder": _LAYER,
        }
        x, align = _flush(label, 0 if problem.traits.names_on_map else TEXT_INSET)
        parts = [(label.lines, 1.0), *([(label.detail_lines, DETAIL_SCALE)] if label.detail_lines else [])]
        heights = np.array([len(lines) * scale for lines, scale in parts])
        middles = np.interp(heights.cumsum() - heights / 2, (0, heights.sum()), label.box[1::2])
        for (lines, scale), y in zip(parts, middles.tolist(), strict=True):
            offset = ((x - label.point[0]) * POINTS, (label.point[1] - y) * POINTS)
            text = ax.annotate("\n".join(lines), anchor, offset, textcoords="offset points", annotation_clip=False)
            text.update(usual | dict(style))
            text.set(ha=align, va="center", fontsize=em * POINTS * scale, parse_math=False, usetex=False)
            _fit_lines(text, len(lines))
            text.set_in_layout(not problem.traits.names_on_map)
            artists += [text] * (scale == 1)
        color = look.line_color if colored else usual["color"]
        if label.path:
            _draw_line(
                ax, anchor, np.subtract(label.path, label.point), color=color, linewidth=em * POINTS / 18, alpha=0.7
            )
        if len(layout.labels) < problem.inside.sum():  # A ring tells the place from its unlabeled neighbors.
            ring = {"marker": "o", "markersize": marker_size(problem.settings) * POINTS, "markerfacecolor": "none"}
            _draw_line(ax, anchor, np.zeros((1, 2)), markeredgecolor=color, markeredgewidth=0.7, **ring)
    return artists


def _flush(label: Label, inset: float) -> tuple[float, str]:
    """The text keeps to the side that faces its place."""
    left, _, right, _ = label.box
    sides = {"left": (right - inset, "right"), "right": (left + inset, "left")}
    return sides.get(label.side, ((left + right) / 2, "center"))


def _fit_lines(text: Text, count: int) -> None:
    """What Matplotlib makes of a line spacing depends on its release and on the font, so it is measured."""
    if count > 1:
        heights = []
        for spacing in (1, LINE_HEIGHT):
            text.set_linespacing(spacing)
            heights.append(text.get_window_extent().height)
        room = count * LINE_HEIGHT * float(text.get_fontsize()) * text.figure.dpi / 72
        text.set_linespacing(float(np.interp(room, heights, (1, LINE_HEIGHT))))


def _draw_line(ax: Axes, anchor: list[float], offsets: Floats, **style: Any) -> None:  # noqa: ANN401
    """Its corners are page pixels from the place. It leaves the limits of the axes alone."""
    from_place = figure_of(ax).dpi_scale_trans + ScaledTranslation(anchor[0], anchor[1], ax.transData)
    line = Line2D(offsets[:, 0] / 96, -offsets[:, 1] / 96, transform=from_place, marker="", linestyle="-")
    line.set(clip_on=False, in_layout=False, zorder=_LAYER - 0.1, **style)
    ax.add_artist(line)


@cache
def _renderer(dpi: float) -> RendererAgg:
    return RendererAgg(1, 1, dpi)
