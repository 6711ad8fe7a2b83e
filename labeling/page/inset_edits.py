"""What drawing, moving, resizing and removing an inset do to the settings. The other insets stay where they stand."""

from collections.abc import Sequence

import numpy as np

from labeling.errors import InputError
from labeling.model.extras import Inset
from labeling.model.label import Box
from labeling.model.view import View
from labeling.page.frame import Frame
from labeling.page.insets import InsetMap, bbox_of
from labeling.page.room import meet

MIN_SIDE = 40
"""Pixels."""


def add_inset(insets: Sequence[InsetMap], box: Box, view: View, frame: Frame) -> tuple[Inset, ...]:
    """Add an inset of the area that a box on the main map shows. It stands where there is room."""
    if (bbox := bbox_of(_sort_corners(box), view, frame.middle)) is None:
        raise InputError("That box holds no part of the map. Draw it round the area that the inset is to show.")
    return (*(inset.setting for inset in insets), Inset(bbox))


def move_inset(insets: Sequence[InsetMap], number: int, box: Box, frame: Frame) -> tuple[Inset, ...]:
    """Put one inset in another box. One that it would meet finds room elsewhere."""
    x0, y0, x1, y1 = _sort_corners(box)
    box = frame.holding((x0, y0, max(x1, x0 + MIN_SIDE), max(y1, y0 + MIN_SIDE)))
    settings = [
        Inset(inset.setting.bbox) if meet(np.array(inset.frame.box), np.array(box)) else inset.setting
        for inset in insets
    ]
    settings[number] = Inset(settings[number].bbox, box, frame.box)
    return tuple(settings)


def remove_inset(insets: Sequence[InsetMap], number: int) -> tuple[Inset, ...]:
    return tuple(inset.setting for other, inset in enumerate(insets) if other != number)


def _sort_corners(box: Box) -> Box:
    (x0, x1), (y0, y1) = sorted(box[::2]), sorted(box[1::2])
    return x0, y0, x1, y1
