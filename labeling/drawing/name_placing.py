"""Setting the ground's names where they touch no label, leader, marker or other name."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from labeling.basemaps.source import LAND
from labeling.choosing.result import Result
from labeling.drawing.scene import Item, Markers, Text
from labeling.model.basemap import Name, NameKind
from labeling.model.categories import fold
from labeling.model.view import Floats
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
_APART = 1.6  # ems between two names
_LONGEST = 32  # characters
_TOWN_DOT = 0.28  # ems
_AROUND = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1))


class _Spot(NamedTuple):
    x: float
    y: float
    angle: float = 0
    """In radians, clockwise."""


def place_names(layout: Result, names: Sequence[Name]) -> tuple[Item, ...]:
    """`names` have their geometry in page pixels. The earlier ones get the first choice."""
    problem = layout.problem
    em, frame = problem.settings.font_size, problem.page.frame
    room = _Room(layout)
    plenty = max(frame.width * frame.height / 400_000 * (12 / em) ** 2, 0.3)
    said = {fold(label.text) for label in layout.labels}
    # A name in a script that the font lacks needs another font, which is fair to ask only if the labels do.
    any_script = not all(can_draw(shaper(problem.settings.font), label.text) for label in layout.labels)
    no_towns = _places_are_towns(problem, names)
    has_streets = any(name.kind == "street" for name in names)
    texts: list[Text] = []
    dots = []
    counts: Counter[NameKind] = Counter()
    for name in names:
        style, font = _STYLES[name.kind], problem.settings.font
        font = styled(font, "italic") if name.kind == "water" else font
        text = drawable(name.text if any_script or can_draw(shaper(font), name.text) else name.latin)
        if not 0 < len(text) <= _LONGEST or fold(text) in said or (name.kind == "town" and no_towns):
            continue
        if name.kind == "town" and has_streets and _reach(name, problem) > frame.width / 2:
            continue  # It would seem to name one corner of the town.
        if counts[name.kind] >= style.most * plenty or len(texts) >= _MOST * plenty:
            continue
        text, size = text.upper() if name.kind in ("country", "district") else text, round(style.size * em, 2)
        half = (width(text, font) / 2 * size + 1, _HALF_HEIGHT * size)
        # A town that spreads far on the page has no one point.
        dotted = name.kind == "town" and _reach(name, problem) < 2 * em
        if spot := room.take(list(_spots(name, half, dotted, problem)), half):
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


class _Room:
    """The part of the frame that is still free."""

    def __init__(self, layout: Result) -> None:
        problem = layout.problem
        self._em = em = problem.settings.font_size
        self._frame = shapely.Polygon(problem.page.frame.outline()).buffer(-em / 3)
        boxes = np.reshape([box for label in layout.labels for box in (label.box, label.badge) if box], (-1, 4))
        leaders = [shapely.LineString(label.path) for label in layout.labels if len(label.path) > 1]
        places = problem.points[problem.inside & (problem.codes >= 0) & problem.settings.dots]
        pixels = np.unique(np.rint(places).astype(np.int32).view(np.int64)).view(np.int32).reshape(-1, 2)
        self._taken = [
            (shapely.STRtree([*shapely.box(*boxes.T), *leaders]), em / 6),
            (shapely.STRtree(shapely.points(problem.points[layout.indices])), 0.75 * em),
            (shapely.STRtree(shapely.points(pixels)), 0.25 * em + 0.7),
        ]
        self._names: list[shapely.Polygon] = []

    def take(self, spots: list[_Spot], half: tuple[float, float]) -> _Spot | None:
        """The first spot that is free for a name of that half width and half height."""
        x, y, angle = np.reshape(spots, (-1, 3, 1)).transpose(1, 0, 2)
        along, across = np.array([(-1, 1, 1, -1), (-1, -1, 1, 1)]) * np.reshape(half, (2, 1))
        cos, sin = np.cos(angle), np.sin(angle)
        boxes = shapely.polygons(np.stack([x + along * cos - across * sin, y + along * sin + across * cos], axis=-1))
        free = shapely.contains(self._frame, boxes)
        for tree, distance in (*self._taken, (shapely.STRtree(self._names), _APART * self._em)):
            free[tree.query(boxes, "dwithin", distance)[0]] = False
        if not free.any():
            return None
        self._names.append(boxes[free.argmax()])
        return spots[int(free.argmax())]

    def is_free(self, shape: shapely.Geometry) -> bool:
        clear = not any(len(tree.query(shape, "dwithin", distance)) for tree, distance in self._taken)
        return clear and self._frame.contains(shape) and not shapely.intersects(self._names, shape).any()


def _spots(name: Name, half: tuple[float, float], dotted: bool, problem: Problem) -> Iterator[_Spot]:
    """Where the middle of a name could stand, the best first."""
    if name.geometry.geom_type != "Point":
        yield from _spots_along(name, half, problem)
        return
    (x, y), em = name.geometry.coords[0], problem.settings.font_size
    if dotted:
        for gap in (0.35 * em, 0.8 * em):
            yield from (_Spot(x + east * (half[0] + gap), y + down * (half[1] + gap)) for east, down in _AROUND[:4])
            yield from (_Spot(x + dx * (half[0] + gap / 2), y + dy * (half[1] + gap / 2)) for dx, dy in _AROUND[4:])
        return
    reach = min(_reach(name, problem), 4 * em)
    if name.kind in ("country", "water") and half[0] > 3 * _reach(name, problem):
        return
    yield _Spot(x, y)
    for share in (0.25, 0.5, 0.75, 1):
        yield from (_Spot(x + share * reach * dx, y + share * reach * dy) for dx, dy in np.array(_AROUND) * 0.8)


def _reach(name: Name, problem: Problem) -> float:
    """How many pixels a name may stand from its point, and still be on what it names."""
    meters = {"town": 3.5 * math.sqrt(name.rank), "district": 300}.get(name.kind, name.rank / 5)
    return meters / problem.view.meters_per_pixel


def _spots_along(name: Name, half: tuple[float, float], problem: Problem) -> list[_Spot]:
    """Stretches that are straight enough, the nearest to the middle of the map first. A river's name runs beside it."""
    spots = []
    beside = name.kind == "water"
    for line in shapely.get_parts(name.geometry):
        starts = np.arange(0, line.length - 2 * half[0], half[1] * 2)
        steps = shapely.line_interpolate_point(line, (starts[:, None] + np.linspace(0, 2 * half[0], 7)).ravel())
        points: Floats = shapely.get_coordinates(steps).reshape(-1, 7, 2)
        chords = points[:, -1] - points[:, 0]
        chords *= np.where(chords[:, :1] < 0, -1, 1)  # Text reads from the left.
        angles, middles = np.arctan2(chords[:, 1], chords[:, 0]), points.mean(axis=1)
        down = np.column_stack([-np.sin(angles), np.cos(angles)])
        stray = np.abs(((points - middles[:, None]) * down[:, None]).sum(axis=2)).max(axis=1, initial=0)
        straight = (stray < half[1] * (0.6 if beside else 0.3)) & (np.hypot(*chords.T) > 1.7 * half[0])
        for side in (-1, 1) if beside else (0,):
            moved = middles + down * side * (half[1] + stray[:, None] + 0.5)
            spots += list(map(_Spot, *moved[straight].T.tolist(), angles[straight].tolist()))
    return sorted(spots, key=lambda spot: math.dist(spot[:2], problem.page.frame.middle))[:120]


def _places_are_towns(problem: Problem, names: Sequence[Name]) -> bool:
    """If the places are themselves towns, the ground's would pass for labels."""
    towns = [name.geometry for name in names if name.kind == "town"]
    places = shapely.points(problem.points[problem.inside][:50_000])
    near = min(100 / problem.view.meters_per_pixel, 2)
    return len(set(shapely.STRtree(towns).query(places, "dwithin", near)[1])) > max(len(towns) / 2, 1)
