"""The margins around a frame, in which labels stand."""

import math

from labeling.errors import InputError
from labeling.model.label import Box
from labeling.model.settings import SIDES, Settings
from labeling.page.frame import Frame, frame_within
from labeling.text.font import LINE_HEIGHT

GAP = 8
"""Pixels from the frame to the labels."""
TEXT_INSET = 5
"""Pixels in a label's box, beside its text, for the end of the leader."""
MIN_FRAME = 60


def usual_wrap_width(settings: Settings) -> int:
    """Return the widest line of a label, in ems. Ten ems hold twenty ideographs in two lines."""
    return min(max(round(0.15 * settings.size[0] / settings.font_size), 10), 14)


def sides_in_use(settings: Settings) -> tuple[str, ...]:
    sides = settings.sides if settings.frame == "rectangle" else SIDES
    return tuple(side for side in sides if settings.leaders != "elbow" or side in ("left", "right"))


def frame_inside(room: Box, settings: Settings, *, wrap_width: float, lines: int) -> Frame:
    """Return the frame with room for labels of `wrap_width` ems beside it, and of `lines` lines above and below."""
    em, sides = settings.font_size, sides_in_use(settings)
    beside = GAP + math.ceil(wrap_width * em + TEXT_INSET)
    above = GAP + math.ceil(lines * LINE_HEIGHT * em)
    left, right = (beside * (side in sides) for side in ("left", "right"))
    top, bottom = (above * (side in sides) for side in ("top", "bottom"))
    inner = frame_within((room[0] + left, room[1] + top, room[2] - right, room[3] - bottom), "rectangle")
    if min(inner.width, inner.height) < MIN_FRAME:
        raise InputError(
            f"A page of {settings.size[0]:g}×{settings.size[1]:g} pixels leaves no room for the map between "
            f"labels of font size {em:g}. Choose a larger page, a smaller font or fewer sides."
        )
    return frame_within(inner.box, settings.frame)
