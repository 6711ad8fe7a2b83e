"""PNG, rasterized from the same glyphs that a PDF holds, so that the two agree in every script."""

import struct
import zlib
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
import resvg_py

from labeling.errors import InputError
from labeling.export.job import Job
from labeling.export.picture import prepare
from labeling.export.svg_drawing import draw, outlined
from labeling.model.page_sizes import PIXELS_PER_UNIT

MAX_PIXELS = 150_000_000  # A4 at 1200 dpi fits.

_BYTES_PER_PIXEL = 12  # the picture, a clipped layer of it, and the copy that is encoded
_HEADER_END = 33  # bytes: the signature and the IHDR chunk


def write(job: Job) -> bytes:
    scene, zoom = prepare(job), job.dpi / PIXELS_PER_UNIT["in"]
    across, down = scene.width + 2 * scene.bleed, scene.height + 2 * scene.bleed
    width, height = round(across * zoom), round(down * zoom)
    if width * height > MAX_PIXELS:
        most = PIXELS_PER_UNIT["in"] * (MAX_PIXELS / ((across + 1) * (down + 1))) ** 0.5
        raise InputError(
            f"At {job.dpi:g} dpi the picture would have {width:,} × {height:,} pixels, more than "
            f"{MAX_PIXELS // 10**6} million. Choose {int(most)} dpi or less, or export PDF or SVG."
        )
    root = draw(scene, outlined)
    _share_clips(root)
    root.attrib |= {"width": str(width), "height": str(height), "preserveAspectRatio": "none"}
    # The renderer aborts the whole process if memory runs out. Asking for as much first raises MemoryError instead.
    np.empty(_BYTES_PER_PIXEL * width * height, np.uint8)
    image = bytes(resvg_py.svg_to_bytes(tostring(root, "unicode"), background=scene.paper, skip_system_fonts=True))
    return image[:_HEADER_END] + _resolution_chunk(job.dpi) + image[_HEADER_END:]


def _share_clips(root: Element) -> None:
    """Put successive layers with the same clip into one group. The renderer spends a whole picture on each clip."""
    layers, root[:] = list(root), []
    for clip, run in groupby(layers, lambda layer: layer.attrib.pop("clip-path", None)):
        (SubElement(root, "g", {"clip-path": clip}) if clip else root).extend(list(run))


def _resolution_chunk(dpi: float) -> bytes:
    """Spliced in, because an image library would decode and compress the whole picture again to add it."""
    per_meter = round(dpi / 0.0254)
    body = b"pHYs" + struct.pack(">IIB", per_meter, per_meter, 1)
    return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
