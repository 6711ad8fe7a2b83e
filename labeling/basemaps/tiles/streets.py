"""Streets from a server of vector tiles."""

import json
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import urljoin

from labeling.basemaps.source import GroundError
from labeling.basemaps.tiles.addresses import host_of, strip_links
from labeling.basemaps.tiles.grid import Pyramid
from labeling.basemaps.window import Window
from labeling.model.basemap import Basemap
from labeling.model.credits import merge_credits

DEFAULT_URL = "https://tiles.openfreemap.org/planet"
"""OpenFreeMap's TileJSON. The address of its tiles changes with each week's data."""

_CREDITS = {"tiles.openfreemap.org": "OpenFreeMap © OpenMapTiles Data from OpenStreetMap"}
_USUAL_MAX_ZOOM = 14
_ATLAS_FROM = 1500  # meters per pixel; farther out, tiles hold no more than the atlas does


class _Service(NamedTuple):
    template: str
    pyramid: Pyramid = Pyramid(max_zoom=_USUAL_MAX_ZOOM)
    credit: str = ""


@dataclass(frozen=True)
class Streets:
    url: str
    """An address with {z}, {x} and {y}, or that of a TileJSON."""
    attribution: str = ""

    def read(self, window: Window) -> Basemap:
        if window.meters_per_pixel > _ATLAS_FROM:
            return Basemap()
        # Imported late to save start-up time.
        from labeling.basemaps.tiles.fetching import fetch
        from labeling.basemaps.tiles.vector import join_tiles, list_vector_cells, unpack_tile

        host, service = host_of(self.url), _Service(self.url)
        if "{z}" not in self.url:
            described = fetch([self.url], self._parse_tilejson)
            if not described.found:
                raise GroundError(f"The streets from {host} could not be loaded, because {described.cause}.")
            service = described.found[self.url]
        urls = {cell: cell.fill(service.template) for cell in list_vector_cells(service.pyramid, window)}
        fetched = fetch(urls.values(), unpack_tile)
        tiles = {cell: fetched.found[url] for cell, url in urls.items() if url in fetched.found}
        if urls and not tiles:
            raise GroundError(f"The streets from {host} could not be loaded, because {fetched.cause}.")
        try:
            basemap = join_tiles(tiles, merge_credits(service.credit or _CREDITS.get(host, ""), self.attribution))
        except ValueError as error:
            raise GroundError(f"The streets from {host} could not be drawn, because an answer was {error}.") from None
        if fetched.failed and len(tiles) < len(urls):  # Servers leave out empty tiles, and that is no fault.
            lack = f"{len(urls) - len(tiles)} of {len(urls)} street tiles from {host}"
            raise GroundError(f"The map lacks {lack}, because {fetched.cause}.", basemap)
        return basemap

    def _parse_tilejson(self, content: bytes) -> _Service:
        try:
            tilejson = json.loads(content)
            template = urljoin(self.url, tilejson["tiles"][0])
            west, south, east, north = map(float, tilejson.get("bounds", Pyramid().bounds))
            zooms = max(int(tilejson.get("minzoom", 0)), 0), int(tilejson.get("maxzoom", _USUAL_MAX_ZOOM))
            if tilejson.get("scheme") == "tms":
                template = template.replace("{y}", "{-y}")
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
            raise ValueError("not a TileJSON; give the address of one, or an address with {z}, {x} and {y}") from None
        credit = strip_links(tilejson.get("attribution"))
        return _Service(template, Pyramid(*zooms, (west, south, east, north)), credit)
