"""Lagoons, harbors and estuaries that OpenStreetMap's coast leaves inland, and that are no lakes to GSHHG.

They are cut from GSHHG's older sea. Land that was won since differs in the same way, but mostly faces the sea along
its length, whereas an inlet has a narrow mouth. Build the land first.
"""

import csv
import heapq
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter

from data.atlas import sources
from data.atlas.chunks import cells
from labeling.model.basemap import Geometries
from labeling.model.places import BBox
from labeling.reading import atlas

_SLIVER = 0.002  # degrees; the two coasts differ by about this
_SMALLEST = 0.0003  # square degrees
_MOUTH = 0.15  # of the shore
_LONGEST_ESTUARY, _CELL, _GAP = 0.7, 0.002, 0.03  # degrees; a river may end a gap short of any sea
_OVERLAND = 12  # A step over land costs so many more than one in midstream.
_TOWN, _AROUND_TOWN = 50_000, 0.4  # people and degrees; elsewhere only the listed waters are added
# Whole bays have been diked, or have dried up, in East Asia, on the Caspian and on the Persian Gulf.
_CHANGED = shapely.union_all(shapely.box([105, 44, 47], [18, 36, 23], [131, 62, 58], [42, 48, 31]))


def lagoons() -> Iterator[shapely.Geometry]:
    old_land = _read_old_land()
    tree = shapely.STRtree(old_land)

    def differences(area: shapely.Geometry) -> tuple[shapely.Geometry, ...]:
        """GSHHG's sea, the wide parts of it that are land now, and today's sea."""
        around = area.buffer(0.05).bounds
        old = shapely.clip_by_rect(old_land[tree.query(area)], *around)
        new = shapely.clip_by_rect(atlas.shapes("land", 3, [around]), *around)
        old_sea, sea = (area.difference(shapely.union_all(sources.valid_parts(land))) for land in (old, new))
        return old_sea, old_sea.difference(sea).buffer(-_SLIVER, quad_segs=2).buffer(_SLIVER, quad_segs=2), sea

    with Path(__file__).with_name("lagoons.csv").open(encoding="utf-8") as file:
        listed = shapely.box(*np.array([row[1:] for row in list(csv.reader(file))[1:]], dtype=float).T)
    for box in listed:
        old_sea, lost, _ = differences(box)
        yield lost.buffer(4 * _SLIVER).intersection(old_sea)

    towns = sources.towns(500)
    points = shapely.points([(town["longitude"], town["latitude"]) for town in towns])
    settled = shapely.STRtree(points)
    large = points[[town["population"] >= _TOWN for town in towns]]
    shores = shapely.points(shapely.get_coordinates(old_land)[::20])
    ports = large[np.unique(shapely.STRtree(shores).query(large, "dwithin", _AROUND_TOWN / 2)[0])]
    regions = shapely.union_all(shapely.buffer(ports, _AROUND_TOWN, cap_style="square"))
    for region in shapely.get_parts(regions.difference(_CHANGED).difference(shapely.union_all(listed))):
        old_sea, lost, sea = differences(region)
        parts = shapely.get_parts(lost)
        for part in parts[shapely.area(parts) >= _SMALLEST]:
            near = part.buffer(4 * _SLIVER, quad_segs=2)
            mouth = part.boundary.intersection(sea.intersection(near).buffer(_SLIVER, quad_segs=2))
            if mouth.length < _MOUTH * part.length and not len(settled.query(part.buffer(-2 * _SLIVER), "contains")):
                yield near.intersection(old_sea)


def trace_estuaries(rivers: Geometries, folder: Path) -> Iterator[shapely.LineString]:
    """Continue the rivers that end at GSHHG's or Natural Earth's sea to the water that is drawn. Build that first."""
    ends = shapely.get_point(rivers[:, None], [0, -1]).ravel()
    ends = ends[np.bincount(shapely.STRtree(rivers).query(ends, "dwithin", _CELL)[0]) == 1]
    lands = _read_old_land(), sources.valid_parts(sources.cartopy_layer(folder, "land").geometry.to_numpy())
    shores = np.concatenate([lines for land in lands for _, lines in cells(shapely.get_rings(land), 3)])
    mouths = ends[np.unique(shapely.STRtree(shores).query(ends, "dwithin", _GAP)[0])]
    trees = [shapely.STRtree(np.concatenate([pieces for _, pieces in cells(land, 3)])) for land in lands]
    middle = round(_LONGEST_ESTUARY / _CELL)
    for mouth in shapely.get_coordinates(mouths):
        box = (*(mouth - _LONGEST_ESTUARY), *(mouth + _LONGEST_ESTUARY))
        is_water = ~_paint(atlas.shapes("land", 3, [box]), box) | _paint(atlas.shapes("water", 3, [box]), box)
        old, rough = (_paint(tree.geometries[tree.query(shapely.box(*box))], box, shore=0) for tree in trees)
        if len(way := _find_way(old & rough, is_water, middle)) > 1:
            yield shapely.LineString(mouth + (np.array(way)[:, ::-1] - middle) * _CELL).simplify(_CELL)


def _read_old_land() -> Geometries:
    return np.array([shapely.Polygon(ring) for ring in sources.gshhg("gshhs", 1) if len(ring) > 3])


def _paint(areas: Geometries, box: BBox, shore: int = 1) -> NDArray[np.bool_]:
    """Return the cells of a square box that the areas cover, by row from the south. Their outlines get `shore`."""
    picture = Image.new("1", (round((box[2] - box[0]) / _CELL),) * 2)
    pen = ImageDraw.Draw(picture)
    for area in areas:
        for number, ring in enumerate(shapely.get_rings(area)):
            pen.polygon(((shapely.get_coordinates(ring) - box[:2]) / _CELL).ravel().tolist(), not number, shore)
    return np.array(picture)


def _find_way(is_land: NDArray[np.bool_], is_goal: NDArray[np.bool_], start: int) -> list[tuple[int, int]]:
    """Return the cheapest way from (`start`, `start`) to a goal, or none if it would cross more land than a gap."""
    costs = 1 + _OVERLAND / 255 * np.array(Image.fromarray(is_land).convert("L").filter(ImageFilter.BoxBlur(2)))
    queue, before = [(0.0, 0, (start, start), (start, start))], {}
    while queue:
        cost, overland, cell, last = heapq.heappop(queue)
        if cell in before or overland * _CELL > 1.5 * _GAP:
            continue
        before[cell] = last
        if is_goal[cell]:
            way = [cell]
            while way[-1] != (start, start):
                way.append(before[way[-1]])
            return way[::-1]
        for down, across in ((0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)):
            step = cell[0] + down, cell[1] + across
            if step not in before and 0 <= min(step) <= max(step) < len(costs):
                more = float(costs[step]) * math.hypot(down, across)
                heapq.heappush(queue, (cost + more, overland + int(is_land[step]), step, cell))
    return []
