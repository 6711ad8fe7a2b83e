"""Joining a scene's tiles into one picture: separate ones show seams in every vector viewer."""

import io
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from urllib.parse import urlsplit

import numpy as np
from PIL import Image

from labeling.basemaps.tile_fetching import fetch
from labeling.drawing.scene import Group, Scene, Tile
from labeling.export.encoding import data_url

_MAX_SIDE = 512  # pixels kept of each tile
_MARGIN = 2  # tile pixels kept outside the frame, for smoothing to draw on


def with_mosaic(scene: Scene, warn: Callable[[str], None]) -> Scene:
    """The scene with at most one tile in a layer, which holds its picture as a data URL."""
    return replace(scene, map_layers=tuple(_joined(layer, scene, warn) for layer in scene.map_layers))


def _joined(layer: Group, scene: Scene, warn: Callable[[str], None]) -> Group:
    tiles = [item for item in layer.items if isinstance(item, Tile)]
    if not tiles:
        return layer
    images, cause = fetch(tile.url for tile in tiles)
    if missing := sum(tile.url not in images for tile in tiles):
        host = urlsplit(tiles[0].url).hostname
        warn(f"The map lacks {missing} of {len(tiles)} basemap tiles from {host}, because {cause}.")
    others = [item for item in layer.items if not isinstance(item, Tile)]
    return Group(layer.name, (_mosaic(tiles, images, scene), *others) if images else tuple(others))


def _mosaic(tiles: list[Tile], images: Mapping[str, Image.Image], scene: Scene) -> Tile:
    side = min(max(image.width for image in images.values()), _MAX_SIDE)
    origin = np.array(tiles[0].box[:2])
    density = side / (tiles[0].box[2] - tiles[0].box[0])
    left, top = (math.floor(edge) - _MARGIN for edge in (scene.clip.min(axis=0) - origin) * density)
    right, bottom = (math.ceil(edge) + _MARGIN for edge in (scene.clip.max(axis=0) - origin) * density)
    picture = Image.new("RGB", (right - left, bottom - top), scene.ground)
    for tile in tiles:
        if tile.url in images:
            image = images[tile.url].convert("RGBA").resize((side, side))
            x, y = (round(edge) for edge in (tile.box[:2] - origin) * density)
            picture.paste(image, (x - left, y - top), image)

    file = io.BytesIO()
    # Aerial photographs come as JPEG, and would be many times as large without loss.
    kind = "jpeg" if all(image.format == "JPEG" for image in images.values()) else "png"
    picture.save(file, kind, quality=92)
    x0, y0, x1, y1 = (np.array([(left, top), (right, bottom)]) / density + origin).ravel().tolist()
    return Tile(data_url(f"image/{kind}", file.getvalue()), (x0, y0, x1, y1))
