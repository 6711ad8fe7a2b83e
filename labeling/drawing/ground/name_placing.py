"""Setting the ground's names where they touch no label, leader, marker or other name."""

import math
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.shores import Shores
from labeling.basemaps.source import LAND
from labeling.choosing.result import Result
from labeling.drawing.dots import map_of
from labeling.drawing.ground.name_candidates import (
    along_lines,
    beside_point,
    inside_area,
    keep_nearest,
    list_pointing,
    over_area,
    reach_of,
)
from labeling.drawing.ground.name_choice import CHIEF_TOWNS
from labeling.drawing.ground.name_need import needless_names
from labeling.drawing.ground.name_space import FreeSpace
from labeling.drawing.ground.style import FOCUS
from labeling.drawing.scene import Group, Item, Markers, Shape, Text, joined
from labeling.model.basemap import Name, NameKind
from labeling.model.categories import fold
from labeling.model.label import Box, Point
from labeling.model.view import Floats
from labeling.page.focus import find_focus
from labeling.page.name_wording import capitalize_all, word_name
from labeling.text.font import width


class _Style(NamedTuple):
    size: float
    """In ems of the labels."""
    color: str
    most: int
    """In a frame of 400,000 pixels."""


STYLES: dict[NameKind, _Style] = {
    "focus": _Style(1.45, "#5c545d", 1),
    "country": _Style(0.86, "#6f6972", 10),
    "town": _Style(0.8, "#74706b", 10),
    "district": _Style(0.76, "#625e59", 7),
    "water": _Style(0.8, "#5f829d", 4),
    "street": _Style(0.72, "#66625d", 15),
}
_WIDE_RIVER = _Style(1.4, "#47708f", 4)  # for a river whose water holds its name
_QUARTERS = (2, 5)  # the ranks of a street map's districts that are more than neighborhoods
_QUARTER_SIZE, _QUARTERS_WITHIN, _ENOUGH_QUARTERS = 1.08, 3, 4  # ems, meters per pixel, and names
_MOST = 16
_CHIEF_SIZES = ((2.5, 10), (0.92, 1.35))  # the radius of a chief town, and the size of its name, both in ems
_NEARNESS = ((2, 12), (1, 0.2))  # the ems from a town to a labeled place, and the share of its people that then count
_CITY = "#57534e"  # for the name of a chief town
_HAMLET = 50  # times fewer people than the largest town in view; an automatic page names no such town
_MOST_COUNTED = 5000  # places along the streets
_FEW_TOWNS = 6  # Until so many are named, a hamlet is better than bare ground.
_MUCH_SMALLER, _SUBURBS_WITHIN = 5, 9  # times fewer people, and ems
_COUNTRY_SIZES = ((90, 420), (1.0, 1.2))  # the pixels across what is in view of a country, and the ems of its name
_FOCUS_SIZES = (1.45, 1.2, 1.0)  # ems
_CROWDING = ((0.05, 0.14), (1, 0.6))  # the share of the frame under labels, and of the names that are then set
_DENSE = 1.1  # times the size, for Chinese, Japanese and Korean, whose strokes would run together
_HALF_HEIGHT, _BASELINE = 0.62, 0.33  # ems: from the middle of a name to its edge, and down to its baseline
_LONGEST = 32  # characters
_RING = 0.28  # ems


def place_names(
    layout: Result, names: Sequence[Name], shores: Shores, inset: int | None, taken: Sequence[Box]
) -> tuple[Item, ...]:
    """Set the names for which there is room. Their geometry is in page pixels, and the earlier ones choose first."""
    problem, settings = layout.problem, layout.problem.settings
    names = _favor_busy_streets(_favor_near_towns(names, layout), layout) if settings.auto else names
    setter, plenty = _Setter(layout, FreeSpace(layout, inset, shores, taken), inset), _measure_plenty(layout, inset)
    needless = needless_names(problem, layout.labels, names, inset)
    said = {fold(settings.subtitle), *(fold(label.text) for label in layout.labels)} - {""}
    counts: Counter[NameKind] = Counter()
    passed_over: list[Name] = []
    if sum(map(setter.is_quarter, names)) >= _ENOUGH_QUARTERS:  # Every street corner has a name of its own too.
        needless |= {at for at, name in enumerate(names) if name.kind == "district" and not setter.is_quarter(name)}
    least_people = settings.auto * max((name.rank for name in names if name.kind == "town"), default=0) / _HAMLET
    for number, name in sorted(enumerate(names), key=lambda pair: pair[1].kind != "focus"):
        is_full = counts.total() >= _MOST * plenty and not name.geometry.area
        if number in needless or is_full or counts[name.kind] >= STYLES[name.kind].most * plenty:
            continue
        font = settings.italic if name.kind == "water" else settings.font
        text, is_town = word_name(name, problem.places, settings, font), name.kind == "town"
        is_river = name.kind == "water" and shapely.get_dimensions(name.geometry) == 1
        if (
            not 0 < len(text) <= _LONGEST
            or ({fold(text), fold(name.latin)} & said and not is_river)  # The Niger runs through Niger.
            or (is_town and name.rank < least_people and counts["town"] >= _FEW_TOWNS)
            or (is_town and any(_is_suburb(name, town, settings.font_size) for town in passed_over))
        ):
            continue
        shown = capitalize_all(text, settings.language) if name.kind in ("focus", "country", "district") else text
        if setter.set_name(name, shown, font, is_chief=is_town and number < CHIEF_TOWNS):
            counts[name.kind] += 1
            if not (name.kind == "water" and isinstance(name.geometry, shapely.Point)):  # An ocean may be named twice.
                said.add(fold(text))
        elif is_town and settings.auto:
            passed_over.append(name)
    return setter.list_items()


