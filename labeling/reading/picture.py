"""The picture that plain positions refer to: a floor plan, a game's map, an illustration."""

from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from labeling.errors import InputError
from labeling.model.places import BBox
from labeling.model.settings import Settings

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_PIXELS = 70_000_000
"""Enough for 8,192 pixels a side."""


def is_picture(basemap: str) -> bool:
    """Say whether the setting names a picture's file. The disk is not asked."""
    return "://" not in basemap and basemap.lower().endswith((".png", ".jpg", ".jpeg"))


def is_tiff(basemap: str) -> bool:
    return basemap.lower().endswith((".tif", ".tiff"))


def read_picture_size(settings: Settings) -> tuple[int, int] | None:
    """Return the picture's width and height in pixels, or None if there is none that can be read."""
    try:
        return read_picture(settings.basemap).size if is_picture(settings.basemap) else None
    except InputError:  # Drawing says why.
        return None


def find_stated_bounds(settings: Settings) -> BBox | None:
    """Return the least and greatest x and y of the extent, or else of the picture, or None if there is neither."""
    size = read_picture_size(settings)
    if (extent := settings.extent or (size and (0, 0, *size))) is None:
        return None
    (left, right), (low, high) = sorted(extent[::2]), sorted(extent[1::2])
    return left, low, right, high


def read_picture(name: str) -> "Image":
    """Return the picture in RGB on white, and turned as a viewer shows it.

    The image is shared, and must not be changed.
    """
    try:
        path = Path(name).expanduser()
        if not path.is_file():
            raise InputError(f"there is no file {name}; check the path")
        return _decode_picture(path, path.stat().st_mtime_ns)
    except InputError as error:
        cause = str(error)
    except (OSError, SyntaxError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "it is cut short, or is not a PNG or JPEG picture; save it again"
    raise InputError(f"The basemap {Path(name).name} cannot be used: {cause[0].lower()}{cause[1:]}.")


@lru_cache(maxsize=1)
def _decode_picture(path: Path, _changed: int) -> "Image":
    from PIL import Image, ImageOps, JpegImagePlugin, PngImagePlugin  # Imported late to save start-up time.

    with path.open("rb") as file:
        is_png = file.peek(4).startswith(b"\x89PNG")
        # These read only the header. Image.open would refuse a large picture without telling its size.
        image: Image.Image = (PngImagePlugin.PngImageFile if is_png else JpegImagePlugin.JpegImageFile)(file)
        if image.width * image.height > MAX_PIXELS:
            raise InputError(
                f"it has {image.width:,} by {image.height:,} pixels, and the limit is {MAX_PIXELS // 10**6} million; "
                "scale it down, and give its former size as the extent"
            )
        image = ImageOps.exif_transpose(image)
    if image.mode.startswith("I"):  # Sixteen bits of grey, which a conversion would clip to white.
        image = image.point(lambda value: value / 257).convert("L")
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    image = image if image.mode == "RGB" else image.convert("RGB")
    image.format = "PNG" if is_png else "JPEG"
    return image
