"""The places among which a distribution map chooses its few names."""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from labeling.model.places import Places
from labeling.model.ranking import Indices, in_turns, pick_best_rows
from labeling.model.view import Floats
from labeling.page.counts import is_ranking
from labeling.page.merit import add_merit_to_weights, rate_merit

SEA_OF_DOTS = 1500
"""Among more dots hardly any place has room, so names go on leaders."""

_BROKEN = frozenset("?\ufffd")  # what a wrong encoding leaves of a letter
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)])


class _Tuning(NamedTuple):
    tried: int = 400
    kept: int = 50
    """Of those, unless importance ranks them. The last would be too obscure."""
    sure: int = 6
    sure_by_rank: float = 0.05
    """So many of the first are kept even without room, and of a ranking also such a share of all."""
    stack: tuple[int, float] = (5, 0.01)
    """So many places on one spot, and such a share of all, are too many for the name of one."""
    line: int = 16
    """The characters in a line of a name, each half an em wide."""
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
        rows = np.unique(
            np.concatenate([rows, *(pick_best_rows(ours, weights, weights, _TUNING.kept) for ours in each)])
        )
    rows = rows[np.argsort(-weights[rows], kind="stable")]
    rows = rows[[not _BROKEN.intersection(name) for name in places.names[rows]]]
    tree = shapely.STRtree(shapely.points(points[dots[:: len(dots) // _TUNING.most_dots + 1]]))
    if not is_ranked:  # One name would pass for that of a whole stack, which its town's name suits better.
        beneath = np.bincount(tree.query(shapely.points(points[rows]), "dwithin", 0.4)[0], minlength=len(rows))
        rows = rows[beneath < max(_TUNING.stack[0], _TUNING.stack[1] * len(tree))]
    is_kept = _find_room(points[rows], places.names[rows], tree) | (len(tree) > SEA_OF_DOTS)
    is_kept[: max(_TUNING.sure, int(_TUNING.sure_by_rank * len(pool) * is_ranked))] = True
    if is_ranked:
        return rows[is_kept | (in_turns(codes[rows]) < 3)]
    upper, rows = rows[: len(rows) // 4][is_kept[: len(rows) // 4]], rows[is_kept]
    return np.union1d(rows[: _TUNING.kept], upper[in_turns(codes[upper]) == 0])


def _find_room(points: Floats, names: NDArray[np.object_], dots: shapely.STRtree) -> NDArray[np.bool_]:
    """Say for each name whether there is a position around its point in which it hides no dot."""
    lengths = np.array([len(name) for name in names])
    lines = np.clip(np.ceil(lengths / _TUNING.line), 1, 3)
    halves = np.column_stack([lengths / lines / 4, 0.6 * lines])[:, None]
    middles = points[:, None] + _SIDES * (halves + 0.5)
    corners = np.concatenate([middles - halves - 0.3, middles + halves + 0.3], axis=2).reshape(-1, 4)
    hidden = np.bincount(dots.query(shapely.box(*corners.T))[0], minlength=len(corners))
    return np.asarray((hidden.reshape(-1, len(_SIDES)) == 0).any(axis=1))
