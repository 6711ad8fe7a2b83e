"""An OpenStreetMap extract as the ground. The format has no index, so a large file is scanned for each new area."""

from array import array
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np
import osmium
import shapely

from labeling.basemaps.window import Window
from labeling.errors import InputError
from labeling.model.basemap import Basemap, Layer
from labeling.model.places import BBox
from labeling.model.projections import Floats
from labeling.reading.osm.basemap import AREA_TAGS, LINE_TAGS, PLACES, build_basemap
from labeling.reading.osm.elements import Element, Track, drop_missing_nodes, is_area_relation
from labeling.reading.osm.opening import OsmInput, open_extract
from labeling.reading.osm.pbf import DAMAGED, read_bounds, read_track

WHOLE_UP_TO = 5_000_000
"""Bytes of a file that is kept whole."""

_SHOWN_WITHIN: dict[Layer, float] = {"path": 4, "building": 15, "street": 40, "stream": 60, "park": 150}  # m a pixel


@dataclass(frozen=True)
class OsmFile:
    path: Path

    def check(self) -> None:
        try:
            with osmium.io.Reader(open_extract(self.path), osmium.osm.NOTHING) as reader:
                reader.header()
        except RuntimeError:
            raise InputError(DAMAGED) from None

    def read(self, window: Window) -> Basemap:
        status = self.path.stat()
        if status.st_size <= WHOLE_UP_TO:
            return _read(self.path, status.st_mtime_ns, None, frozenset())
        # The area is rounded outwards, so that small pans find it in the cache.
        span = np.array(window.span)
        step = 2 ** np.ceil(np.log2((span[2:] - span[:2]).max() / 2))
        area = tuple(np.concatenate([np.floor(span[:2] / step), np.ceil(span[2:] / step)]) * step)
        left_out = frozenset(layer for layer, meters in _SHOWN_WITHIN.items() if window.meters_per_pixel > meters)
        return _read(self.path, status.st_mtime_ns, area, left_out)


@lru_cache(maxsize=4)
def _read(path: Path, _changed: int, area: BBox | None, left_out: frozenset[Layer]) -> Basemap:
    try:
        file = open_extract(path)
        elements, points = _read_elements(file, area, left_out)
        with osmium.io.Reader(file, osmium.osm.NOTHING) as reader:
            declared = read_bounds(reader.header())
    except (RuntimeError, ValueError, IndexError):
        raise InputError(DAMAGED) from None
    if declared:
        bounds = np.array(declared)
    else:  # Ways that run out of an extract reach far beyond what it covers.
        bounds = np.quantile(points, [0.01, 0.99], axis=0).ravel() if len(points) else np.zeros(4)
    if area is not None:
        bounds = np.concatenate([np.maximum(bounds[:2], area[:2]), np.minimum(bounds[2:], area[2:])])
    if (bounds[:2] >= bounds[2:]).any():
        return replace(build_basemap(elements, (0, 0, 0, 0)), extent=None)
    basemap = build_basemap(elements, tuple(bounds.tolist()))
    # The declared bounds of a country also hold its neighbors, of which the file has nothing.
    filled = shapely.LineString(points.repeat(2, axis=0)).convex_hull.buffer(
        0.05 * (bounds[2:] - bounds[:2]).min(), quad_segs=2
    )
    return replace(basemap, extent=shapely.intersection(basemap.extent, filled))


def _read_elements(file: OsmInput, area: BBox | None, left_out: frozenset[Layer]) -> tuple[list[Element], Floats]:
    """Return what is drawn in the area, and points of streets all over the file, which tell how far it reaches."""
    tags = [("natural", "coastline")]
    for layer, wanted in (*AREA_TAGS.items(), *LINE_TAGS.items()):
        tags += [(key, value) for key, values in wanted.items() for value in values if layer not in left_out]
    # Any value makes a building, so where those are wanted, the filter can only go by keys.
    keys = {"building", "place", *(key for key, _ in tags)}
    tags += [("place", kind) for kind in PLACES]
    wanted_only = osmium.filter.TagFilter(*tags) if "building" in left_out else osmium.filter.KeyFilter(*keys)

    relations = [
        (item.id, dict(item.tags), [member.ref for member in item.members if member.type == "w"])
        for item in osmium.FileProcessor(file, osmium.osm.RELATION).with_filter(wanted_only)
        if isinstance(item, osmium.osm.Relation) and is_area_relation({"type": item.tags.get("type") or ""})
    ]
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    factory, elements, starts = osmium.geom.WKBFactory(), [], array("d")
    items = osmium.FileProcessor(file, osmium.osm.NODE | osmium.osm.WAY).with_filter(locations)
    for item in items.with_filter(wanted_only):
        if isinstance(item, osmium.osm.Node) and "place" in item.tags and item.location.valid():
            elements.append(Element(f"n{item.id}", dict(item.tags), (item.lon, item.lat)))
        elif isinstance(item, osmium.osm.Way) and len(item.nodes):
            if _meets([track := read_track(item, factory)], area):
                elements.append(Element(f"w{item.id}", dict(item.tags), None, [track], item.is_closed()))
            if "highway" in item.tags:
                starts.extend(drop_missing_nodes(track)[:1].flat)

    members = osmium.filter.IdFilter({ref for _, _, refs in relations for ref in refs})
    ways = osmium.FileProcessor(file, osmium.osm.WAY).with_filter(members).with_filter(locations)
    tracks = {way.id: read_track(way, factory) for way in ways if isinstance(way, osmium.osm.Way) and len(way.nodes)}
    for number, relation_tags, refs in relations:
        if _meets(rings := [tracks[ref] for ref in refs if ref in tracks], area):
            elements.append(Element(f"r{number}", relation_tags, None, rings, True))
    return elements, np.reshape(starts, (-1, 2))


def _meets(tracks: list[Track], area: BBox | None) -> bool:
    if area is None or not tracks:
        return bool(tracks)
    points = tracks[0] if len(tracks) == 1 else np.concatenate(tracks)
    (west, south), (east, north) = np.fmin.reduce(points).tolist(), np.fmax.reduce(points).tolist()
    return bool(west <= area[2] and east >= area[0] and south <= area[3] and north >= area[1])
