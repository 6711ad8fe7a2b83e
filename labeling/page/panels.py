"""How insets divide the frame: which stand beside the main map, what is left to it, and where the captions go.

Insets that together fill one side of the frame stand beside the main map. The frame holds them all the same, so they
are stored, dragged and exported as any other.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from labeling.model.label import Box
from labeling.model.view import Floats, View
from labeling.page.frame import Frame, Rectangle
from labeling.page.room import GAP

CAPTION_HEIGHT, CAPTION_WIDTH = 1.7, 15
"""The room that is kept for a caption, in ems."""
LETTER_SIDE = 1.27
"""The ems of the square that the letter of an inset's area takes."""
_LEAST_OUTLINE = 1.3  # ems across, so that an inset's area is no smaller than its letter
GUTTER = 5
"""The pixels of paper around an inset on the map, whose ground would else seem to go on in the main map's."""
CLEARANCE = 0.35
"""The ems that labels keep from an inset's border, or from the gutter around it."""

_SCALE_WIDTH, _SCALE_HEIGHT = 8.6, 1.2  # ems


class Panels(NamedTuple):
    main: Frame
    """The part of the frame that the insets beside the main map leave to it."""
    beside: frozenset[int]
    """The positions of those insets."""


def find_panels(frame: Frame, boxes: Sequence[Box]) -> Panels:
    """Peel the strips that insets fill off the frame.

    >>> find_panels(Rectangle((0, 0, 500, 300)), [(400, 0, 500, 100), (0, 0, 50, 50), (400, 108, 500, 300)])
    Panels(main=Rectangle(box=(0, 0, 392, 300)), beside=frozenset({0, 2}))
    """
    for side in range(4) if frame.shape == "rectangle" else ():
        along, inner = 1 - side % 2, (side + 2) % 4
        strip = [number for number, box in enumerate(boxes) if box[side] == frame.box[side]]
        length = sum(boxes[number][along + 2] - boxes[number][along] + GAP for number in strip) - GAP
        if len({boxes[n][inner] for n in strip}) != 1 or length < frame.box[along + 2] - frame.box[along] - len(strip):
            continue
        x0, y0, x1, y1 = (
            boxes[strip[0]][inner] + (GAP if side < 2 else -GAP) if edge == side else at
            for edge, at in enumerate(frame.box)
        )
        if x0 < x1 and y0 < y1:
            others = [number for number in range(len(boxes)) if number not in strip]
            main, more = find_panels(Rectangle((x0, y0, x1, y1)), [boxes[number] for number in others])
            return Panels(main, frozenset(strip) | {others[number] for number in more})
    return Panels(frame, frozenset())


def move_middle(view: View, old: Frame, new: Frame) -> View:
    """Return the view for the `new` frame that draws everything where this one does in the `old`."""
    if old.middle == new.middle:
        return view
    x, y = (view.center + np.subtract(new.middle, old.middle) / view.scale).tolist()
    return View.from_plane(x, y, view.scale, view.projection)


def caption_box(frame: Frame, em: float) -> Box:
    """Return the top left corner of a map, which labels leave to its caption."""
    x0, y0, x1, y1 = frame.box
    return x0, y0, min(x0 + CAPTION_WIDTH * em, x1), min(y0 + CAPTION_HEIGHT * em, y1)


def list_scale_boxes(frame: Frame, em: float) -> list[Box]:
    """List the lower corners of a map, one of which labels leave to its scale bar."""
    x0, _, x1, y1 = frame.box
    width, top = min(_SCALE_WIDTH * em, 0.3 * frame.width + 3.6 * em, frame.width), y1 - _SCALE_HEIGHT * em
    return [(x0, top, x0 + width, y1), (x1 - width, top, x1, y1)]


def box_around(area: Floats, em: float) -> Box:
    """Return the box of an inset's area on the main map, grown until it can be seen."""
    low, high = area.min(axis=0), area.max(axis=0)
    lack = np.maximum(_LEAST_OUTLINE * em - (high - low), 0) / 2
    x0, y0, x1, y1 = np.append(low - lack, high + lack).tolist()
    return x0, y0, x1, y1


def list_letter_boxes(area: Box, em: float) -> list[Box]:
    """List the boxes in and around an area's outline in which its letter could stand, the best first."""
    (x0, y0, x1, y1), side = area, LETTER_SIDE * em
    around = [(x, y) for y in (y0 - side, y1) for x in (x0, x1 - side)]
    around += [(x, y) for x in (x0 - side, x1) for y in (y0, y1 - side)]
    inside = [(x0, y0), (x1 - side, y1 - side)]
    return [(x, y, x + side, y + side) for x, y in (*around, *inside)]


def grow_box(box: Box, by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by
