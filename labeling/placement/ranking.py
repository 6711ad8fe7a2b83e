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
    luck = luck_of(places.lon[pool], places.lat[pool])
    if max(stage.in_view.values(), default=0) > _DEPTH:
        kept = _within_reach(stage, merits, luck)
        pool, merits, luck = pool[kept], merits[kept], luck[kept]
    wordy = np.fromiter(map(len, places.names[pool]), np.intp, len(pool)) > _LONG_NAME
    order: Indices = pool[np.lexsort((places.ids[pool].astype(str), -luck, wordy, -merits))]
    return order


def luck_of(lon: Floats, lat: Floats) -> Floats:
    """A digest of each position, to break ties with: ids often follow the alphabet or the districts."""
    luck = np.abs(lon * 7919.123 + lat * 104729.456) * 1009
    fractions: Floats = luck - np.floor(luck)
    return fractions


def _within_reach(stage: Stage, merits: Floats, luck: Floats) -> Indices:
    codes, points = stage.codes[stage.pool], stage.points[stage.pool]
    cells = (points[:, 0] / _CELL).astype(np.intp) * (int(stage.page.height / _CELL) + 1)
    cells += (points[:, 1] / _CELL).astype(np.intp)
    kept = []
    for code in range(len(stage.categories)):
        rows = np.flatnonzero(codes == code)
        kept.append(best_rows(rows, merits, luck, _DEPTH))
        for value in (merits, luck):
            best = np.full(cells.max() + 1, -np.inf)
            np.maximum.at(best, cells[rows], value[rows])
            rows = rows[value[rows] == best[cells[rows]]]
        kept.append(rows)
    return np.unique(np.concatenate(kept))


def best_rows(rows: Indices, merits: Floats, luck: Floats, count: int) -> Indices:
    """About `count` rows: by merit, and by luck among those that tie for the last places."""
    if len(rows) <= count:
        return rows
    least = np.partition(merits[rows], -count)[-count]
    above, tied = rows[merits[rows] > least], rows[merits[rows] == least]
    left = count - len(above)
    return np.concatenate([above, tied[luck[tied] >= np.partition(luck[tied], -left)[-left]]])
