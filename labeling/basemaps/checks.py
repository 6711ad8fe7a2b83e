"""What a basemap setting means: which source it names, and whether that can be used."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from labeling.basemaps.local.files import ENDINGS, GroundFile
from labeling.basemaps.local.georeference import find_world_file
from labeling.basemaps.source import NOT_ON_EARTH, Source
from labeling.basemaps.tiles import streets
from labeling.basemaps.tiles.addresses import MissingKeyError, check_template, fill_in_key, host_of, is_address
from labeling.basemaps.tiles.addresses import blank_out_key as blank_out_key
from labeling.basemaps.tiles.raster import RasterTiles, make_provider_tiles
from labeling.errors import InputError, Remedy
from labeling.model.credits import OSM_CREDIT, merge_credits
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.reading.picture import is_picture, read_picture
from labeling.reading.regions import find_region

BUILT_IN_BASEMAPS = ("auto", "countries", "none")
FIELDS = ("basemap", "streets_url", "tile_key", "tile_attribution")
"""The settings that say where ground comes from."""


def find_source(settings: Settings, *, embed: bool = False) -> Source | None:
    """Return the source that the user chose, or None for the offline ground. Nothing is opened or fetched yet.

    With `embed`, raster tiles from a server are fetched when they are read, and not left to a browser.
    """
    basemap, key, credit = settings.basemap, settings.tile_key, settings.tile_attribution
    if basemap in BUILT_IN_BASEMAPS:
        return None
    if basemap == "streets":
        url = settings.streets_url or streets.DEFAULT_URL
        if not is_address(url):
            raise InputError("The address of the streets must start with https:// or http://, and hold no spaces.")
        if any(number in url for number in ("{z}", "{x}", "{y}")):
            check_template(url)
        return streets.Streets(fill_in_key(url, key), credit)
    if is_picture(basemap) and not find_world_file(Path(basemap).expanduser()):
        raise InputError(
            f"The basemap {Path(basemap).name} is a picture, which has no place on the Earth. "
            "Put its world file beside it or in a zip with it, or save it as a GeoTIFF.",
            Remedy("If the positions are its pixels, say so", "crs", "plain"),
        )
    if is_file(basemap):
        return GroundFile(basemap, credit, embed)
    if not is_address(basemap):
        return replace(make_provider_tiles(basemap, key, credit), embed=embed)
    check_template(basemap)
    if urlsplit(basemap).path.endswith((".pbf", ".mvt")):
        return streets.Streets(fill_in_key(basemap, key), credit)
    if re.search(r"(^|\.)(openstreetmap\.[a-z]+|osm\.org)$", host := host_of(basemap)):
        credit = merge_credits(OSM_CREDIT, credit)
    return RasterTiles(fill_in_key(basemap, key), credit or f"Tiles: {host}", embed=embed)


def check_ground(fields: Mapping[str, Any], places: Places | None = None) -> None:
    """Refuse a wrong basemap when it is named, not when the map is drawn. `fields` are some of those of `Settings`.

    Once the places are known, it must also suit them.
    """
    settings = Settings(**{name: fields[name] for name in FIELDS if name in fields})
    if isinstance(focus := fields.get("focus"), str) and focus not in ("auto", "none"):
        find_region(focus)
    if is_picture(settings.basemap) and (places is None or places.is_plain):
        read_picture(settings.basemap)
    elif places is not None and places.is_plain and settings.basemap not in BUILT_IN_BASEMAPS:
        raise InputError(NOT_ON_EARTH)
    elif isinstance(source := find_source(settings), GroundFile):
        source.check()


def needs_key(settings: Settings) -> bool:
    try:
        find_source(replace(settings, tile_key=""))
    except InputError as error:
        return isinstance(error, MissingKeyError)
    return False


def is_online(basemap: str) -> bool:
    """Say whether drawing this basemap asks a server."""
    return basemap not in BUILT_IN_BASEMAPS and not is_file(basemap)


def is_file(basemap: str) -> bool:
    """Say whether the setting is a path. The disk is not asked: a file is told by its ending."""
    return "://" not in basemap and (basemap.lower().endswith(ENDINGS) or is_picture(basemap))
