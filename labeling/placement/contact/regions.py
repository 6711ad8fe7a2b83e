"""Where a place's label or badge may stand: in the frame that shows the place, and off the insets of that frame."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from labeling.model.label import Box
from labeling.page.frame import Frame, Rectangle
from labeling.page.insets import needs_title
from labeling.page.panels import (
    CLEARANCE,
    GUTTER,
    box_around,
    caption_box,
    find_panels,
    grow_box,
    list_letter_boxes,
    list_scale_boxes,
)
from labeling.page.room import GAP
from labeling.placement.contact import Mask, Points, as_point, middle_of, overlap, pierces
from labeling.placement.setup import Setup

_OFF_OBSTACLE = 1.5 + 1.5j  # pixels
_AREA_RIM = 0.9  # ems; half a badge, so that one next to an outline stays on its place
_LEAST_HEIGHT = 8  # ems; a lower inset needs all its room for labels


class Region(NamedTuple):
    frame: Frame
    obstacles: tuple[Box, ...] = ()
    lets_leaders_out: bool = False
    """Whether a leader may leave an obstacle that covers its own place, such as a plot's large marker."""

    def holds(self, middle: Points, half: Points | complex, start: Points, end: Points) -> Mask:
        """Say whether each box lies inside, and neither it nor its leader meets an obstacle."""
        offset = middle - complex(*self.frame.middle)
        inside = self.frame.reach(np.abs(offset.real) + half.real, np.abs(offset.imag) + half.imag) <= 1
        for box in self.obstacles:
            center, corner = middle_of(box), complex(*box[2:]) - middle_of(box)
            is_crossed = pierces(start, end, center, corner) & ~(
                overlap(start - center, corner) & self.lets_leaders_out
            )
            inside &= ~overlap(middle - center, half + corner + _OFF_OBSTACLE) & ~is_crossed
        return inside

    def pull_inside(self, middle: complex, half: complex, point: complex) -> complex:
        """Return the middle of a box, moved into the frame, and then toward its place until the region holds it."""
        center, frame = complex(*self.frame.middle), self.frame
        free_x, free_y = frame.width / 2 - half.real - 0.01, frame.height / 2 - half.imag - 0.01
        x, y = as_point(middle - center)
        clamped = center + complex(min(max(x, -free_x), free_x), min(max(y, -free_y), free_y))
        shares = np.linspace(0, 1, 400)
        steps = np.concatenate([clamped + (goal - clamped) * shares for goal in (point, center)])
        held = self.holds(steps, half, np.full(len(steps), point), steps)
        return complex(steps[np.where(held, np.abs(steps - clamped), np.inf).argmin()])


_regions: WeakKeyDictionary[Setup, list[Region]] = WeakKeyDictionary()  # Every batch of candidates asks again.


def regions_of(setup: Setup) -> list[Region]:
    """List the regions, to be indexed by `setup.inset_of`, so the main map comes last."""
    if setup not in _regions:
        *others, main = _find_regions(setup) if setup.insets else [Region(setup.page.frame)]
        arrows = (box for pointer in setup.pointers for box in pointer.list_obstacles(has_badge=setup.has_badges))
        notes = (box for note in setup.annotations for box in note.obstacles)
        _regions[setup] = [*others, main._replace(obstacles=(*main.obstacles, *arrows, *notes))]
    return _regions[setup]


def _find_regions(setup: Setup) -> list[Region]:
    """Return the region of each map.

    Labels keep clear of borders, gutters, captions and scale bars, unless a place lies there.
    """
    frame, insets, em = setup.page.frame, setup.insets, setup.settings.font_size
    if not setup.settings.inset:  # These are what another program has drawn, and have no border.
        around = Region(frame, tuple(each.frame.box for each in insets), lets_leaders_out=True)
        return [*(Region(each.frame) for each in insets), around]
    main, beside = find_panels(frame, [inset.frame.box for inset in insets])

    def pick_clear(number: int, *boxes: Box, air: float = 1 / 3) -> tuple[Box, ...]:
        """Return the first of the boxes that is clear of that map's places, whose labels must be able to reach them."""
        points = setup.points[setup.inside & (setup.inset_of == number)]
        return next(((box,) for box in boxes if not Rectangle(grow_box(box, air * em)).contains(points).any()), ())

    def reserve_corners(number: int, own: Frame, *, has_caption: bool) -> tuple[Box, ...]:
        if own.height < _LEAST_HEIGHT * em:
            return ()
        caption = pick_clear(number, caption_box(own, em)) if has_caption else ()
        has_bar = setup.settings.scale_bar and not setup.view.is_plain
        return (*caption, *(pick_clear(number, *list_scale_boxes(own, em)) if has_bar else ()))

    obstacles = [reserve_corners(number, inset.frame, has_caption=True) for number, inset in enumerate(insets)]
    obstacles.append(reserve_corners(-1, main, has_caption=needs_title(frame, insets)) if beside else ())
    for number, inset in enumerate(insets):
        gutter, on = grow_box(inset.frame.box, GAP if number in beside else GUTTER), inset.parent
        obstacles[-1] += pick_clear(-1, grow_box(gutter, CLEARANCE * em), gutter) or (inset.frame.box,)
        if not len(inset.area):
            continue
        outline = box_around(inset.area, em if setup.settings.says_whereabouts else 0)
        letters = [grow_box(box, em / 4) for box in list_letter_boxes(outline, em)]
        obstacles[on] += pick_clear(on, *letters, air=_AREA_RIM) or pick_clear(on, *letters, air=0)
        # A label in the inset's area would seem to name one of its places. Its rim is left to neighbors that need it.
        has_core = np.ptp(inset.area, axis=0).min() > 2 * _AREA_RIM * em
        whole = pick_clear(on, outline, air=_AREA_RIM if setup.has_badges else 0.5) * setup.settings.says_whereabouts
        obstacles[on] += whole or pick_clear(on, grow_box(outline, -_AREA_RIM * em)) * int(has_core)
    own = (inset.frame for inset in insets)
    inner = [Rectangle(grow_box(each.box, -min(CLEARANCE * em, each.width / 20, each.height / 20))) for each in own]
    return list(map(Region, (*inner, frame), obstacles))
