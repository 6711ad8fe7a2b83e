"""Numbered badges on the map, and the key that lists them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.badge_shapes import SHAPES
from labeling.drawing.labels import set_type, text_block
from labeling.drawing.palette import FRAME_COLOR, Look, ink_of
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
_TOUCHING = 0.05  # pixels
_DOT = 0.36  # ems; a place whose badge stands apart


class _Slots(NamedTuple):
    """The room for the badges in the key."""

    widths: dict[float, float]
    """For the left edge of each column, the width of its widest badge."""
    are_at_right: bool


def key_layers(layout: Result, looks: Mapping[str, Look]) -> tuple[Group, ...]:
    """The layers "leaders", "markers" and "labels", each with a group for every category."""
    problem, settings = layout.problem, layout.problem.settings
    layers: dict[str, list[Group]] = {"leaders": [], "markers": [], "labels": []}
    shared = _join_slices(layout.labels)
    # In the key, an entry that has only a slice of a badge on the map has a whole one.
    sliced = {label.id for run in shared if len(run) > 1 for label in run}
    listed = [_make_whole(label, settings) if label.id in sliced else label for label in layout.labels]
    slots = _Slots({}, settings.reads_leftward)
    for label in listed:
        left, _, right, _ = _badge_of(label)
        slots.widths[label.box[0]] = max(slots.widths.get(label.box[0], 0), right - left)
    for name, look in looks.items():
        labels = [label for label in listed if label.category == name]
        if not labels:
            continue
        if leaders := _leaders(layout, name, look):
            layers["leaders"].append(Group(name, leaders))
        # The square badges of an older project have no room for a pictogram.
        on_badge = look if settings.whole_entries else replace(look, pictogram="")
        on_map = [_join_badges(run) for run in shared if run[0].category == name]
        twins = [replace(label, badge=_place_twin(label, slots)) for label in labels]
        layers["markers"].append(Group(name, (*_badges(on_map, on_badge, are_places=True), *_badges(twins, on_badge))))
        texts = [_number(label, on_badge, settings) for label in (*on_map, *twins)]
        texts += [line for twin in twins for line in _name(twin, look, problem)]
        titles = [drawable(each.name) for each in looks.values()]
        headings = _heading(labels[0].box, look, titles, settings) if has_headings(settings) else []
        for label in (label for label in labels if label.heading):
            plain = Look(FRAME_COLOR, "", False, label.heading, black_text=True, backdrop=look.backdrop)
            headings += _heading(label.box, plain, [drawable(label.heading)], settings)
        layers["labels"].append(Group(name, (*headings, *texts)))
    return tuple(Group(layer, tuple(groups)) for layer, groups in layers.items())


def _join_slices(labels: Sequence[Label]) -> list[list[Label]]:
    """Return the entries of each badge on the map. The slices of a shared one touch, which two badges never do."""
    runs = [[label] for label in labels[:1]]
    for last, label in pairwise(labels):
        (_, top, right, _), (left, next_top, _, _) = _badge_of(last), _badge_of(label)
        is_slice = (last.point, last.category) == (label.point, label.category) and len(label.path) > 2
        if not (is_slice and abs(left - right) + abs(top - next_top) < _TOUCHING):
            runs.append([])
        runs[-1].append(label)
    return runs


def _join_badges(run: list[Label]) -> Label:
    """Return the first entry with the badge and the range of numbers of them all."""
    first, last = run[0], run[-1]
    if first is last:
        return first
    return replace(first, badge=(*_badge_of(first)[:2], *_badge_of(last)[2:]), number=f"{first.number}–{last.number}")


def _make_whole(label: Label, settings: Settings) -> Label:
    width, height = entries.wide_badge("8" * len(str(label.number)), settings.bold)
    return replace(label, badge=(0, 0, width * settings.font_size, height * settings.font_size))


def _badge_of(label: Label) -> Box:
    assert label.badge is not None, "Every label of a key has a badge."
    return label.badge


def _place_twin(label: Label, slots: _Slots) -> Box:
    """Return the box of the badge in the key. The twins of a column end in line, and so its names begin."""
    left, top, right, bottom = _badge_of(label)
    slot, y = slots.widths[label.box[0]], label.box[1]
    start = label.box[2] - slot if slots.are_at_right else label.box[0] + slot - (right - left)
    return start, y, start + right - left, y + bottom - top


def _leaders(layout: Result, category: str, look: Look) -> tuple[Item, ...]:
    """Draw a category's leaders, each with a dot on its place. On a calm page, no dot peeps from under a badge."""
    em = layout.problem.settings.font_size
    paths = [label.path for label in layout.labels if label.path and label.category == category]
    points = np.array([path[0] for path in paths]).reshape(-1, 2)
    if layout.problem.settings.has_calm_signs:
        badges = shapely.STRtree([shapely.box(*_badge_of(label)) for label in layout.labels])
        points = np.delete(points, badges.query(shapely.points(points), "intersects")[0], axis=0)
    lines = Shape(joined(paths), stroke=look.badge_color, stroke_width=round(em / 14, 2))
    dots = Markers(points, "circle", _DOT * em, look.badge_color, PAPER, round(em / 24, 2))
    return tuple(item for item in (lines, dots) if len(item.points))


