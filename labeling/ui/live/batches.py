"""Cutting a city's streets and buildings into batches of neighbors, which a browser paints in half the time.

A browser paints a layer in squares. For each, it goes through the whole of every path whose bounds meet the square.
"""

from dataclasses import replace

import numpy as np

from labeling.drawing.scene import Group, Item, Shape

_CELL = 256  # pixels
_FEW = 2000  # points


def cut_into_batches(group: Group) -> Group:
    """Return the group with its lines and buildings in batches. Other areas would show seams, and stay whole."""
    items: list[Item] = []
    for item in group.items:
        if isinstance(item, Shape) and len(item.points) > _FEW and (item.fill is None or group.name == "building"):
            items += _cut_shape(item)
        else:
            items.append(cut_into_batches(item) if isinstance(item, Group) else item)
    return replace(group, items=tuple(items))


def _cut_shape(shape: Shape) -> list[Shape]:
    """Return a shape for the lines or rings that start in each cell. A hole stays with the outer ring before it."""
    points = np.vstack([shape.points, (np.nan, np.nan)])
    ends = np.flatnonzero(np.isnan(points[:, 0])) + 1
    starts = np.append(0, ends[:-1])
    leads = np.arange(len(starts))
    if shape.fill:
        x, y = points.T
        areas = np.add.reduceat(np.nan_to_num(x * np.roll(y, -1) - y * np.roll(x, -1)), starts)
        leads = np.maximum.accumulate(leads * (areas * areas.sum() > 0))
    column, row = (points[starts[leads]] // _CELL).T
    cells = np.unique(column + 1j * row, return_inverse=True)[1].repeat(ends - starts)
    batches = np.split(points[np.argsort(cells, kind="stable")], np.bincount(cells).cumsum()[:-1])
    return [replace(shape, points=batch[:-1]) for batch in batches]
