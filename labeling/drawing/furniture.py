"""The title and the footer, each in the band that the page keeps for it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.dots import GREY, draw_solid, grey_count, list_all_stacks, measure_dot
from labeling.drawing.overlay import RoutePen, own_tracks_pen
from labeling.drawing.palette import MUTED, Look, ink_of
from labeling.drawing.scale_bar import north_arrow, scale_bar
from labeling.drawing.scene import Group, Item, Markers, Text, Tile
from labeling.explaining.tally import list_left_outside, tally_names
from labeling.model.credits import write_printed_credit
from labeling.page.division import FOOTER_SCALE, height_of
from labeling.page.panels import find_panels
from labeling.placement.problem import Problem
from labeling.text.font import ASCENT, LINE_HEIGHT, width
from labeling.text.paragraph import Paragraph, paragraph

_CREDIT_SIZES = ((1, FOOTER_SCALE), (2, 0.7), (3, 0.52))  # For so many lines, the ems that the footer has room for.
_SAMPLE, _INDENT = 0.34, 0.2  # ems of a pale dot, and before an entry's text
_BAR = 7  # ems, at most

_DotEntries = list[tuple[str, list[Markers] | RoutePen]]
"""Texts, each with the dots before it, or the pen of a line."""


def title(problem: Problem) -> Group:
    (heading, subtitle), middle, top = problem.page.heading, problem.page.width / 2, problem.page.margin
    lines = _set(heading, middle, top, ink_of(problem), "center")
    return Group("title", (*lines, *_set(subtitle, middle, top + height_of(heading), MUTED, "center")))


def draw_logo(problem: Problem) -> Group:
    return Group("logo", (Tile(problem.settings.logo, problem.page.logo),) if problem.page.logo else ())


def footer(layout: Result, looks: Mapping[str, Look], attribution: str) -> tuple[Group, ...]:
    """North arrow, scale bar, the dots' legend and credits. On a narrow page that legend stands above the bar."""
    problem, page, settings = layout.problem, layout.problem.page, layout.problem.settings
    em, (left, top, right, bottom) = settings.font_size, page.footer
    if top == bottom:
        return ()
    size, baseline = FOOTER_SCALE * em, bottom - height_of(page.source) - 0.3 * em
    arrow = north_arrow(settings, page.frame, problem.view, left, top + LINE_HEIGHT * size)
    left = _end_of(arrow, left - em) + em
    bar = scale_bar(settings, page.frame, problem.view, longest=min(_BAR * em, (right - left) / 4), size=size)
    if find_panels(page.frame, [inset.frame.box for inset in problem.insets]).beside:
        bar = None  # Each panel holds its own.
    drawn_bar = bar.at(left, baseline) if bar else ()
    half, after_bar = (right - left) / 2, left + (bar.width + 2.5 * em if bar else 0)
    entries = _dot_entries(layout, looks)
    key = _dot_legend(problem, entries, after_bar, baseline, right)
    if _end_of(key, left) > left + half:
        key = _dot_legend(problem, entries, left, baseline - LINE_HEIGHT * size * bool(bar), left + half)
    taken = _end_of((*drawn_bar, *key), left - em) + 2 * em
    return (
        Group("north arrow", arrow),
        Group("dot legend", key),
        Group("scale bar", drawn_bar),
        Group("attribution", _credits(problem, write_printed_credit(attribution), right - taken, baseline)),
    )


