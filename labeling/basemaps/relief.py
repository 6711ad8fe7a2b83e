"""The bundled relief, as a clear picture to lay over the ground: shadows from afar, and steps of height closer in.

Both files hold grey tiles in degrees, the shadows at three densities and the heights at the finest. The sea has none.
"""

import io
import math
import zipfile
from base64 import b64encode
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.basemaps.warping import place_picture, warp
from labeling.basemaps.window import Window
from labeling.model.basemap import Basemap, Layer, Picture
from labeling.model.clipping import clip_to_box
from labeling.model.projections import METERS_PER_DEGREE, Floats
from labeling.page.terrain import paint_shapes
from labeling.reading.atlas import data_folder

if TYPE_CHECKING:
    from PIL.Image import Image

Color = tuple[int, int, int]

FILE, HEIGHTS_FILE = "relief.zip", "heights.zip"
DENSITIES = (3, 10, 30)
"""The pixels to a degree."""
TILE = 540
"""The pixels along a tile's side."""


class _Tuning(NamedTuple):
    color: Color = (128, 110, 86)
    meters: tuple[float, ...] = (1500, 12_000)
    """Meters to a pixel. Closer than the first, the shadows would be a blur."""
    opacities: tuple[float, ...] = (0.27, 0.36)
    """Of the deepest shadow, at each of those scales."""
    tones: int = 48
    enlargement: float = 2.5
    """The picture has at most so many pixels to one of the source. Whatever shows it smooths the rest."""
    most_pixels: float = 600_000


class _Terraces(NamedTuple):
    closest: float = 200
    """Meters to a pixel. Closer in, the heights would be blobs."""
    steps: int = 7
    least_range: float = 800
    """The meters between a frame's lowest and highest land. Lower hills would look like stains."""
    color: Color = (122, 132, 84)
    opacity: float = 0.32
    density: float = 2
    most_pixels: float = 3_000_000


_TUNING, _TERRACES = _Tuning(), _Terraces()
_SEA_GREY, _GREYS_TO_A_ROOT = 18, 8.8  # A height is the cube of a grey, shifted and scaled by these.
_RIM = 5  # pixels that are read around a window


def has_relief(window: Window) -> bool:
    """Tell whether the view is wide enough for the relief."""
    return window.meters_per_pixel >= _TERRACES.closest and not window.is_off_the_globe


def read_relief(window: Window, ground: Basemap | None) -> Picture | None:
    """Return the relief of the land that the `ground` shows, or None if the window holds no mountains."""
    is_close = window.meters_per_pixel < _TUNING.meters[0]
    url = has_terraces(window) and _read_terraces(window, ground) if is_close else _read_shadows(window)
    return place_picture(url, window, window.box) if url else None


def has_terraces(window: Window) -> bool:
    """Tell whether the relief of this view is tinted by height."""
    is_close = has_relief(window) and window.meters_per_pixel < _TUNING.meters[0]
    return is_close and bool(np.ptp(_measure_range(window)) >= _TERRACES.least_range)


def encode_shadows(shadows: "Image", opacity: float, gamma: float = 0.8, color: Color = _TUNING.color) -> str:
    """Return the data URL of a clear picture, which has that opacity where the grey `shadows` are at their most.

    A `gamma` below 1 brings out low hills.
    """
    tones = shadows.point([int((value / 256) ** gamma * _TUNING.tones) for value in range(256)])
    tones.putpalette(color * _TUNING.tones)
    opacities = np.linspace(0, 255 * opacity, _TUNING.tones).astype(np.uint8)
    tones.save(file := io.BytesIO(), "png", transparency=bytes(opacities), compress_level=3)
    return f"data:image/png;base64,{b64encode(file.getvalue()).decode()}"


def name_tile(density: int, column: int, row: int) -> str:
    return f"{density}/{column}/{row}.jpg"


def _read_shadows(window: Window) -> str | None:
    meters, (x0, y0, x1, y1) = window.meters_per_pixel, window.box
    on_page = METERS_PER_DEGREE / meters
    source = next((each for each in DENSITIES if each >= 0.8 * on_page), DENSITIES[-1])
    density = min(_TUNING.enlargement * source / on_page, math.sqrt(_TUNING.most_pixels / (x1 - x0) / (y1 - y0)), 1.5)
    shadows = warp(*_read_around(FILE, source, window), window, window.box, density)
    opacity = float(np.interp(meters, _TUNING.meters, _TUNING.opacities))
    return encode_shadows(shadows, opacity) if shadows.getbbox() else None


