"""The areas that could get an inset: groups of far-off places, distant towns, and clusters."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from labeling.composing.arranging import usual_share
from labeling.composing.crowding import Crowding
from labeling.composing.inventory import Inventory, Mask, Rows
from labeling.model.places import BBox, Places
from labeling.model.view import Floats
from labeling.page.far_off import distance_from_body, flat
from labeling.page.fitting import fit_view
from labeling.page.frame import Rectangle
from labeling.page.insets import bbox_of
from labeling.page.opening_view import CLOSEST_ZOOM


class _FarOff(NamedTuple):
    """Distances are in diagonals of the body, which is the places that the main map shows."""

    body_share: float = 0.72
    """The least share of the places that the body holds."""
    neighboring: float = 0.22
    """A place so near the body's box belongs to it."""
    one_group: float = 0.45
    """Far-off places so near each other share an inset."""
    widest: float = 0.7
    """A wider group is no island, and gets no inset."""
    least_gain: float = 1.4
    """The gain in scale for which places leave the main map. It rises by `few` over the number of places."""
    few: int = 8
    pointer_gain: float = 1.2
    """The same for places that would get pointers."""
    most_bodies: int = 4
    widest_town: float = 0.25
    """In diagonals of the whole file. Towns are also so far apart."""
    most_towns: int = 4
    least_town_share: float = 0.12


class _Clustering(NamedTuple):
    reaches: tuple[float, ...] = (0.4, 1, 1.6, 2.5, 4, 6, 9, 13)
    """The ems from a cluster's middle to its edge."""
    shapes: tuple[tuple[float, float], ...] = ((1, 1), (1, 0.6), (0.6, 1))
    fewest: int = 3
    narrowest: float = 0.55
    """An area's least width, as a share of its length."""
    least_enlargement: float = 2.0
    unlike: float = 0.12
    """Of two clusters that differ in a smaller share of their places, only the better is kept."""
    loose: float = 3.0
    """A place with fewer than three others within so many ems is in no knot."""
    touching: float = 1.7
    """A place within so many ems of a cluster's box belongs to it, unless the box would grow past `most_growth`."""
    most_growth: float = 2.0
    fewest_to_part: int = 10
    gap: float = 0.22
    """A cluster of so many places falls apart at a gap of this share of its diagonal."""
    fill: float = 0.84
    """The share of the way to an inset's edge at which its outermost place lies."""


_FAR_OFF, _CLUSTERING = _FarOff(), _Clustering()
_SQUARE = Rectangle((0, 0, 300, 300))


class Split(NamedTuple):
    body: Mask
    """The places of the main map."""
    groups: list[Rows]
    """The groups that lie off it, the largest first."""
    is_towns: bool = False
    """Whether the body is only the largest of a few towns, with nothing between them."""


def find_splits(inventory: Inventory, pointers: int) -> Iterator[Split]:
    """Yield ways to divide the places between the main map and far-off insets. The page may have `pointers`."""
    x, y = flat(inventory.places)
    towns = _find_towns(inventory, x, y)
    body = distance_from_body(x, y, math.ceil(_FAR_OFF.body_share * len(x))) == 0
    body[inventory.pinned] = True
    least_gain, whole = _FAR_OFF.least_gain + _FAR_OFF.few / len(x), _measure_diagonal(x, y)
    found = []
    while not body.all():
        size = _measure_diagonal(x[body], y[body])
        apart = np.hypot(*(v - v.clip(v[body].min(), v[body].max()) for v in (x, y)))
        nearest = apart[~body].min()
        if nearest > _FAR_OFF.neighboring * size > 0 and whole > least_gain * size:
            groups = _group_neighbors(x, y, np.flatnonzero(~body), _FAR_OFF.one_group * size)
            found.append(Split(body, [g for g in groups if _measure_diagonal(x[g], y[g]) < _FAR_OFF.widest * size]))
        body = apart <= max(_FAR_OFF.neighboring * size / 2, 1.1 * nearest)
    first = _FAR_OFF.most_bodies - 2
    found = [each for each in found[:first] + found[first:][-2:] if not (towns and (each.body == towns.body).all())]
    for split in filter(None, (towns, *found)):
        yield split
        if split.groups and len(split.groups[0]) > 2:  # A lone place may still drag the main map, beside an inset.
            bodies = drop_outliers(inventory, split.body, pointers if split.is_towns else min(pointers, 1))
            yield from (split._replace(body=body) for body in bodies)


