"""Solving a posed view and placing its labels."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from labeling.layout import Label, Layout
from labeling.notes import notes_on
from labeling.problem import Indices, Problem
from labeling.request import request
from labeling.shortfall import no_layout
from solvers import Intervals, solve


def arrange(problem: Problem, *, shown: Collection[str] = ()) -> Layout:
    """The best layout by the settings' method. Among equally balanced ones, the `shown` ids are preferred.

    Raises NoLayoutError if the request cannot be met, and solvers.LimitError past a method's limit.
    """
    settings, asked = problem.settings, request(problem)
    intervals = _steadied(problem, shown) if shown else problem.intervals
    method, f = settings.method, asked.f
    if problem.matched and method == "max-weight":
        # The heaviest set of an exact size is a balanced set of one color.
        intervals = Intervals(intervals.start, intervals.end, [0] * len(intervals.start), intervals.weight)
        method, f = "balanced", asked.total
    solution = solve(intervals, method, f=f, total=asked.total, required=asked.required, time_limit=settings.time_limit)
    if solution.status in ("infeasible", "unknown"):
        raise no_layout(problem, asked, proved=solution.status == "infeasible")
    status = "feasible" if problem.passed_over else solution.status
    layout = _layout(problem, np.array(solution.chosen, dtype=np.intp), status, solution.seconds)
    return replace(layout, steadied=bool(shown))


def restore(problem: Problem, ids: Collection[str]) -> Layout:
    """The layout that shows just these places, or as many of them as are still in view and fit."""
    candidates = np.flatnonzero(np.isin(problem.owners, problem.indices(ids)))
    if problem.settings.method != "dominating":
        _, start, end = problem.candidates
        pinned = np.isin(problem.owners[candidates], problem.indices(problem.settings.pin))
        weights = np.where(pinned, len(candidates), 1.0)
        intervals = Intervals(start[candidates], end[candidates], [0] * len(candidates), weights)
        candidates = candidates[list(solve(intervals, "max-weight").chosen)]
    return _layout(problem, candidates, "feasible", 0.0)


def _steadied(problem: Problem, shown: Collection[str]) -> Intervals:
    """Count a label that is already shown threefold, and a light one as if a typical one were added twice.

    Only a far more important place can then displace it. Counts come before weights, so balance is unchanged.
    """
    weights = problem.places.weights[problem.owners]
    kept = np.isin(problem.owners, problem.indices(shown))
    if not kept.any():
        return problem.intervals
    typical = float(np.median(np.abs(weights[kept]))) or 1.0
    return problem.weighted(weights + kept * 2 * np.maximum(np.abs(weights), typical))


def _layout(problem: Problem, chosen: Indices, status: str, seconds: float) -> Layout:
    chosen = chosen[np.argsort(problem.candidates.start[chosen], kind="stable")]
    labels = () if problem.settings.method == "dominating" else _labels(problem, chosen)
    layout = Layout(problem, labels, tuple(chosen.tolist()), status, seconds, ())
    return replace(layout, notes=notes_on(layout))


def _labels(problem: Problem, chosen: Indices) -> tuple[Label, ...]:
    indices = problem.owners[chosen]
    placements = problem.page.frame.place(problem.points[indices], problem.measure(indices))
    labels = []
    for index, (box, leader, side, _) in zip(indices.tolist(), placements, strict=True):
        place = problem.places[index]._replace(category=problem.categories[problem.codes[index]])
        x0, y0, x1, y1 = (round(value, 2) for value in box)
        labels.append(
            Label(
                *place,
                text=problem.text(index),
                lines=problem.lines(index),
                point=leader[0],
                box=(x0, y0, x1, y1),
                leader=(leader[0], (round(leader[1][0], 2), round(leader[1][1], 2))),
                side=side,
                pinned=place.id in problem.settings.pin,
            )
        )
    return tuple(labels)
