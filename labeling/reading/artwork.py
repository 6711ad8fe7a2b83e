"""A user's logo or symbol. Each is redrawn from its pixels, so that nothing else in its file can reach a page."""

import base64
import io
import re
from pathlib import Path
from xml.etree.ElementTree import fromstring, tostring

import numpy as np
import resvg_py
import shapely
from PIL import Image, ImageOps

from labeling.errors import InputError
from labeling.model import logo, pictograms

MAX_BYTES = 5_000_000

_MAX_PIXELS, _MAX_ELEMENTS = 40_000_000, 5000
_SYMBOL_SIDE = 480  # pixels, at which a symbol is traced
_FILL = 0.8  # of its disc's radius is what a symbol takes
_EMBEDDED = re.compile(r"#|data:image/(png|jpeg);")


def read_file(file: str) -> bytes:
    """Return the content of a picture or a style. Raises InputError if it is missing or too large."""
    try:
        path = Path(file).expanduser()
        if not path.is_file():
            raise InputError(f"There is no file {file[:200]}. Check its name and folder.")
        with path.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
    except (OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{file[:200]} could not be read: {getattr(error, 'strerror', error)}.") from None
    check_size(path.name, content)
    return content


def check_size(name: str, content: bytes) -> None:
    if len(content) > MAX_BYTES:
        raise InputError(f"{name} is larger than {MAX_BYTES // 10**6} MB. Choose a smaller file.")


def read_logo(name: str, content: bytes) -> str:
    """Return the picture, without any clear margin, as the setting `logo` holds it."""
    image, file = _decode(name, content, logo.MOST_PIXELS[0]), io.BytesIO()
    image.thumbnail(logo.MOST_PIXELS, Image.Resampling.LANCZOS)
    image.info.clear()
    image.save(file, "PNG")
    return logo.PREFIX + base64.b64encode(file.getvalue()).decode()


def read_symbol(name: str, content: bytes) -> str:
    """Return a picture's silhouette as the name of a pictogram. White is left out, unless all of it is white."""
    pixels = np.asarray(ImageOps.contain(_decode(name, content, _SYMBOL_SIDE), (_SYMBOL_SIDE, _SYMBOL_SIDE)))
    is_opaque = pixels[..., 3] > 127
    is_ink = is_opaque & (pixels[..., :3].min(axis=-1) < 200)
    steps = np.diff((is_ink if is_ink.any() else is_opaque).astype(np.int8), prepend=0, append=0)
    (rows, starts), (_, ends) = np.nonzero(steps > 0), np.nonzero(steps < 0)
    if not 0 < len(rows) <= 16 * _SYMBOL_SIDE:
        raise InputError(f"{name} is too faint or too intricate for a symbol. Choose a plain, solid shape.")
    shape = shapely.union_all(shapely.box(starts, rows, ends, rows + 1)).simplify(1)
    middle, radius = shapely.minimum_bounding_circle(shape).centroid.coords[0], shapely.minimum_bounding_radius(shape)
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    scale = _FILL * pictograms.RADIUS / radius
    outline = [((np.array(ring.coords[:-1]) - middle) * scale).round().astype(int).tolist() for ring in rings]
    if sum(map(len, outline)) > pictograms.MOST_POINTS:
        raise InputError(f"{name} is too intricate for a symbol. Choose a plain, solid shape.")
    return pictograms.write_own(Path(name).stem, outline)


def _decode(name: str, content: bytes, side: int) -> Image.Image:
    """Return the picture as RGBA, cut to what is not clear. An SVG is drawn to fit a square of that side."""
    check_size(name, content)
    try:
        if name.lower().endswith(".svg"):
            content = bytes(resvg_py.svg_to_bytes(_clean_svg(name, content), width=side, height=side, dpi=96))
        with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as file:
            if file.width * file.height > _MAX_PIXELS:
                raise InputError(f"{name} has more than {_MAX_PIXELS // 10**6} million pixels. Scale it down.")
            image = (ImageOps.exif_transpose(file) or file).convert("RGBA")
    except InputError:
        raise
    except (OSError, ValueError, SyntaxError, RecursionError, LookupError, Image.DecompressionBombError):
        raise InputError(f"{name} is not a PNG, JPEG or SVG picture, or is damaged. Export it again.") from None
    if (box := image.getchannel("A").getbbox()) is None:
        raise InputError(f"{name} shows nothing. If it is an SVG of text, convert that to outlines.")
    return image.crop(box)


def _clean_svg(name: str, content: bytes) -> str:
    """Return the SVG's text, unless it would make the renderer read another file or work without end."""
    if b"<!ENTITY" in content.replace(b"\0", b""):
        raise InputError(f"{name} defines XML entities. Save it as plain SVG.")
    root = fromstring(content)
    if len(elements := list(root.iter())) > _MAX_ELEMENTS:
        raise InputError(f"{name} has more than {_MAX_ELEMENTS:,} elements. Simplify it, or export it as PNG.")
    for element in elements:
        links = (value for key, value in element.attrib.items() if key.rpartition("}")[2] == "href")
        if element.tag.rpartition("}")[2] != "a" and not all(map(_EMBEDDED.match, links)):
            raise InputError(f"{name} refers to another file or address. Embed that picture, or export it as PNG.")
    return tostring(root, "unicode")
