"""Which of the ground's names suit a view."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, zip_longest

import numpy as np
import shapely

from labeling.basemaps.offline import TOWNS_APART
from labeling.basemaps.window import METERS_PER_DEGREE, Window
from labeling.drawing.vector_map import on_page
from labeling.model.basemap import Basemap, Name, NameKind
from labeling.model.label import Box

CHIEF_TOWNS = 3

# For each kind, the meters per pixel at which it is shown, and how many may try for the room in 400,000 pixels.
_KINDS: dict[NameKind, tuple[float, float, int]] = {
    "town": (0, 12_000, 32),
    "country": (300, np.inf, 24),
    "water": (0, np.inf, 12),
    "district": (0, 45, 16),
    "street": (0, 12, 40),
}
_SIDE_STREETS_WITHIN = 5  # meters per pixel
# For each meter to a pixel, the people of a town that is named, and the meters across a country or a sea.
_RANKS: dict[NameKind, tuple[float, float]] = {"town": (4, np.inf), "country": (36, 2500), "water": (36, 2500)}
_SHORTEST_LINE = 70  # pixels
_MOST_LINES = 100


def names_on_page(basemaps: Sequence[Basemap], window: Window) -> tuple[Name, ...]:
    """The largest towns come first. Then the kinds take turns, so that each gets some of the room."""
    if any(basemap.pictures for basemap in basemaps):  # They have their own.
        return ()
    meters = window.meters_per_pixel
    names = [name for name in _uncovered(basemaps) if _KINDS[name.kind][0] <= meters <= _KINDS[name.kind][1]]
    is_point = shapely.get_dimensions(np.array([name.geometry for name in names], dtype=object)) == 0
    points = [name for name, point in zip(names, is_point, strict=True) if point]
    lines = [name for name, point in zip(names, is_point, strict=True) if not point]
    found = [*_points(points, window), *_lines(lines, window)]
    x0, y0, x1, y1 = window.frame
    plenty = max((x1 - x0) * (y1 - y0) / 400_000, 0.5)
    found.sort(key=lambda name: (-name.rank, -name.geometry.length))
    towns, *others = [
        list(islice(_apart((name for name in found if name.kind == kind), window.frame), round(most * plenty)))
        for kind, (_, _, most) in _KINDS.items()
    ]
    turns = zip_longest(*others, towns[CHIEF_TOWNS:])
    return (*towns[:CHIEF_TOWNS], *(name for turn in turns for name in turn if name is not None))


def _apart(names: Iterable[Name], frame: Box) -> Iterator[Name]:
    """Without the towns next to a larger one, even one outside the frame: a suburb must not stand in for its city."""
    towns: list[shapely.Geometry] = []
    for name in names:
        if name.kind != "town":
            yield name
        elif not shapely.dwithin(towns, name.geometry, TOWNS_APART).any():
            towns.append(name.geometry)
            if shapely.box(*frame).contains(name.geometry):
                yield name


def _uncovered(basemaps: Sequence[Basemap]) -> Iterator[Name]:
    for number, basemap in enumerate(basemaps):
        geometries = np.array([name.geometry for name in basemap.names], dtype=object)
        hidden = np.zeros(len(geometries), dtype=bool)
        for above in basemaps[number + 1 :]:
            if above.extent is not None:
                hidden |= shapely.intersects(geometries, above.extent)
        yield from (name for name, gone in zip(basemap.names, hidden, strict=True) if not gone)


def _points(names: list[Name], window: Window) -> Iterator[Name]:
    degrees = shapely.get_coordinates([name.geometry for name in names])
    degrees[:, 0] -= 360 * np.round((degrees[:, 0] - window.meridian) / 360)
    page = window.to_page(degrees)
    beyond = TOWNS_APART * np.array([name.kind == "town" for name in names])[:, None]
    shown = ((page + beyond > window.frame[:2]) & (page - beyond < window.frame[2:])).all(axis=1)
    if window.edge is not None:
        shown &= shapely.intersects_xy(window.edge, degrees)
    for row, point in zip(np.flatnonzero(shown), shapely.points(page[shown]), strict=True):
        name = names[row]
        least, most = _RANKS.get(name.kind, (0, np.inf))
        if least <= name.rank / window.meters_per_pixel < most:
            yield name._replace(geometry=point)


def _lines(names: list[Name], window: Window) -> Iterator[Name]:
    """Each name once, with its pieces joined."""
    if window.meters_per_pixel > _SIDE_STREETS_WITHIN:
        names = [name for name in names if name.kind != "street" or name.rank > 1]
    geometries = np.array([name.geometry for name in names], dtype=object)
    lengths = shapely.length(geometries) * METERS_PER_DEGREE / window.meters_per_pixel
    boxes = shapely.box(*np.reshape(replace(window, box=window.frame).boxes, (-1, 4)).T)
    by_text = defaultdict(list)
    for row in np.unique(shapely.STRtree(geometries).query(boxes)[1]).tolist():
        by_text[names[row].text, names[row].kind].append(row)
    long = [rows for rows in by_text.values() if lengths[rows].sum() >= _SHORTEST_LINE]
    long.sort(key=lambda rows: (names[rows[0]].kind != "water", -names[rows[0]].rank, -lengths[rows].sum()))
    for rows in long[:_MOST_LINES]:
        joined = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(geometries[rows])))
        page = on_page(joined, window, smallest=_SHORTEST_LINE / 2)
        page = shapely.get_parts(shapely.clip_by_rect(page, *window.frame))
        if len(page) and shapely.length(page).max() >= _SHORTEST_LINE:
            best = max((names[row] for row in rows), key=lambda piece: piece.rank)
            yield best._replace(geometry=shapely.multilinestrings(page))
