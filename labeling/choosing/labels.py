"""From chosen candidates to a result with labels."""

import numpy as np

from labeling.choosing.result import Result
from labeling.model.label import Box, Label, Point
from labeling.placement.problem import Problem
from labeling.placement.setup import Indices
from labeling.placement.way import IntervalWay, Placement
from labeling.text.detail import parted


def result_of(problem: Problem, chosen: Indices) -> Result:
    if isinstance(problem.way, IntervalWay):
        chosen = chosen[np.argsort(problem.way.candidates.start[chosen], kind="stable")]
    labels: tuple[Label, ...] = ()
    if problem.settings.method_traits.draws_labels:
        placements = problem.way.place(chosen)
        candidate_of = dict(zip(problem.owners[chosen].tolist(), chosen.tolist(), strict=True))
        chosen = np.array([candidate_of[placement.index] for placement in placements], dtype=np.intp)
        labels = tuple(_label(problem, placement) for placement in placements)
    return Result(problem, labels, tuple(chosen.tolist()))


def candidates_of(layout: Result) -> Indices:
    """Return the chosen candidates. For saved labels, this builds them all and takes the first of each place."""
    if layout.chosen or not layout.labels:
        return np.array(layout.chosen, dtype=np.intp)
    owners, first = np.unique(layout.problem.owners, return_index=True)
    return np.compress(np.isin(owners, layout.indices), first)


def _label(problem: Problem, placement: Placement) -> Label:
    index = placement.index
    place = problem.places[index]._replace(category=problem.categories[problem.codes[index]])
    lines, detail_lines = parted(placement.lines)
    return Label(
        *place,
        text=problem.text(index),
        lines=lines,
        point=placement.leader[0],
        box=_rounded_box(placement.box),
        leader=(placement.leader[0], _rounded(placement.leader[1])),
        side=placement.side,
        pinned=index in problem.pins,
        path=tuple(map(_rounded, placement.path)),
        number=placement.number,
        badge=placement.badge and _rounded_box(placement.badge),
        inset=None if problem.inset_of[index] < 0 else int(problem.inset_of[index]),
        detail=problem.detail(index),
        detail_lines=detail_lines,
    )


def _rounded(point: Point) -> Point:
    return round(point[0], 2), round(point[1], 2)


def _rounded_box(box: Box) -> Box:
    return *_rounded(box[:2]), *_rounded(box[2:])
