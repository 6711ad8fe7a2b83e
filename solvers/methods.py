"""The table of methods, and `solve`, the one entry to all of them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from importlib import import_module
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
    module: str
    f_means: Literal["cap", "count"] | None
    compiled: bool = False


_METHODS = {
    "fair": _Method("intervals.fair", "cap", compiled=True),
    "balanced": _Method("intervals.balanced", "count", compiled=True),
    "colorful": _Method("intervals.colorful", None, compiled=True),
    "dp": _Method("intervals.dp", "count", compiled=True),
    "vertex-cover": _Method("vertex_cover", "count"),
    "greedy": _Method("greedy", None),
    "dominating": _Method("intervals.dominating", "count"),
    "max-weight": _Method("intervals.max_weight", None, compiled=True),
    "priority": _Method("intervals.priority", None),
}
METHODS = tuple(_METHODS)
GRAPH_METHODS = ("fair", "balanced", "max-weight", "priority", "vertex-cover")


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
    """Choose from `instance` by one of `METHODS`.

    Args:
        instance: The intervals, or a graph for one of `GRAPH_METHODS`.
        method: See docs/algorithms.md.
        f: One number for all colors, or one for each. It is a cap for `fair`, where a color left out has
            none, and the exact count for `balanced`, `dp`, `vertex-cover` and `dominating`.
        total: The most that may be chosen.
        required: Groups of indices. The members of a group share a color and a point, and one of them must
            be chosen. It counts toward `f` and `total`.
        time_limit: Seconds after which the best solution so far is returned. Loading and compiling the
            method do not count.
        start: An independent set that is already known. If it meets the request, the answer is no worse, and if it
            reaches a bound, it is proved without a search.
        quick: On a graph that needs annealing, take fewer steps and try no proof after them. `balanced` still asks
            HiGHS for counts that it misses.

    Raises:
        LimitError: The instance is too large for this method.
        ValueError: The input is invalid, or the method has no use for an option.

    >>> intervals = Intervals([0, 2, 4], [3, 5, 6], "aab")
    >>> solve(intervals, "balanced").chosen
    (0, 2)
    >>> solve(intervals, "balanced", required=[[1]]).status
    'infeasible'
    """
    if method not in METHODS:
        raise ValueError(f"Unknown method {method!r}. Choose one of: {', '.join(METHODS)}.")
    module, f_means, compiled = _METHODS[method]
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
            run = partial(import_module("solvers.graphs.methods").run, method=method, known=known)
        else:
            if compiled:
                warm_up(INTERVALS)
            run = import_module(f"solvers.{module}").run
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
        bound=_heaviest_regardless(request, counts) if outcome.gap is None else weight + outcome.gap,
        seconds=clock() - started,
        status=outcome.status,
    )


def _heaviest_regardless(request: Request, counts: list[int]) -> float:
    """The weight of the heaviest set with these counts, conflicts aside."""
    instance = request.instance
    order = np.lexsort((-instance.weight, instance.codes))
    codes = instance.codes[order]
    rank_in_color = np.arange(len(codes)) - np.searchsorted(codes, codes)
    return math.fsum(instance.weight[order[rank_in_color < np.array(counts, np.int64)[codes]]])
