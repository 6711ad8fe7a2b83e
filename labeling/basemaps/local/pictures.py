"""A picture as the ground of plain positions."""

import io
from base64 import b64encode
from typing import TYPE_CHECKING

import numpy as np

from labeling.basemaps.window import Window
from labeling.model.basemap import Basemap, Picture
from labeling.model.projections import project
from labeling.model.settings import Settings
from labeling.reading.picture import find_stated_bounds, read_picture

if TYPE_CHECKING:
    from PIL.Image import Image

_SCREEN_DENSITY, _PRINT_DENSITY = 1.5, 6.25  # the most of the picture's pixels to one of the page; 600 dpi in print


def cut_picture(window: Window, settings: Settings, *, embed: bool) -> Basemap:
    """Return the part of the picture that is in the window. It stands upright, whichever way y runs."""
    image, bounds = read_picture(settings.basemap), find_stated_bounds(settings)
    assert bounds is not None
    plane = np.sort(np.column_stack(project(bounds[::2], bounds[1::2], window.view.projection)), axis=0)
    page = window.from_plane(plane)
    density = image.size / (page[1] - page[0])
    low, high = (np.reshape(window.box, (2, 2)) - page[0]) * density
    part = np.clip([np.floor(low), np.ceil(high)], 0, image.size)
    if (part[0] >= part[1]).any():
        return Basemap()
    shrink = np.minimum((_PRINT_DENSITY if embed else _SCREEN_DENSITY) / density, 1)
    width, height = np.ceil((part[1] - part[0]) * shrink).astype(int).tolist()
    shown = image.resize((width, height), box=tuple(part.ravel().tolist()), reducing_gap=2)
    box = plane[0] + part / image.size * (plane[1] - plane[0])
    picture = Picture(encode_picture(shown, lossy=image.format == "JPEG"), tuple(box.ravel().tolist()))
    return Basemap(attribution=settings.tile_attribution, pictures=(picture,))


def encode_picture(image: "Image", *, lossy: bool) -> str:
    """Return the picture as a data URL. Photographs come as JPEG, and would be many times as large without loss."""
    file, kind = io.BytesIO(), "jpeg" if lossy else "png"
    image.save(file, kind, quality=92, compress_level=3)
    return f"data:image/{kind};base64,{b64encode(file.getvalue()).decode()}"
