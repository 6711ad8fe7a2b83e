"""Extending a page past the line along which a printer cuts it."""

from dataclasses import replace

import numpy as np
import shapely

from labeling.drawing.scene import Group, Scene, Shape, joined, pieces, rectangle

_TOUCHING = 0.6  # pixels between a frame and the page's edge


def add_bleed(scene: Scene, bleed: float) -> Scene:
    """Return the scene with its bleed. Where a rectangular map touches the page's edge, it runs on without a frame."""
    frame, page = shapely.Polygon(scene.clip), np.array([0, 0, scene.width, scene.height])
    touches = np.abs(frame.bounds - page) < _TOUCHING
    if not (bleed and touches.any() and frame.equals(frame.envelope)):
        return replace(scene, bleed=bleed)
    x0, y0, x1, y1 = np.where(touches, page + np.multiply((-1, -1, 1, 1), bleed), frame.bounds).tolist()
    inner = shapely.box(*page).buffer(-_TOUCHING)
    layers = tuple(_cut_lines(layer, inner) if layer.name == "frame" else layer for layer in scene.page_layers)
    return replace(scene, clip=rectangle((x0, y0, x1, y1)), page_layers=layers, bleed=bleed)


def _cut_lines(layer: Group, area: shapely.Geometry) -> Group:
    items = []
    for shape in (item for item in layer.items if isinstance(item, Shape)):
        inside = shapely.get_parts(shapely.MultiLineString(pieces(shape.points)).intersection(area))
        if lines := [line.coords for line in inside if line.length]:
            items.append(replace(shape, points=joined(lines)))
    return replace(layer, items=tuple(items))
