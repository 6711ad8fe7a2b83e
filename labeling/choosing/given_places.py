"""Placing the labels of places that have already been chosen."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from labeling.choosing.arrange import arrange_as_posed
from labeling.choosing.labels import place_chosen
from labeling.choosing.result import Result
from labeling.choosing.verdict import bound_weight
from labeling.placement.problem import Problem, build_candidates
from solvers import solve


def place_labels(problem: Problem, ids: Collection[str]) -> Result:
    """Label just these places and the pins, as far as they are in view and fit. Nothing is proved about the map."""
    wanted = np.union1d(np.intersect1d(problem.indices(ids), problem.eligible), problem.pins)
    if problem.traits.square_leaders:
        layout = _place_on_straight_leaders(problem, ids)
    else:
        codes = np.full_like(problem.codes, -1)
        codes[wanted] = problem.codes[wanted]
        only = replace(problem, codes=codes).change_request(method="fair", f=None, mix={}, labels=len(wanted))
        layout = Result(problem, arrange_as_posed(only).labels)
    return replace(layout, bound=bound_weight(layout))


def _place_on_straight_leaders(problem: Problem, ids: Collection[str]) -> Result:
    """Take the most of the places' own intervals, the pins' first. They alone decide where the labels stand."""
    candidates = build_candidates(problem)
    kept = np.isin(candidates.owners, problem.indices(ids))
    chosen = np.flatnonzero(kept)
    if problem.settings.method_traits.draws_labels:
        weights = np.where(kept, np.where(np.isin(candidates.owners, problem.pins), len(chosen), 1.0), -1.0)
        chosen = np.array(solve(candidates.make_instance([0] * len(kept), weights), "max-weight").chosen, dtype=np.intp)
    return place_chosen(problem, candidates, chosen)
