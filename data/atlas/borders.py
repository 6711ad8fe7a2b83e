"""Borders: Natural Earth says which there are, and OpenStreetMap where exactly they run."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely

from data.atlas import sources
from data.atlas.chunks import Chunk, level_of, simplified
from labeling.model.basemap import Geometries

_SAME_BORDER = 0.04  # degrees
_PROVINCE_ZOOMS = {1: 4.0, 2: 7.0}  # for each level, the last of Natural Earth's `min_zoom`


def countries(folder: Path) -> Iterator[Chunk]:
    areas = shapely.make_valid(sources.natural_earth_countries().geometry.to_numpy(), method="structure")
    first, second = shapely.STRtree(areas).query(areas, predicate="intersects")
    outlines = shapely.boundary(areas)
    shared = shapely.get_parts(shapely.intersection(outlines[first[first < second]], outlines[second[first < second]]))
    rough = sources.merged(shared[shapely.length(shared) > 0])
    for level in range(3):
        yield from level_of(rough, level)

    exact = shapely.from_geojson((folder / "package/map.geo.json").read_text())
    exact = _segments(shapely.get_rings(shapely.get_parts(shapely.get_parts(exact))))
    rough = _segments(shapely.segmentize(rough, _SAME_BORDER / 2))
    exact = exact[_is_near(exact, rough)]
    lines = sources.merged(np.concatenate([exact, rough[~_is_near(rough, exact)]]))
    yield from level_of(simplified(lines, 0.0005, 0), 3)


def provinces(folder: Path) -> Iterator[Chunk]:
    table = sources.natural_earth(folder, "admin_1_states_provinces_lines")
    # A "statistical" line is a border of provinces too, such as California's, so a country needs them all or none.
    is_statistical = table.featurecla.str.contains("statistical", na=False)
    latest = table.adm0_a3.map(table.min_zoom[is_statistical].groupby(table.adm0_a3).min()).fillna(0)
    table = table.assign(min_zoom=np.maximum(table.min_zoom, latest))
    for level, zoom in _PROVINCE_ZOOMS.items():
        yield from level_of(sources.merged(table.geometry[table.min_zoom <= zoom].to_numpy()), level)


def _segments(lines: Geometries) -> Geometries:
    """Each straight piece once, though two countries have it."""
    points, line = shapely.get_coordinates(lines, return_index=True)
    ends = np.column_stack([points[:-1], points[1:]])[line[:-1] == line[1:]].view(complex)
    segments: Geometries = shapely.linestrings(np.unique(np.sort(ends), axis=0).view(float).reshape(-1, 2, 2))
    return segments


def _is_near(segments: Geometries, others: Geometries) -> np.ndarray:
    near = np.zeros(len(segments), dtype=bool)
    near[shapely.STRtree(others).query_nearest(shapely.centroid(segments), _SAME_BORDER, all_matches=False)[0]] = True
    return near
