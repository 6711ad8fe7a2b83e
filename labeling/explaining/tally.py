"""How many of the places on a page have a name there."""

from typing import NamedTuple

import numpy as np

from labeling.choosing.result import Result
from labeling.model.ranking import Indices, among
from labeling.model.shared_names import name_codes


class Tally(NamedTuple):
    named: Indices
    """The places with a label, with a labeled namesake on their spot, or with the symbol of a shared name."""
    unnamed: Indices
    """The other eligible places."""


def tally(layout: Result) -> Tally:
    problem, labeled = layout.problem, np.array(layout.indices, dtype=np.intp)
    named = np.concatenate([labeled, problem.symbolized])
    rest, codes = problem.eligible[~among(problem.eligible, named)], name_codes(problem.places)
    alike = rest[among(codes[rest], codes[labeled])]
    doubles = alike[problem.namesakes(alike, labeled[among(codes[labeled], codes[alike])]).any(axis=1)]
    return Tally(np.union1d(named, doubles), rest[~among(rest, doubles)])