def drop_outliers(inventory: Inventory, body: Mask, most: int) -> Iterator[Mask]:
    """Yield the body without its outermost place, two and so on up to `most`, wherever that gains much in scale."""
    (x, y), rows = flat(inventory.places), np.flatnonzero(body)
    if not 0 < most < len(rows):
        return
    # Each side's outermost places are dropped in every combination, and the smallest box for each number wins.
    orders = [rows[np.argsort(values[rows], kind="stable")[: most + 1]].tolist() for values in (x, y, -x, -y)]
    best: dict[int, tuple[float, set[int]]] = {}
    for counts in (each for each in product(range(most + 1), repeat=4) if sum(each) <= most):
        gone = {row for order, count in zip(orders, counts, strict=True) for row in order[:count]}
        left, top, right, bottom = (next(row for row in order if row not in gone) for order in orders)
        across, down = x[right] - x[left], y[bottom] - y[top]
        size = math.sqrt(max(across, down / 1.8) * max(down, across / 1.8))
        best[len(gone)] = min(best.get(len(gone), (math.inf, gone)), (size, gone), key=lambda each: each[0])
    last = best[0][0]
    for _, (size, gone) in sorted(best.items()):
        if 0 < size < last / _FAR_OFF.pointer_gain:
            last = size
            yield body & ~np.isin(np.arange(len(body)), list(gone))


def find_clusters(
    inventory: Inventory, points: Floats, free: Mask, root: float, crowding: Crowding, least: float = 0
) -> list[Rows]:
    """Find clusters whose markers and leaders to the margin would crowd by more than `least`, the worst first.

    `points` and the `root` of the frame's area are in ems. `crowding` is that of the wanted places that are `free`.
    """
    return _search_windows(inventory, points, free, root, lambda by: crowding.costs() - crowding.costs(by), least)


def find_knots(inventory: Inventory, points: Floats, free: Mask, root: float, troubles: Floats) -> list[Rows]:
    """Find clusters in which labels on the map are lost or need leaders, as the `troubles` of a trial say."""
    own = points[inventory.wanted[free[inventory.wanted]]] @ (1, 1j)
    if len(own) < _CLUSTERING.fewest:
        return []
    # A tight knot gains less until it is enlarged enough to come apart.
    ease = np.sort(np.abs(own[:, None] - own), axis=1)[:, min(3, len(own) - 1)] / _CLUSTERING.loose
    loose = _search_windows(inventory, points, free, root, lambda x: troubles * (1 - 1 / x) * (ease * x).clip(0.5, 1))
    return list({rows.tobytes(): rows for rows in (_tighten(points, each) for each in loose)}.values())


def surround(places: Places, rows: Rows, name: str, finest: float = 0) -> BBox:
    """Return an area of a pleasing shape that holds these places. `finest` is the least meters for a pixel of it."""
    lon, lat, fill = places.lon[rows], places.lat[rows], _CLUSTERING.fill
    view = fit_view(lon, lat, name, _SQUARE, fill)
    zoom = view.zoom + math.log2(view.meters_per_pixel / finest) if finest else CLOSEST_ZOOM
    view = replace(view, zoom=min(view.zoom, zoom, CLOSEST_ZOOM))
    reach = np.abs(view.locate(lon, lat, (0, 0))).max(axis=0) + (1 - fill) * _SQUARE.width / 2
    narrowest = _CLUSTERING.narrowest if reach.max() > 0.4 * _SQUARE.width else 1
    x, y = np.maximum(reach, narrowest * _SQUARE.width / 2).tolist()
    bbox = bbox_of((-x, -y, x, y), view, (0, 0))
    assert bbox is not None, "Places lie on the globe."
    return bbox


