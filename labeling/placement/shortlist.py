"""The places among which a distribution map chooses its names."""

from typing import NamedTuple

import numpy as np
import shapely

from labeling.model.places import Places
from labeling.model.ranking import Indices, among, in_turns
from labeling.model.view import Floats
from labeling.page.merit import add_merit_to_weights, rate_merit

_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)])
_BROKEN = frozenset("?\ufffd")  # what a wrong encoding leaves of a letter
RANKED_APART = 2.5
"""The ems between two named places, if the places are ranked."""
CHIEFS = 8
"""So many of the first places are named wherever they lie."""


class _Tuning(NamedTuple):
    apart: tuple[tuple[int, int], tuple[float, float]] = ((8, 24), (3.2, 5.6))
    """The ems between two named places, for names of so many characters."""
    among_dots: tuple[tuple[int, int], tuple[float, float]] = ((200, 1000), (0, 2.0))
    """The ems that so many dots add to that, since they need air too."""
    lone: float = 3.2
    """A place with no other dot within so many ems is lone."""
    firsts: int = 300
    """So many of the first places are looked at, and so are the first of each category and of each part of the page."""
    firsts_of_category: int = 50
    firsts_of_cell: int = 3
    halves: tuple[tuple[int, ...], ...] = ((4, 16, 17, 40), (12, 42, 26, 52), (6, 6, 12, 12))
    """The characters of a name, and half its width and height in tenths of an em."""
    stack: tuple[int, float] = (5, 0.01)
    """So many places on one spot, and such a share of all, are too many for the name of one."""
    outranked: float = 3
    """A place yields to one within `RANKED_APART` that is so many times as important, as a suburb does to its city."""
    most_dots: int = 1200
    dots_for_one: int = 500
    """For each so many dots on the page, a name may hide one."""


_TUNING = _Tuning()


class Shortlist(NamedTuple):
    places: Indices
    """The best first."""
    lone: Indices
    """Those of them that have no other dot near."""
    apart: float
    """The ems from a place to the nearest named one beyond which it gets a name too."""


def sample_dots(dots: Indices) -> tuple[Indices, int]:
    """Return the dots that stand for all, and how many of them a name may hide. In a crowd, no name is clear of all.

    >>> [sample_dots(np.arange(count))[1] for count in (300, 600, 100_000)]
    [0, 1, 2]
    """
    sample = dots[np.linspace(0, len(dots) - 1, min(len(dots), _TUNING.most_dots)).astype(np.intp)]
    return sample, len(sample) // _TUNING.dots_for_one


def shortlist_places(
    places: Places, points: Floats, codes: Indices, pool: Indices, dots: Indices, *, is_ranked: bool
) -> Shortlist:
    """Return the places of the `pool` that deserve a name and have room for it among the `dots`. Points are in ems.

    A ranking is reason enough for a name, and for hiding dots.
    """
    merits, weights = rate_merit(places), add_merit_to_weights(places)
    rows = pool if is_ranked and merits.any() else pool[merits[pool] > 0]
    rows = rows[np.argsort(-weights[rows], kind="stable")]
    length = np.mean([len(name) for name in places.names[rows[: _TUNING.firsts]]] or [0])
    apart = float(np.interp(length, *_TUNING.apart) + np.interp(len(dots), *_TUNING.among_dots))
    column, line = (points[rows].clip(0) // apart).astype(np.intp).T
    is_first = in_turns(line * (column.max(initial=0) + 1) + column) < _TUNING.firsts_of_cell
    is_first |= (in_turns(codes[rows]) < _TUNING.firsts_of_category) | (np.arange(len(rows)) < _TUNING.firsts)
    rows = rows[is_first]
    rows = rows[np.array([not _BROKEN.intersection(name) for name in places.names[rows]], bool)]
    sample, most_hidden = sample_dots(dots)
    tree = shapely.STRtree(shapely.points(points[sample]))
    near = np.bincount(tree.query(shapely.points(points[rows]), "dwithin", _TUNING.lone)[0], minlength=len(rows))
    lone = rows[near <= 1]  # by the sample, and then by all dots
    lone = lone[np.array([(np.hypot(*(points[dots] - points[row]).T) < _TUNING.lone).sum() == 1 for row in lone], bool)]
    if is_ranked:
        spots = shapely.points(points[rows])
        these, those = rows[shapely.STRtree(spots).query(spots, "dwithin", RANKED_APART)]
        is_outranked = places.weights[those] > _TUNING.outranked * np.abs(places.weights[these])
        return Shortlist(rows[~among(rows, these[is_outranked])], lone, apart)
    # One name would pass for that of a whole stack, which its town's name suits better.
    beneath = np.bincount(tree.query(shapely.points(points[rows]), "dwithin", 0.4)[0], minlength=len(rows))
    rows = rows[beneath < max(_TUNING.stack[0], _TUNING.stack[1] * len(sample))]
    lengths, (steps, *sides) = [len(name) for name in places.names[rows]], _TUNING.halves
    halves = np.column_stack([np.interp(lengths, steps, side) / 10 for side in sides])[:, None]
    middles = points[rows, None] + _SIDES * (halves + 0.3)
    boxes = shapely.box(*(middles - halves).reshape(-1, 2).T, *(middles + halves).reshape(-1, 2).T)
    hidden = np.bincount(tree.query(boxes)[0], minlength=len(boxes)).reshape(-1, len(_SIDES))
    has_room = (hidden <= most_hidden).any(axis=1) | (np.arange(len(rows)) < CHIEFS)
    return Shortlist(rows[has_room], lone[among(lone, rows[has_room])], apart)
