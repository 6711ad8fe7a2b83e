"""Setting the ground's names where they touch no label, leader, marker or other name."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.shores import Shores
from labeling.choosing.result import Result
from labeling.drawing.ground.name_candidates import along_lines, inside_area, keep_nearest, over_area, reach_of
from labeling.drawing.ground.name_need import is_said_by_label, needless_names, sort_by_need
from labeling.drawing.ground.name_space import FreeSpace
from labeling.drawing.scene import Group, Item, Markers, Shape, Text, joined
from labeling.model.basemap import Name, NameKind
from labeling.model.label import Box, Point
from labeling.model.pictograms import key_of
from labeling.model.view import Floats
from labeling.page.name_wording import capitalize_all, measure_name, word_name
from labeling.placement.towns import SIGN, Town, choose_towns
from labeling.text.font import width


class _Style(NamedTuple):
    size: float
    """In ems of the labels."""
    color: str
    most: int
    """In a frame of 400,000 pixels."""


STYLES: dict[NameKind, _Style] = {
    "focus": _Style(1.3, "#857d86", 1),
    "country": _Style(0.92, "#7b747e", 8),
    "town": _Style(0.84, "#5f5b56", 10),
    "district": _Style(0.76, "#625e59", 7),
    "water": _Style(0.84, "#527a99", 4),
    "landform": _Style(0.88, "#857a68", 2),
    "street": _Style(0.72, "#66625d", 15),
}
_WIDE_RIVER = _Style(1.4, "#47708f", 4)  # for a river whose water holds its name
_QUARTERS = (2, 5)  # the ranks of a street map's districts that are more than neighborhoods
_QUARTER_SIZE, _QUARTERS_WITHIN, _ENOUGH_QUARTERS = 1.08, 3, 4  # ems, meters per pixel, and names
_SEA_SIZE, _WIDE_SEA = 1.08, 0.08  # ems, for a sea that has this share of the frame
_RIDGE = 0.7  # of its greatest depth; the edges of a range's rough area lie on the plain
_COUNTRY_SIZES = ((120, 420), (0.92, 1.15))  # the pixels across what is in view of a country, and the ems of its name
_LEADING = "#66615b"  # Being bold, a darker name would outweigh the labels.
_SUBJECT = 0.4  # of the places; a town that has them is named by a caption or subtitle alone
_DEAREST = (14, 8, 8, 8, 4.5)  # the most that a spot may cost for the first town, for the second, and so on
_MOST_RIVERS, _MOST = 2, 14
_CROWDING = ((0.05, 0.14), (1, 0.7))  # the share of the frame under labels, and of the names that are then set
_BASELINE = 0.33  # ems from the middle of a name down to its baseline


def place_names(
    layout: Result,
    names: Sequence[Name],
    shores: Shores,
    inset: int | None,
    taken: Sequence[Box],
    caption: str,
) -> tuple[Item, ...]:
    """Set the towns, and then the other names for which there is room, but not the map's `caption` again.

    The names' geometry is in page pixels.
    """
    setter = _Setter(layout, FreeSpace(layout, inset, shores, taken), inset)
    said = {key_of(caption), key_of(layout.problem.settings.subtitle)} - {""}
    said |= _set_towns(layout, choose_towns(layout.problem, inset, names), setter, said)
    said |= {key_of(label.text) for label in layout.labels}
    _set_others(layout, [name for name in names if name.kind != "town"], setter, said, inset)
    return setter.list_items()


def _set_towns(layout: Result, towns: list[Town], setter: "_Setter", said: set[str]) -> set[str]:
    """Set the towns that no label names, and return the names of all."""
    if any(key_of(town.text) in said and town.share > _SUBJECT for town in towns):  # The map is of that town.
        return {key_of(town.text) for town in towns}
    needless = needless_names(layout.problem, layout.labels, [town.name for town in towns], None)
    for number, town in enumerate(towns):
        is_repeated = any(each.text == town.text for each in towns[:number])  # Two sources may both have it.
        if not (number in needless or is_repeated or is_said_by_label(layout, town)):
            setter.set_town(town, _DEAREST[min(number, len(_DEAREST) - 1)])
    return {key_of(town.text) for town in towns}


def _set_others(layout: Result, names: list[Name], setter: "_Setter", said: set[str], inset: int | None) -> None:
    problem, settings, plenty = layout.problem, layout.problem.settings, _measure_plenty(layout, inset)
    names = sort_by_need(problem, names, inset)
    needless = needless_names(problem, layout.labels, names, inset)
    if sum(map(setter.is_quarter, names)) >= _ENOUGH_QUARTERS:  # Every street corner has a name of its own too.
        needless |= {at for at, name in enumerate(names) if name.kind == "district" and not setter.is_quarter(name)}
    counts: Counter[str] = Counter()
    for number, name in enumerate(names):
        is_river = name.kind == "water" and shapely.get_dimensions(name.geometry) == 1
        is_nature = name.kind in ("water", "landform")
        kind, most = ("river", _MOST_RIVERS) if is_river else (name.kind, STYLES[name.kind].most)
        is_full = counts.total() >= _MOST * plenty and not name.geometry.area
        if number in needless or is_full or counts[kind] >= most * (min(plenty, 1.2) if is_nature else plenty):
            continue
        font = settings.italic if is_nature else settings.font
        text = word_name(name, problem.places, settings, font)
        if not text or ({key_of(text), key_of(name.latin)} & said and not is_river):  # The Niger runs through Niger.
            continue
        shown = capitalize_all(text, settings.language) if name.kind in ("focus", "country", "district") else text
        is_set = setter.set_name(name, shown, font)
        counts[kind] += is_set or is_river  # A lesser river does not stand in for the main one.
        if is_set and not (name.kind == "water" and isinstance(name.geometry, shapely.Point)):
            said.add(key_of(text))  # An ocean may be named twice.


class _Setter:
    """Sets one name after another on one map."""

    def __init__(self, layout: Result, space: FreeSpace, inset: int | None) -> None:
        settings = layout.problem.settings
        self._space, self._em, self._is_auto, self._bold = space, settings.font_size, settings.auto, settings.bold
        self._frame, self._view = layout.problem.get_map(inset)
        self._texts: list[Text] = []
        self._signs: dict[bool, list[Point]] = {False: [], True: []}
        self._leaders: list[tuple[Point, Point]] = []

    def is_quarter(self, name: Name) -> bool:
        """Tell whether this is one of the main districts on an automatic street map, which are named large."""
        is_close = self._is_auto and self._view.meters_per_pixel <= _QUARTERS_WITHIN
        return is_close and name.kind == "district" and _QUARTERS[0] <= name.rank <= _QUARTERS[1]

    def set_town(self, town: Town, dearest: float) -> None:
        """Set the town's sign and name, if they find room at no more than that cost."""
        if (spot := self._space.take_for_town(town, dearest)) is None:
            return
        sign, middle, end = spot
        start, stop = ((round(each.real, 2), round(each.imag, 2)) for each in (sign, end))
        self._signs[town.is_capital].append(start)
        self._leaders += [(start, stop)] * (start != stop)
        color = _LEADING if town.font == self._bold else STYLES["town"].color
        text = Text(0, 0, town.text, town.size, color, font=town.font)
        self._write(np.array([middle.real, middle.imag, 0]), text, self._space.choose_halo(middle, town.half))

    def set_name(self, name: Name, text: str, font: str) -> bool:
        """Set the name as large as it finds room, and tell whether it found any."""
        for style in self._list_styles(name):
            size, half = measure_name(text, font, style.size * self._em)
            candidates = self._list_candidates(name, half, is_wide_river=style is _WIDE_RIVER)
            if len(candidates) and (best := self._space.take(name, candidates, half)) is not None:
                halo = "" if name.kind == "water" else self._space.choose_halo(complex(*best[:2]), complex(*half))
                self._write(best, Text(0, 0, text, size, style.color, font=font), halo)
                return True
        return False

    def list_items(self) -> tuple[Item, ...]:
        """Return the names, their leaders and the signs: a ring for a town, and a square with a core for a capital."""
        towns, capitals, across = self._signs[False], self._signs[True], 2 * SIGN * self._em
        signs = (
            Shape(joined(self._leaders), stroke=STYLES["town"].color, stroke_width=0.6),
            Markers(np.array(towns), "circle", 0.85 * across, "#ffffff", STYLES["town"].color, 0.8),
            Markers(np.array(capitals), "square", 1.15 * across, "#ffffff", _LEADING, 0.9),
            Markers(np.array(capitals), "square", 0.35 * across, _LEADING, _LEADING, 0.9),
        )
        return (*(each for each in signs if len(each.points)), *self._texts)

    def _write(self, spot: Floats, text: Text, halo: str) -> None:
        (x, y, angle), drop = spot.tolist(), _BASELINE * text.size
        x, y, degrees = round(x - math.sin(angle) * drop, 2), round(y + math.cos(angle) * drop, 2), math.degrees(angle)
        self._texts.append(replace(text, x=x, y=y, align="center", halo=halo, angle=round(degrees, 1)))

    def _list_styles(self, name: Name) -> list[_Style]:
        """Return the styles in which a name is tried, the largest first."""
        usual = STYLES[name.kind]
        if self.is_quarter(name):
            return [usual._replace(size=_QUARTER_SIZE), usual]
        if name.kind == "water" and shapely.get_dimensions(name.geometry) == 1:
            return [_WIDE_RIVER, usual]
        if name.kind == "country":
            size = float(np.interp(name.geometry.area**0.5, *_COUNTRY_SIZES))
            return [usual._replace(size=size), usual._replace(size=STYLES["district"].size)]
        is_wide = name.kind == "water" and name.geometry.area > _WIDE_SEA * self._frame.area
        return [usual._replace(size=_SEA_SIZE), usual] if is_wide else [usual]

    def _list_candidates(self, name: Name, half: Point, *, is_wide_river: bool) -> Floats:
        shape, reach = name.geometry, reach_of(name, self._view)
        if shape.area:
            return inside_area(
                shape, half, may_turn=name.kind in ("water", "landform"), core=_RIDGE * (name.kind == "landform")
            )
        if isinstance(shape, shapely.Point):
            fits = name.kind == "district" or half[0] <= 3 * reach
            return over_area(shape.coords[0], reach, self._em) if fits else np.empty((0, 3))
        # The ends of a river often go by other names.
        middle = shape.centroid.coords[0] if name.kind == "water" else self._frame.middle
        found = keep_nearest(along_lines(shape, half, beside=name.kind == "water" and not is_wide_river), middle)
        return found[self._space.lie_on_water(found, half)] if is_wide_river and len(found) else found


def _measure_plenty(layout: Result, inset: int | None) -> float:
    """Return how many times the usual number of names a map takes. Where it is full of labels, they are clutter."""
    problem, frame = layout.problem, layout.problem.get_map(inset)[0]
    plenty = max(frame.width * frame.height / 400_000 * (12 / problem.settings.font_size) ** 2, 0.3)
    inked = sum(shapely.box(*label.box).area for label in layout.labels if label.inset == inset) / frame.area
    return plenty * (float(np.interp(inked, *_CROWDING)) if problem.traits.names_on_map else 1)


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
