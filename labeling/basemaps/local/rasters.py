"""A GeoTIFF, or a picture with a world file, as the ground. A raster of heights is drawn as shaded relief."""

import math
import struct
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import shapely
from PIL import Image, TiffImagePlugin
from pyproj import Transformer

from labeling.basemaps.local.georeference import Georeference, list_companions, read_georeference
from labeling.basemaps.local.pictures import encode_picture
from labeling.basemaps.relief import encode_shadows
from labeling.basemaps.source import LAND
from labeling.basemaps.warping import place_picture, warp
from labeling.basemaps.window import Window
from labeling.errors import InputError
from labeling.model.basemap import Basemap
from labeling.model.label import Box
from labeling.model.projections import Floats, wrap_longitude
from labeling.reading.formats import archives
from labeling.reading.limits import check_size
from labeling.reading.picture import MAX_PIXELS, is_picture, is_tiff, read_picture

_NO_DATA = 42113  # GDAL's TIFF tag
_HEIGHT_MODES = ("F", "I", "I;16", "I;16B", "I;16L")


class _Tuning(NamedTuple):
    densities: tuple[float, float] = (1.25, 3.2)
    """The most pixels to one of the page, on a screen and in print."""
    most_pixels: float = 16e6
    most_shaded_pixels: float = 1.5e6
    opacity: float = 0.34
    """Of the deepest shadow."""
    heights: tuple[float, float] = (-12_000, 30_000)
    """Any other value stands for a missing one."""


_TUNING = _Tuning()


class _Raster(NamedTuple):
    image: Image.Image
    """In RGB, or in mode F for heights, of which the missing ones are NaN."""
    where: Georeference


@dataclass(frozen=True)
class RasterFile:
    path: Path
    is_for_print: bool = False

    def check(self) -> None:
        self._load()

    def read(self, window: Window) -> Basemap:
        """Return the part of the raster that is in the window, bent into the map's projection."""
        image, (matrix, crs) = self._load()
        transformer = Transformer.from_crs("EPSG:4326", crs, always_xy=True)
        edge = shapely.get_coordinates(shapely.box(0, 0, *image.size).segmentize(max(image.size) / 16))
        x, y = (edge @ matrix[:, :2].T + matrix[:, 2]).T
        outline = np.column_stack(transformer.transform(x, y, direction="INVERSE"))
        if not np.isfinite(outline).all() or np.abs(outline[:, 1]).max() > 91:
            raise InputError("its position does not suit its coordinate system; check both")
        home = (outline[:, 0].min() + outline[:, 0].max()) / 2

        def to_pixels(degrees: Floats) -> Floats:
            lon = wrap_longitude(degrees[:, 0], home)
            offsets = np.column_stack(transformer.transform(lon, degrees[:, 1])) - matrix[:, 2]
            pixels: Floats = np.where(np.isfinite(offsets), offsets, np.nan) @ np.linalg.inv(matrix[:, :2]).T
            return pixels

        if (box := _find_box(outline, window)) is None:
            return Basemap()
        steps = to_pixels(window.view.to_degrees(np.add(box[:2], box[2:]) / 2 + [(0, 0), (1, 0)], window.middle))
        own = float(np.nan_to_num(np.hypot(*(steps[1] - steps[0])), nan=1))
        most = _TUNING.most_shaded_pixels if image.mode == "F" else _TUNING.most_pixels
        density = min(2 * own, _TUNING.densities[self.is_for_print], math.sqrt(most / shapely.box(*box).area))
        factor = max(int(own / density), 1)  # Sampling a finer source would make it grainy.
        source = image.reduce(factor) if factor > 1 else image

        def bend(each: Image.Image) -> Image.Image:
            return warp(each, lambda degrees: to_pixels(degrees) / factor, window, box, density)

        bent, covered = bend(source), bend(Image.new("L", source.size, 255))
        if image.mode == "F":
            shadows = _shade(
                np.where(np.asarray(covered) > 0, np.asarray(bent), np.nan), window.view.meters_per_pixel / density
            )
            return Basemap(relief=place_picture(encode_shadows(shadows, _TUNING.opacity), window, box))
        # A JPEG is a tenth the size, but has no clear corners. Beside a turned picture, they take the land's color.
        filled = Image.composite(bent, Image.new("RGB", bent.size, LAND), covered)
        return Basemap(
            pictures=(place_picture(encode_picture(filled, lossy=True), window, box),), extent=shapely.Polygon(outline)
        )

    def _load(self) -> _Raster:
        return _load_raster(
            self.path, tuple(each.stat().st_mtime_ns for each in (self.path, *list_companions(self.path)))
        )