def _badges(labels: list[Label], look: Look, *, are_places: bool = False) -> Iterator[Item]:
    """Draw the badges, those of one width together. Only the ones on the map stand for places."""
    for excess, alike in groupby(sorted(labels, key=_excess), _excess):
        ours = list(alike)
        boxes = np.array([_badge_of(label) for label in ours])
        badges, *pictograms = look.badges((boxes[:, :2] + boxes[:, 2:]) / 2, boxes[0, 3] - boxes[0, 1], excess)
        ids, tooltips = tuple(label.id for label in ours), tuple((label.name, look.name) for label in ours)
        yield from (replace(badges, ids=ids, tooltips=tooltips) if are_places else badges, *pictograms)


def _excess(label: Label) -> float:
    """How much wider than high the label's badge is."""
    left, top, right, bottom = _badge_of(label)
    return max(round(right - left - (bottom - top), 1), 0)


def _number(label: Label, look: Look, settings: Settings) -> Text:
    box = _badge_of(label)
    shape, radius, digits = SHAPES[look.badge_shape], (box[3] - box[1]) / 2, drawable(str(label.number))
    font, em = settings.bold, settings.font_size
    taken = entries.PICTOGRAM * em * bool(look.pictogram)
    room = shape.room * radius + _excess(label) - taken
    size = round(min(entries.NUMBER_SIZE * em, room / max(width(digits, font), 0.1)), 2)
    x, y = (box[0] + taken + box[2]) / 2 + radius * shape.middle[0], box[1] + radius * (1 + shape.middle[1])
    color = look.dark_color if look.hollow else look.sign_color
    return Text(x, y + DIGIT_HEIGHT * size / 2, digits, size, color, "center", font=font)


def _name(label: Label, look: Look, problem: Problem) -> list[Text]:
    """In plain ink: a long list in color is tiring, and the badge beside it already has the color."""
    (left, top, right, bottom), first = _badge_of(label), set_type(label, look, problem, ink_of(problem))
    gap = entries.TEXT_GAP * problem.settings.font_size
    is_leftward = problem.settings.reads_leftward
    first = replace(first, x=left - gap, align="right") if is_leftward else replace(first, x=right + gap)
    y = (top + bottom - LINE_HEIGHT * first.size) / 2 + ASCENT * first.size
    return text_block(label, look, replace(first, y=y))


def _heading(first_entry: Box, look: Look, names: list[str], settings: Settings) -> list[Item]:
    left, top, right, _ = first_entry
    em, font = settings.font_size, settings.bold
    name = drawable(look.name)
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
