"""An invented town, written as vector tiles of each schema, as tile archives, and as OpenStreetMap XML."""

import gzip
import math
import sqlite3
import struct
from contextlib import closing

import numpy as np
import shapely
from pmtiles.tile import Compression, TileType, zxy_to_tileid
from pmtiles.writer import write

BOUNDS = (9.96, 49.975, 10.04, 50.025)
VIEW = (9.99, 49.994, 10.01, 50.006)
SHAPES = {
    "earth": shapely.box(9, 49, 11, 51),
    "lake": shapely.box(9.992, 50.002, 9.997, 50.005),
    "park": shapely.box(10.003, 50.002, 10.008, 50.005),
    "house": shapely.box(9.993, 49.996, 9.995, 49.997),
    "street": shapely.LineString([(9.98, 50), (10.02, 50)]),
    "tunnel": shapely.LineString([(9.999, 50.001), (9.999, 50.006)]),
    "river": shapely.LineString([(9.98, 49.995), (10.02, 49.995)]),
    "district": shapely.Point(10.004, 49.998),
}
NAMES = {"High Street", "Mill Race", "OLD TOWN"}

_STREET, _RIVER, _DISTRICT = {"name": "High Street"}, {"name": "Mill Race"}, {"name": "Old Town"}
SCHEMAS = {
    "openmaptiles": {
        "water": [("lake", {"class": "lake"})],
        "landcover": [("park", {"class": "grass", "subclass": "park"})],
        "building": [("house", {})],
        "transportation": [("street", {"class": "primary"}), ("tunnel", {"class": "primary", "brunnel": "tunnel"})],
        "transportation_name": [("street", {"class": "primary", **_STREET})],
        "waterway": [("river", {"class": "river", **_RIVER})],
        "place": [("district", {"class": "suburb", **_DISTRICT})],
    },
    "shortbread": {
        "water_polygons": [("lake", {"kind": "water"})],
        "land": [("park", {"kind": "park"})],
        "buildings": [("house", {})],
        "streets": [("street", {"kind": "primary", "tunnel": False}), ("tunnel", {"kind": "primary", "tunnel": True})],
        "street_labels": [("street", {"kind": "primary", **_STREET})],
        "water_lines": [("river", {"kind": "river"})],
        "water_lines_labels": [("river", {"kind": "river", **_RIVER})],
        "place_labels": [("district", {"kind": "suburb", **_DISTRICT})],
    },
    "protomaps": {
        "earth": [("earth", {"kind": "earth"})],
        "water": [("lake", {"kind": "lake"}), ("river", {"kind": "river", **_RIVER})],
        "landuse": [("park", {"kind": "park"})],
        "buildings": [("house", {"kind": "building"})],
        "roads": [
            ("street", {"kind": "major_road", "kind_detail": "primary", **_STREET}),
            ("tunnel", {"kind": "major_road", "is_tunnel": True}),
        ],
        "places": [("district", {"kind": "neighbourhood", **_DISTRICT})],
    },
    "old-protomaps": {
        "earth": [("earth", {})],
        "water": [("lake", {"natural": "water"})],
        "physical_line": [("river", {"waterway": "river", **_RIVER})],
        "landuse": [("park", {"leisure": "park"})],
        "buildings": [("house", {})],
        "roads": [
            ("street", {"pmap:kind": "major_road", "highway": "primary", **_STREET}),
            ("tunnel", {"pmap:kind": "major_road", "tunnel": "yes"}),
        ],
        "places": [("district", {"place": "suburb", **_DISTRICT})],
    },
    "unknown": {"parcels": [("park", {})], "pipes": [("street", {})]},
}
SCHEMAS["tilemaker"] = {
    layer: [(shape, {key.replace("name", "name:latin"): value for key, value in tags.items()}) for shape, tags in found]
    for layer, found in SCHEMAS["openmaptiles"].items()
}
_OSM_TAGS = {
    "lake": {"natural": "water"},
    "park": {"leisure": "park"},
    "house": {"building": "yes"},
    "street": {"highway": "primary", **_STREET},
    "tunnel": {"highway": "primary", "tunnel": "yes"},
    "river": {"waterway": "river", **_RIVER},
}


def tile_at(lon, lat, z):
    return (lon / 360 + 0.5) * 2**z, (0.5 - np.arcsinh(np.tan(np.radians(lat))) / math.tau) * 2**z


def cells(zooms):
    for z in zooms:
        (left, top), (right, bottom) = tile_at(BOUNDS[0], BOUNDS[3], z), tile_at(BOUNDS[2], BOUNDS[1], z)
        yield from ((z, x, y) for x in range(int(left), int(right) + 1) for y in range(int(top), int(bottom) + 1))


