"""Turning the user's counts and pins into a solver's arguments."""

from typing import NamedTuple

import numpy as np

from labeling.errors import InputError, NoLayoutError
from labeling.model.methods import BLIND_METHODS as BLIND_METHODS
from labeling.model.methods import EXACT_COUNT_METHODS, ONE_EACH_METHODS
from labeling.placement.problem import Problem
from labeling.placement.straight import Straight


class Request(NamedTuple):
    f: int | dict[str, int] | None
    total: int | None
    required: list[list[int]]
    """The candidates of each pinned place in view."""


def asked_counts(problem: Problem) -> dict[str, int | None]:
    """The count asked of each category that has a candidate. The others are left out of the balance."""
    settings, present = problem.settings, {problem.categories[code] for code in set(problem.codes[problem.owners])}
    if settings.method in BLIND_METHODS:  # Their candidates need not reach down to every category.
        present = {name for name, count in problem.in_view.items() if count}
    return {name: settings.mix.get(name, settings.f) for name in problem.categories if name in present}


def request(problem: Problem) -> Request:
    """Raises NoLayoutError, naming the places, if the pins cannot all be honored."""
    settings, asked = problem.settings, asked_counts(problem)
    given = {name: count for name, count in asked.items() if count is not None}
    f, total = (given if settings.mix else settings.f), problem.way.total
    if settings.method in BLIND_METHODS:
        # These know no categories, so counts per category stand for their sum.
        f = None
        if asked and given == asked:
            total = sum(given.values()) if total is None else min(total, sum(given.values()))
        given = {}
    elif settings.method in ONE_EACH_METHODS:
        f, given = None, dict.fromkeys(asked, 1)
    elif settings.method in EXACT_COUNT_METHODS and settings.mix and given != asked:
        missing = ", ".join(name for name in asked if name not in given)
        raise InputError(
            f"The method {settings.method} needs a count for every category, but the mix has none for "
            f"{missing}. Add it to the mix, give f for the rest, or use the method fair."
        )
    if settings.method == "dominating":
        total = None

    pins = {index: np.flatnonzero(problem.owners == index).tolist() for index in problem.way.required.tolist()}
    _check_counts(problem, list(pins), given, total)
    if isinstance(problem.way, Straight) and settings.method != "dominating":
        _check_room(problem, problem.way, pins)
    return Request(f, total, list(pins.values()))


def _check_counts(problem: Problem, pins: list[int], caps: dict[str, int], total: int | None) -> None:
    for code, name in enumerate(problem.categories):
        ours = [index for index in pins if problem.codes[index] == code]
        if len(ours) > caps.get(name, len(ours)):
            raise _refusal(problem, ours, f"pinned, but {name} is limited to {caps[name]}. Raise that count")
    if total is not None and len(pins) > total:
        raise _refusal(problem, pins, f"pinned, but the labels are limited to {total}. Allow more")


def _check_room(problem: Problem, way: Straight, pins: dict[int, list[int]]) -> None:
    """Push each pin, in the order of the ports, as far back as it goes. If one finds no room, none exists."""
    _, start, end = way.candidates
    indices = list(pins)
    ports = way.boundary.ports(problem.points[indices])
    free_from = -np.inf
    pushing: list[int] = []
    for index in (indices[row] for row in np.argsort(ports, kind="stable")):
        fitting = [candidate for candidate in pins[index] if start[candidate] > free_from]
        pushing = [index] if fitting == pins[index] else [*pushing, index]
        if not fitting:
            every = "both" if len(pushing) == 2 else "all"
            raise _refusal(problem, pushing, f"pinned, but their labels cannot {every} fit. Zoom in")
        free_from = end[fitting[0]]


def _refusal(problem: Problem, pins: list[int], cause_and_remedy: str) -> NoLayoutError:
    names = [f"“{problem.text(index)}”" for index in pins]
    subject = f"{', '.join(names[:-1])} and {names[-1]} are" if len(names) > 1 else f"{names[0]} is"
    settings, newest = problem.settings, problem.places.ids[max(pins, key=problem.pins.tolist().index)]
    nearest: dict[str, object] = {"pin": tuple(key for key in settings.pin if key != newest)}
    if newest in settings.positions:
        nearest["positions"] = {key: position for key, position in settings.positions.items() if key != newest}
    return NoLayoutError(f"{subject} {cause_and_remedy}, or remove a pin.", nearest=nearest)
