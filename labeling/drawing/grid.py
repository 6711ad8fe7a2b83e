"""The lines of the lettered squares, and their letters and numbers along the frame."""

from collections.abc import Iterator
from itertools import pairwise
from string import ascii_uppercase

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.key import DIGIT_HEIGHT
from labeling.drawing.palette import MUTED
from labeling.drawing.scene import PAPER, Group, Neutral, Shape, Text, joined
from labeling.model.label import Point
from labeling.page.grid import LETTER_BAND, lay_out_grid
from labeling.page.key.plan import key_area

_LINE = Neutral("#969ba3")
_SIZE = 0.75  # ems
_SHIFTS = (0.5, 0.38, 0.62, 0.26, 0.74)  # where along its square a letter may stand, the best first


def draw_grid(layout: Result) -> tuple[Group, Group]:
    """Draw the layers "grid" and "grid letters". The letters stand on the side of the frame that has no labels."""
    problem, settings, frame = layout.problem, layout.problem.settings, layout.problem.page.frame
    if not settings.has_grid:
        return Group("grid", ()), Group("grid letters", ())
    (xs, ys), (left, top, right, bottom) = lay_out_grid(frame, settings).edges, frame.box
    lines = [[(x, top), (x, bottom)] for x in xs[1:-1]] + [[(left, y), (right, y)] for y in ys[1:-1]]
    inside = shapely.intersection([*map(shapely.LineString, lines)], shapely.Polygon(frame.outline()))
    shape = Shape(joined(map(shapely.get_coordinates, inside)), stroke=_LINE, stroke_width=settings.font_size / 24)
    size, halo = _SIZE * settings.font_size, PAPER if problem.traits.in_margin else ""
    letters = (
        Text(x, y + DIGIT_HEIGHT * size / 2, text, size, MUTED, "center", font=settings.bold, halo=halo)
        for text, (x, y) in _place_letters(layout, xs, ys)
    )
    return Group("grid", (shape,) * bool(lines)), Group("grid letters", tuple(letters))


def _place_letters(layout: Result, xs: list[float], ys: list[float]) -> Iterator[tuple[str, Point]]:
    """Yield each letter and number at both ends of its column or row, clear of leaders and away from a key."""
    problem, frame, em = layout.problem, layout.problem.page.frame, layout.problem.settings.font_size
    reach = LETTER_BAND * em / 2 * (-1.2 if problem.traits.in_margin else 1)
    ring = shapely.Polygon(frame.outline()).buffer(reach, join_style="mitre")
    taken = [shapely.LineString(label.path) for label in layout.labels if label.path]
    taken += [shapely.Point(label.point).buffer(em / 3) for label in layout.labels]
    taken += [shapely.box(*each.box) for each in problem.annotations]
    obstacles = shapely.union_all(taken if problem.traits.in_margin else [])
    key = shapely.box(*key_area(problem.page, em)) if problem.traits.has_key else shapely.Point()
    for axis, edges in enumerate((xs, ys)):
        for at, (start, end) in enumerate(pairwise(edges)):
            along = (start + shift * (end - start) for shift in _SHIFTS)
            lines = [np.roll([(each, -1e5), (each, 1e5)], axis, axis=1) for each in along]
            chords = [shapely.get_coordinates(ring.intersection(shapely.LineString(line))) for line in lines]
            for side in (0, -1):
                spots = [shapely.Point(chord[side]) for chord in chords if len(chord)]
                spot = next((each for each in spots if not obstacles.dwithin(each, em / 2)), spots[0])
                if not key.dwithin(spot, em):
                    yield str(at + 1) if axis else ascii_uppercase[at], (spot.x, spot.y)
