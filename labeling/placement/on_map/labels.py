"""From seats to labels, and back."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from labeling.model.label import Label
from labeling.placement.contact import as_box, as_complex, as_point
from labeling.placement.on_map.seats import Seats, fits, leader_cost, shapes
from labeling.placement.setup import Indices, Setup
from labeling.placement.way import Placement


def of_labels(setup: Setup, labels: Sequence[Label]) -> Seats:
    """The seats that these labels have."""
    owner = setup.indices(label.id for label in labels)
    boxes = np.array([label.box for label in labels], dtype=float).reshape(-1, 4)
    ends = np.array([(label.path or [label.point])[-1] for label in labels], dtype=float).reshape(-1, 2)
    first, last = as_complex(boxes[:, :2]), as_complex(boxes[:, 2:])
    # Labels are rounded, which must not make a seat that was free look blocked.
    half = (last - first) / 2 - (0.01 + 0.01j)
    return Seats(
        owner,
        as_complex(setup.points[owner]),
        (first + last) / 2,
        half,
        as_complex(ends),
        0 * owner,
        np.zeros(len(owner)),
    )


def as_before(setup: Setup, places: Indices) -> Seats:
    """The seats on leaders that these places had a moment ago, moved along with them."""
    em, ids, kept, rows = setup.settings.font_size, set(setup.places.ids[places]), [], []
    for label in setup.before:
        if label.path and label.id in ids:
            for number, shape in enumerate(shapes(setup, setup.places.index_of[label.id])):
                if shape.lines == label.lines and abs(shape.width * em - label.box[2] + label.box[0]) < 0.05:
                    kept.append(label)
                    rows.append((number, shape.width, shape.height, *label.point))
    seats, table = of_labels(setup, kept), np.array(rows, dtype=float).reshape(-1, 5)
    shift, half = seats.point - as_complex(table[:, 3:]), as_complex(table[:, 1:3]) * em / 2
    seats = replace(seats, middle=seats.middle + shift, end=seats.end + shift, half=half)
    seats = replace(seats, shape=table[:, 0].astype(np.intp), cost=leader_cost((seats.end - seats.point) / em))
    return seats[fits(setup, seats, 0.1)]


def placements(setup: Setup, seats: Seats) -> list[Placement]:
    """In reading order."""
    placed = []
    for row in np.lexsort((seats.middle.real, seats.middle.imag)).tolist():
        index, point, end = int(seats.owner[row]), complex(seats.point[row]), seats.end[row]
        box, led = as_box(seats.middle[row], seats.half[row]), bool(seats.led[row])
        nearest = min(max(point.real, box[0]), box[2]), min(max(point.imag, box[1]), box[3])
        leader = as_point(point), as_point(end) if led else nearest
        lines = shapes(setup, index)[seats.shape[row]].lines
        placed.append(Placement(index, lines, box, leader, leader if led else (), _side(box, as_point(end))))
    return placed


def _side(box: Sequence[float], source: Sequence[float]) -> str:
    """Where the box lies, seen from its place or the end of its leader."""
    if not box[0] < source[0] < box[2]:
        return "right" if source[0] <= box[0] else "left"
    return "top" if source[1] > box[1] else "bottom"
