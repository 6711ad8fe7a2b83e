"""The user's counts on a web map. They hold for all its labels together, and so at every zoom."""

from dataclasses import replace

import numpy as np

from labeling.choosing.refusals import check_mix, check_pin_counts
from labeling.errors import NoLayoutError
from labeling.model.ranking import Indices, among
from labeling.placement.problem import Problem
from labeling.placement.request import resolve_counts
from solvers import Graph, solve


def apply_counts(problem: Problem, places: Indices) -> Indices:
    """Return those of the places that the method keeps within the counts, if labels take no room."""
    settings, kind = problem.settings, problem.settings.method_traits.counts
    # On an automatic page, the counts would pass over the places that share a symbol. Here each has its own label.
    caps, total, _ = resolve_counts(replace(problem, settings=replace(settings, auto=False)), None)
    if not caps and total is None and kind != "exact":
        return places
    check_mix(problem, caps)
    check_pin_counts(problem, problem.pins, caps, total)
    colors = np.array(problem.categories, dtype=object)[problem.codes[places]].tolist()
    sizes = dict(
        zip(problem.categories, np.bincount(problem.codes[places], minlength=len(problem.categories)), strict=True)
    )
    if kind == "exact" and (short := [name for name, cap in caps.items() if sizes[name] < cap]):
        cause = f"{short[0]} is to have {caps[short[0]]} labels, but only {sizes[short[0]]} of its places can get one."
        raise NoLayoutError(f"{cause} Lower that count.", nearest={"method": "fair"})
    solution = solve(
        Graph(colors, [], problem.places.weights[places]),
        "priority" if kind == "blind" else settings.method,
        f={name: cap for name, cap in caps.items() if sizes[name]} or None,
        total=total,
        required=np.flatnonzero(among(places, problem.pins))[:, None].tolist(),
        quick=True,
    )
    if solution.status == "infeasible":
        cause = (
            "No exact counts agree with both the pins and the number of labels. Allow more labels, or unpin a place."
        )
        raise NoLayoutError(cause, nearest={"method": "fair"})
    return places[list(solution.chosen)]
