"""Where a place's label or badge may stand: in the frame that shows the place, and off the insets of that frame."""

from typing import NamedTuple

import numpy as np

from labeling.model.label import Box
from labeling.page.frame import Frame
from labeling.placement.contact import Mask, Points, as_point, middle_of, overlap, pierces
from labeling.placement.setup import Setup

_OFF_OBSTACLE = 1.5 + 1.5j  # pixels


class Region(NamedTuple):
    frame: Frame
    obstacles: tuple[Box, ...] = ()

    def holds(self, middle: Points, half: Points | complex, start: Points, end: Points) -> Mask:
        """Whether each box lies inside, and its leader meets no obstacle."""
        offset = middle - complex(*self.frame.middle)
        inside = self.frame.reach(np.abs(offset.real) + half.real, np.abs(offset.imag) + half.imag) <= 1
        for box in self.obstacles:
            center, corner = middle_of(box), complex(*box[2:]) - middle_of(box)
            inside &= ~overlap(middle - center, half + corner + _OFF_OBSTACLE) & ~pierces(start, end, center, corner)
        return inside

    def drawn_in(self, middle: complex, half: complex, point: complex) -> complex:
        """The middle of a box, moved into the frame, and then toward its place until the region holds it."""
        center, frame = complex(*self.frame.middle), self.frame
        free_x, free_y = frame.width / 2 - half.real - 0.01, frame.height / 2 - half.imag - 0.01
        x, y = as_point(middle - center)
        clamped = center + complex(min(max(x, -free_x), free_x), min(max(y, -free_y), free_y))
        shares = np.linspace(0, 1, 400)
        steps = np.concatenate([clamped + (goal - clamped) * shares for goal in (point, center)])
        held = self.holds(steps, half, np.full(len(steps), point), steps)
        return complex(steps[np.where(held, np.abs(steps - clamped), np.inf).argmin()])


def regions_of(setup: Setup) -> list[Region]:
    """To be indexed by `setup.inset_of`, so the main map comes last."""
    frames = [inset.frame for inset in setup.insets]
    return [*map(Region, frames), Region(setup.page.frame, tuple(frame.box for frame in frames))]
