"""What a map was chosen from. A saved map comes without it, so it is built when an explanation first needs it."""

from weakref import WeakKeyDictionary

import numpy as np

from labeling.choosing.result import Result
from labeling.model.ranking import Indices
from labeling.placement.candidate_sets import CandidateSet
from labeling.placement.problem import build_candidates
from labeling.placement.request import LabelRequest

_built: WeakKeyDictionary[Result, CandidateSet] = WeakKeyDictionary()


def recall_candidates(layout: Result) -> CandidateSet:
    """Return the map's candidates. For saved labels, the first call selects and builds them, which takes time."""
    if layout.candidates is not None:
        return layout.candidates
    if layout not in _built:
        _built[layout] = build_candidates(layout.problem)
    return _built[layout]


def recall_request(layout: Result) -> LabelRequest:
    """Return the counts and the required places that the map was made for."""
    return recall_candidates(layout).selection.request


def recall_chosen(layout: Result) -> Indices:
    """Return the positions of the chosen candidates. For saved labels, the first candidate of each place serves."""
    if layout.chosen or not layout.labels:
        return np.array(layout.chosen, dtype=np.intp)
    owners, first = np.unique(recall_candidates(layout).owners, return_index=True)
    return np.compress(np.isin(owners, layout.indices), first)
