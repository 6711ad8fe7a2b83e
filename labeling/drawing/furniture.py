"""Title, scale bar and credits, each in the band that the page keeps for it."""

import math
from collections.abc import Iterable
from typing import Literal

import numpy as np

from labeling.drawing.palette import MUTED, ink_of
from labeling.drawing.scene import Group, Shape, Text, leaves
from labeling.page.division import FOOTER_SCALE, height_of
from labeling.placement.problem import Problem
from labeling.text.font import ASCENT, LINE_HEIGHT, width
from labeling.text.paragraph import Paragraph, paragraph

_BAR = 7  # ems, at most
_UNEVEN = 1.25  # A scale that varies by this factor over the map must say where it holds.
_WIDE = 8_000_000  # meters across, from where that is so in any projection


def title(problem: Problem) -> Group:
    (heading, subtitle), middle, top = problem.page.heading, problem.page.width / 2, problem.page.margin
    lines = _set(heading, middle, top, ink_of(problem), "center")
    return Group("title", (*lines, *_set(subtitle, middle, top + height_of(heading), MUTED, "center")))


def scale_bar(problem: Problem) -> Group:
    """A round distance, true at the middle of the frame."""
    settings, meters_per_pixel = problem.settings, problem.view.meters_per_pixel
    em, (x, _, right, _) = settings.font_size, problem.page.footer
    if not settings.scale_bar:
        return Group("scale bar", ())
    longest = min(_BAR * em, (right - x) / 4) * meters_per_pixel
    power = 10.0 ** math.floor(math.log10(longest))
    meters = max(step * power for step in (1, 2, 5) if step * power <= longest * (1 + 1e-9))
    end, y = x + meters / meters_per_pixel, _footer_baseline(problem)
    bar = Shape(np.array([(x, y - em / 3), (x, y), (end, y), (end, y - em / 3)]), stroke=MUTED)
    caption = (f"{meters / 1000:,.0f} km" if meters >= 1000 else f"{meters:g} m") + _where_true(problem)
    return Group("scale bar", (bar, Text(end + em / 3, y, caption, FOOTER_SCALE * em, MUTED, font=settings.font)))


def attribution(problem: Problem, sources: Iterable[str]) -> Group:
    """The credits beside the scale bar, set smaller if two lines cannot hold them, and the user's own below."""
    given = list(dict.fromkeys(part for source in sources for part in source.split(" · ") if part))
    text = " · ".join(part for part in given if not any(part in other for other in given if other != part))
    left, _, right, bottom = problem.page.footer
    em, font, source = problem.settings.font_size, problem.settings.font, problem.page.source
    for caption in leaves(scale_bar(problem)):
        if isinstance(caption, Text):
            left = caption.x + width(caption.text, font) * caption.size + em
    credit = paragraph(text, max(right - left, em), size=FOOTER_SCALE * em, smallest=0.1, lines=2, font=font)
    top = _footer_baseline(problem) - height_of(credit) + (LINE_HEIGHT - ASCENT) * credit.size
    lines = _set(credit, right, top, MUTED, "right") + _set(source, right, bottom - height_of(source), MUTED, "right")
    return Group("attribution", tuple(lines))


def _set(text: Paragraph, x: float, top: float, color: str, align: Literal["center", "right"]) -> list[Text]:
    lines, size, font = text
    return [
        Text(x, top + (ASCENT + row * LINE_HEIGHT) * size, line, size, color, align, font=font)
        for row, line in enumerate(lines)
    ]


def _footer_baseline(problem: Problem) -> float:
    return problem.page.footer[3] - height_of(problem.page.source) - 0.3 * problem.settings.font_size


def _where_true(problem: Problem) -> str:
    view, frame = problem.view, problem.page.frame
    if view.projection != "mercator":
        return " at the center" if max(frame.width, frame.height) * view.meters_per_pixel > _WIDE else ""
    x, _ = frame.middle
    edges = view.to_degrees([(x, frame.box[1]), (x, frame.box[3])], frame.middle)[:, 1]
    scales = np.cos(np.radians([*edges, view.lat]))
    if scales.max() < _UNEVEN * scales.min():
        return ""
    return f" at {abs(view.lat):.0f}° {'N' if view.lat > 0 else 'S'}" if round(view.lat) else " at the equator"
