"""Joining raster tiles into one picture: separate ones show seams in every vector viewer."""

import io
import math
from collections.abc import Mapping

import numpy as np
from PIL import Image

from labeling.basemaps.local.pictures import encode_picture
from labeling.basemaps.source import LAND
from labeling.basemaps.tiles.grid import Cell, outline_cells
from labeling.basemaps.window import Window
from labeling.model.basemap import Basemap, Picture

MAX_SIDE = 1024

_KEPT_SIDE = 512  # pixels kept of each tile
_MARGIN = 2  # tile pixels kept outside the frame, for smoothing to draw on
_SHARP, _BUSY = 40, 0.01  # a step in grey between two pixels, and the share of such steps that competes with labels
_VEIL = 0.45


def decode_picture(content: bytes) -> Image.Image:
    """Decode a raster tile. Raises ValueError, with the end of a sentence."""
    try:
        image = Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "WEBP"))
        if max(image.size) <= MAX_SIDE:
            image.load()
            return image
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        pass
    raise ValueError(f"not a PNG, JPEG or WebP picture of at most {MAX_SIDE} pixels a side")


def make_mosaic(images: Mapping[Cell, Image.Image], window: Window, attribution: str) -> Basemap:
    """Join the tiles into a basemap.

    Busy tiles are made paler. Those that do not fill a rectangle stay apart, so that other ground shows between.
    """
    is_whole = len(images) == len({cell.column for cell in images}) * len({cell.y for cell in images})
    is_whole &= all(np.ptp(list(set(values))) == len(set(values)) - 1 for values in zip(*images, strict=True))
    groups = [images] if is_whole else [{cell: image} for cell, image in images.items()]
    steps = [np.abs(np.diff(np.asarray(image.convert("L"), dtype=np.int16))) > _SHARP for image in images.values()]
    veil = _VEIL if max(each.mean() for each in steps) > _BUSY else 0
    pictures = tuple(_join_images(group, window, veil) for group in groups)
    return Basemap(attribution=attribution, pictures=pictures, extent=outline_cells(images))


def _join_images(images: Mapping[Cell, Image.Image], window: Window, veil: float) -> Picture:
    side = min(max(image.width for image in images.values()), _KEPT_SIDE)
    density = side * 2 ** next(iter(images)).z
    boxes = np.rint((np.array([cell.box for cell in images]) + 0.5) * density).astype(int)
    low, high = (window.to_plane(window.box) + 0.5) * density
    left, top = (max(math.floor(edge) - _MARGIN, int(end)) for edge, end in zip(low, boxes.min(0)[:2], strict=True))
    right, bottom = (min(math.ceil(edge) + _MARGIN, int(end)) for edge, end in zip(high, boxes.max(0)[2:], strict=True))
    picture = Image.new("RGB", (right - left, bottom - top), LAND)
    for image, (x, y, _, _) in zip(images.values(), boxes.tolist(), strict=True):
        tile = image.convert("RGBA").resize((side, side))
        picture.paste(tile, (x - left, y - top), tile)

    picture = Image.blend(picture, Image.new("RGB", picture.size, "white"), veil)
    x0, y0, x1, y1 = (edge / density - 0.5 for edge in (left, top, right, bottom))
    return Picture(
        encode_picture(picture, lossy=all(image.format == "JPEG" for image in images.values())), (x0, y0, x1, y1)
    )
