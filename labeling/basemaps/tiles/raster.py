"""Raster tiles from a server."""

from dataclasses import dataclass, field, replace

from labeling.basemaps.source import GroundError
from labeling.basemaps.tiles.addresses import host_of
from labeling.basemaps.tiles.grid import Cell, Pyramid
from labeling.basemaps.window import Window
from labeling.model.basemap import Basemap, Picture
from labeling.model.projections import family

_MAX_TILES = 150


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
        cells = raster_cells(self.pyramid, window, self.zoom_offset, f"The tiles from {host}")
        if not self.embed:
            pictures = tuple(Picture(cell.fill(self.template), cell.box) for cell in cells)
            return Basemap(attribution=self.attribution, pictures=pictures)

        # Imported late to save start-up time: most maps need neither an HTTP client nor an image library.
        from labeling.basemaps.tiles.fetching import fetch
        from labeling.basemaps.tiles.mosaic import decode_picture, mosaic

        fetched = fetch((cell.fill(self.template) for cell in cells), decode_picture)
        images = {cell: fetched.found[url] for cell in cells if (url := cell.fill(self.template)) in fetched.found}
        basemap = mosaic(images, window, self.attribution) if images else None
        if basemap is None or len(images) < len(cells):
            lack = f"{len(cells) - len(images)} of {len(cells)} basemap tiles from {host}"
            raise GroundError(f"The map lacks {lack}, because {fetched.cause}.", basemap)
        return basemap


def raster_cells(pyramid: Pyramid, window: Window, zoom_offset: int, subject: str) -> list[Cell]:
    """The tiles under the frame. `subject` starts the sentence that says why there are none."""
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
