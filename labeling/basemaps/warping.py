"""Bending a raster onto the page, whatever the projections of the two."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from labeling.basemaps.window import Window
from labeling.model.basemap import Picture
from labeling.model.label import Box
from labeling.model.projections import Floats

if TYPE_CHECKING:
    from PIL.Image import Image

_CELL = 16  # pixels of the result; within one cell, a projection is as good as linear
_TORN = 12  # A cell that spans so many times the usual piece of the source lies across a projection's cut.


def warp(source: "Image", to_pixels: Callable[[Floats], Floats], window: Window, box: Box, density: float) -> "Image":
    """Return what the source shows in a box of the page, with `density` pixels to one of the page.

    `to_pixels` takes degrees to the source's pixels. What lies beside the source or the globe is left at zero.
    """
    from PIL import Image  # Imported late to save start-up time.

    size = np.ceil(np.subtract(box[2:], box[:2]) * density).astype(int).clip(1)
    cell = _CELL if window.edge is None else _CELL // 2
    across, down = (np.append(np.arange(0, length, cell), length) for length in size)
    knots = np.stack(np.meshgrid(across, down), axis=-1)
    page = box[:2] + knots.reshape(-1, 2) / size * np.subtract(box[2:], box[:2])
    degrees = window.view.to_degrees(page, window.middle)
    if window.view.projection != "mercator":
        degrees = window.wrap_to_meridian(degrees)
    degrees[np.abs(degrees[:, 0] - window.meridian) > 180] = np.nan
    at = to_pixels(degrees).reshape(knots.shape)
    quads = np.stack([at[:-1, :-1], at[1:, :-1], at[1:, 1:], at[:-1, 1:]], axis=2).reshape(-1, 4, 2)
    cells = np.concatenate([knots[:-1, :-1], knots[1:, 1:]], axis=2).reshape(-1, 4)
    known = np.isfinite(quads).all(axis=(1, 2))
    quads, cells = quads[known], cells[known]
    spans = np.ptp(quads, axis=1).max(axis=1)
    whole = spans <= _TORN * (np.median(spans) if len(spans) else 0)
    mesh = list(zip(map(tuple, cells[whole].tolist()), quads[whole].reshape(-1, 8).tolist(), strict=True))
    return source.transform(tuple(size.tolist()), Image.Transform.MESH, mesh, Image.Resampling.BICUBIC)


def place_picture(url: str, window: Window, box: Box) -> Picture:
    """Return the picture that fills a box of the page."""
    x0, y0, x1, y1 = window.to_plane(box).ravel().tolist()
    return Picture(url, (x0, y0, x1, y1))
