"""The table of methods, and `solve`, the one entry to all of them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from pkgutil import resolve_name
from typing import Any, Literal, NamedTuple

import numpy as np

from solvers.compiled import INTERVALS, warm_up
from solvers.instances import Graph, Intervals
from solvers.jit import clock, stop_clock
from solvers.request import Request, check_time_limit, make_request
from solvers.solution import INFEASIBLE, UNKNOWN, Outcome, Solution
from solvers.start import METHODS_WITH_A_START, check_start, choose_better, judge_start


class _Method(NamedTuple):
    # Named rather than imported, so that only a method in use pays for its imports.
    function: str
    f_means: Literal["cap", "count"] | None
    compiled: bool = False


_METHODS = {
    "fair": _Method("intervals.fair:run", "cap", compiled=True),
    "balanced": _Method("intervals.balanced:run", "count", compiled=True),
    "colorful": _Method("intervals.fair:run_colorful", None, compiled=True),
    "dp": _Method("intervals.dp:run", "count", compiled=True),
    "vertex-cover": _Method("vertex_cover:run", "count"),
    "greedy": _Method("greedy:run", None),
    "dominating": _Method("intervals.dominating:run", "count"),
    "max-weight": _Method("intervals.max_weight:run", None, compiled=True),
    "priority": _Method("intervals.priority:run", None),
}
METHODS = tuple(_METHODS)
"""The names of all methods. Each takes `Intervals`."""
GRAPH_METHODS = ("fair", "balanced", "max-weight", "priority", "vertex-cover")
"""The names of the methods that also take a `Graph`."""


def solve(
    instance: Intervals | Graph,
    method: str = "fair",
    *,
    f: int | Mapping[Any, int] | None = None,
    total: int | None = None,
    required: Iterable[Iterable[int]] = (),
    time_limit: float = 10.0,
    start: Iterable[int] | None = None,
    quick: bool = False,
) -> Solution:
    """Choose a set of intervals, or of a graph's vertices, with a balanced mix of colors.

    Parameters
    ----------
    instance : Intervals or Graph
        What to choose from. A graph needs one of `GRAPH_METHODS`.
    method : str
        One of `METHODS`. All but the last choose an independent set, in which no two members conflict.

        - "fair": the smallest count as large as it can be, then the next, and so on; of such sets, the heaviest.
        - "balanced": the heaviest set with exactly `f` of each color. Without `f`, it is the largest possible.
        - "vertex-cover", "dp": the same counts, by the paper's algorithms. "dp" ignores weights.
        - "colorful": one member each of as many colors as possible. "greedy" gets at least half as many.
        - "max-weight": the heaviest set, whatever its colors.
        - "priority": members from the heaviest down, while they fit.
        - "dominating": the heaviest set with exactly `f` of each color that meets every other interval.
    f : int or mapping from color to int, optional
        One number for all colors, or one for each. It is a cap for "fair", where a color left out has none, and the
        exact count for "balanced", "dp", "vertex-cover" and "dominating".
    total : int, optional
        The most that may be chosen.
    required : iterable of iterables of int
        Groups of indices. The members of a group share a color and all conflict, and one of them must be chosen. It
        counts toward `f` and `total`.
    time_limit : float
        The seconds after which the best solution so far is returned. Loading and compiling do not count.
    start : iterable of int, optional
        An independent set that is already known. If it meets the request, the answer is no worse, and if it reaches a
        bound, it is proved without a search.
    quick : bool
        On a graph that needs annealing, take fewer steps and try no proof after them. "balanced" still asks HiGHS for
        counts that it misses.

    Returns
    -------
    Solution
        The chosen indices, with their counts and weight, and a status that says whether they are proved best.

    Raises
    ------
    LimitError
        If the instance is too large for this method.
    ValueError
        If the input is invalid, or the method has no use for an option.

    Examples
    --------
    >>> intervals = Intervals([0, 2, 4], [3, 5, 6], "aab")
    >>> solve(intervals, "balanced").chosen
    (0, 2)
    >>> solve(intervals, "balanced", required=[[1]]).status
    'infeasible'
    """
    if method not in METHODS:
        raise ValueError(f"Unknown method {method!r}. Choose one of: {', '.join(METHODS)}.")
    function, f_means, compiled = _METHODS[method]
    if f is not None and f_means is None:
        takers = ", ".join(name for name, entry in _METHODS.items() if entry.f_means)
        raise ValueError(f'The method "{method}" takes no f. Leave f out, or choose one of: {takers}.')
    if isinstance(instance, Graph) and method not in GRAPH_METHODS:
        raise ValueError(f'The method "{method}" needs Intervals. For a Graph, use one of: {", ".join(GRAPH_METHODS)}.')
    if start is not None and method not in METHODS_WITH_A_START:
        raise ValueError(f'The method "{method}" takes no start. Choose one of: {", ".join(METHODS_WITH_A_START)}.')
    check_time_limit(time_limit)
    started = clock()
    request = make_request(
        instance, f=f, total=total, required=required, deadline=started + time_limit, f_is_exact=f_means == "count"
    )
    if request.overdrawn:
        return _report(request, INFEASIBLE, started)
    known = UNKNOWN if start is None else judge_start(request, method, check_start(request, start))
    takes_chains = isinstance(instance, Graph) and method in ("fair", "max-weight")
    if known.status == "optimal" or (known.found and not time_limit and not takes_chains):
        return _report(request, known, started)

    with stop_clock():
        if isinstance(instance, Graph) and method != "vertex-cover":
            run = partial(resolve_name("solvers.graphs.methods:run"), method=method, known=known)
        else:
            if compiled:
                warm_up(INTERVALS)
            run = resolve_name(f"solvers.{function}")
    return _report(request, choose_better(request, method, run(replace(request, quick=quick)), known), started)


def _report(request: Request, outcome: Outcome, started: float) -> Solution:
    instance = request.instance
    chosen = np.sort(outcome.chosen)
    counts = np.bincount(instance.codes[chosen], minlength=len(request.colors)).tolist()
    weight = math.fsum(instance.weight[chosen].tolist())
    return Solution(
        chosen=tuple(chosen.tolist()),
        counts=dict(zip(request.colors, counts, strict=True)),
        weight=weight,
        bound=_bound_without_conflicts(request, counts) if outcome.gap is None else weight + outcome.gap,
        seconds=clock() - started,
        status=outcome.status,
    )


def _bound_without_conflicts(request: Request, counts: list[int]) -> float:
    """Return the weight of the heaviest set with these counts, conflicts aside."""
    instance = request.instance
    order = np.lexsort((-instance.weight, instance.codes))
    codes = instance.codes[order]
    rank_in_color = np.arange(len(codes)) - np.searchsorted(codes, codes)
    return math.fsum(instance.weight[order[rank_in_color < np.array(counts, np.int64)[codes]]])
