"""Telling that places come from OpenStreetMap in whatever format, since its licence asks for a credit."""

import re
from collections.abc import Mapping
from pathlib import PurePosixPath

from labeling.model.credits import OSM_CREDIT
from labeling.reading.table import Table

# Ids as Overpass, OSMnx, GDAL, Geofabrik and Nominatim call them, and tags that no one else has.
_HEADER = re.compile(
    r"(.*\.)?(osm[_ ]?(way_)?(id|type)|@osm_?id|@lat|addr[:_]housenumber|brand:wikidata)", re.IGNORECASE
)
_CELL = re.compile(
    r"(https?://(www\.)?(openstreetmap|osm)\.org/)?(node|way|relation)/\d+$|(data )?(©|\(c\))? ?openstreetmap\b",
    re.IGNORECASE,
)
# What Overpass and overpass turbo write at the head of JSON, GeoJSON, GPX and KML.
_NOTICE = re.compile(rb"is from www\.openstreetmap\.org|(generator|creator)\W{1,6}overpass", re.IGNORECASE)
_ABOUT = re.compile("readme|licen[cs]e|copy(right|ing)", re.IGNORECASE)
_HEAD = 4000  # bytes


def find_credit(table: Table) -> str:
    """Return OpenStreetMap's credit if a header, or a column of its ids, links or name, gives the source away."""
    for name in table.columns:
        sample = table.sample(name)[:30]
        if sample and (_HEADER.fullmatch(name) or 2 * sum(map(bool, map(_CELL.match, sample))) > len(sample)):
            return OSM_CREDIT
    return ""


def is_credited(files: Mapping[str, bytes]) -> bool:
    """Say whether a file says so at its head, or a README beside it does."""
    return any(
        b"openstreetmap" in content[: 10 * _HEAD].lower()
        if _ABOUT.match(PurePosixPath(name).name)
        else _NOTICE.search(content[:_HEAD])
        for name, content in files.items()
    )