def vector_tile(schema, z, x, y):
    """Written from the format's specification, so that the product's decoder is not checked against itself."""
    content = b""
    for name, features in SCHEMAS[schema].items():
        layer, pairs = _field(15, 2) + _field(1, name.encode()) + _field(5, 4096), []
        for key, fields in features:
            shape = shapely.transform(SHAPES[key], lambda p: (np.column_stack(tile_at(*p.T, z)) - (x, y)) * 4096)
            shape = shapely.orient_polygons(shape.intersection(shapely.box(-64, -64, 4160, 4160)))
            if not shape.is_empty:
                tags = [n for n in range(len(pairs), len(pairs) + len(fields)) for _ in "kv"]
                kind = int(shapely.get_dimensions(shape)) + 1
                layer += _field(2, _field(2, _packed(tags)) + _field(3, kind) + _field(4, _packed(_commands(shape))))
                pairs += fields.items()
        for key, value in pairs:
            layer += _field(3, key.encode())
            layer += _field(4, _field(7, int(value)) if isinstance(value, bool) else _field(1, value.encode()))
        content += _field(3, layer)
    return gzip.compress(content, mtime=0)


def _commands(shape):
    is_area = shape.geom_type == "Polygon"
    points = np.rint(shapely.get_coordinates(shape)[: -1 if is_area else None]).astype(int)
    first, *others = [[(n << 1) ^ (n >> 31) for n in step] for step in np.diff(points, axis=0, prepend=0).tolist()]
    line = [len(others) << 3 | 2, *(n for step in others for n in step)] if others else []
    return [9, *first, *line, *[15] * is_area]


def _packed(numbers):
    content = b""
    for number in numbers:
        groups = [number >> shift & 127 for shift in range(0, max(number.bit_length(), 1), 7)]
        content += struct.pack(f"{len(groups)}B", *(group | 128 for group in groups[:-1]), groups[-1])
    return content


def _field(number, value):
    return _packed([number << 3, value]) if isinstance(value, int) else _packed([number << 3 | 2, len(value)]) + value


def write_tiles(path, tile, zooms=(12, 13, 14), kind="MVT"):
    """PMTiles or MBTiles, by the path's ending. `tile(z, x, y)` gives each tile's bytes."""
    credit = '<a href="https://example.org">&copy; The town</a>'
    if path.suffix == ".pmtiles":
        with write(path) as writer:
            for cell in sorted(cells(zooms), key=lambda cell: zxy_to_tileid(*cell)):
                writer.write_tile(zxy_to_tileid(*cell), tile(*cell))
            ends = ("min_lon_e7", "min_lat_e7", "max_lon_e7", "max_lat_e7")
            header = {end: round(degrees * 1e7) for end, degrees in zip(ends, BOUNDS, strict=True)}
            header |= {"center_zoom": zooms[0], "center_lon_e7": 0, "center_lat_e7": 0, "tile_type": TileType[kind]}
            packing = Compression.GZIP if kind == "MVT" else Compression.NONE
            writer.finalize(header | {"tile_compression": packing}, {"attribution": credit})
        return path
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("CREATE TABLE metadata (name, value)")
        database.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
        rows = [("attribution", credit), ("bounds", ",".join(map(str, BOUNDS)))]
        database.executemany("INSERT INTO metadata VALUES (?, ?)", rows)
        rows = [(z, x, 2**z - 1 - y, tile(z, x, y)) for z, x, y in cells(zooms)]
        database.executemany("INSERT INTO tiles VALUES (?, ?, ?, ?)", rows)
    return path


def write_osm(path):
    def tags(pairs):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in pairs.items())

    district = SHAPES["district"]
    nodes = [f'<node id="1" lon="{district.x}" lat="{district.y}">{tags({"place": "suburb", **_DISTRICT})}</node>']
    ways = []
    # Lanes around the town make the extract cover the view.
    lanes = [(shapely.LineString([(x, y), (x, y + 1e-4)]), {"highway": "residential"}) for x, y in _CORNERS]
    for shape, pairs in [*((SHAPES[key], pairs) for key, pairs in _OSM_TAGS.items()), *lanes]:
        ids = {}
        for lon, lat in dict.fromkeys(points := list(map(tuple, shapely.get_coordinates(shape).tolist()))):
            ids[lon, lat] = len(nodes) + 1
            nodes.append(f'<node id="{len(nodes) + 1}" lon="{lon}" lat="{lat}"/>')
        refs = "".join(f'<nd ref="{ids[point]}"/>' for point in points)
        ways.append(f'<way id="{len(ways) + 1}">{refs}{tags(pairs)}</way>')
    bounds = '<bounds minlon="{}" minlat="{}" maxlon="{}" maxlat="{}"/>'.format(*BOUNDS)
    path.write_text(f'<osm version="0.6">{bounds}{"".join(nodes + ways)}</osm>')
    return path


_CORNERS = shapely.box(*BOUNDS).exterior.coords[:4]
