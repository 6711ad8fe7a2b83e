"""Raster tiles from a server, which is given by its address or by its provider's name in xyzservices."""

from dataclasses import dataclass, field, replace
from typing import Any

from labeling.basemaps.source import GroundError
from labeling.basemaps.tiles.addresses import MissingKeyError, fill_in_key, host_of, strip_links
from labeling.basemaps.tiles.grid import WORLD, Cell, Pyramid
from labeling.basemaps.window import Window
from labeling.errors import InputError
from labeling.model.basemap import Basemap, Picture
from labeling.model.credits import merge_credits
from labeling.model.projections import family

_MAX_TILES = 150
# xyzservices leaves out this key, which a browser on localhost can do without but an export cannot.
_UNMARKED_KEYS = {"Stadia": "?api_key={key}"}


@dataclass(frozen=True)
class RasterTiles:
    template: str
    attribution: str
    pyramid: Pyramid = field(default_factory=Pyramid)
    zoom_offset: int = 0
    """-1 for tiles that are meant to be shown at 512 pixels."""
    embed: bool = False
    """Whether to fetch the tiles and join them. Otherwise that is left to a browser."""

    def read(self, window: Window) -> Basemap:
        host = host_of(self.template)
        cells = list_raster_cells(self.pyramid, window, self.zoom_offset, f"The tiles from {host}")
        if not self.embed:
            pictures = tuple(Picture(cell.fill(self.template), cell.box) for cell in cells)
            return Basemap(attribution=self.attribution, pictures=pictures)

        # Imported late to save start-up time: most maps need neither an HTTP client nor an image library.
        from labeling.basemaps.tiles.fetching import fetch
        from labeling.basemaps.tiles.mosaic import decode_picture, make_mosaic

        fetched = fetch((cell.fill(self.template) for cell in cells), decode_picture)
        images = {cell: fetched.found[url] for cell in cells if (url := cell.fill(self.template)) in fetched.found}
        basemap = make_mosaic(images, window, self.attribution) if images else None
        if basemap is None or len(images) < len(cells):
            lack = f"{len(cells) - len(images)} of {len(cells)} basemap tiles from {host}"
            raise GroundError(f"The map lacks {lack}, because {fetched.cause}.", basemap)
        return basemap


def list_raster_cells(pyramid: Pyramid, window: Window, zoom_offset: int, subject: str) -> list[Cell]:
    """Return the tiles under the frame. `subject` starts the sentence that says why there are none."""
    projection = window.view.projection
    if projection != "mercator":
        if family(projection) == "mercator":
            raise GroundError(f"{subject} do not reach the poles.")
        raise GroundError(
            f"{subject} are pictures in Web Mercator, and cannot be drawn in the projection {family(projection)}. "
            "Choose the projection mercator, or a vector basemap such as streets."
        )
    cells = pyramid.cover(replace(window, box=window.frame), window.zoom + zoom_offset, _MAX_TILES)
    if cells is None:
        raise GroundError(f"{subject} start at zoom level {pyramid.min_zoom}. Zoom in to see them.")
    if not cells:
        raise GroundError(f"{subject} do not cover this part of the world.")
    return cells


def make_provider_tiles(name: str, key: str = "", attribution: str = "") -> RasterTiles:
    provider = _find_provider(name)
    if provider.get("status") == "broken":
        raise InputError(f"The basemap {name} is marked as broken by xyzservices. Choose another, such as streets.")
    if (crs := provider.get("crs", "EPSG:3857")) != "EPSG:3857":
        raise InputError(f"The tiles of {name} are in {crs}, and only Web Mercator's can be drawn. Choose another.")
    template = _make_template(provider)
    if "{key}" in template and not key.strip():
        raise MissingKeyError(f"The basemap {name}")
    bounds = WORLD
    if "bounds" in provider:
        (south, west), (north, east) = provider["bounds"]
        bounds = (max(west, -180), min(south, north), min(east, 180), max(south, north))
    credit = strip_links(provider.get("html_attribution")) or strip_links(provider.attribution)
    return RasterTiles(
        fill_in_key(template, key),
        merge_credits(credit, attribution),
        Pyramid(provider.get("min_zoom", 0), provider.get("max_zoom", 19), bounds),
        provider.get("zoomOffset", 0),
    )


def _find_provider(name: str) -> Any:  # noqa: ANN401
    import xyzservices  # Imported late to save start-up time.

    try:
        return xyzservices.providers.query_name(name)
    except ValueError:
        raise InputError(
            f"Unknown basemap {name!r}. Choose auto, streets, countries, none, a file such as city.pmtiles, an "
            "xyzservices name such as OpenStreetMap.Mapnik, or an http(s) address with {z}, {x} and {y}."
        ) from None


def _make_template(provider: Any) -> str:  # noqa: ANN401
    blanks = {name: "{key}" for name, value in provider.items() if isinstance(value, str) and "<insert your" in value}
    template: str = provider.build_url(y="{-y}" if provider.get("tms") else "{y}", **blanks)
    return template if "?" in template else template + _UNMARKED_KEYS.get(provider.name.partition(".")[0], "")
