"""Pointers: the few places beyond the frame that an automatic page shows at its edge, with an arrow and a distance.

An inset of one place shows nothing but that place, and a view that holds it squeezes all the others. A pointer's place
is labeled as any other. Pointers follow from the view alone, so nothing about them is stored.
"""

import re
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.categories import code_shown_categories
from labeling.model.distances import describe_distance
from labeling.model.label import Box
from labeling.model.places import Places
from labeling.model.projections import NOWHERE
from labeling.model.settings import Settings
from labeling.model.view import Floats, View
from labeling.page.fitting import plane_of
from labeling.page.frame import Frame
from labeling.page.panels import caption_box, find_panels, grow_box, list_scale_boxes
from labeling.page.room import meet
from labeling.page.whereabouts import name_destination
from labeling.text.font import width


class _Tuning(NamedTuple):
    """Lengths are in ems."""

    most: int = 6
    most_share: tuple[float, float] = (0.18, 0.22)
    """With more places beyond the frame, or a larger share of all, none gets a pointer. Older pages have the first."""
    edge: float = 2.7
    """From a pointer's place to the frame, which its arrow nearly touches."""
    slip: tuple[float, float] = (20, 1e6)
    """A place so many widths of the map and so many meters away is most likely a slip, and gets no pointer."""
    one_group: float = 0.15
    """Three places get no pointers if they are so near each other, as a share of their distance from the map."""
    least_frame: float = 16
    clearance: float = 5.5
    """A pointer keeps so far from other places if it can, or it would pass for one of them."""
    most_turn: float = 40
    """The degrees by which it may leave its true direction for that."""
    arrow: tuple[float, float] = (1.05, 2.5)
    """From the place to the arrow's tail and tip."""
    text: tuple[float, float] = (4.0, 1.0)
    """The room for the distance."""


_TUNING = _Tuning()
_CODE = re.compile(r"[A-Z]{0,3}[\W_]*\d[\W\d_]*[A-Za-z]?")  # such as 004 or LG10, but not Hut 7
TEXT_SIZE = 0.85
"""The ems of a distance that stands by its arrow."""


class Pointer(NamedTuple):
    place: int
    point: complex
    """Where the place is drawn."""
    tail: complex
    tip: complex
    text_box: Box
    """The room for the distance, where a badge stands for the place. A name has the distance as its second line."""
    distance: str
    """From the spot of the map at which the place is drawn. It is empty if that lies beside the globe.

    The name of the place's town or country may come before it.
    """

    @property
    def arrow_box(self) -> Box:
        """The box that labels keep off. It spares the tail, so that a badge can stand on the place."""
        start = 0.65 * self.tail + 0.35 * self.tip
        (x0, x1), (y0, y1) = sorted((start.real, self.tip.real)), sorted((start.imag, self.tip.imag))
        return grow_box((x0, y0, x1, y1), abs(self.tip - self.tail) / 12)

    def meets(self, other: "Pointer") -> bool:
        """Say whether the arrow or the text touches that of another pointer."""
        ours, theirs = (np.array(each.list_obstacles(has_badge=True)) for each in (self, other))
        return bool(meet(ours[:, None], theirs).any())

    def list_obstacles(self, *, has_badge: bool) -> list[Box]:
        """Return the boxes that labels keep off."""
        return [self.arrow_box, self.text_box] if has_badge else [self.arrow_box]


def count_pointers(places: Places, settings: Settings) -> int:
    """Return the most places that may get a pointer."""
    if not settings.auto or settings.bbox or settings.frame_box or places.is_plain or settings.shows_distribution:
        return 0
    return min(_TUNING.most, int(_TUNING.most_share[settings.says_whereabouts] * len(places)))


