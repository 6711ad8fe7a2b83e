"""Refusing a wrong basemap when it is named, not when the map is drawn."""

from collections.abc import Mapping
from typing import Any

from labeling.basemaps.raster_tiles import BUILT_IN_BASEMAPS, tile_source

FILE_ENDINGS = (
    ".pmtiles", ".mbtiles", ".pbf", ".osm", ".gpkg", ".geojson", ".json", ".geojsonl", ".geojsons", ".shp", ".zip",
    ".fgb", ".kml", ".kmz", ".gpx", ".gml", ".parquet", ".geoparquet", ".topojson",
)  # fmt: skip


def check_ground(fields: Mapping[str, Any]) -> None:
    """`fields` are some of those of `Settings`."""
    if isinstance(fields.get("basemap"), str):
        tile_source(fields["basemap"])


def is_online(basemap: str) -> bool:
    """Whether drawing this basemap asks a server."""
    return basemap not in BUILT_IN_BASEMAPS and not is_file(basemap)


def is_file(basemap: str) -> bool:
    """Whether the setting is a path. The disk is not asked: a file is told by its ending."""
    return "://" not in basemap and basemap.lower().endswith(FILE_ENDINGS)
