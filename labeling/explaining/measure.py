"""The one measure of a map: its importance over that of the best category-blind map with as many labels.

Solving that map would double the time of a pan. Its selection bounds it at a small part of the cost, so the share is
usually known from below. A caller that has solved the map anyway passes it in, and gets the share exactly.
"""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from labeling.choosing.arrange import arrange_as_posed
from labeling.choosing.result import Result
from labeling.errors import NoLayoutError
from labeling.placement.problem import Problem

BLIND = "max-weight"
"""The method that gives the best category-blind map."""


class _Effort(NamedTuple):
    """How much is done for the measure alone. Past these sizes, the most important places are simply added up."""

    most_solved: int = 1000
    """Places in view, with straight leaders. They have no selection that bounds them, but are quickly solved."""
    most_selected: int = 150
    """Labels."""
    most_ranked: int = 20_000
    """Places in view."""


_EFFORT = _Effort()
_ROUNDING = 1e-9
_ranges: WeakKeyDictionary[Result, tuple[float, float]] = WeakKeyDictionary()


class Share(NamedTuple):
    """What is known of a map's share. Percentages are rounded down, so that "at least" stays true and 100% is all.

    >>> Share(0.896, 0.896).kept, Share(0.896, 1).kept, Share(0.896, 1).lost, Share(0.999, 0.999).lost
    ('89%', 'at least 89%', 'at most 11%', 'under 1%')
    """

    least: float
    most: float

    @property
    def is_exact(self) -> bool:
        """Whether both ends give the same whole percentage."""
        return to_percent(self.least) == to_percent(self.most)

    @property
    def kept(self) -> str:
        return f"{'' if self.is_exact else 'at least '}{to_percent(self.least)}%"

    @property
    def lost(self) -> str:
        lost = 100 - to_percent(self.least)
        return "under 1%" if lost == 1 else f"{'' if self.is_exact else 'at most '}{lost}%"


def to_percent(share: float) -> int:
    return math.floor(100 * share + _ROUNDING)


def measure_share(layout: Result, blind: Result | None = None) -> Share | None:
    """Return the map's share, or None if `has_share` says that it has none.

    `blind` is another map of the same page. It counts only if `is_blind_match` says so.
    """
    if (known := find_blind_range(layout)) is None:
        return None
    lightest, heaviest = known
    if blind is not None and is_blind_match(blind, layout):
        lightest = max(lightest, blind.weight)
        heaviest = lightest if blind.status == "optimal" else max(heaviest, lightest)
    return Share(layout.weight / heaviest, layout.weight / lightest)


def is_blind_match(blind: Result, layout: Result) -> bool:
    """Say whether a map of the layout's page is by the method `BLIND`, with as many labels and under the same rules."""
    is_alike = len(blind.labels) == len(layout.labels) > 0 and blind.counts.keys() == layout.counts.keys()
    if not is_alike or blind.method != BLIND:
        return False
    excused = blind.problem.excused
    return (not excused and blind.weight >= layout.weight) or excused == find_crowded_places(layout)


def has_share(layout: Result) -> bool:
    """Say whether a percentage would mean anything: there is a choice of places, and they differ in importance."""
    problem = layout.problem
    if not 0 < len(layout.labels) < len(problem.pool) or places_weigh_alike(problem):
        return False
    return layout.weight > 0 and bool(problem.places.weights[layout.indices].min() >= 0)


def places_weigh_alike(problem: Problem) -> bool:
    """Say whether all places that could be labeled have the same importance."""
    return not len(problem.pool) or not np.ptp(problem.places.weights[problem.pool])


def find_blind_range(layout: Result) -> tuple[float, float] | None:
    """Return two weights between which that of the best category-blind map lies, or None if the map has no share."""
    if layout.blind_range is not None or not has_share(layout):
        return layout.blind_range
    if layout not in _ranges:
        lightest, heaviest = _bound_blind_weight(layout)
        _ranges[layout] = max(lightest, layout.weight), max(heaviest, layout.weight)
    return _ranges[layout]


def pose_blind(layout: Result, count: int) -> Problem:
    """Return the problem of the best category-blind map with exactly `count` labels on the layout's page.

    Markers that the layout's counts have forced together may stand together there too, so that it bounds the layout.
    """
    problem = layout.problem.change_request(method=BLIND, f=None, mix={}, labels=count)
    return replace(problem, shown=(), before=(), matched=True, excused=find_crowded_places(layout))


def find_crowded_places(layout: Result) -> tuple[int, ...]:
    """Return the labeled places whose markers cover each other, where that is against the rules."""
    if layout.problem.traits.square_leaders:
        return ()
    chosen = np.array(layout.indices, dtype=np.intp)
    return tuple(np.unique(chosen[layout.problem.conflicts(chosen)]).tolist())


def solve_blind(problem: Problem, known: Result) -> Result:
    """Solve a problem from `pose_blind`. It keeps its frame and leaders, even if it must then have fewer labels.

    A search that ends without a proof can do worse than a `known` map of the page. That one is then the best found.
    """
    try:
        blind = arrange_as_posed(problem)
    except NoLayoutError:
        blind = arrange_as_posed(replace(problem, matched=False))
    if blind.status != "optimal" and known.labels and known.weight > blind.weight:
        return Result(problem, known.labels, seconds=blind.seconds)
    return blind


def _bound_blind_weight(layout: Result) -> tuple[float, float]:
    if layout.method == BLIND and layout.status == "optimal":
        return layout.weight, layout.weight
    count, is_saved = len(layout.labels), layout.findings is not None
    if not is_saved and (found := _solve_blind_range(layout)):  # An older save is shown without solving anything.
        return found
    weights = layout.problem.places.weights[layout.problem.eligible]
    return layout.weight, float(np.partition(weights, -count)[-count:].sum())


def _solve_blind_range(layout: Result) -> tuple[float, float] | None:
    """Return what a quick solve proves about the best category-blind map, or None if there is no such solve."""
    count, size = len(layout.labels), len(layout.problem.pool)
    problem = pose_blind(layout, count)
    if problem.traits.square_leaders:
        with suppress(NoLayoutError):
            if size <= _EFFORT.most_solved and (blind := arrange_as_posed(problem)).status == "optimal":
                return blind.weight, blind.weight
    elif count <= _EFFORT.most_selected and size <= _EFFORT.most_ranked:
        selection = problem.way.select()
        if selection.is_proved and len(selection.places) == count:
            return layout.weight, float(problem.places.weights[selection.places].sum())
    return None
