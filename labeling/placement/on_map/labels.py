"""From candidates to labels, and back."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from labeling.model.label import INSIDE, Label
from labeling.placement.contact import as_box, as_complex, as_point, middle_of
from labeling.placement.on_map.candidates import Candidates, list_wrappings, price_leaders
from labeling.placement.setup import Indices, Setup
from labeling.placement.way import Placement
from labeling.text.detail import split_lines


def recall_candidates(setup: Setup, labels: Sequence[Label]) -> Candidates:
    """Return the candidates that these labels have, moved along with their places."""
    owner = setup.indices(label.id for label in labels)
    rows = [
        (complex(*a.point), middle_of(a.box), complex(*a.box[2:]), complex(*(a.path or [a.point])[-1])) for a in labels
    ]
    (was, middle, corner, end), point = np.array(rows, dtype=complex).reshape(-1, 4).T, as_complex(setup.points[owner])
    # Labels are rounded, which must not make a position that was free look blocked.
    half, cost = corner - middle - (0.01 + 0.01j), price_leaders((end - was) / setup.settings.font_size)
    return Candidates(owner, point, point + (middle - was), half, point + (end - was), 0 * owner, cost, cost)


def recall_leaders(setup: Setup, places: Indices) -> Candidates:
    """Return the candidates on leaders that these places had a moment ago, if their texts are the same."""
    em, ids = setup.settings.font_size, set(setup.places.ids[places])
    found = [
        (label, number, wrapping.half * em)
        for label in setup.before
        if label.path and label.id in ids
        for number, wrapping in enumerate(list_wrappings(setup, setup.places.index_of[label.id]))
        if split_lines(wrapping.lines) == (label.lines, label.detail_lines)
        and abs(wrapping.width * em - label.box[2] + label.box[0]) < 0.05
    ]
    labels, numbers, halves = zip(*found, strict=True) if found else ((), (), ())
    old = replace(recall_candidates(setup, labels), wrapping=np.array(numbers, np.intp), half=np.array(halves, complex))
    return old[old.lie_in_region(setup, 0.1)]


def make_placements(setup: Setup, chosen: Candidates) -> list[Placement]:
    """Return where each chosen label is drawn, in reading order."""
    placed, is_inside = [], chosen.lie_in_own_area(setup) & ~chosen.has_leader
    for row in np.lexsort((chosen.middle.real, chosen.middle.imag)).tolist():
        index, point, end = int(chosen.owner[row]), as_point(chosen.point[row]), as_point(chosen.end[row])
        box, lines = (
            as_box(chosen.middle[row], chosen.half[row]),
            list_wrappings(setup, index)[chosen.wrapping[row]].lines,
        )
        nearest = min(max(point[0], box[0]), box[2]), min(max(point[1], box[1]), box[3])
        leader = point, nearest if end == point else end
        side = INSIDE if is_inside[row] else _find_side(box, end)
        placed.append(Placement(index, lines, box, leader, () if end == point else leader, side))
    return placed


def _find_side(box: Sequence[float], source: Sequence[float]) -> str:
    """Return the side on which the box lies, seen from its place or the end of its leader."""
    if not box[0] < source[0] < box[2]:
        return "right" if source[0] <= box[0] else "left"
    return "top" if source[1] > box[1] else "bottom"
