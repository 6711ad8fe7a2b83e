"""Main roads from Natural Earth, in two layers: those for any regional map, and the byways that a close one adds."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray

from data.atlas import sources
from data.atlas.chunks import Chunk, level_of
from labeling.model.basemap import Geometries

_LAST_RANK = 7  # of Natural Earth's, that is no byway
_GAP = 0.03  # degrees; a road that ends nearer to another was meant to join it


def roads(folder: Path) -> Iterator[Chunk]:
    links, ranks = _read_network(folder)
    return level_of(links[ranks <= _LAST_RANK], 2)


def byways(folder: Path) -> Iterator[Chunk]:
    links, ranks = _read_network(folder)
    return level_of(links[ranks > _LAST_RANK], 2)


@cache
def _read_network(folder: Path) -> tuple[Geometries, NDArray[np.intp]]:
    """Return the roads from junction to junction, with their gaps closed, and the rank of each."""
    table = sources.cartopy_layer(folder, "roads").explode()
    table = table[(table.featurecla == "Road") & ~table["type"].str.contains("Ferry|Track")]
    links = _split_at_junctions(table.geometry.to_numpy())
    is_loose = _find_dead_ends(links).any(axis=1)
    links = sources.merged(links[~is_loose | (shapely.length(links) > _GAP)])  # These only overshoot a junction.
    ends, is_loose = shapely.get_point(links[:, None], [0, -1]).ravel(), _find_dead_ends(links).ravel()
    end, other = shapely.STRtree(links).query(ends, "dwithin", _GAP)
    end, other = (each[is_loose[end] & (end // 2 != other)] for each in (end, other))
    bridges = shapely.shortest_line(ends[end], links[other])
    order = np.lexsort((shapely.length(bridges), end))
    links = _split_at_junctions(np.append(links, bridges[order[np.unique(end[order], return_index=True)[1]]]))
    middles = shapely.line_interpolate_point(links, 0.5, normalized=True)
    return links, table.scalerank.to_numpy()[shapely.STRtree(table.geometry.to_numpy()).nearest(middles)]


def _split_at_junctions(lines: Geometries) -> Geometries:
    return sources.merged(shapely.union_all(lines, grid_size=0.001))


def _find_dead_ends(links: Geometries) -> NDArray[np.bool_]:
    """Tell for each link's first and last point whether no other link ends there."""
    ends = shapely.get_coordinates(shapely.get_point(links[:, None], [0, -1]))
    _, spot, counts = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    return np.reshape(counts[spot] == 1, (-1, 2))
