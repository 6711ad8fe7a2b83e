"""Lagoons, harbors and estuaries that OpenStreetMap's coast leaves inland, and that are no lakes to GSHHG.

They are cut from GSHHG's older sea. Land that was won since differs in the same way, but mostly faces the sea along
its length, whereas an inlet has a narrow mouth. Build the land first.
"""

import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely

from data.atlas import sources
from labeling.reading import atlas

_SLIVER = 0.002  # degrees; the two coasts differ by about this
_SMALLEST = 0.0003  # square degrees
_MOUTH = 0.15  # of the shore
_TOWN, _AROUND_TOWN = 50_000, 0.4  # people and degrees; elsewhere only the listed waters are added
# Whole bays have been diked, or have dried up, in East Asia, on the Caspian and on the Persian Gulf.
_CHANGED = shapely.union_all(shapely.box([105, 44, 47], [18, 36, 23], [131, 62, 58], [42, 48, 31]))


def lagoons() -> Iterator[shapely.Geometry]:
    old_land = np.array([shapely.Polygon(ring) for ring in sources.gshhg("gshhs", 1) if len(ring) > 3])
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
