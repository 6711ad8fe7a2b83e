"""What a map was chosen from. A saved map comes without it, so it is built when an explanation first needs it."""

import numpy as np

from labeling.choosing.result import Result
from labeling.model.ranking import Indices
from labeling.placement.candidate_sets import CandidateSet
from labeling.placement.problem import build_candidates
from labeling.placement.request import LabelRequest


def recall_candidates(layout: Result) -> CandidateSet:
    """Return the map's candidates. For saved labels, the first call selects and builds them, which takes time."""
    candidates = layout.candidates
    if candidates is None:
        candidates = build_candidates(layout.problem)
        object.__setattr__(layout, "candidates", candidates)
    return candidates


def recall_request(layout: Result) -> LabelRequest:
    """Return the counts and the required places that the map was made for."""
    return recall_candidates(layout).selection.request


def recall_chosen(layout: Result) -> Indices:
    """Return the positions of the chosen candidates. For saved labels, the first candidate of each place serves."""
    if layout.chosen or not layout.labels:
        return np.array(layout.chosen, dtype=np.intp)
    owners, first = np.unique(recall_candidates(layout).owners, return_index=True)
    return np.compress(np.isin(owners, layout.indices), first)