def _dot_entries(layout: Result, looks: Mapping[str, Look]) -> _DotEntries:
    """What the dots are. An automatic page also admits, once, that it leaves places without a name."""
    problem, settings = layout.problem, layout.problem.settings
    if not settings.legend:
        return []
    (named, unnamed), grey, draws_labels = tally_names(layout), grey_count(problem), settings.method_traits.draws_labels
    entries: _DotEntries = []
    say, em, is_solid = settings.page_words.say, settings.font_size, settings.shows_distribution
    kinds = [looks[problem.categories[code]] for code in np.unique(problem.codes[unnamed])[:3]]
    size, nowhere = measure_dot(problem) if is_solid else _SAMPLE * em, np.zeros((1, 2))

    def draw_dot(color: str, size: float) -> Markers:
        return Markers(nowhere, "circle", round(size, 2), color, color, 0)

    samples = [draw_solid(look, nowhere, size) if is_solid else draw_dot(look.dot_color, size) for look in kinds]
    samples *= settings.dots
    stacks = {(stack.least, stack.most): stack.size for stack in list_all_stacks(problem)}
    if not (settings.auto and draws_labels):
        entries += [(say("unlabeled" if draws_labels else "represented"), samples)] * bool(samples)
    elif len(unnamed) or grey:
        total = len(problem.eligible) + grey
        if not len(named):
            entries.append((say("places", total=total), samples * (not stacks and not problem.page.legend)))
        elif not problem.places.featured:
            entries.append((say("named", count=total - len(unnamed) - grey, total=total), []))
            entries += [(say("unlabeled"), samples)] * (bool(samples) and not stacks)
        elif settings.dots:  # Without their dots, nobody misses the rest of a town's places from OpenStreetMap.
            entries.append((say("selection", total=total), samples))
    if settings.auto and draws_labels and (outside := len(list_left_outside(problem))):
        entries.append((say("beyond", count=outside), []))
    if stacks:
        color = kinds[0].color if kinds and len(problem.categories) == 1 else MUTED
        for (low, high), disc in sorted({(1, min(stacks)[0] - 1): size, **stacks}.items()):
            text = say("stack", count=low) if low == max(stacks)[0] else f"{low}–{high}"
            entries.append((text, [draw_dot(color, disc)]))
    if grey:
        entries.append((say("other_category"), [draw_dot(GREY, size)]))
    if pen := own_tracks_pen(problem):
        entries.append((pen.name, pen))
    return entries


def _dot_legend(problem: Problem, entries: _DotEntries, x: float, baseline: float, end: float) -> tuple[Item, ...]:
    """Set the entries in a line, smaller if it would run past `end`. The dots are as large as on the map."""
    if not entries:
        return ()
    settings, em = problem.settings, problem.settings.font_size
    gap, air = 0.12 * em, 1.1  # after a dot, and in the text's ems after an entry
    indents = [sum(dot.size + gap for dot in each) if isinstance(each, list) else 1.4 * em for _, each in entries]
    # A sentence stands farther from the next entry than the sizes of a scale do from each other.
    lengths = [_INDENT + width(text, settings.font) + air * (1 if sample else 2.5) for text, sample in entries]
    size = min((FOOTER_SCALE if settings.auto else 0.75) * em, max(end - x - sum(indents), 1) / (sum(lengths) - air))
    items: list[Item] = []
    for (text, sample), indent, length in zip(entries, indents, lengths, strict=True):
        left, middle = x, baseline - 0.32 * size
        if isinstance(sample, RoutePen):
            items.append(sample.draw([shapely.LineString([(x, middle), (x + indent - gap, middle)])], em))
        for dot in sample if isinstance(sample, list) else ():
            items.append(replace(dot, points=np.array([(left + dot.size / 2, middle)])))
            left += dot.size + gap
        items.append(Text(x + indent + _INDENT * size, baseline, text, size, MUTED, font=settings.font))
        x += indent + length * size
    return tuple(items)


def _credits(problem: Problem, text: str, room: float, baseline: float) -> tuple[Text, ...]:
    """As large as their room allows, with the user's own below."""
    (_, _, right, bottom), source = problem.page.footer, problem.page.source
    em, font = problem.settings.font_size, problem.settings.font
    set_in = partial(paragraph, text, max(room, em), smallest=0.1, font=font)
    lines = max((set_in(size=size * em, lines=count) for count, size in _CREDIT_SIZES), key=lambda each: each.size)
    lines = lines._replace(lines=tuple(line.strip("· ") for line in lines.lines))
    top = baseline - height_of(lines) + (LINE_HEIGHT - ASCENT) * lines.size
    return *_set(lines, right, top, MUTED, "right"), *_set(source, right, bottom - height_of(source), MUTED, "right")


def _end_of(items: Iterable[Item], otherwise: float) -> float:
    """Where the last of the texts ends."""
    ends = (item.x + width(item.text, item.font) * item.size for item in items if isinstance(item, Text))
    return max(ends, default=otherwise)


def _set(text: Paragraph, x: float, top: float, color: str, align: Literal["center", "right"]) -> list[Text]:
    lines, size, font = text
    return [
        Text(x, top + (ASCENT + row * LINE_HEIGHT) * size, line, size, color, align, font=font)
        for row, line in enumerate(lines)
    ]
