"""Title, legend, scale bar and attribution, each in the band that the page keeps for it."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from labeling.choosing.result import Result
from labeling.drawing.palette import INK, MUTED, Look
from labeling.drawing.scene import Group, Item, Shape, Text
from labeling.page.division import EDGE, FOOTER_SCALE, LEGEND_KEY, LEGEND_PITCH, TITLE_SCALE
from labeling.placement.problem import Problem
from labeling.text.font import ASCENT, LINE_HEIGHT, drawable, width
from labeling.text.wrap import shorten, wrap

_BAR = 7  # ems, at most
_BAR_AND_CAPTION = 12


def title(problem: Problem) -> Group:
    size, page = TITLE_SCALE * problem.settings.font_size, problem.page
    text = shorten(drawable(problem.settings.title), (page.width - 2 * EDGE) / size)
    return Group("title", (Text(page.width / 2, EDGE + ASCENT * size, text, size, INK, "center"),) if text else ())


def legend(layout: Result, looks: Mapping[str, Look]) -> Group:
    """Each category's symbol, its name and its number of labels."""
    em, counts = layout.problem.settings.font_size, layout.counts
    items: list[Item] = []
    for entry in layout.problem.page.legend:
        middle, x = entry.y + LEGEND_PITCH * em / 2, entry.x + LEGEND_KEY * em
        baseline = middle + 0.35 * em
        if entry.category is None:
            items.append(Text(x, baseline, entry.text, em, MUTED))
            continue
        look, count = looks[entry.category], counts[entry.category]
        items += [
            look.markers(np.array([[entry.x + 0.5 * em, middle]]), 0.8 * em),
            Text(x, baseline, entry.text, em, INK if count else MUTED),
            Text(x + (width(entry.text) + 0.35) * em, baseline, str(count), em, look.text_color),
        ]
    return Group("legend", tuple(items))


def scale_bar(problem: Problem) -> Group:
    """A round distance, true at the middle of the frame."""
    em, meters_per_pixel = problem.settings.font_size, problem.view.meters_per_pixel
    x, _, _, bottom = problem.page.footer
    longest = _BAR * em * meters_per_pixel
    power = 10.0 ** math.floor(math.log10(longest))
    meters = max(step * power for step in (1, 2, 5) if step * power <= longest * (1 + 1e-9))
    end, y = x + meters / meters_per_pixel, bottom - 0.3 * em
    bar = Shape(np.array([(x, y - em / 3), (x, y), (end, y), (end, y - em / 3)]), stroke=MUTED)
    caption = f"{meters / 1000:,.0f} km" if meters >= 1000 else f"{meters:g} m"
    return Group("scale bar", (bar, Text(end + em / 3, y, caption, FOOTER_SCALE * em, MUTED)))


def attribution(problem: Problem, sources: Iterable[str]) -> Group:
    """Credits are never cut short: if two lines cannot hold them, they are set smaller."""
    given = list(dict.fromkeys(filter(None, sources)))
    text = drawable(" · ".join(part for part in given if not any(part in other for other in given if other != part)))
    left, _, right, bottom = problem.page.footer
    em = problem.settings.font_size
    room, size = max(right - left - _BAR_AND_CAPTION * em, em), FOOTER_SCALE * em
    size = min(size, 1.6 * room / max(width(text), 1))
    lines = wrap(text, room / size) if text else ()
    top = bottom - 0.3 * em - (len(lines) - 1) * LINE_HEIGHT * size
    texts = (Text(right, top + row * LINE_HEIGHT * size, line, size, MUTED, "right") for row, line in enumerate(lines))
    return Group("attribution", tuple(texts))
