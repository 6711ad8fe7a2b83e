"""The places among which a distribution map chooses its few names."""

from typing import NamedTuple

import numpy as np
import shapely

from labeling.model.places import Places
from labeling.model.ranking import Indices, in_turns, pick_best_rows
from labeling.model.view import Floats
from labeling.page.counts import is_ranking
from labeling.page.merit import add_merit_to_weights, rate_merit

SEA_OF_DOTS = 1500  # Among more, hardly any name has room, so names go on leaders.
_HALF = (3.5, 1.2)  # ems, of a usual name
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)])
_BROKEN = frozenset("?\ufffd")  # what a wrong encoding leaves of a letter


class _Tuning(NamedTuple):
    tried: int = 400
    kept: int = 50
    """Of those, unless importance ranks them. The last would be too obscure."""
    sure: int = 6
    """So many of the first are kept even without room, since a leader may find some."""
    stack: tuple[int, float] = (5, 0.01)
    """So many places on one spot, and such a share of all, are too many for the name of one."""
    most_dots: int = 16_000


_TUNING = _Tuning()


def shortlist_places(places: Places, points: Floats, codes: Indices, pool: Indices, dots: Indices) -> Indices:
    """Return the places of the `pool` that deserve a name and have room for it among the `dots`. Points are in ems.

    A category gets no name rather than one that nobody would see a reason for. A ranking is reason enough.
    """
    merits, weights, is_ranked = rate_merit(places), add_merit_to_weights(places), is_ranking(places.weights[pool])
    pool = pool if is_ranked and merits.any() else pool[merits[pool] > 0]
    rows = pick_best_rows(pool, weights, weights, _TUNING.tried)
    if is_ranked:  # A category of light places has its turns too.
        each = (pool[codes[pool] == code] for code in np.unique(codes[pool]).tolist())
        rows = np.unique(np.hstack([rows, *(pick_best_rows(ours, weights, weights, _TUNING.kept) for ours in each)]))
    rows = rows[np.argsort(-weights[rows], kind="stable")]
    rows = rows[[not _BROKEN.intersection(name) for name in places.names[rows]]]
    if is_ranked:
        return rows
    # One name would pass for that of a whole stack, which its town's name suits better.
    tree = shapely.STRtree(shapely.points(points[dots[:: len(dots) // _TUNING.most_dots + 1]]))
    beneath = np.bincount(tree.query(shapely.points(points[rows]), "dwithin", 0.4)[0], minlength=len(rows))
    rows = rows[beneath < max(_TUNING.stack[0], _TUNING.stack[1] * len(tree))]
    middles = (points[rows, None] + _SIDES * np.add(_HALF, 0.3)).reshape(-1, 2)
    hidden = tree.query(shapely.box(*(middles - _HALF).T, *(middles + _HALF).T))[0]
    is_kept = (np.bincount(hidden, minlength=len(middles)).reshape(-1, len(_SIDES)) == 0).any(axis=1)
    is_kept[: len(rows) if len(tree) > SEA_OF_DOTS else _TUNING.sure] = True
    upper, rows = rows[: len(rows) // 4][is_kept[: len(rows) // 4]], rows[is_kept]
    return np.union1d(rows[: _TUNING.kept], upper[in_turns(codes[upper]) == 0])
