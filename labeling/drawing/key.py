"""Numbered badges on the map, and the key that lists them."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from labeling.choosing.result import Result
from labeling.drawing.badge_shapes import SHAPES
from labeling.drawing.labels import text_block
from labeling.drawing.palette import BLACK, INK, Look
from labeling.drawing.scene import PAPER, Group, Item, Markers, Shape, Text, joined
from labeling.model.label import Box, Label
from labeling.model.markers import has_headings
from labeling.model.settings import Settings
from labeling.page.key import entries
from labeling.text.font import ASCENT, LINE_HEIGHT, drawable, width
from labeling.text.typefaces import styled
from labeling.text.wrap import shorten

NUMBER_SIZE = 0.78  # ems, unless the badge is too narrow
DIGIT_HEIGHT = 0.68  # of the number's size
_ICON = 1.3  # ems; a heading's pictogram
_DOT = 0.36  # ems; a place whose badge stands apart


def key_layers(layout: Result, looks: Mapping[str, Look]) -> tuple[Group, ...]:
    """The layers "leaders", "markers" and "labels", each with a group for every category."""
    settings, headed = layout.problem.settings, has_headings(layout.problem.settings)
    layers: dict[str, list[Group]] = {"leaders": [], "markers": [], "labels": []}
    for name, look in looks.items():
        labels = [label for label in layout.labels if label.category == name]
        if not labels:
            continue
        if led := [label for label in labels if label.path]:
            layers["leaders"].append(Group(name, _leaders(led, look, settings.font_size)))
        layers["markers"].append(Group(name, _badges(labels, look)))
        heading = _heading(labels[0].box, look, settings) if headed else []
        numbers = [_number(label, box, look, settings) for label in labels for box in _badge_boxes(label)]
        names = [line for label in labels for line in _name(label, look, settings)]
        layers["labels"].append(Group(name, (*heading, *numbers, *names)))
    return tuple(Group(layer, tuple(groups)) for layer, groups in layers.items())


def _badge_boxes(label: Label) -> tuple[Box, Box]:
    """The badge on the map, and its twin in the key."""
    assert label.badge is not None, "Every label of a key has a badge."
    size, (x, y) = label.badge[2] - label.badge[0], label.box[:2]
    return label.badge, (x, y, x + size, y + size)


def _leaders(labels: list[Label], look: Look, em: float) -> tuple[Item, ...]:
    points = np.array([label.point for label in labels])
    return (
        Shape(joined(label.path for label in labels), stroke=look.dark_color, stroke_width=round(em / 14, 2)),
        Markers(points, "circle", _DOT * em, look.dark_color, PAPER, round(em / 24, 2)),
    )


def _badges(labels: list[Label], look: Look) -> tuple[Item, ...]:
    boxes = np.array([_badge_boxes(label) for label in labels])
    middles, size = (boxes[..., :2] + boxes[..., 2:]) / 2, boxes[0, 0, 2] - boxes[0, 0, 0]
    in_key = look.badges(middles[:, 1], size)[0]
    ids, tooltips = tuple(label.id for label in labels), tuple((label.name, look.name) for label in labels)
    return replace(in_key, points=middles[:, 0], ids=ids, tooltips=tooltips), in_key


def _number(label: Label, box: Box, look: Look, settings: Settings) -> Text:
    shape, radius, digits = SHAPES[look.symbol], (box[2] - box[0]) / 2, str(label.number)
    font = styled(settings.font, "bold")
    size = round(min(NUMBER_SIZE * settings.font_size, shape.room * radius / width(digits, font)), 2)
    x, y = (box[axis] + radius * (1 + shape.middle[axis]) for axis in (0, 1))
    color = look.dark_color if look.hollow else PAPER
    return Text(x, y + DIGIT_HEIGHT * size / 2, digits, size, color, "center", font=font)


def _name(label: Label, look: Look, settings: Settings) -> list[Text]:
    """In plain ink: a long list in color is tiring, and the badge beside it already has the color."""
    em, (_, top, right, bottom) = settings.font_size, _badge_boxes(label)[1]
    x, first = right + entries.TEXT_GAP * em, (top + bottom - LINE_HEIGHT * em) / 2 + ASCENT * em
    color = BLACK if settings.text_color == "black" else INK
    return text_block(label, look, Text(x, first, "", em, color, id=label.id, font=settings.font))


def _heading(first_entry: Box, look: Look, settings: Settings) -> list[Item]:
    left, top, right, _ = first_entry
    em, font = settings.font_size, styled(settings.font, "bold")
    name = drawable(look.name)
    rule, start = top - 0.3 * em, left + (_ICON + entries.TEXT_GAP) * em * bool(look.pictogram)
    size = max(min(em, (right - start) / max(width(name, font), 1)), 0.75 * em)
    icon = look.badges(np.array([(left + _ICON * em / 2, rule - 0.74 * em)]), _ICON * em) if look.pictogram else ()
    return [
        Shape(np.array([(left, rule), (right, rule)]), stroke=look.color, stroke_width=round(em / 16, 2)),
        *icon,
        Text(
            start,
            rule - 0.38 * em,
            shorten(name, (right - start) / size + 1e-6, font),
            size,
            look.text_color,
            font=font,
        ),
    ]
