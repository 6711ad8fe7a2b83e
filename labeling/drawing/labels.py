"""Labels with their leaders and markers, in the margin or on the map."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.palette import Look
from labeling.drawing.representation import REPRESENTATIVE, points_apart, representation
from labeling.drawing.scene import Group, Item, Shape, Text, joined
from labeling.model.label import INSIDE, Label, Point
from labeling.model.markers import PICTOGRAM_SIZE, has_pictograms
from labeling.model.view import Floats
from labeling.page.margins import TEXT_INSET
from labeling.placement.problem import Problem
from labeling.text.font import ASCENT, DETAIL_SCALE, LINE_HEIGHT

_MARKER, MARKER_ON_MAP = 0.8, 0.7  # diameters, in ems
_LEAST_DISC = 1.05  # ems; a smaller pictogram cannot be made out
_STUB = 0.3  # ems
_EMPHASIZED = 1.3  # times the size of a shape. A pictogram has no room to grow.
_CROWDED = ((0.1, 0.35), (1.0, 0.78))  # As this share of the markers overlaps, all shrink by this factor.
_DETAIL_RISE = 0.1  # ems; smaller letters need less of the line's height above them


def label_layers(layout: Result, looks: Mapping[str, Look], halos: Mapping[str, str]) -> tuple[Group, ...]:
    """The layers "leaders", "markers" and "labels", each with a group for every category."""
    problem = layout.problem
    if not problem.settings.method_traits.draws_labels:
        points = points_apart(layout)
        return representation(layout, looks, points), _markers(layout, looks, points, REPRESENTATIVE)
    markers = _markers(layout, looks, problem.points, MARKER_ON_MAP if problem.traits.names_on_map else _MARKER)
    names = _by_category("labels", layout.labels, looks, lambda ours, look: _names(ours, look, problem, halos))
    return _leaders(layout, looks), markers, names


def set_type(label: Label, look: Look, problem: Problem, color: str) -> Text:
    """Return a line without text or position, in the label's font and size, and in this color or else the accent."""
    settings, index = problem.settings, problem.places.index_of[label.id]
    font, scale = problem.type_of(index)
    if problem.is_emphasized[index]:
        color = look.color_emphasis(settings.accent, color)
    return Text(0, 0, "", scale * settings.font_size, color, id=label.id, font=font)


def text_block(label: Label, look: Look, first: Text) -> list[Text]:
    """The label's lines and its detail's, under each other. `first` shows how the first of them is set."""
    pitch, lines = LINE_HEIGHT * first.size, [(first, text) for text in label.lines]
    if label.detail_lines:
        small = round(DETAIL_SCALE * first.size, 3)
        quiet = replace(first, y=first.y - _DETAIL_RISE * first.size, size=small, color=look.detail_color)
        lines += [(quiet, text) for text in label.detail_lines]
    return [replace(like, y=like.y + row * pitch, text=text) for row, (like, text) in enumerate(lines)]


def _leaders(layout: Result, looks: Mapping[str, Look]) -> Group:
    traits, em = layout.problem.traits, layout.problem.settings.font_size
    bracketed = traits.in_margin and (layout.problem.page.frame.shape == "rectangle" or not traits.square_leaders)

    def strokes(labels: list[Label], look: Look) -> list[Shape]:
        lines = joined([label.path for label in labels] + [_bracket(label) for label in labels if bracketed])
        if traits.square_leaders:
            return [Shape(lines, stroke=look.color, stroke_width=round(em / 13, 2))]
        # Slanted leaders are longer and run closer together, so they are finer, and darker to make up for it.
        return [
            Shape(lines, stroke=look.text_color if look.is_inked else look.line_color, stroke_width=round(em / 16, 2))
        ]

    led = [label for label in layout.labels if label.path]
    if traits.names_on_map:  # What little a pictogram leaves of a short leader would pass for a hyphen.
        least = (PICTOGRAM_SIZE / 2 + _STUB) * em
        led = [each for each in led if not looks[each.category].pictogram or math.dist(*each.leader) > least]
    return _by_category("leaders", led, looks, strokes)


def _markers(layout: Result, looks: Mapping[str, Look], points: Floats, ems: float) -> Group:
    problem, em = layout.problem, layout.problem.settings.font_size
    size, disc = ems * em, _disc_size(layout)
    chosen = np.array(layout.indices, dtype=np.intp)
    chosen = chosen[~np.isin(chosen, problem.indices(label.id for label in layout.labels if label.side == INSIDE))]
    if not problem.traits.has_key:  # A pointer's arrow is its marker, since a dot would pass for its true position.
        chosen = chosen[~np.isin(chosen, [pointer.place for pointer in problem.pointers])]
    if problem.traits.in_margin and layout.labels:
        size *= _shrinkage(layout.labels, size)

    def of(code: int, name: str) -> Group:
        items: list[Item] = []
        scales = np.where(problem.is_emphasized[chosen] & (not looks[name].pictogram), _EMPHASIZED, 1)
        for scale in (1, _EMPHASIZED):
            if len(ours := chosen[(problem.codes[chosen] == code) & (scales == scale)]):
                tooltips = tuple((text, looks[name].name) for text in problem.places.names[ours])
                first, *above = looks[name].markers(points[ours], scale * size, disc)
                if looks[name].is_dot and not looks[name].pictogram:
                    first = replace(first, stroke=looks[name].text_color, stroke_width=round(em / 12, 2))
                items += [replace(first, ids=tuple(problem.places.ids[ours]), tooltips=tooltips), *above]
        return Group(name, tuple(items))

    marked = set(problem.codes[chosen].tolist())
    return Group("markers", tuple(of(code, name) for code, name in enumerate(layout.counts) if code in marked))


def _disc_size(layout: Result) -> float:
    """Return the diameter of the pictograms. Among labels that were placed for smaller markers, they are smaller."""
    problem, em = layout.problem, layout.problem.settings.font_size
    if not (problem.traits.names_on_map and layout.labels and has_pictograms(problem.settings)):
        return PICTOGRAM_SIZE * em
    boxes = shapely.box(*np.transpose([label.box for label in layout.labels]))
    gaps = shapely.distance(shapely.points([label.point for label in layout.labels]), boxes)
    return round(float(np.clip(2 * np.quantile(gaps, 0.25), _LEAST_DISC * em, PICTOGRAM_SIZE * em)), 2)


def _shrinkage(labels: Iterable[Label], size: float) -> float:
    points = np.asarray(shapely.points([label.point for label in labels]))
    near, _ = shapely.STRtree(points).query(points, "dwithin", 0.8 * size)
    return round(float(np.interp(np.mean(np.bincount(near) > 1), *_CROWDED)), 2)


def _names(labels: list[Label], look: Look, problem: Problem, halos: Mapping[str, str]) -> Iterator[Text]:
    """Each is flush with the side that faces its place."""
    on_map = problem.traits.names_on_map
    inset = 0 if on_map else TEXT_INSET
    for label in labels:
        x0, y0, x1, y1 = label.box
        first = set_type(label, look, problem, look.text_color)
        y = (y0 + y1 - len(label.lines + label.detail_lines) * LINE_HEIGHT * first.size) / 2 + ASCENT * first.size
        first = replace(
            first, x=(x0 + x1) / 2, y=y, align="center", halo=halos.get(label.id, look.backdrop) if on_map else ""
        )
        if label.side == "left":
            first = replace(first, x=x1 - inset, align="right")
        elif label.side == "right":
            first = replace(first, x=x0 + inset, align="left")
        yield from text_block(label, look, first)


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
