"""Solving a posed view and placing its labels."""

from collections.abc import Collection

import numpy as np

from labeling.choosing.refusals import no_layout
from labeling.choosing.result import Result
from labeling.choosing.solver_arguments import request
from labeling.model.label import Box, Label, Point
from labeling.placement.problem import Problem
from labeling.placement.stage import Indices
from labeling.placement.way import IntervalWay, Placement
from solvers import solve


def arrange(problem: Problem) -> Result:
    """The best layout by the settings' method. Among equally balanced ones, the places already shown are preferred.

    Raises NoLayoutError if the request cannot be met, and solvers.LimitError past a method's limit.
    """
    settings, asked = problem.settings, request(problem)
    method, f, merits = settings.method, asked.f, problem.merits(problem.owners)
    instance = problem.weighted(merits)
    if problem.matched and method == "max-weight":
        # The heaviest set of an exact size is a balanced set of one color.
        instance, method, f = problem.way.instance([0] * len(merits), merits), "balanced", asked.total
    solution = solve(instance, method, f=f, total=asked.total, required=asked.required, time_limit=settings.time_limit)
    if solution.status in ("infeasible", "unknown"):
        raise no_layout(problem, asked, proved=solution.status == "infeasible")
    status = "feasible" if problem.way.passed_over else solution.status
    return _result(problem, np.array(solution.chosen, dtype=np.intp), status, solution.seconds)


def restore(problem: Problem, ids: Collection[str]) -> Result:
    """The layout that shows just these places, or as many of them as are still in view and fit."""
    kept = np.isin(problem.owners, problem.indices(ids))
    chosen = np.flatnonzero(kept)
    if problem.settings.method != "dominating":
        pinned = np.isin(problem.owners, problem.indices(problem.settings.pin))
        weights = np.where(kept, np.where(pinned, len(chosen), 1.0), -1.0)
        chosen = np.array(solve(problem.way.instance([0] * len(kept), weights), "max-weight").chosen, dtype=np.intp)
    return _result(problem, chosen, "feasible", 0.0)


def _result(problem: Problem, chosen: Indices, status: str, seconds: float) -> Result:
    if isinstance(problem.way, IntervalWay):
        chosen = chosen[np.argsort(problem.way.candidates.start[chosen], kind="stable")]
    labels: tuple[Label, ...] = ()
    if problem.settings.method != "dominating":
        placements = problem.way.place(chosen)
        candidate_of = dict(zip(problem.owners[chosen].tolist(), chosen.tolist(), strict=True))
        chosen = np.array([candidate_of[placement.index] for placement in placements], dtype=np.intp)
        labels = tuple(_label(problem, placement) for placement in placements)
    return Result(problem, labels, tuple(chosen.tolist()), status, seconds)


def _label(problem: Problem, placement: Placement) -> Label:
    index = placement.index
    place = problem.places[index]._replace(category=problem.categories[problem.codes[index]])
    return Label(
        *place,
        text=problem.text(index),
        lines=placement.lines,
        point=placement.leader[0],
        box=_rounded_box(placement.box),
        leader=(placement.leader[0], _rounded(placement.leader[1])),
        side=placement.side,
        pinned=place.id in problem.settings.pin,
        path=tuple(map(_rounded, placement.path)),
        number=placement.number,
        badge=placement.badge and _rounded_box(placement.badge),
    )


def _rounded(point: Point) -> Point:
    return round(point[0], 2), round(point[1], 2)


def _rounded_box(box: Box) -> Box:
    return *_rounded(box[:2]), *_rounded(box[2:])
