"""Coasts from OpenStreetMap, and lakes and rivers from GSHHG and Natural Earth."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
import shapely
from roaring_landmask import LandmaskProvider, Shapes

from data.atlas import sources
from data.atlas.chunks import TOLERANCES, Chunk, cells, level_of, packed, simplified
from data.atlas.lagoons import lagoons, trace_estuaries
from labeling.model.basemap import Geometries
from labeling.model.projections import METERS_PER_DEGREE
from labeling.reading import atlas
from labeling.reading.atlas import GRIDS, HARBORS

_WILDERNESS = 4  # times the tolerance, for coasts with hardly a town nearby; they are most of the world's
_PORT, _PORT_RADIUS = 50_000, 8  # the least people of a town, and its meters of harbor by the root of their number
_SPIKE = 0.00022  # degrees; the source has narrower piers and docks only as spikes
_GAP = 0.055  # degrees; GSHHG's rivers break off for so long
_RIVER_RANKS = (3, 6, 12)  # the last of Natural Earth's ranks at each coarse level


def land(_: Path) -> Iterator[Chunk]:
    polygons = shapely.get_parts(shapely.from_wkb(Shapes.wkb(LandmaskProvider.Osm)))
    towns = shapely.STRtree(shapely.points([(town["longitude"], town["latitude"]) for town in sources.towns(1000)]))
    for box, inside in cells(polygons, 3):
        settled = len(towns.query(shapely.box(*box))) > 0
        yield from packed(simplified(inside, TOLERANCES[3] * (1 if settled else _WILDERNESS), 25), 3)
    for level in (2, 1, 0):
        polygons = simplified(polygons, TOLERANCES[level] / 2, 30)
        yield from level_of(polygons, level)


def harbors(_: Path) -> Iterator[Chunk]:
    """The land of the cells in which a city meets the sea. A chunk's bounds are those of its cell."""
    polygons = shapely.get_parts(shapely.from_wkb(Shapes.wkb(LandmaskProvider.Osm)))
    cities = [town for town in sources.towns(1000) if town["population"] >= _PORT]
    middles = shapely.points([(town["longitude"], town["latitude"]) for town in cities])
    radii = _PORT_RADIUS * np.sqrt([town["population"] for town in cities]) / METERS_PER_DEGREE
    near, side = shapely.STRtree(shapely.buffer(middles, radii)), GRIDS[HARBORS].cell
    for large, land in cells(polygons, 3):
        corners = np.mgrid[0 : GRIDS[3].cell : side, 0 : GRIDS[3].cell : side].reshape(2, -1).T + large[:2]
        boxes = np.hstack([corners, corners + side])
        for box in boxes[np.unique(near.query(shapely.box(*boxes.T), "intersects")[0])].tolist():
            around = np.add(box, 8 * TOLERANCES[HARBORS] * np.array([-1, -1, 1, 1]))
            wider = np.add(around, 8 * _SPIKE * np.array([-1, -1, 1, 1]))
            area = shapely.union_all(sources.valid_parts(shapely.clip_by_rect(land, *wider)))
            for distance in (_SPIKE, -2 * _SPIKE, _SPIKE):
                area = area.buffer(distance, join_style="mitre", mitre_limit=1.6)
            inside = sources.valid_parts(np.array([area & shapely.box(*around)]))
            if 0 < shapely.area(inside).sum() < 0.999 * shapely.box(*around).area:
                for chunk in packed(simplified(inside, TOLERANCES[HARBORS], 200), HARBORS):
                    yield chunk._replace(bounds=box)


def lakes(_: Path) -> Iterator[Chunk]:
    """GSHHG's are the more detailed. Natural Earth adds reservoirs, and knows which large lakes have shrunk."""
    old, islands = (
        sources.valid_parts(np.array([shapely.Polygon(ring) for ring in sources.gshhg("gshhs", kind) if len(ring) > 3]))
        for kind in (2, 3)
    )
    for lake, island in shapely.STRtree(islands).query(old, "intersects").T:
        old[lake] = old[lake].difference(islands[island])
    new = sources.natural_earth_lakes()
    pairs = shapely.STRtree(new).query(old, "intersects")
    shared = shapely.area(shapely.intersection(old[pairs[0]], new[pairs[1]]))
    kept = np.bincount(pairs[0], shared, len(old))
    # This also drops the Caspian, which the coast has.
    stays = (shapely.area(old) < 1) | (kept > 0.6 * shapely.area(old))
    known = np.bincount(pairs[1], shared * stays[pairs[0]], len(new)) > 0.2 * shapely.area(new)
    polygons = shapely.get_parts(np.concatenate([old[stays], new[~known], list(lagoons())]))
    for level in range(4):
        yield from level_of(polygons, level, 40)


def rivers(folder: Path) -> Iterator[Chunk]:
    """Natural Earth ranks its rivers, and GSHHG follows their bends."""
    ranked = sources.natural_earth(folder, "rivers_lake_centerlines")
    levels = [sources.merged(ranked.geometry[ranked.scalerank <= rank].to_numpy()) for rank in _RIVER_RANKS]
    fine = np.array([shapely.LineString(run) for run in sources.gshhg("rivers", -1)])
    fine = sources.merged(fine[np.ptp(shapely.bounds(fine)[:, ::2], axis=1) < 180])
    for level, lines in enumerate([*levels, sources.merged(np.append(fine, list(_bridge_gaps(fine))))]):
        estuaries = list(trace_estuaries(lines, folder)) if level >= 2 else []  # Farther out, no gap shows.
        yield from level_of(simplified(sources.merged(np.append(lines, estuaries)), 0.0011, 0), level)


def _bridge_gaps(rivers: Geometries) -> Iterator[shapely.LineString]:
    """Link each loose end to the nearest river or lake that lies a little way ahead of it. Build the lakes first."""
    lakes = atlas.shapes("water", 3, [(-180, -90, 180, 90)])
    tree, linked = shapely.STRtree(np.append(rivers, lakes)), set()
    for (row, river), side in product(enumerate(rivers), (1, -1)):
        end, behind = shapely.get_point(river, min(side, 0)), river.interpolate(side * _GAP / 2)
        if river.is_closed or len(tree.query(end, "dwithin", 0.0005)) > 1:
            continue
        for other in sorted(tree.query(end, "dwithin", _GAP), key=lambda other: end.distance(tree.geometries[other])):
            link, pair = shapely.shortest_line(end, tree.geometries[other]), frozenset((row, other))
            is_ahead = behind.distance(shapely.get_point(link, 1)) > behind.distance(end) + link.length / 2
            if other != row and (link.length < _GAP / 8 or (is_ahead and not river.intersects(tree.geometries[other]))):
                yield from [link] * (pair not in linked)
                linked.add(pair)
                break
