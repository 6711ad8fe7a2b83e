"""Dividing the room between the map and its key.

The key is sized for the names that are likeliest to be listed, whatever the view, so the frame stays put during a
pan. It stands on the side that leaves the places the larger scale. Lengths are in ems unless they are boxes.
"""

from typing import NamedTuple

import numpy as np

from labeling.errors import InputError
from labeling.model.categories import shown_codes
from labeling.model.label import Box
from labeling.model.place_cache import per_places
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.model.view import Floats, project
from labeling.page.division import Page
from labeling.page.frame import Frame, frame_within
from labeling.placement.key import entries
from labeling.placement.margins import MIN_FRAME
from labeling.text.font import drawable, width

_GAP = 1.2  # between the frame and the key
_MOST_SHARE = 0.6  # of the room, for the key
_ALL_SHARE = 0.5  # of the room, for a key with as many entries as fit
_ROOM_FOR_ONE = 95  # square ems of the room for each entry of a calm key
_SMALL_FILE = 1.35  # times the calm count; so few places are all listed
_TEXT_WIDTHS = (7, 17)
_SAMPLE = 1500


class _Names(NamedTuple):
    """What the plan knows of the places in the categories shown."""

    count: int  # type: ignore[assignment]
    categories: int
    widths: Floats
    """Of the likeliest names, in the order in which the categories would give them."""
    aspect: float
    """The width of the places' extent, divided by its height."""


def calm_count(room: Box, em: float, places: int) -> int:
    """The number of entries when none is asked for."""
    calm = max(round((room[2] - room[0]) * (room[3] - room[1]) / em**2 / _ROOM_FOR_ONE), 1)
    return places if places <= _SMALL_FILE * calm else calm


def frame_beside_key(room: Box, places: Places, settings: Settings) -> Frame:
    """Raises InputError if the page is too small."""
    names, em = _names(places, settings), settings.font_size
    count = _planned_count(room, names, settings)
    options = []
    for pair in (("right", "left"), ("bottom", "top")):
        for side in [side for side in pair if side in settings.sides][:1]:
            depth, held = _depth(room, side, names, count, settings)
            rest = _without(room, side, (depth + _GAP) * em)
            if held and min(rest[2] - rest[0], rest[3] - rest[1]) >= MIN_FRAME + 2:
                frame = frame_within(rest, settings.frame)
                aspect = names.aspect if settings.frame == "rectangle" else 1.0
                options.append((held**3 * min(frame.width / aspect, frame.height), frame))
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


def columns_in(area: Box, places: Places, settings: Settings) -> int:
    return _columns((area[2] - area[0]) / settings.font_size, _names(places, settings))


def _planned_count(room: Box, names: _Names, settings: Settings) -> int:
    caps = [settings.mix.get(name, settings.f) for name in settings.categories or ()]
    given = [cap for cap in caps if cap is not None]
    count = sum(given) if caps and given == caps else names.count
    if settings.labels is None and given != caps:
        count = max(calm_count(room, settings.font_size, names.count), sum(given) + len(caps) - len(given))
    return max(min(count, names.count, names.count if settings.count is None else settings.count), 1)


def _depth(room: Box, side: str, names: _Names, count: int, settings: Settings) -> tuple[float, float]:
    """How far the key reaches into the room from that side, and the share of the entries that it then holds."""
    across, down = (room[2] - room[0]) / settings.font_size, (room[3] - room[1]) / settings.font_size
    upright = side in ("left", "right")
    share = _ALL_SHARE if settings.labels == "all" and count > 2 * calm_count(room, settings.font_size, count) else None
    most = (share or _MOST_SHARE) * (across if upright else down) - _GAP
    least = min(_column_wanted(names), most) if upright else entries.HEADING + entries.entry_height(2, count)
    depth, held = 0.0, 0.0
    if least <= most and min(across, most if upright else across) >= entries.indent(count) + 4:
        for depth in [*np.arange(least, most).tolist(), most]:
            held = _held(depth if upright else across, down if upright else depth, names, count)
            if held >= 1:
                break
    return depth, min(held, 1)


def _held(across: float, down: float, names: _Names, count: int) -> float:
    """An estimate of the share of the entries that an area holds."""
    columns = _columns(across, names)
    limit = entries.column_width(across, columns) - entries.indent(count)
    # Lines end early at a word, so a wrapped name takes more than its width.
    lines = np.where(names.widths <= limit, 1, np.minimum(np.ceil(names.widths / limit + 0.25), entries.MAX_LINES))
    heights = np.array([0, *(entries.entry_height(n + 1, count) for n in range(entries.MAX_LINES))])[lines.astype(int)]
    # Another view lists other names, which may be longer.
    typical = max(heights[:count].mean(), heights[: 3 * count].mean()) * (1.06 if count < names.count else 1.02)
    headings = entries.headings_height(min(names.categories, count)) if names.categories > 1 else 0
    return float(max(columns * (down - typical / 2), 0) / (count * (typical + entries.USUAL_GAP) + headings))


def _column_wanted(names: _Names) -> float:
    return float(np.clip(np.quantile(names.widths[:200], 0.85) + 0.1, *_TEXT_WIDTHS)) + entries.indent(1)


def _columns(across: float, names: _Names) -> int:
    return max(int((across + entries.GUTTER) / (_column_wanted(names) + entries.GUTTER) + 0.3), 1)


def _without(room: Box, side: str, depth: float) -> Box:
    left, top, right, bottom = (depth * (side == name) for name in ("left", "top", "right", "bottom"))
    return room[0] + left, room[1] + top, room[2] - right, room[3] - bottom


def _names(places: Places, settings: Settings) -> _Names:
    return _survey(places, settings.categories, tuple(settings.rename.items()), settings.font)


@per_places
def _survey(
    places: Places, categories: tuple[str, ...] | None, rename: tuple[tuple[str, str], ...], font: str
) -> _Names:
    codes = shown_codes(places, Settings(categories=categories, rename=dict(rename)))
    shown = np.flatnonzero(codes >= 0)
    if not len(shown):
        return _Names(0, 0, np.ones(1), 1.0)
    # Ties go by the digits of the position, so that the order of the rows does not matter.
    luck = (places.lon[shown] * 7919 + places.lat[shown] * 6271) * 997 % 1
    order = shown[np.lexsort((luck, -places.weights[shown], codes[shown]))]
    turn = np.arange(len(order)) - np.searchsorted(codes[order], codes[order])
    likeliest = order[np.argsort(turn, kind="stable")[:_SAMPLE]]
    widths = np.array([width(drawable(name[:200]), font) for name in places.names[likeliest]])
    x, y = (
        np.ptp(np.quantile(axis, [0.003, 0.997])) for axis in project(places.lon[shown], places.lat[shown], "mercator")
    )
    return _Names(len(shown), int((turn == 0).sum()), widths, float(np.clip((x + 1e-12) / (y + 1e-12), 0.75, 2.2)))