def _is_suburb(name: Name, town: Name, em: float) -> bool:
    """Say whether a reader would take this small place for the large town nearby, if only it were named."""
    return name.rank * _MUCH_SMALLER < town.rank and bool(name.geometry.dwithin(town.geometry, _SUBURBS_WITHIN * em))


class _Setter:
    """Sets one name after another on one map."""

    def __init__(self, layout: Result, space: FreeSpace, inset: int | None) -> None:
        self._space, self._em, self._may_point = space, layout.problem.settings.font_size, layout.problem.settings.auto
        self._frame, self._view = map_of(layout.problem, inset)
        self._has_town, self._halos = False, {"water": "", "focus": FOCUS.land}
        if find_focus(layout.problem.places, layout.problem.settings):  # On the veil, a halo would glow.
            self._halos["country"] = ""
        self._texts: list[Text] = []
        self._rings: list[Point] = []
        self._pointers: list[Floats] = []

    def is_quarter(self, name: Name) -> bool:
        """Tell whether this is one of the main districts on an automatic street map, which are named large."""
        is_close = self._may_point and self._view.meters_per_pixel <= _QUARTERS_WITHIN
        return is_close and name.kind == "district" and _QUARTERS[0] <= name.rank <= _QUARTERS[1]

    def set_name(self, name: Name, text: str, font: str, *, is_chief: bool) -> bool:
        """Set the name as large as it finds room, and tell whether it found any."""
        em, space, reach = self._em, self._space, reach_of(name, self._view)
        has_ring = name.kind == "town" and reach < 2 * em  # A town that spreads far on the page has no one point.
        is_first = not self._has_town  # A suburb must not be set as large as its city.
        self._has_town |= name.kind == "town"
        sizes = _list_sizes(name, reach / em * is_first, is_chief=is_chief)
        for ems in (_QUARTER_SIZE, *sizes) if self.is_quarter(name) else sizes:
            size = round(ems * (_DENSE if unicodedata.east_asian_width(text[0]) == "W" else 1) * em, 2)
            half = (width(text, font) / 2 * size + 1, _HALF_HEIGHT * size)
            is_wide_river = name.kind == "water" and ems == _WIDE_RIVER.size
            if is_wide_river:
                candidates = keep_nearest(along_lines(name.geometry, half, beside=False), self._frame.middle)
                candidates = candidates[space.lie_on_water(candidates, half)]
                best = space.take(name, candidates, half, is_chief=False) if len(candidates) else None
            else:
                best = self._find_room(name, half, has_ring=has_ring, is_chief=is_chief)
            if best is None:
                continue
            x, y, angle = best.tolist()
            x, y = round(x - math.sin(angle) * _BASELINE * size, 2), round(y + math.cos(angle) * _BASELINE * size, 2)
            color, halo = STYLES[name.kind].color, self._halos.get(name.kind, LAND)
            color = _CITY if is_chief else _WIDE_RIVER.color if is_wide_river else color
            self._texts.append(Text(x, y, text, size, color, "center", "", font, halo, round(math.degrees(angle), 1)))
            if has_ring and not (space.has_marker(name.geometry) or space.is_under_label(name.geometry)):
                self._rings.append(name.geometry.coords[0])
            return True
        return False

    def list_items(self) -> tuple[Item, ...]:
        color = STYLES["town"].color
        pointers = [Shape(joined(self._pointers), None, color, 0.7)] if self._pointers else []
        rings = [Markers(np.array(self._rings), "circle", _RING * self._em, LAND, color, 0.7)] if self._rings else []
        return (*pointers, *rings, *self._texts)

    def _find_room(self, name: Name, half: Point, *, has_ring: bool, is_chief: bool) -> Floats | None:
        em, space, shape, reach = self._em, self._space, name.geometry, reach_of(name, self._view)
        may_point = self._may_point and has_ring and is_chief and (space.shows(shape) or space.has_marker(shape))
        # Without its ring, a name seems to be adrift, so an automatic page does without it.
        is_hidden_chief = has_ring and is_chief and not self._may_point and space.is_under_label(shape)
        if shape.area:
            candidates = inside_area(shape, half)
        elif not isinstance(shape, shapely.Point):
            candidates = keep_nearest(along_lines(shape, half, beside=name.kind == "water"), self._frame.middle)
        elif has_ring and (may_point or space.shows(shape) or is_hidden_chief):
            candidates = beside_point(shape.coords[0], half, em, is_chief=is_chief and not may_point)
        elif not has_ring and (name.kind in ("town", "district") or half[0] <= 3 * reach):
            candidates = over_area(shape.coords[0], reach, em, is_chief=is_chief)
        else:
            return None
        best = space.take(name, candidates, half, is_chief=is_chief) if len(candidates) else None
        if best is None and may_point:
            candidates, lines = list_pointing(shape.coords[0], half, em)
            if (is_clear := space.are_clear(lines)).any():
                best = space.take(name, candidates[is_clear], half, is_chief=True)
                self._pointers += [] if best is None else [lines[(candidates == best).all(axis=1).argmax()].round(2)]
        return best


