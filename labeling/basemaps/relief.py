"""Shaded relief: the bundled shadows of the terrain, as a clear picture to lay over the ground.

The file holds grey tiles in degrees, at three densities. The sea has no shadows, and so no tiles.
"""

import io
import math
import zipfile
from base64 import b64encode
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from labeling.basemaps.warping import place_picture, warp
from labeling.basemaps.window import Window
from labeling.model.basemap import Picture
from labeling.model.projections import METERS_PER_DEGREE
from labeling.reading.atlas import data_folder

if TYPE_CHECKING:
    from PIL.Image import Image

FILE = "relief.zip"
DENSITIES = (3, 10, 30)
"""The pixels to a degree."""
TILE = 540
"""The pixels along a tile's side."""


class _Tuning(NamedTuple):
    color: tuple[int, int, int] = (128, 110, 86)
    meters: tuple[float, ...] = (300, 700, 1500, 12_000)
    """Meters to a pixel. Closer than the first, the relief would be a blur."""
    opacities: tuple[float, ...] = (0.36, 0.3, 0.27, 0.36)
    """Of the deepest shadow, at each of those scales."""
    gammas: tuple[float, ...] = (1.45, 0.95, 0.8, 0.8)
    """Below 1, a gamma brings out low hills. Close in, those would be stains."""
    tones: int = 48
    wash: float = 0.6
    wash_radius: int = 2
    """The finest shadows are mixed with this share of their surroundings, within so many of their pixels."""
    enlargement: float = 2.5
    """The picture has at most so many pixels to one of the source. Whatever shows it smooths the rest."""
    most_pixels: float = 600_000


_TUNING = _Tuning()


def has_relief(window: Window) -> bool:
    """Tell whether the view is wide enough for the relief."""
    return window.meters_per_pixel >= _TUNING.meters[0] and not window.is_off_the_globe


def read_relief(window: Window) -> Picture | None:
    """Return the relief in the window, or None if it shows only plains and sea."""
    meters, (x0, y0, x1, y1) = window.meters_per_pixel, window.box
    on_page = METERS_PER_DEGREE / meters
    source = next((each for each in DENSITIES if each >= 0.8 * on_page), DENSITIES[-1])
    west, south, east, north = window.span
    left, top = math.floor((west + 180) * source) - 2, math.floor((90 - north) * source) - 2
    shadows = _join_tiles(source, left, top, math.ceil((east + 180) * source) + 2, math.ceil((90 - south) * source) + 2)
    shadows = _soften(shadows) if source == DENSITIES[-1] else shadows
    density = min(_TUNING.enlargement * source / on_page, math.sqrt(_TUNING.most_pixels / (x1 - x0) / (y1 - y0)), 1.5)
    corner = np.array([180 * source - left, 90 * source - top])
    shadows = warp(shadows, lambda degrees: degrees * (source, -source) + corner, window, window.box, density)
    if not shadows.getbbox():
        return None
    opacity, gamma = (float(np.interp(meters, _TUNING.meters, each)) for each in (_TUNING.opacities, _TUNING.gammas))
    return place_picture(encode_shadows(shadows, opacity, gamma), window, window.box)


def encode_shadows(shadows: "Image", opacity: float, gamma: float = _TUNING.gammas[-1]) -> str:
    """Return the data URL of a clear picture, which has that opacity where the grey `shadows` are at their most."""
    tones = shadows.point([int((value / 256) ** gamma * _TUNING.tones) for value in range(256)])
    tones.putpalette(_TUNING.color * _TUNING.tones)
    opacities = np.linspace(0, 255 * opacity, _TUNING.tones).astype(np.uint8)
    tones.save(file := io.BytesIO(), "png", transparency=bytes(opacities), compress_level=3)
    return f"data:image/png;base64,{b64encode(file.getvalue()).decode()}"


def name_tile(density: int, column: int, row: int) -> str:
    return f"{density}/{column}/{row}.jpg"


def _soften(shadows: "Image") -> "Image":
    """Calm shadows whose single pixels can be seen, and would pass for stains. A range then shows as one band."""
    from PIL import Image, ImageChops, ImageFilter  # Imported late to save start-up time.

    # Widening the shadows and narrowing them again fills the lit slopes between them, but not the sea beside them.
    closed, steps = np.asarray(shadows), range(-_TUNING.wash_radius, _TUNING.wash_radius + 1)
    for extreme, axis in product((np.maximum, np.minimum), (0, 1)):
        closed = extreme.reduce([np.roll(closed, step, axis) for step in steps])
    wash = ImageChops.darker(shadows.filter(ImageFilter.GaussianBlur(2 * _TUNING.wash_radius)), Image.fromarray(closed))
    return Image.blend(shadows, wash, _TUNING.wash)


def _join_tiles(density: int, left: int, top: int, right: int, bottom: int) -> "Image":
    """Return these pixels of the world at one density. Columns run on past longitude 180."""
    from PIL import Image  # Imported late to save start-up time.

    whole = Image.new("L", (right - left, bottom - top))
    around, rows = 360 * density, range(top // TILE, bottom // TILE + 1)
    # The world need not be a whole number of tiles wide, so each turn covers the blank end of the one before.
    for turn, column, row in product(range(left // around, right // around + 1), range(-(-around // TILE)), rows):
        if left - TILE < (start := turn * around + column * TILE) < right:
            tile = _read_tile(name_tile(density, column, row))
            whole.paste(tile or 0, (start - left, row * TILE - top, start - left + TILE, (row + 1) * TILE - top))
    return whole


@lru_cache(maxsize=48)
def _read_tile(name: str) -> "Image | None":
    from PIL import Image  # Imported late to save start-up time.

    with zipfile.ZipFile(data_folder("ground") / FILE) as archive:
        return Image.open(io.BytesIO(archive.read(name))).copy() if name in archive.namelist() else None