def _search_windows(
    inventory: Inventory, points: Floats, free: Mask, root: float, relieve: Callable[[Floats], Floats], least: float = 0
) -> list[Rows]:
    """Try windows of several sizes around each wanted place. `relieve` gives the places' gains for enlargements."""
    own, found = points[inventory.wanted[free[inventory.wanted]]], []
    if len(own) < _CLUSTERING.fewest:
        return []
    across, down = (np.abs(values[:, None] - values) for values in own.T)
    for reach in _CLUSTERING.reaches:
        members = np.vstack([(across <= reach * x) & (down <= reach * y) for x, y in _CLUSTERING.shapes])
        low, high = (_bound_members(members, sign * own) * sign for sign in (1, -1))
        lengths, counts = high - low, members.sum(axis=1)
        size = np.sqrt(np.maximum(lengths, _CLUSTERING.narrowest * lengths.max(axis=1, keepdims=True)).prod(axis=1))
        enlargement = _CLUSTERING.fill * root * usual_share(counts) / np.maximum(size, 1e-9)
        gain = (relieve(enlargement[:, None]) * members).sum(axis=1)
        gain *= (enlargement >= _CLUSTERING.least_enlargement) & (counts >= _CLUSTERING.fewest)
        for _ in range(2):  # The best, and the best elsewhere.
            if gain[best := gain.argmax()] > least:
                found.append((gain[best], low[best], high[best]))
                gain[(members & members[best]).any(axis=1)] = 0
    masks: list[Mask] = []
    for _, low, high in sorted(found, key=lambda entry: -entry[0]):
        own_masks = _complete_cluster(points, free, low, high)
        if all((own_masks[0] != other).sum() > _CLUSTERING.unlike * (own_masks[0] | other).sum() for other in masks):
            masks += own_masks
    return [np.flatnonzero(each) for each in masks]


def _tighten(points: Floats, rows: Rows) -> Rows:
    """Return a cluster without its stragglers, or the larger part of one that falls apart. `points` are in ems."""
    size = _measure_diagonal(*points[rows].T)
    if len(rows) < _CLUSTERING.fewest_to_part or not size:
        return rows
    core = _group_neighbors(points[:, 0], points[:, 1], rows, _CLUSTERING.gap * size)[0]
    others = np.setdiff1d(rows, core)
    is_apart = not shapely.dwithin(*map(shapely.multipoints, (points[core], points[others])), _CLUSTERING.loose)
    return core if len(core) >= _CLUSTERING.fewest and (is_apart or len(others) <= len(rows) / 8) else rows


def _complete_cluster(points: Floats, free: Mask, low: Floats, high: Floats) -> list[Mask]:
    """Mark the places in a box: first with those that hang on to it, if these soon come to an end, and then alone."""

    def mark_near(low: Floats, high: Floats, air: float) -> Mask:
        return free & ((points >= low - air) & (points <= high + air)).all(axis=1)

    size = (high - low).max()
    held = core = mark_near(low, high, 0.08 * size)
    while (high - low).max() <= _CLUSTERING.most_growth * max(size, _CLUSTERING.touching):
        if (more := mark_near(low, high, _CLUSTERING.touching)).sum() <= held.sum():
            return [core] if held is core else [held, core]
        held, low, high = more, points[more].min(axis=0), points[more].max(axis=0)
    return [core]


def _bound_members(members: Mask, points: Floats) -> Floats:
    """Return the least x and y of each row's members."""
    return np.column_stack([np.where(members, values, np.inf).min(axis=1) for values in points.T])


def _find_towns(inventory: Inventory, x: Floats, y: Floats) -> Split | None:
    """Return None unless the places are a few small groups with much room between them."""
    if not (reach := _FAR_OFF.widest_town * _measure_diagonal(x, y)):
        return None
    towns = _group_neighbors(x, y, np.arange(len(x)), reach * 0.6)
    if not 2 <= len(towns) <= _FAR_OFF.most_towns or len(towns[1]) < max(_FAR_OFF.least_town_share * len(x), 3):
        return None
    if any(_measure_diagonal(x[rows], y[rows]) > reach for rows in towns):
        return None
    return Split(np.isin(np.arange(len(x)), towns[0]), towns[1:], is_towns=True)


def _measure_diagonal(x: Floats, y: Floats) -> float:
    return math.hypot(np.ptp(x), np.ptp(y))


def _group_neighbors(x: Floats, y: Floats, rows: Rows, distance: float) -> list[Rows]:
    """Return the groups that steps of about that distance hold together, the largest first."""
    spots = (x[rows] / distance * 4).round() + 1j * (y[rows] / distance * 4).round()
    unique, cell_of = np.unique(spots, return_inverse=True)
    cells = shapely.points(unique.real, unique.imag)
    blobs = shapely.get_parts(shapely.union_all(shapely.buffer(cells, 2, quad_segs=2)))
    cell, blob = shapely.STRtree(blobs).query(cells, predicate="intersects")
    group_of = blob[np.argsort(cell)][cell_of]
    return sorted((rows[group_of == number] for number in range(len(blobs))), key=len, reverse=True)
