"""Labels with their leaders and markers, in the margin or on the map."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.palette import Look
from labeling.drawing.scene import PAPER, Group, Item, Markers, Shape, Text, joined
from labeling.model.label import Label, Point
from labeling.model.settings import Settings
from labeling.placement.margins import TEXT_INSET
from labeling.text.font import ASCENT, LINE_HEIGHT

_MARKER, _MARKER_ON_MAP, _REPRESENTATIVE = 0.8, 0.7, 1.1  # diameters, in ems
_CROWDED = ((0.1, 0.35), (1.0, 0.78))  # As this share of the markers overlaps, all shrink by this factor.


def leaders(layout: Result, looks: Mapping[str, Look]) -> Group:
    settings = layout.problem.settings
    bracketed = settings.placement == "margin" and (settings.frame == "rectangle" or settings.leaders != "straight")

    def strokes(labels: list[Label], look: Look) -> list[Shape]:
        lines = [label.path for label in labels] + [_bracket(label) for label in labels if bracketed]
        if (settings.placement, settings.leaders) == ("margin", "straight"):
            return [Shape(joined(lines), stroke=look.color, stroke_width=round(settings.font_size / 13, 2))]
        # Slanted leaders are longer and run closer together, so they are finer, and darker to make up for it.
        return [Shape(joined(lines), stroke=look.line_color, stroke_width=round(settings.font_size / 16, 2))]

    return _by_category("leaders", [label for label in layout.labels if label.path], looks, strokes)


def names(layout: Result, looks: Mapping[str, Look]) -> Group:
    def texts(labels: list[Label], look: Look) -> list[Text]:
        return [line for label in labels for line in lines_of(label, look, layout.problem.settings)]

    return _by_category("labels", layout.labels, looks, texts)


def markers(layout: Result, looks: Mapping[str, Look]) -> Group:
    problem = layout.problem
    usual = _MARKER_ON_MAP if problem.settings.placement == "map" else _MARKER
    size = problem.settings.font_size * (_REPRESENTATIVE if layout.method == "dominating" else usual)
    chosen = np.array(layout.indices, dtype=np.intp)
    if problem.settings.placement == "margin" and layout.labels:
        size *= _shrinkage(layout.labels, size)

    def of(code: int, name: str) -> Markers:
        ours = chosen[problem.codes[chosen] == code]
        tooltips = tuple((text, looks[name].name) for text in problem.places.names[ours])
        plain = looks[name].markers(problem.points[ours], size)
        return replace(plain, ids=tuple(problem.places.ids[ours]), tooltips=tooltips)

    counts = layout.counts
    return Group("markers", tuple(Group(name, (of(code, name),)) for code, name in enumerate(counts) if counts[name]))


def _shrinkage(labels: Iterable[Label], size: float) -> float:
    points = np.asarray(shapely.points([label.point for label in labels]))
    near, _ = shapely.STRtree(points).query(points, "dwithin", 0.8 * size)
    return round(float(np.interp(np.mean(np.bincount(near) > 1), *_CROWDED)), 2)


def lines_of(label: Label, look: Look, settings: Settings) -> list[Text]:
    """The label's text, flush with the side that faces its place."""
    x0, y0, x1, y1 = label.box
    em, on_map = settings.font_size, settings.placement == "map"
    first = (y0 + y1 - len(label.lines) * LINE_HEIGHT * em) / 2 + ASCENT * em
    line = Text((x0 + x1) / 2, first, "", em, look.text_color, "center", label.id, settings.font, PAPER * on_map)
    inset = 0 if on_map else TEXT_INSET
    if label.side == "left":
        line = replace(line, x=x1 - inset, align="right")
    elif label.side == "right":
        line = replace(line, x=x0 + inset, align="left")
    return [replace(line, y=first + row * LINE_HEIGHT * em, text=text) for row, text in enumerate(label.lines)]


def _by_category(
    layer: str, labels: Iterable[Label], looks: Mapping[str, Look], draw: Callable[[list[Label], Look], Iterable[Item]]
) -> Group:
    members: dict[str, list[Label]] = {name: [] for name in looks}
    for label in labels:
        members[label.category].append(label)
    return Group(layer, tuple(Group(name, tuple(draw(ours, looks[name]))) for name, ours in members.items() if ours))


def _bracket(label: Label) -> tuple[Point, Point]:
    """A stroke along the label's inner edge. It shows which lines belong to a leader that meets them off center."""
    x0, y0, x1, y1 = label.box
    x, y = label.path[-1]
    if label.side in ("left", "right"):
        return (x, min(y0 + 2, y)), (x, max(y1 - 2, y))
    return (min(x0 + 2, x), y), (max(x1 - 2, x), y)
