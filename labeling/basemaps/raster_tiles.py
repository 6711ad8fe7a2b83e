"""XYZ tile basemaps: which pictures cover a view. Nothing is fetched here."""

import math
import re
from dataclasses import dataclass
from html import unescape
from urllib.parse import urlsplit

from labeling.errors import InputError
from labeling.model.label import Box, Point
from labeling.model.view import TILE_SIZE, View

BUILT_IN_BASEMAPS = ("auto", "countries", "none")

_MAX_TILES = 120


@dataclass(frozen=True)
class Tile:
    """A picture that is still to be fetched."""

    url: str
    box: Box


@dataclass(frozen=True)
class TileSource:
    template: str
    attribution: str
    max_zoom: int = 19


def tile_source(basemap: str, attribution: str = "") -> TileSource | None:
    """The tiles that a basemap setting names: an xyzservices provider or a URL template. None if it is built in."""
    if basemap in BUILT_IN_BASEMAPS:
        return None
    if re.match(r"https?://[^/\[\]\s]+/", basemap):
        if not all(key in basemap for key in ("{z}", "{x}", "{y}")):
            raise InputError("A tile address needs {z}, {x} and {y}, as in https://example.org/{z}/{x}/{y}.png.")
        template = basemap.replace("{s}", "a").replace("{r}", "")
        return TileSource(template, attribution or f"Tiles: {urlsplit(template).hostname}")

    import xyzservices

    try:
        provider = xyzservices.providers.query_name(basemap)
    except ValueError:
        raise InputError(
            f"Unknown basemap {basemap!r}. Choose {', '.join(BUILT_IN_BASEMAPS)}, an xyzservices name such as "
            "OpenStreetMap.Mapnik, or an http(s) address with {z}, {x} and {y}."
        ) from None
    if provider.requires_token():
        raise InputError(f"The basemap {basemap} needs a key. Give its full address, with your key, instead.")
    credit = unescape(provider.attribution).replace("(C)", "©")
    return TileSource(provider.build_url(), attribution or credit, provider.get("max_zoom", 19))


def cover(source: TileSource, view: View, middle: Point, window: Box) -> tuple[Tile, ...]:
    """The tiles under `window`, at the level nearest the view's zoom. `middle` is the middle of the frame."""
    x0, y0, x1, y1 = window
    smallest = math.sqrt((x1 - x0) * (y1 - y0) / _MAX_TILES)  # A poster must not become a bulk download.
    level = min(round(view.zoom), math.floor(view.zoom + math.log2(TILE_SIZE / smallest)), source.max_zoom)
    count = 2 ** max(level, 0)
    size = view.scale / count
    left, top = (mid - (center + 0.5) * view.scale for mid, center in zip(middle, view.center, strict=True))
    columns = range(math.floor((x0 - left) / size), math.ceil((x1 - left) / size))
    rows = range(max(math.floor((y0 - top) / size), 0), min(math.ceil((y1 - top) / size), count))
    return tuple(
        Tile(
            source.template.replace("{z}", str(max(level, 0)))
            .replace("{x}", str(column % count))
            .replace("{y}", str(row)),
            (left + column * size, top + row * size, left + (column + 1) * size, top + (row + 1) * size),
        )
        for row in rows
        for column in columns
    )
