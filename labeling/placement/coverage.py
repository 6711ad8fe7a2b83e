"""The places that a page must name if its labels are to reach every part of the data.

The most important places often crowd into one corner. A reader then sees bare dots with empty map beside them, and
takes that for a fault. Pages with `auto` therefore require two more kinds of place: the first of each neighborhood, and
the lone ones.
"""

import numpy as np

from labeling.model.ranking import Indices, among, in_turns
from labeling.page.panels import grow_box
from labeling.placement.contact import as_complex
from labeling.placement.density import Density
from labeling.placement.setup import Setup

_NEIGHBORHOOD = 9.5 + 6.5j  # ems across and down; no place is farther than this from a named one
_LONGEST = 80  # characters; a longer name is a description, which would hide much of the map
_RIM = 0.8  # ems; a marker that is nearer to the frame would straddle it
_SURROUNDINGS, _MOST_AROUND = 3.5 + 2.0j, 2  # A place is lone if so many ems around it hold at most so many, with it.


def choose_coverage(setup: Setup, named: Indices) -> Indices:
    """Choose the places to name besides the `named` ones: first one in each neighborhood, and then the lone ones.

    The categories take turns, each with its most important place, so that coverage costs little balance. Places
    from OpenStreetMap get none: they are all that a town has, and a lone one is mostly a garage or a laundry.
    """
    if setup.places.featured:
        return named[:0]
    order = setup.ranked[~among(setup.ranked, named)]
    frame, em = setup.page.frame, setup.settings.font_size
    order = order[type(frame)(grow_box(frame.box, -_RIM * em)).contains(setup.points[order])]
    order = order[np.fromiter(map(len, setup.places.names[order]), np.intp, len(order)) <= _LONGEST]
    order = order[np.argsort(in_turns(setup.codes[order]), kind="stable")]
    points = as_complex(setup.points[order])
    is_unreached, firsts = np.ones(len(order), bool), []

    def reach_from(point: complex) -> None:
        offsets = (points - point) / em
        is_unreached[np.hypot(offsets.real / _NEIGHBORHOOD.real, offsets.imag / _NEIGHBORHOOD.imag) < 1] = False

    for point in as_complex(setup.points[named]).tolist():
        reach_from(point)
    while is_unreached.any():
        firsts.append(int(is_unreached.argmax()))
        reach_from(points[firsts[-1]])
    is_lone = Density(setup, setup.pool).count(points, 0j, _SURROUNDINGS) <= _MOST_AROUND
    is_lone[firsts] = False
    return np.concatenate([order[firsts], order[is_lone]])