def _measure_plenty(layout: Result, inset: int | None) -> float:
    """Return how many times the usual number of names a map takes. Where it is full of labels, they are clutter."""
    problem, frame = layout.problem, map_of(layout.problem, inset)[0]
    plenty = max(frame.width * frame.height / 400_000 * (12 / problem.settings.font_size) ** 2, 0.3)
    inked = sum(shapely.box(*label.box).area for label in layout.labels if label.inset == inset) / frame.area
    return plenty * (float(np.interp(inked, *_CROWDING)) if problem.traits.names_on_map else 1)


def _favor_near_towns(names: Sequence[Name], layout: Result) -> Sequence[Name]:
    """Reorder the towns among themselves, so that one near the labeled places comes before a somewhat larger one."""
    points, em = layout.problem.points[list(layout.indices)], layout.problem.settings.font_size

    def weigh(town: Name) -> float:
        nearest = np.hypot(*(points - town.geometry.coords[0]).T).min(initial=np.inf)
        return town.rank * float(np.interp(nearest / em, *_NEARNESS))

    towns = iter(sorted((name for name in names if name.kind == "town"), key=weigh, reverse=True))
    return [next(towns) if name.kind == "town" else name for name in names]


def _favor_busy_streets(names: Sequence[Name], layout: Result) -> Sequence[Name]:
    """Reorder the streets among themselves, so that one which is lined with places comes before a quiet longer one."""
    problem, streets = layout.problem, [name for name in names if name.kind == "street"]
    if not streets:
        return names
    points = shapely.STRtree(shapely.points(problem.points[problem.inside][:_MOST_COUNTED]))
    lines = points.query([street.geometry for street in streets], "dwithin", problem.settings.font_size)[0]
    worth = (1 + np.bincount(lines, minlength=len(streets))) / np.sqrt(len(streets) / 4 + np.arange(len(streets)))
    order = iter(np.argsort(-worth, kind="stable").tolist())
    return [streets[next(order)] if name.kind == "street" else name for name in names]


def _list_sizes(name: Name, reach: float, *, is_chief: bool) -> Sequence[float]:
    """Return the ems at which a name is tried, the largest first. `reach` is the radius of what it names, in ems."""
    if name.kind == "focus":
        return _FOCUS_SIZES
    if name.kind == "country" and name.geometry.area:
        return [float(np.interp(name.geometry.area**0.5, *_COUNTRY_SIZES))]
    if is_chief:
        return sorted({float(np.interp(reach, *_CHIEF_SIZES)), _CHIEF_SIZES[1][0]}, reverse=True)
    is_river = name.kind == "water" and shapely.get_dimensions(name.geometry) == 1
    return [*[_WIDE_RIVER.size] * bool(is_river), STYLES[name.kind].size]


def boxes_of(names: Group) -> list[Box]:
    """Squares that together cover the names, also those that are turned."""
    boxes: list[Box] = []
    for text in (item for item in names.items if isinstance(item, Text)):
        cos, sin, half = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle)), text.size / 2
        x, y = text.x + sin * _BASELINE * text.size, text.y - cos * _BASELINE * text.size
        reach = max(width(text.text, text.font) - 1, 0) * half
        middles = np.outer(np.linspace(-reach, reach, math.ceil(reach / half) + 1), (cos, sin)) + np.array([x, y])
        boxes += map(tuple, np.hstack([middles - half, middles + half]).tolist())
    return boxes
