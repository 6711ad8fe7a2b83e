"""Refusing a wrong basemap when it is named, not when the map is drawn."""

from collections.abc import Mapping
from typing import Any

from labeling.basemaps.raster_tiles import tile_source


def check_ground(fields: Mapping[str, Any]) -> None:
    """`fields` are some of those of `Settings`."""
    if isinstance(fields.get("basemap"), str):
        tile_source(fields["basemap"])
