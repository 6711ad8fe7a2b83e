"""Turning the user's counts and pins into a solver's arguments."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from labeling.errors import InputError, NoLayoutError
from labeling.model.ranking import Indices
from labeling.placement.problem import Problem


class Arguments(NamedTuple):
    f: int | dict[str, int] | None
    total: int | None
    required: list[list[int]]
    """The candidates of each required place."""


def arguments_for(problem: Problem, required: Indices) -> Arguments:
    """Raises NoLayoutError, naming the places, if the pins cannot all be honored."""
    settings, request, kind = problem.settings, problem.request, problem.settings.method_traits.counts
    missing = [name for name in problem.present if name not in request.caps]
    if kind == "exact" and settings.mix and missing:
        raise InputError(
            f"The method {settings.method} needs a count for every category, but the mix has none for "
            f"{', '.join(missing)}. Add it to the mix, give f for the rest, or use the method fair."
        )
    pins = required[np.isin(required, problem.pins)]
    _check_counts(problem, pins.tolist(), request.caps, request.total)
    if settings.method_traits.draws_labels and (crowded := problem.way.crowded_out(pins)):
        every = "both" if len(crowded) == 2 else "all"
        raise _refusal(problem, crowded, f"pinned, but their labels cannot {every} fit. Zoom in")
    f: int | dict[str, int] | None = None
    if kind in ("fair", "exact"):
        offered = {problem.categories[code] for code in np.unique(problem.codes[problem.owners])}
        f = {name: cap for name, cap in request.caps.items() if name in offered} if settings.mix else settings.f
    return Arguments(f, request.total, [np.flatnonzero(problem.owners == index).tolist() for index in required])


def _check_counts(problem: Problem, pins: list[int], caps: Mapping[str, int], total: int | None) -> None:
    for code, name in enumerate(problem.categories):
        ours = [index for index in pins if problem.codes[index] == code]
        if len(ours) > caps.get(name, len(ours)):
            raise _refusal(problem, ours, f"pinned, but {name} is limited to {caps[name]}. Raise that count")
    if total is not None and len(pins) > total:
        raise _refusal(problem, pins, f"pinned, but the labels are limited to {total}. Allow more")


def _refusal(problem: Problem, pins: list[int], cause_and_remedy: str) -> NoLayoutError:
    names = [f"“{problem.text(index)}”" for index in pins]
    subject = f"{', '.join(names[:-1])} and {names[-1]} are" if len(names) > 1 else f"{names[0]} is"
    settings, newest = problem.settings, problem.places.ids[max(pins, key=problem.pins.tolist().index)]
    nearest: dict[str, object] = {"pin": tuple(key for key in settings.pin if key != newest)}
    if newest in settings.positions:
        nearest["positions"] = {key: position for key, position in settings.positions.items() if key != newest}
    return NoLayoutError(f"{subject} {cause_and_remedy}, or remove a pin.", nearest=nearest)
