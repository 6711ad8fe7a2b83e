"""Dividing the room between the map and its key.

The key is sized for the names that are likeliest to be listed, whatever the view, so the frame stays put during a
pan. It stands on the side that leaves the places the larger scale. Lengths are in ems unless they are boxes.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from labeling.errors import InputError
from labeling.model.label import Box
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.page.counts import calm_count, count_in_key
from labeling.page.division import Page
from labeling.page.frame import Frame, frame_within
from labeling.page.key import entries
from labeling.page.key.survey import Survey, survey_of
from labeling.page.margins import MIN_FRAME

_GAP = 1.2  # between the frame and the key
_MOST_SHARE = 0.6  # of the room, for the key
_ALL_SHARE = 0.5  # of the room, for a key with as many entries as fit
_WHOLE = 2.5  # times the calm count; more badges than this crowd the map, even if the key holds them
_NARROW_COLUMN = 13.0  # Long names may be wrapped to this width, if that leaves the map more room.
_SPARE_DEPTH = 0.3  # below the tallest entry
_BLANK = 3.0  # On an automatic page, a share of the room that the key leaves blank costs so many times as much scale.
_TIDY = 1.3  # A key may be this much deeper if each category then has a column of its own.


def usual_count(room: Box, places: Places, settings: Settings) -> int:
    """The number of entries when none is asked for. It looks at the whole file, as the key's size must."""
    names, calm = survey_of(places, settings), count_in_key(room, settings)
    across, down = (room[2] - room[0]) / settings.font_size, (room[3] - room[1]) / settings.font_size
    share = _MOST_SHARE if settings.auto else _ALL_SHARE
    areas = ((share * across - _GAP, down), (across, share * down - _GAP))
    is_held = calm < names.count <= _WHOLE * calm and any(_held(*area, names, names.count) >= 1 for area in areas)
    return calm_count(calm, names.weights, names.count * is_held, auto=settings.auto)


def with_released_count(room: Box, places: Places, settings: Settings) -> Settings:
    """Format 2 listed fewer files whole. Stating the count that it planned for keeps a saved key's frame."""
    names, calm = survey_of(places, settings), count_in_key(room, settings)
    then = _planned_count(names.count if names.count <= 1.35 * calm else calm, names, settings)
    now = _planned_count(usual_count(room, places, settings), names, settings)
    return settings if then == now else replace(settings, labels=then)


def frame_beside_key(room: Box, places: Places, settings: Settings) -> Frame:
    """Raises InputError if the page is too small."""
    names, em = survey_of(places, settings), settings.font_size
    count = _planned_count(usual_count(room, places, settings), names, settings)
    options = []
    for pair in (("right", "left"), ("bottom", "top")):
        for side in [side for side in pair if side in settings.sides][:1]:
            takes_all = settings.labels == "all" and count > 2 * count_in_key(room, settings)
            depth, held = _depth(room, side, names, count, em, _ALL_SHARE if takes_all else _MOST_SHARE)
            rest = _without(room, side, (depth + _GAP) * em)
            if held and min(rest[2] - rest[0], rest[3] - rest[1]) >= MIN_FRAME + 2:
                frame = frame_within(rest, settings.frame)
                aspect = names.aspect if settings.frame == "rectangle" else 1.0
                blank = (
                    (1 - 1 / max(held, 1)) * depth * em / (room[2] - room[0] if "right" in pair else room[3] - room[1])
                )
                scale = min(frame.width / aspect, frame.height) * (1 - _BLANK * blank * settings.auto)
                options.append((min(held, 1) ** 3 * scale, frame))
    if not options:
        raise InputError(
            f"A page of {settings.size[0]:g}×{settings.size[1]:g} pixels leaves no room for the map beside a key "
            f"of font size {em:g}. Choose a larger page or a smaller font."
        )
    return max(options, key=lambda option: option[0])[1]


def key_area(page: Page, em: float) -> Box:
    """The largest part of the room beside the frame."""
    room, frame, gap = page.room, page.frame.box, _GAP * em
    areas = (
        (frame[2] + gap, room[1], room[2], room[3]),
        (room[0], room[1], frame[0] - gap, room[3]),
        (room[0], frame[3] + gap, room[2], room[3]),
        (room[0], room[1], room[2], frame[1] - gap),
    )
    return max(areas, key=lambda box: (box[2] - box[0]) * (box[3] - box[1]))


def _planned_count(usual: int, names: Survey, settings: Settings) -> int:
    caps = [settings.mix.get(name, settings.f) for name in settings.categories or ()]
    given = [cap for cap in caps if cap is not None]
    count = sum(given) if caps and given == caps else names.count
    if settings.labels is None and given != caps:
        count = max(usual, sum(given) + len(caps) - len(given))
    return max(min(count, names.count, names.count if settings.count is None else settings.count), 1)


@lru_cache(maxsize=8)  # Every pan asks again.
def _depth(room: Box, side: str, names: Survey, count: int, em: float, share: float) -> tuple[float, float]:
    """How far the key reaches into the room from that side, and how many times it could then hold the entries."""
    across, down = (room[2] - room[0]) / em, (room[3] - room[1]) / em
    upright = side in ("left", "right")
    most = share * (across if upright else down) - _GAP
    least = min(names.column, most) if upright else entries.HEADING + entries.entry_height(2, names.badge(count))
    depth, held = 0.0, 0.0
    if least <= most and min(across, most if upright else across) >= names.badge(count).indent + 4:
        for depth in [*np.arange(least, most).tolist(), most]:
            held = _held(depth if upright else across, down if upright else depth, names, count)
            if held >= 1:
                break
    if not upright and depth < (tidy := _depth_side_by_side(across, names, count)) <= min(_TIDY * depth, most):
        depth = tidy
    return depth, held


def _held(across: float, down: float, names: Survey, count: int) -> float:
    """An estimate of the share of the entries that an area holds."""
    usual, shares = columns_in(across, names), []
    for columns in (usual, usual + 1)[: 1 + (entries.column_width(across, usual + 1) >= _NARROW_COLUMN)]:
        heights = names.heights(entries.column_width(across, columns), count)
        # Another view lists other names, which may be longer.
        typical = max(heights[:count].mean(), heights[: 3 * count].mean()) * (1.06 if count < names.count else 1.02)
        headings = entries.headings_height(names.count_headings(count))
        share = max(columns * (down - typical / 2), 0) / (count * (typical + entries.USUAL_GAP) + headings)
        shares.append(min(share, down / (heights[:count].max() + entries.HEADING + _SPARE_DEPTH)))
    return float(max(shares))


def _depth_side_by_side(across: float, names: Survey, count: int) -> float:
    """Of a key with a column for each category."""
    if not names.has_headings or not 1 < names.categories <= columns_in(across, names):
        return np.inf
    heights = names.heights(entries.column_width(across, names.categories), count)[:count]
    return float(np.bincount(names.codes[:count], heights + entries.USUAL_GAP).max()) + entries.HEADING


def columns_in(across: float, names: Survey) -> int:
    return max(int((across + entries.GUTTER) / (names.column + entries.GUTTER) + 0.3), 1)


def _without(room: Box, side: str, depth: float) -> Box:
    left, top, right, bottom = (depth * (side == name) for name in ("left", "top", "right", "bottom"))
    return room[0] + left, room[1] + top, room[2] - right, room[3] - bottom