def place_pointers(
    places: Places,
    settings: Settings,
    frame: Frame,
    view: View,
    insets: Sequence[tuple[Box, Floats]],
    points: Floats,
    inside: NDArray[np.bool_],
) -> tuple[Pointer, ...]:
    """Find room at the main map's edge for the places that get a pointer. `insets` has their boxes and outlines."""
    boxes, outlines = [box for box, _ in insets], [outline for _, outline in insets if settings.says_whereabouts]
    em, main = settings.font_size, find_panels(frame, boxes).main
    if not (most := count_pointers(places, settings)) or min(main.width, main.height) < _TUNING.least_frame * em:
        return ()
    beyond = np.flatnonzero(~inside)
    if not 0 < len(beyond) <= most:
        return ()
    is_known = plane_of(places, view.projection)[0][beyond] != NOWHERE  # Else the place has no direction.
    beyond = beyond[is_known & ~main.contains(points[beyond]) & (code_shown_categories(places, settings)[beyond] >= 0)]
    widths, meters = _TUNING.slip
    farthest = max(widths * main.width, meters / view.meters_per_pixel)
    beyond = beyond[np.hypot(*(points[beyond] - main.middle).T) < farthest]
    if settings.says_whereabouts:  # A bare code is as doubtful, and a group's arrows would pass for places on the map.
        afar = (points[beyond] - main.middle) @ (1, 1j)
        is_lone = (np.abs(afar[:, None] - afar) < _TUNING.one_group * np.abs(afar)).sum(axis=0) < 3
        beyond = beyond[is_lone & np.array([not _CODE.fullmatch(places.names[index]) for index in beyond], bool)]
    inner = type(main)(grow_box(main.box, -_TUNING.edge * em))
    barred = [*boxes, *([caption_box(main, em), list_scale_boxes(main, em)[0]] if main != frame else [])]
    turns = np.radians(np.linspace(-_TUNING.most_turn, _TUNING.most_turn, 33))
    taken = np.vstack([points[inside], *outlines]) @ (1, 1j)
    found: list[Pointer] = []
    for index in sorted(beyond.tolist(), key=lambda index: places.ids[index]):
        if places.ids[index] in settings.exclude or places.ids[index] in places.areas:
            continue
        rays = complex(*(points[index] - main.middle)) * np.exp(1j * turns)
        spots = complex(*main.middle) + rays / inner.reach(rays.real, rays.imag)
        grazes = np.zeros(len(spots))
        if settings.has_flush_pointers:  # An arrow that runs along the frame would seem to mean a spot on the map.
            rim = complex(*main.middle) + rays / main.reach(rays.real, rays.imag)
            spots = rim - np.exp(1j * np.angle(complex(*points[index]) - rim)) * _TUNING.arrow[1] * em
            grazes += ~type(main)(grow_box(main.box, -1.5 * em)).contains(np.column_stack([spots.real, spots.imag]))
        nearest = np.abs(spots[:, None] - taken).min(axis=1, initial=np.inf)
        costs = np.abs(turns) + 2 * grazes + 3 * (1 - nearest / (_TUNING.clearance * em)).clip(0)
        for x0, y0, x1, y1 in barred:
            apart = np.hypot(spots.real - spots.real.clip(x0, x1), spots.imag - spots.imag.clip(y0, y1))
            costs[apart < _TUNING.edge * em] = np.inf
        if boxes and settings.says_whereabouts:  # An arrow that aims at an inset seems to mean a spot in it.
            ways = complex(*points[index]) - spots
            lines = np.column_stack([spots, spots + ways / np.abs(ways) * max(frame.width, frame.height)])
            aims = shapely.linestrings(lines.real, lines.imag)[:, None]
            costs[shapely.intersects(aims, shapely.box(*np.transpose(boxes))).any(axis=1)] = np.inf
        name = name_destination(places, index, settings.language, settings.font) if settings.says_whereabouts else ""
        room = _TUNING.text[0] + TEXT_SIZE * width(f"{name}, ", settings.font) * bool(name)
        order = np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()]
        options = (
            Pointer(index, spot, *_lay_out(spot, complex(*points[index]), main, em, room), "")
            for spot in spots[order].round(2).tolist()
        )
        if (best := next(options, None)) is None:
            continue
        if settings.says_whereabouts:
            best = next((each for each in chain([best], options) if not any(map(each.meets, found))), best)
        taken = np.append(taken, best.point)
        lon, lat = view.to_degrees([(best.point.real, best.point.imag)], frame.middle)[0].tolist()
        there = places.lon[index], places.lat[index]
        distance = "" if np.isnan(lon) else describe_distance((lon, lat), there, settings)
        found.append(best._replace(distance=", ".join(filter(None, (name, distance)))))
    return tuple(found)


def _lay_out(point: complex, target: complex, main: Frame, em: float, room: float) -> tuple[complex, complex, Box]:
    """Return the tail and the tip of an arrow from a point toward the target, and a box `room` ems wide by it."""
    way = target - point
    tail, tip = (point + way / abs(way) * length * em for length in _TUNING.arrow)
    half = complex(room, _TUNING.text[1]) * em / 2
    # The distance stands over or under a level arrow, and beside a steep one, on a side where the frame has room.
    if abs(way.real) > abs(way.imag):
        x, y = np.sign(way.real) * (_TUNING.arrow[1] * em - half.real), -np.copysign(1.5 * em, way.imag)
        offsets = [complex(x, y), complex(x, -y)]
    else:
        x, y = -np.copysign(half.real + 0.5 * em, way.real), np.copysign(1.7 * em, way.imag)
        offsets = [complex(x, y), complex(-x - np.sign(x) * abs(tip.real - point.real), y)]
    seen = point + np.array(offsets) - complex(*main.middle)
    reach = main.reach(np.abs(seen.real) + half.real, np.abs(seen.imag) + half.imag)
    middle = point + offsets[int(reach.clip(1).argmin())]
    low, high = middle - half, middle + half
    return tail, tip, (low.real, low.imag, high.real, high.imag)
