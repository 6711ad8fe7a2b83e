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
from labeling.drawing.ground.name_candidates import along_lines, beside_point, inside_area, over_area, reach_of
from labeling.drawing.ground.name_choice import CHIEF_TOWNS
from labeling.drawing.ground.name_need import needless_names
from labeling.drawing.ground.name_scripts import wording
from labeling.drawing.ground.name_space import FreeSpace
from labeling.drawing.scene import Group, Item, Markers, Text
from labeling.model.basemap import Name, NameKind
from labeling.model.categories import fold
from labeling.model.label import Box
from labeling.text.font import width


class _Style(NamedTuple):
    size: float
    """In ems of the labels."""
    color: str
    most: int
    """In a frame of 400,000 pixels."""


_STYLES: dict[NameKind, _Style] = {
    "focus": _Style(1.45, "#6f6670", 1),
    "country": _Style(0.86, "#88828b", 10),
    "town": _Style(0.8, "#74706b", 10),
    "district": _Style(0.72, "#87837c", 7),
    "water": _Style(0.8, "#5f829d", 4),
    "street": _Style(0.72, "#77736e", 10),
}
_MOST = 16
_CHIEF_SIZE = 0.85  # ems
_COUNTRY_SIZES = ((90, 420), (0.9, 1.15))  # the pixels across what is in view of a country, and the ems of its name
_FOCUS_SIZES = (1.45, 1.2, 1.0)  # ems
_CROWDING = ((0.05, 0.14), (1, 0.6))  # the share of the frame under labels, and of the names that are then set
_DENSE = 1.1  # times the size, for Chinese, Japanese and Korean, whose strokes would run together
_HALF_HEIGHT, _BASELINE = 0.62, 0.33  # ems: from the middle of a name to its edge, and down to its baseline
_LONGEST = 32  # characters
_RING = 0.28  # ems


def place_names(
    layout: Result, names: Sequence[Name], shores: Shores, inset: int | None, taken: Sequence[Box]
) -> tuple[Item, ...]:
    """`names` have their geometry in page pixels. The earlier ones get the first choice."""
    problem = layout.problem
    em, (frame, view) = problem.settings.font_size, map_of(problem, inset)
    space = FreeSpace(layout, inset, shores, taken)
    plenty = max(frame.width * frame.height / 400_000 * (12 / em) ** 2, 0.3)
    # On a map that is full of labels, lesser towns and rivers would only be clutter.
    inked = sum(shapely.box(*label.box).area for label in layout.labels if label.inset == inset) / frame.area
    plenty *= float(np.interp(inked, *_CROWDING)) if problem.traits.names_on_map else 1
    needless = needless_names(layout, names, inset)
    said = {fold(label.text) for label in layout.labels}
    texts: list[Text] = []
    rings = []
    counts: Counter[NameKind] = Counter()
    # The focus has the first choice. If it finds no room, it tries again smaller.
    tries = [(number, name, ems) for ems in _FOCUS_SIZES for number, name in enumerate(names) if name.kind == "focus"]
    tries += [(number, name, _choose_size(name, number)) for number, name in enumerate(names) if name.kind != "focus"]
    for number, name, ems in tries:
        style, is_town, is_point = _STYLES[name.kind], name.kind == "town", isinstance(name.geometry, shapely.Point)
        is_full = len(texts) >= _MOST * plenty and not name.geometry.area
        if number in needless or is_full or counts[name.kind] >= style.most * plenty:
            continue
        font = problem.settings.italic if name.kind == "water" else problem.settings.font
        text, reach = wording(name, problem.places, font), reach_of(name, view)
        if not 0 < len(text) <= _LONGEST or {fold(text), fold(name.latin)} & said:
            continue
        is_chief = is_town and number < CHIEF_TOWNS
        text = text.upper() if name.kind in ("focus", "country", "district") else text
        is_dense = unicodedata.east_asian_width(text[0]) == "W"
        size = round(ems * (_DENSE if is_dense else 1) * em, 2)
        half = (width(text, font) / 2 * size + 1, _HALF_HEIGHT * size)
        has_ring = is_town and reach < 2 * em  # A town that spreads far on the page has no one point.
        if name.geometry.area:
            candidates = inside_area(name.geometry, half)
        elif not is_point:
            candidates = along_lines(name.geometry, half, frame.middle, beside=name.kind == "water")
        elif has_ring and (space.shows(name.geometry) or (is_chief and space.is_under_label(name.geometry))):
            candidates = beside_point(name.geometry.coords[0], half, em, is_chief=is_chief)
        elif not has_ring and (name.kind in ("town", "district") or half[0] <= 3 * reach):
            candidates = over_area(name.geometry.coords[0], reach, em)
        else:
            continue
        if not len(candidates) or (best := space.take(name, candidates, half, is_chief=is_chief)) is None:
            continue
        x, y, angle = best.tolist()
        x, y = round(x - math.sin(angle) * _BASELINE * size, 2), round(y + math.cos(angle) * _BASELINE * size, 2)
        halo = "" if name.kind == "water" else LAND
        texts.append(Text(x, y, text, size, style.color, "center", "", font, halo, round(math.degrees(angle), 1)))
        counts[name.kind] += 1
        if not (is_point and name.kind == "water"):  # An ocean may be named twice.
            said.add(fold(text))
        if has_ring and not (space.has_marker(name.geometry) or space.is_under_label(name.geometry)):
            rings.append(name.geometry.coords[0])
    marks = Markers(np.reshape(rings, (-1, 2)), "circle", _RING * em, LAND, _STYLES["town"].color, 0.7)
    return (marks, *texts) if rings else tuple(texts)


def _choose_size(name: Name, number: int) -> float:
    """Return the ems of a name that has this position among the names. Countries are larger than any town."""
    if name.geometry.area:
        return float(np.interp(name.geometry.area**0.5, *_COUNTRY_SIZES))
    return _CHIEF_SIZE if name.kind == "town" and number < CHIEF_TOWNS else _STYLES[name.kind].size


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
