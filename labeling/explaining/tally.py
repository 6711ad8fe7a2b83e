"""How many of the places on a page have a name there."""

from typing import NamedTuple

import numpy as np

from labeling.choosing.result import Result
from labeling.model.ranking import Indices, among
from labeling.page.insets import under_insets
from labeling.placement.problem import Problem
from labeling.text.tidy_names import code_wordings

MOST_LEFT_OUT = 0.2  # of the places, by composing


class Tally(NamedTuple):
    named: Indices
    """The places with a label, or with the symbol of a shared name."""
    unnamed: Indices
    """The other eligible places. A second entry for a labeled place on its spot counts as neither."""


def tally_names(layout: Result) -> Tally:
    problem, labeled = layout.problem, np.array(layout.indices, dtype=np.intp)
    named = np.concatenate([labeled, problem.symbolized])
    rest, codes = problem.eligible[~among(problem.eligible, named)], code_wordings(problem.places, problem.settings)
    alike = rest[among(codes[rest], codes[labeled])]
    doubles = alike[problem.namesakes(alike, labeled[among(codes[labeled], codes[alike])]).any(axis=1)]
    return Tally(named, rest[~among(rest, doubles)])


def list_left_outside(problem: Problem) -> Indices:
    """Return the few places that a composed view leaves out. If it leaves out many, the user chose the view."""
    outside = np.flatnonzero(~problem.inside & ~under_insets(problem.points, problem.inside, problem.insets))
    if problem.settings.bbox or problem.places.home or len(outside) > MOST_LEFT_OUT * len(problem.places):
        return outside[:0]
    return outside[~among(outside, problem.indices(problem.settings.exclude))]
