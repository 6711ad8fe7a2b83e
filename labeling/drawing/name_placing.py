"""Setting the ground's names where they touch no label, leader, marker or other name."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.shores import Shores
from labeling.basemaps.source import LAND
from labeling.choosing.result import Result
from labeling.drawing.dots import map_of, points_on
from labeling.drawing.name_choice import CHIEF_TOWNS
from labeling.drawing.name_spots import Room, reach_of
from labeling.drawing.scene import Item, Markers, Text
from labeling.model.basemap import Name, NameKind
from labeling.model.categories import fold
from labeling.placement.problem import Problem
from labeling.text.font import drawable, width
from labeling.text.typefaces import can_draw, shaper, styled


class _Style(NamedTuple):
    size: float
    """In ems of the labels."""
    color: str
    most: int
    """In a frame of 400,000 pixels."""


_STYLES: dict[NameKind, _Style] = {
    "country": _Style(0.74, "#8d8790", 8),
    "town": _Style(0.8, "#7b7772", 10),
    "district": _Style(0.74, "#87837c", 5),
    "water": _Style(0.8, "#5f829d", 4),
    "street": _Style(0.72, "#807c77", 6),
}
_MOST = 16
_HALF_HEIGHT, _BASELINE = 0.62, 0.33  # ems: from the middle of a name to its edge, and down to its baseline
_LONGEST = 32  # characters
_TOWN_DOT = 0.28  # ems


def place_names(layout: Result, names: Sequence[Name], shores: Shores, inset: int | None) -> tuple[Item, ...]:
    """`names` have their geometry in page pixels. The earlier ones get the first choice."""
    problem = layout.problem
    em, (frame, view) = problem.settings.font_size, map_of(problem, inset)
    room = Room(layout, shores, inset)
    plenty = max(frame.width * frame.height / 400_000 * (12 / em) ** 2, 0.3)
    said = {fold(label.text) for label in layout.labels}
    # A name in a script that the font lacks needs another font, which is fair to ask only if the labels do.
    any_script = not all(can_draw(shaper(problem.settings.font), label.text) for label in layout.labels)
    no_towns = _places_are_towns(problem, names, inset)
    has_streets = any(name.kind == "street" for name in names)
    texts: list[Text] = []
    dots = []
    counts: Counter[NameKind] = Counter()
    for number, name in enumerate(names):
        style, font = _STYLES[name.kind], problem.settings.font
        font = styled(font, "italic") if name.kind == "water" else font
        text = drawable(name.text if any_script or can_draw(shaper(font), name.text) else name.latin)
        if not 0 < len(text) <= _LONGEST or fold(text) in said or (name.kind == "town" and no_towns):
            continue
        if name.kind == "town" and has_streets and reach_of(name, view) > frame.width / 2:
            continue  # It would seem to name one corner of the town.
        if counts[name.kind] >= style.most * plenty or len(texts) >= _MOST * plenty:
            continue
        text, size = text.upper() if name.kind in ("country", "district") else text, round(style.size * em, 2)
        half = (width(text, font) / 2 * size + 1, _HALF_HEIGHT * size)
        # A town that spreads far on the page has no one point.
        dotted = name.kind == "town" and reach_of(name, view) < 2 * em
        spots = room.spots_for(name, half, dotted=dotted, chief=number < CHIEF_TOWNS and name.kind == "town")
        if spot := room.take(name, list(spots), half):
            x, y = spot.x - math.sin(spot.angle) * _BASELINE * size, spot.y + math.cos(spot.angle) * _BASELINE * size
            halo, angle = "" if name.kind == "water" else LAND, round(math.degrees(spot.angle), 1)
            texts.append(Text(round(x, 2), round(y, 2), text, size, style.color, "center", "", font, halo, angle))
            counts[name.kind] += 1
            if name.geometry.geom_type != "Point" or name.kind != "water":  # An ocean may be named twice.
                said.add(fold(text))
            if dotted and room.is_free(name.geometry.buffer(_TOWN_DOT * em / 2)):
                dots.append(name.geometry.coords[0])
    rings = Markers(np.reshape(dots, (-1, 2)), "circle", _TOWN_DOT * em, LAND, _STYLES["town"].color, 0.7)
    return (rings, *texts) if dots else tuple(texts)


def _places_are_towns(problem: Problem, names: Sequence[Name], inset: int | None) -> bool:
    """If the places are themselves towns, the ground's would pass for labels."""
    towns = [name.geometry for name in names if name.kind == "town"]
    places = shapely.points(points_on(problem, inset)[problem.inside][:50_000])
    near = min(100 / map_of(problem, inset)[1].meters_per_pixel, 2)
    return len(set(shapely.STRtree(towns).query(places, "dwithin", near)[1])) > max(len(towns) / 2, 1)
