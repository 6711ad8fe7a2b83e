"""The places in view by importance, in an order that does not depend on the order of the rows."""

import numpy as np

from labeling.model.view import Floats
from labeling.placement.stage import Indices, Stage

_DEPTH = 1500  # places of one category that are always ranked
_CELL = 14  # pixels; past that depth, the best of each such square is ranked too
_LONG_NAME = 60  # characters


def ranked(stage: Stage) -> Indices:
    """The pool, the greatest merit first. Of a very large category, only those that a map could come to."""
    pool, places = stage.pool, stage.places
    merits = stage.merits(pool)
    # Ties go by a digest of the position: ids often follow the alphabet or the districts.
    luck = np.abs(places.lon[pool] * 7919.123 + places.lat[pool] * 104729.456) * 1009
    luck -= np.floor(luck)
    if max(stage.in_view.values(), default=0) > _DEPTH:
        kept = _within_reach(stage, merits, luck)
        pool, merits, luck = pool[kept], merits[kept], luck[kept]
    wordy = np.array([len(name) > _LONG_NAME for name in places.names[pool]], dtype=bool)
    order: Indices = pool[np.lexsort((places.ids[pool].astype(str), -luck, wordy, -merits))]
    return order


def _within_reach(stage: Stage, merits: Floats, luck: Floats) -> Indices:
    codes, points = stage.codes[stage.pool], stage.points[stage.pool]
    cells = (points[:, 0] / _CELL).astype(np.intp) * (int(stage.page.height / _CELL) + 1)
    cells += (points[:, 1] / _CELL).astype(np.intp)
    kept = []
    for code in range(len(stage.categories)):
        rows = np.flatnonzero(codes == code)
        kept.append(_best(rows, merits, luck))
        for value in (merits, luck):
            best = np.full(cells.max() + 1, -np.inf)
            np.maximum.at(best, cells[rows], value[rows])
            rows = rows[value[rows] == best[cells[rows]]]
        kept.append(rows)
    return np.unique(np.concatenate(kept))


def _best(rows: Indices, merits: Floats, luck: Floats) -> Indices:
    """About `_DEPTH` rows: by merit, and by luck among those that tie for the last places."""
    if len(rows) <= _DEPTH:
        return rows
    least = np.partition(merits[rows], -_DEPTH)[-_DEPTH]
    above, tied = rows[merits[rows] > least], rows[merits[rows] == least]
    left = _DEPTH - len(above)
    return np.concatenate([above, tied[luck[tied] >= np.partition(luck[tied], -left)[-left]]])
