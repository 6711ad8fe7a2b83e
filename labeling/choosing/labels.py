"""From chosen candidates to a result with labels."""

import numpy as np

from labeling.choosing.result import Result
from labeling.model.label import Box, Label, Point
from labeling.placement.candidate_sets import CandidateSet, IntervalSet
from labeling.placement.problem import Problem
from labeling.placement.setup import Indices
from labeling.placement.way import Placement
from labeling.text.detail import split_lines


def place_chosen(problem: Problem, candidates: CandidateSet, chosen: Indices) -> Result:
    """Give the chosen candidates their final positions, and return them as a map about which nothing is proved."""
    if isinstance(candidates, IntervalSet):
        chosen = chosen[np.argsort(candidates.intervals.start[chosen], kind="stable")]
    labels: tuple[Label, ...] = ()
    if problem.settings.method_traits.draws_labels:
        placements = problem.way.place(candidates, chosen)
        candidate_of = dict(zip(candidates.owners[chosen].tolist(), chosen.tolist(), strict=True))
        chosen = np.array([candidate_of[placement.index] for placement in placements], dtype=np.intp)
        labels = tuple(_make_label(problem, placement) for placement in placements)
    return Result(problem, labels, candidates, tuple(chosen.tolist()))


def _make_label(problem: Problem, placement: Placement) -> Label:
    index = placement.index
    lines, detail_lines = split_lines(placement.lines)
    return Label(
        *problem.get_place(index),
        text=problem.text(index),
        lines=lines,
        point=placement.leader[0],
        box=_round_box(placement.box),
        leader=(placement.leader[0], _round_point(placement.leader[1])),
        side=placement.side,
        pinned=index in problem.pins,
        path=tuple(map(_round_point, placement.path)),
        number=placement.number,
        heading=placement.heading,
        badge=placement.badge and _round_box(placement.badge),
        inset=None if problem.inset_of[index] < 0 else int(problem.inset_of[index]),
        detail=problem.detail(index),
        detail_lines=detail_lines,
    )


def _round_point(point: Point) -> Point:
    return round(point[0], 2), round(point[1], 2)


def _round_box(box: Box) -> Box:
    return *_round_point(box[:2]), *_round_point(box[2:])