def _read_terraces(window: Window, ground: Basemap | None) -> str:
    """Tint the land by steps of height. Unlike shading, that stays sharp."""
    from PIL import Image  # Imported late to save start-up time.

    size = np.subtract(window.box[2:], window.box[:2])
    density = min(_TERRACES.density, math.sqrt(_TERRACES.most_pixels / size.prod()))
    heights = _read_heights(window, 1 / 3).resize(tuple((size * density).astype(int)), Image.Resampling.BILINEAR)
    low, high = _measure_range(window)
    tones = ((np.asarray(heights) - low) * (_TERRACES.steps / (high - low))).clip(0, _TERRACES.steps).astype(np.uint8)
    terraces = Image.fromarray(tones * np.uint8(255 // _TERRACES.steps))
    if ground is not None:
        land, lakes = (_paint_layer(ground, name, window, terraces.size) for name in ("land", "water"))
        terraces.paste(0, mask=Image.fromarray(lakes | ~land if "land" in ground.layers else lakes))
    return encode_shadows(terraces, _TERRACES.opacity, 1, _TERRACES.color)


@lru_cache(maxsize=8)
def _measure_range(window: Window) -> list[float]:
    """Return the heights of the lowest and the highest land in the frame."""
    heights = np.asarray(_read_heights(replace(window, box=window.frame), 1 / 16))
    return [float(height) for height in np.percentile(heights, (3, 99.7))]


def _read_heights(window: Window, density: float) -> "Image":
    from PIL import Image  # Imported late to save start-up time.

    greys, to_pixels = _read_around(HEIGHTS_FILE, DENSITIES[-1], window)
    heights = Image.fromarray(_to_meters(np.asarray(greys, np.float32)))
    # Warping leaves ripples as long as the source's pixels, so those are first made too small to see.
    finer = math.ceil(METERS_PER_DEGREE / DENSITIES[-1] / window.meters_per_pixel / 3)
    heights = heights.resize((finer * heights.width, finer * heights.height), Image.Resampling.LANCZOS)
    return warp(heights, lambda degrees: finer * to_pixels(degrees), window, window.box, density)


def _to_meters(greys: NDArray[np.float32]) -> NDArray[np.float32]:
    """Return the heights that the file's greys stand for, with the noise of their compression calmed."""
    heights = ((greys + _SEA_GREY) / _GREYS_TO_A_ROOT) ** 3
    for axis in (0, 1):
        heights = (np.roll(heights, 1, axis) + 3 * heights + np.roll(heights, -1, axis)) / 5
    return heights.astype(np.float32)


def _paint_layer(ground: Basemap, name: Layer, window: Window, size: tuple[int, int]) -> NDArray[np.bool_]:
    """Return the pixels that a layer's areas cover, in a picture that fills the window."""
    areas, density = ground.layers.get(name, np.empty(0, object)), size / np.subtract(window.box[2:], window.box[:2])
    parts = [shapely.transform(clip_to_box(areas, box), np.array([add, 0]).__add__) for box, add in window.patches]
    return paint_shapes(np.concatenate(parts), size, lambda at: (window.to_page(at) - window.box[:2]) * density)


def _read_around(file: str, density: int, window: Window) -> tuple["Image", Callable[[Floats], Floats]]:
    """Return the part of the world that holds the window, and the function that takes degrees to its pixels."""
    west, south, east, north = window.span
    left, top = math.floor((west + 180) * density) - _RIM, math.floor((90 - north) * density) - _RIM
    right, bottom = math.ceil((east + 180) * density) + _RIM, math.ceil((90 - south) * density) + _RIM
    corner = np.array([180 * density - left, 90 * density - top])
    return _join_tiles(file, density, left, top, right, bottom), lambda degrees: degrees * (density, -density) + corner


def _join_tiles(file: str, density: int, left: int, top: int, right: int, bottom: int) -> "Image":
    """Return these pixels of the world at one density. Columns run on past longitude 180."""
    from PIL import Image  # Imported late to save start-up time.

    whole = Image.new("L", (right - left, bottom - top))
    around, rows = 360 * density, range(top // TILE, bottom // TILE + 1)
    # The world need not be a whole number of tiles wide, so each turn covers the blank end of the one before.
    for turn, column, row in product(range(left // around, right // around + 1), range(-(-around // TILE)), rows):
        if left - TILE < (start := turn * around + column * TILE) < right:
            tile = _read_tile(file, name_tile(density, column, row))
            whole.paste(tile or 0, (start - left, row * TILE - top, start - left + TILE, (row + 1) * TILE - top))
    return whole


@lru_cache(maxsize=48)
def _read_tile(file: str, name: str) -> "Image | None":
    from PIL import Image  # Imported late to save start-up time.

    with zipfile.ZipFile(data_folder("ground") / file) as archive:
        return Image.open(io.BytesIO(archive.read(name))).copy() if name in archive.namelist() else None