def _find_box(outline: Floats, window: Window) -> Box | None:
    """Return the part of the window that the raster's outline spans, or None if it lies outside."""
    points = window.view.locate(outline[:, 0], outline[:, 1].clip(-89, 89), window.middle)
    if np.ptp(outline[:, 0]) > 170:  # Its outline may lie along the projection's cut.
        return window.box
    low, high = np.maximum(points.min(axis=0), window.box[:2]), np.minimum(points.max(axis=0), window.box[2:])
    return (*low.tolist(), *high.tolist()) if (high - low >= 2).all() else None


def _shade(heights: Floats, meters: float) -> Image.Image:
    """Return the shadows of light from the upper left. Gentle ground is exaggerated, so that it shows at all."""
    if min(heights.shape) < 2:
        return Image.new("L", (1, 1))
    down, across = (np.nan_to_num(each) for each in np.gradient(heights, meters))
    slope = np.hypot(down, across)
    steep = max(float(np.quantile(slope[slope > 0], 0.9)) if slope.any() else 0, 0.03)
    shadows = np.tanh(((0.45 * slope - 0.5 * (down + across)) / steep).clip(0))
    return Image.fromarray((255 * shadows).astype(np.uint8))


@lru_cache(maxsize=1)
def _load_raster(path: Path, _changed: tuple[int, ...]) -> _Raster:
    if path.suffix.lower() != ".zip":
        return _read_raster(path)
    check_size(path.stat().st_size)
    members = archives.unpack(path.name, path.read_bytes()) or {}
    pictures = [name for name in members if (is_picture(name) or is_tiff(name)) and "__MACOSX" not in name]
    if len(pictures) != 1:
        raise InputError(f"it holds {len(pictures)} pictures; zip one, with its world file")
    with TemporaryDirectory() as folder:
        # A member's own name never becomes a path.
        for name, content in members.items():
            stem, _, ending = name.rpartition(".")
            if stem == pictures[0].rpartition(".")[0] and ending.isalnum() and len(ending) < 6:
                Path(folder, f"picture.{ending}").write_bytes(content)
        return _read_raster(Path(folder, f"picture.{pictures[0].rpartition('.')[2]}"))


def _read_raster(path: Path) -> _Raster:
    if is_picture(path.name):
        image = read_picture(str(path))
        return _Raster(image, read_georeference(path, {}, image.size))
    try:
        with path.open("rb") as file:
            tiff = TiffImagePlugin.TiffImageFile(file)  # This reads only the header.
            if tiff.width * tiff.height > MAX_PIXELS:
                raise InputError(
                    f"it has {tiff.width:,} by {tiff.height:,} pixels, and the limit is {MAX_PIXELS // 10**6} million; "
                    "cut it to your area or scale it down"
                )
            where = read_georeference(path, tiff.tag_v2, tiff.size)
            return _Raster(_read_heights(tiff) if tiff.mode in _HEIGHT_MODES else _flatten(tiff), where)
    except InputError:
        raise
    except (OSError, SyntaxError, ValueError, TypeError, struct.error):
        raise InputError(
            "it is cut short, or is not a TIFF of 8-bit colors or of one band of heights; save it again as one"
        ) from None


def _read_heights(tiff: TiffImagePlugin.TiffImageFile) -> Image.Image:
    heights, (lowest, highest) = np.array(tiff, dtype=np.float32), _TUNING.heights
    heights[(heights == np.float32(tiff.tag_v2.get(_NO_DATA, "nan"))) | (heights < lowest) | (heights > highest)] = (
        np.nan
    )
    return Image.fromarray(heights)


def _flatten(image: Image.Image) -> Image.Image:
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, LAND), image.convert("RGBA"))
    return image.convert("RGB")
