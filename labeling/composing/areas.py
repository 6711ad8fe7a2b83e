"""The areas that could get an inset: groups of far-off places, and clusters."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import ArrayLike

from labeling.composing.crowding import Crowding
from labeling.composing.inventory import Inventory, Mask, Rows
from labeling.model.places import BBox, Places
from labeling.model.view import Floats
from labeling.page.far_off import distance_from_body, flat
from labeling.page.fitting import fitted_view
from labeling.page.frame import Rectangle
from labeling.page.insets import bbox_of

# Distances in diagonals of the body, which is the places that the main map shows.
_BODY_SHARE = 0.72  # of the places, at least
_NEIGHBORING = 0.22  # A place so near the body's box belongs to it.
_ONE_GROUP = 0.45  # Far-off places so near each other share an inset.
_WIDEST = 0.7  # A wider group is no island, and gets no inset.
_LEAST_GAIN, _FEW = 1.4, 8  # in scale, for which places leave the main map; more where they are so few
_MOST_BODIES = 5

_REACHES = (1, 1.6, 2.5, 4, 6, 9, 13)  # ems from a cluster's middle
_FEWEST = 3  # wanted places
_SHAPES = ((1, 1), (1, 0.6), (0.6, 1))
_NARROWEST = 0.55  # of an area's length
_LEAST_ENLARGEMENT = 2.0
_FILL = 0.84  # of the way to an inset's edge, for its outermost place
_CLOSEST_ZOOM = 18.0
_SQUARE = Rectangle((0, 0, 300, 300))


def bodies(inventory: Inventory) -> Iterator[tuple[Mask, list[Rows]]]:
    """Ever larger sets of places for the main map, each with the groups that lie off it, the largest group first."""
    places = inventory.places
    x, y = flat(places)
    body = distance_from_body(x, y, math.ceil(_BODY_SHARE * len(places))) == 0
    body[inventory.pinned] = True
    whole = math.hypot(np.ptp(x), np.ptp(y))
    found: list[tuple[Mask, list[Rows]]] = []
    while not body.all():
        size = math.hypot(np.ptp(x[body]), np.ptp(y[body]))
        apart = np.hypot(*(v - v.clip(v[body].min(), v[body].max()) for v in (x, y)))
        nearest = apart[~body].min()
        if nearest > _NEIGHBORING * size > 0 and whole > (_LEAST_GAIN + _FEW / len(places)) * size:
            groups = _groups(x, y, np.flatnonzero(~body), _ONE_GROUP * size)
            found.append(
                (body, [rows for rows in groups if math.hypot(np.ptp(x[rows]), np.ptp(y[rows])) < _WIDEST * size])
            )
        body = apart <= max(_NEIGHBORING * size / 2, 1.1 * nearest)
    yield from found[: _MOST_BODIES - 2] + found[_MOST_BODIES - 2 :][-2:]


def usual_side(wanted: ArrayLike) -> Floats:
    """The side of an inset with so many wanted places, as a share of the root of the frame's area."""
    return np.minimum(0.16 + 0.08 * np.sqrt(wanted), 0.56)


def clusters(
    inventory: Inventory, points: Floats, free: Mask, root: float, crowding: Crowding
) -> list[tuple[Rows, float]]:
    """Some clusters on the main map: the places of each, and the crowding that an inset would end, the most first.

    `points` and the `root` of the frame's area are in ems. `crowding` is that of the wanted places that are `free`.
    """
    rows = inventory.wanted[free[inventory.wanted]]
    if len(rows) < _FEWEST:
        return []
    own = points[rows]
    offsets = np.abs(own[:, None] - own)
    found = []
    for reach in _REACHES:
        members = np.vstack([(offsets <= reach * np.array(shape)).all(axis=2) for shape in _SHAPES])
        low, high = (pick(np.where(members[..., None], own, np.nan), axis=1) for pick in (np.nanmin, np.nanmax))
        size = np.sqrt(np.maximum(high - low, _NARROWEST * (high - low).max(axis=1, keepdims=True)).prod(axis=1))
        enlargement = _FILL * root * usual_side(members.sum(axis=1)) / np.maximum(size, 1e-9)
        freed = (crowding.costs() - crowding.costs(enlargement[:, None])) * members
        gain = freed.sum(axis=1) * (enlargement >= _LEAST_ENLARGEMENT) * (members.sum(axis=1) >= _FEWEST)
        for _ in range(2):  # The best, and the best elsewhere.
            if gain[best := gain.argmax()] > 0:
                found.append((gain[best], low[best], high[best]))
                gain[(members & members[best]).any(axis=1)] = 0
    groups: dict[bytes, tuple[Rows, float]] = {}
    for relief, low, high in sorted(found, key=lambda entry: -entry[0]):
        air = 0.08 * (high - low).max()
        group = np.flatnonzero(free & ((points >= low - air) & (points <= high + air)).all(axis=1))
        groups.setdefault(group.tobytes(), (group, float(relief)))
    return list(groups.values())


def area_around(places: Places, rows: Rows, name: str, finest: float = 0) -> BBox:
    """An area of a pleasing shape that holds these places. `finest` is the least meters for a pixel of its inset."""
    lon, lat = places.lon[rows], places.lat[rows]
    view = fitted_view(lon, lat, name, _SQUARE, _FILL)
    zoom = _CLOSEST_ZOOM if not finest else view.zoom + math.log2(view.meters_per_pixel / finest)
    view = replace(view, zoom=min(view.zoom, zoom, _CLOSEST_ZOOM))
    reach = np.abs(view.locate(lon, lat, (0, 0))).max(axis=0) + (1 - _FILL) * _SQUARE.width / 2
    x, y = np.maximum(reach, (_NARROWEST if reach.max() > 0.4 * _SQUARE.width else 1) * _SQUARE.width / 2).tolist()
    bbox = bbox_of((-x, -y, x, y), view, (0, 0))
    assert bbox is not None, "Places lie on the globe."
    return bbox


def _groups(x: Floats, y: Floats, rows: Rows, distance: float) -> list[Rows]:
    cells, cell_of = np.unique(
        (np.column_stack([x[rows], y[rows]]) / distance * 4).round(), axis=0, return_inverse=True
    )
    blobs = shapely.get_parts(shapely.union_all(shapely.buffer(shapely.points(cells), 2, quad_segs=2)))
    cell, blob = shapely.STRtree(blobs).query(shapely.points(cells), predicate="intersects")
    group_of = blob[np.argsort(cell)][cell_of.ravel()]
    return sorted((rows[group_of == number] for number in range(len(blobs))), key=len, reverse=True)
