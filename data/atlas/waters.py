"""Coasts from OpenStreetMap, and lakes and rivers from GSHHG and Natural Earth."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely
from roaring_landmask import LandmaskProvider, Shapes

from data.atlas import sources
from data.atlas.chunks import TOLERANCES, Chunk, cells, level_of, packed, simplified
from data.atlas.lagoons import lagoons

_WILDERNESS = 4  # times the tolerance, for coasts with hardly a town nearby; they are most of the world's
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
    for level, rank in enumerate(_RIVER_RANKS):
        yield from level_of(sources.merged(ranked.geometry[ranked.scalerank <= rank].to_numpy()), level)
    lines = np.array([shapely.LineString(run) for run in sources.gshhg("rivers", -1)])
    lines = lines[np.ptp(shapely.bounds(lines)[:, ::2], axis=1) < 180]
    yield from level_of(simplified(sources.merged(lines), 0.0006, 0), 3)
