"""Bounding the work on a map with as many labels as fit: a crowd sends only its likeliest places."""

import numpy as np

from labeling.model.methods import BLIND_METHODS
from labeling.placement.ranking import ranked
from labeling.placement.stage import Indices, Stage

_CELL = (6.0, 3.0)  # ems; room for about two labels
_IN_CELL = 5
_MOST = 6000
_OVERHEAD = 6  # characters; the room that a label takes beyond its letters


def likeliest(stage: Stage) -> Indices:
    """In each cell of a grid, the places that give the most for the room that they take."""
    order = ranked(stage)
    merits, codes = stage.merits(order), stage.codes[order]
    if stage.settings.method in BLIND_METHODS:
        gain = merits
    else:
        # Balance needs the places of a rare category, and then the important ones.
        standing = 1 - np.searchsorted(-merits, -merits) / max(len(order), 1)
        gain = (1 + standing) / np.bincount(codes)[codes] ** 0.7
    lengths = np.array([len(stage.text(index)) for index in order.tolist()], dtype=float)
    order = order[np.argsort(-gain / (lengths + _OVERHEAD), kind="stable")]
    column, row = (stage.points[order] // np.multiply(_CELL, stage.settings.font_size)).astype(np.intp).T
    cells = row * (column.max(initial=0) + 1) + column
    by_cell = np.argsort(cells, kind="stable")
    turn = np.arange(len(order)) - np.searchsorted(cells[by_cell], cells[by_cell])
    kept = by_cell[np.argsort(turn, kind="stable")][: min(int((turn < _IN_CELL).sum()), _MOST)]
    return order[np.sort(kept)]
