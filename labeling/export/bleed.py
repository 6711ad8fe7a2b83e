"""Extending a page past the line along which a printer cuts it."""

from dataclasses import replace

import numpy as np
import shapely

from labeling.drawing.scene import Scene, rectangle

_TOUCHING = 0.6  # pixels between a frame and the page's edge


def add_bleed(scene: Scene, bleed: float) -> Scene:
    """Return the scene with its bleed. Where a rectangular map touches the page's edge, it runs on without a frame."""
    frame, page = shapely.Polygon(scene.clip), np.array([0, 0, scene.width, scene.height])
    touches = np.abs(frame.bounds - page) < _TOUCHING
    if not (bleed and touches.any() and frame.equals(frame.envelope)):
        return replace(scene, bleed=bleed)
    x0, y0, x1, y1 = np.where(touches, page + np.multiply((-1, -1, 1, 1), bleed), frame.bounds).tolist()
    layers = tuple(layer for layer in scene.page_layers if layer.name != "frame")
    return replace(scene, clip=rectangle((x0, y0, x1, y1)), page_layers=layers, bleed=bleed)
