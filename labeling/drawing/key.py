"""Numbered badges on the map, and the key that lists them."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from labeling.choosing.result import Result
from labeling.drawing.badge_shapes import SHAPES
from labeling.drawing.labels import set_type, text_block
from labeling.drawing.palette import Look, ink_of
from labeling.drawing.scene import PAPER, Group, Item, Markers, Shape, Text, joined
from labeling.model.label import Box, Label
from labeling.model.markers import has_headings
from labeling.model.settings import Settings
from labeling.page.key import entries
from labeling.placement.problem import Problem
from labeling.text.font import ASCENT, LINE_HEIGHT, drawable, width
from labeling.text.wrap import shorten_distinctly

DIGIT_HEIGHT = 0.68  # of the number's size
_ICON = 1.3  # ems; a heading's pictogram
_DOT = 0.36  # ems; a place whose badge stands apart


class _Slots(NamedTuple):
    """The room for the badges in the key."""

    widths: dict[float, float]
    """For the left edge of each column, the width of its widest badge."""
    are_at_right: bool


def key_layers(layout: Result, looks: Mapping[str, Look]) -> tuple[Group, ...]:
    """The layers "leaders", "markers" and "labels", each with a group for every category."""
    settings, headed = layout.problem.settings, has_headings(layout.problem.settings)
    layers: dict[str, list[Group]] = {"leaders": [], "markers": [], "labels": []}
    slots = _Slots({}, settings.reads_leftward)
    for label in layout.labels:
        left, _, right, _ = _badge_of(label)
        slots.widths[label.box[0]] = max(slots.widths.get(label.box[0], 0), right - left)
    for name, look in looks.items():
        labels = [label for label in layout.labels if label.category == name]
        if not labels:
            continue
        if led := [label for label in labels if label.path]:
            layers["leaders"].append(Group(name, _leaders(led, look, settings.font_size)))
        # The square badges of an older project have no room for a pictogram.
        on_badge = look if settings.whole_entries else replace(look, pictogram="")
        layers["markers"].append(Group(name, tuple(_badges(labels, on_badge, slots))))
        heading = _heading(labels[0].box, look, looks, settings) if headed else []
        numbers = [_number(label, box, on_badge, settings) for label in labels for box in _badge_boxes(label, slots)]
        names = [line for label in labels for line in _name(label, look, slots, layout.problem)]
        layers["labels"].append(Group(name, (*heading, *numbers, *names)))
    return tuple(Group(layer, tuple(groups)) for layer, groups in layers.items())


def _badge_of(label: Label) -> Box:
    assert label.badge is not None, "Every label of a key has a badge."
    return label.badge


def _badge_boxes(label: Label, slots: _Slots) -> tuple[Box, Box]:
    """The badge on the map, and its twin in the key. The twins of a column end in line, and so its names begin."""
    left, top, right, bottom = _badge_of(label)
    slot, y = slots.widths[label.box[0]], label.box[1]
    start = label.box[2] - slot if slots.are_at_right else label.box[0] + slot - (right - left)
    return (left, top, right, bottom), (start, y, start + right - left, y + bottom - top)


def _leaders(labels: list[Label], look: Look, em: float) -> tuple[Item, ...]:
    points = np.array([label.point for label in labels])
    return (
        Shape(joined(label.path for label in labels), stroke=look.badge_color, stroke_width=round(em / 14, 2)),
        Markers(points, "circle", _DOT * em, look.badge_color, PAPER, round(em / 24, 2)),
    )


def _badges(labels: list[Label], look: Look, slots: _Slots) -> Iterator[Item]:
    """Those of one width are drawn together."""
    for excess, alike in groupby(sorted(labels, key=_excess), _excess):
        ours = list(alike)
        boxes = np.array([_badge_boxes(label, slots) for label in ours])
        middles, size = (boxes[..., :2] + boxes[..., 2:]) / 2, boxes[0, 0, 3] - boxes[0, 0, 1]
        ids, tooltips = tuple(label.id for label in ours), tuple((label.name, look.name) for label in ours)
        on_map, *pictograms = look.badges(middles[:, 0], size, excess)
        yield from (replace(on_map, ids=ids, tooltips=tooltips), *pictograms, *look.badges(middles[:, 1], size, excess))


def _excess(label: Label) -> float:
    """How much wider than high the label's badge is."""
    left, top, right, bottom = _badge_of(label)
    return max(round(right - left - (bottom - top), 1), 0)


def _number(label: Label, box: Box, look: Look, settings: Settings) -> Text:
    shape, radius, digits = SHAPES[look.badge_shape], (box[3] - box[1]) / 2, drawable(str(label.number))
    font, em = settings.bold, settings.font_size
    taken = entries.PICTOGRAM * em * bool(look.pictogram)
    room = shape.room * radius + _excess(label) - taken
    size = round(min(entries.NUMBER_SIZE * em, room / max(width(digits, font), 0.1)), 2)
    x, y = (box[0] + taken + box[2]) / 2 + radius * shape.middle[0], box[1] + radius * (1 + shape.middle[1])
    color = look.dark_color if look.hollow else look.sign_color
    return Text(x, y + DIGIT_HEIGHT * size / 2, digits, size, color, "center", font=font)


def _name(label: Label, look: Look, slots: _Slots, problem: Problem) -> list[Text]:
    """In plain ink: a long list in color is tiring, and the badge beside it already has the color."""
    (left, top, right, bottom), first = _badge_boxes(label, slots)[1], set_type(label, look, problem, ink_of(problem))
    gap = entries.TEXT_GAP * problem.settings.font_size
    first = replace(first, x=left - gap, align="right") if slots.are_at_right else replace(first, x=right + gap)
    y = (top + bottom - LINE_HEIGHT * first.size) / 2 + ASCENT * first.size
    return text_block(label, look, replace(first, y=y))


def _heading(first_entry: Box, look: Look, looks: Mapping[str, Look], settings: Settings) -> list[Item]:
    left, top, right, _ = first_entry
    em, font = settings.font_size, settings.bold
    name, names = drawable(look.name), [drawable(each.name) for each in looks.values()]
    rule, start = top - 0.3 * em, left + (_ICON + entries.TEXT_GAP) * em * bool(look.pictogram)
    size = max(min(em, (right - start) / max(width(name, font), 1)), 0.75 * em)
    x, icon_x = start, left + _ICON * em / 2
    if settings.reads_leftward:
        x, icon_x = left + right - x, left + right - icon_x
    icon = look.badges(np.array([(icon_x, rule - 0.74 * em)]), _ICON * em) if look.pictogram else ()
    return [
        Shape(np.array([(left, rule), (right, rule)]), stroke=look.color, stroke_width=round(em / 16, 2)),
        *icon,
        Text(
            x,
            rule - 0.38 * em,
            shorten_distinctly(names, (right - start) / size + 1e-6, font)[names.index(name)],
            size,
            look.text_color,
            "right" if settings.reads_leftward else "left",
            font=font,
        ),
    ]
