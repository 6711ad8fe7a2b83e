"""Composing a layout's scene."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np

from labeling.choosing.result import Result
from labeling.drawing import furniture
from labeling.drawing.background import background
from labeling.drawing.dots import dots
from labeling.drawing.palette import Look, looks
from labeling.drawing.scene import Group, Markers, Scene, Shape, Text
from labeling.model.label import Label, Point
from labeling.model.view import Floats
from labeling.placement.margins import TEXT_INSET
from labeling.text.font import ASCENT, LINE_HEIGHT

HIGHLIGHT = "#fdf5d8"
_FRAME = "#9a9ea5"


def compose(layout: Result, *, overscan: float = 4, marked: Collection[str] = ()) -> Scene:
    """`overscan` is how far past the frame the map is drawn, ready for a pan. `marked` labels are highlighted."""
    problem, page = layout.problem, layout.problem.page
    x0, y0, x1, y1 = page.frame.box
    window = (x0 - overscan, y0 - overscan, x1 + overscan, y1 + overscan)
    look, under = looks(problem), background(problem, window)
    outline, em = page.frame.outline(), problem.settings.font_size
    by_category = {
        name: labels
        for name in problem.categories
        if (labels := [label for label in layout.labels if label.category == name])
    }
    bracketed = page.frame.shape == "rectangle"
    leaders = (Group(name, (_leaders(labels, look[name], em, bracketed),)) for name, labels in by_category.items())
    texts = (
        Group(name, tuple(line for label in labels for line in _lines(label, look[name], em)))
        for name, labels in by_category.items()
    )
    page_layers = (
        Group("frame", (Shape(np.vstack([outline, outline[:1]]), stroke=_FRAME),)),
        _highlights([label for label in layout.labels if label.id in marked]),
        Group("leaders", tuple(leaders)),
        _markers(layout, look),
        Group("labels", tuple(texts)),
        furniture.title(problem),
        furniture.legend(layout, look),
        furniture.scale_bar(problem),
        furniture.attribution(problem, [problem.places.attribution, under.attribution]),
    )
    return Scene(
        page.width,
        page.height,
        problem.settings.title,
        outline,
        under.ground,
        (under.layer, dots(problem, look, window)),
        tuple(layer for layer in page_layers if layer.items),
    )


def _joined(lines: Iterable[Iterable[Point]]) -> Floats:
    return np.array([point for line in lines for point in (*line, (np.nan, np.nan))][:-1], dtype=float)


def _leaders(labels: list[Label], look: Look, em: float, bracketed: bool) -> Shape:
    lines = [label.leader for label in labels] + [_bracket(label) for label in labels if bracketed]
    return Shape(_joined(lines), stroke=look.color, stroke_width=round(em / 13, 2))


def _bracket(label: Label) -> tuple[Point, Point]:
    """A stroke along the label's inner edge. It shows which lines belong to a leader that meets them off center."""
    x0, y0, x1, y1 = label.box
    x, y = label.leader[1]
    if label.side in ("left", "right"):
        return (x, min(y0 + 2, y)), (x, max(y1 - 2, y))
    return (min(x0 + 2, x), y), (max(x1 - 2, x), y)


def _lines(label: Label, look: Look, em: float) -> list[Text]:
    x0, y0, x1, y1 = label.box
    first = (y0 + y1 - len(label.lines) * LINE_HEIGHT * em) / 2 + ASCENT * em
    line = Text((x0 + x1) / 2, first, "", em, look.text_color, "center", label.id)
    if label.side == "left":
        line = replace(line, x=x1 - TEXT_INSET, align="right")
    elif label.side == "right":
        line = replace(line, x=x0 + TEXT_INSET, align="left")
    return [replace(line, y=first + row * LINE_HEIGHT * em, text=text) for row, text in enumerate(label.lines)]


def _markers(layout: Result, look: Mapping[str, Look]) -> Group:
    problem = layout.problem
    size = problem.settings.font_size * (1.1 if layout.method == "dominating" else 0.8)
    chosen = np.array(layout.indices, dtype=np.intp)

    def markers(code: int, name: str) -> Markers:
        ours = chosen[problem.codes[chosen] == code]
        tooltips = tuple((text, name) for text in problem.places.names[ours])
        plain = look[name].markers(problem.points[ours], size)
        return replace(plain, ids=tuple(problem.places.ids[ours]), tooltips=tooltips)

    counts = layout.counts
    groups = (Group(name, (markers(code, name),)) for code, name in enumerate(counts) if counts[name])
    return Group("markers", tuple(groups))


def _highlights(labels: list[Label]) -> Group:
    boxes = [((x0, y0), (x1, y0), (x1, y1), (x0, y1)) for x0, y0, x1, y1 in (label.box for label in labels)]
    return Group("highlights", (Shape(_joined(boxes), fill=HIGHLIGHT),) if boxes else ())
