"""The four methods that take any graph. All but `priority` are NP-hard there, even with one color.

Each places the required groups, starts greedily, anneals first for the counts and then for the weight, and stops
as soon as a bound is reached. The search does a fixed amount of work, beyond O(m + n log n) to set it up.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solvers import cliques
from solvers.arrays import Ints
from solvers.compiled import ANNEALING, warm_up
from solvers.graphs import proofs
from solvers.graphs.search import Search
from solvers.graphs.task import GraphTask
from solvers.graphs.tuning import LIMITS
from solvers.instances import Graph
from solvers.jit import clock
from solvers.kernels.graphs.chains import ChainTuning
from solvers.request import Request, make_request
from solvers.solution import INFEASIBLE, UNKNOWN, Outcome
from solvers.start import choose_better


def run(request: Request, method: str, known: Outcome = UNKNOWN) -> Outcome:
    """Solve a request on a graph. Ejection chains begin with the `known` set, if one was found."""
    if method == "balanced" and (request.f_is_too_large or (request.f is None and not request.f_range)):
        return INFEASIBLE
    if not request.colors:
        return Outcome("feasible" if method == "priority" else "optimal", gap=0.0)
    is_small = len(request.graph.pairs) <= LIMITS.small_edges and len(request.graph) <= LIMITS.small_vertices
    if method in ("fair", "max-weight") and (is_small or clock() >= request.deadline):
        # Chains and a proof settle nearly every small graph, and without time the chains' set is the answer.
        task = GraphTask(replace(request, quick=False), blind=method == "max-weight")
        outcome = _solve_task(task, _follow_chains, known)
        if outcome.status in ("optimal", "infeasible") or clock() >= request.deadline:
            return outcome
        known = choose_better(request, method, outcome, known)
    if method != "priority":
        warm_up(ANNEALING)
    task = GraphTask(request, blind=method in ("max-weight", "priority"), keep_all=method == "priority", shrink=True)
    return choose_better(request, method, _solve_task(task, _METHODS[method], UNKNOWN), known)


def improve_by_chains(graph: Graph, start: Ints, tuning: ChainTuning) -> Ints:
    """Return a set that is at least as heavy as `start`, for a caller that grows its graph step by step.

    This is the first step of `max-weight` alone, without its checks and bounds.

    >>> improve_by_chains(Graph("aab", [(0, 1), (0, 2)], [3, 2, 2]), np.array([0]), ChainTuning()).tolist()
    [1, 2]
    """
    if not len(graph):
        return start
    request = make_request(graph, f=None, total=None, required=(), deadline=0, f_is_exact=False)
    search = Search(GraphTask(request, blind=True))
    search.reset_to(start[graph.weight[start] >= 0])
    return search.follow_chains(np.array([len(graph)]), tuning)


def _solve_task(task: GraphTask, method: Callable[[GraphTask, Search], Outcome], known: Outcome) -> Outcome:
    """Give a method a search that holds the known set or, failing that, a member of each required group."""
    search, request = Search(task), task.request
    if known.found:
        search.reset_to(np.intersect1d(known.chosen, task.ranking.vertices))
    elif len(search.take_in_order(task.pins, request.total)) < len(request.groups):
        placed = _place_pins(task)
        if not placed.found:
            return placed
        search.reset_to(placed.chosen)
    return method(task, search)


def _place_pins(task: GraphTask) -> Outcome:
    """Place required groups that do not fit greedily, by looking for a largest independent set among them alone.

    The clock stops this only after a first search, since without the pins there is no answer at all.
    """
    pins, groups = np.sort(task.pins), len(task.request.groups)
    among = Graph(np.zeros(len(pins), np.int64), np.searchsorted(pins, task.request.graph.edges_among(pins)))
    request = make_request(among, f=None, total=None, required=(), deadline=np.inf, f_is_exact=False)
    alone = GraphTask(request, blind=True, shrink=True)
    if alone.most[0] < groups:
        return INFEASIBLE
    search = Search(alone)
    for effort in LIMITS.efforts_for_pins:
        found = search.pack(alone.most, lambda chosen: len(chosen) == groups, effort)
        if len(found) == groups:
            return Outcome("feasible", pins[found])
        if clock() > task.request.deadline:
            return UNKNOWN
    return proofs.place_pins(task)


def _follow_chains(task: GraphTask, search: Search) -> Outcome:
    """Solve `fair` or `max-weight` by ejection chains, and try to prove the result."""
    cap = task.most if task.request.f is None else np.minimum(task.most, task.request.f)
    if not task.blind:
        return proofs.prove_fairest(task, cap, search.follow_chains(cap))
    best = proofs.prove_heaviest(task, cap, search.follow_chains(cap))
    search.reset_to(best.chosen)  # HiGHS leaves out what weighs nothing, which is still worth having.
    return best._replace(chosen=search.take_in_order(task.ranking.vertices, task.request.total))


def _solve_priority(task: GraphTask, search: Search) -> Outcome:
    return Outcome("feasible", search.take_in_order(np.argsort(-task.graph.weight, kind="stable"), task.request.total))


def _solve_max_weight(task: GraphTask, search: Search) -> Outcome:
    """Pack as much weight as fits and, if the total is reached, trade for more."""
    cap, total = task.most, task.request.total
    enough = cliques.allow_for_rounding(task.request, task.find_ideal(cap)[1])
    best = search.deal(cap)
    if len(best) < total:
        best = search.pack(cap, lambda chosen: task.weight(chosen) >= enough)
    if len(best) == total:
        best = search.trade(cap, enough)
    return proofs.prove_heaviest(task, cap, best)


def _solve_fair(task: GraphTask, search: Search) -> Outcome:
    """Pack for the fairest counts, and then gain weight with them."""
    request = task.request
    cap = task.most if request.f is None else np.minimum(task.most, request.f)
    ideal, bound = task.find_ideal(cap)
    best = search.deal(cap)
    if task.profile(best) < sorted(ideal):
        # Once the total is reached, fairer counts can only lower the level of the fullest colors.
        level = task.counts(best).max() if len(best) == request.total else cap.max()
        search.pack(np.minimum(cap, level), lambda chosen: task.profile(chosen) == sorted(ideal))
        best = search.deal(cap)
    if request.quick and len(best) < request.total:  # In a full graph, chains gain as much weight in less time.
        return proofs.prove_fairest(task, cap, search.follow_chains(cap))
    enough = cliques.allow_for_rounding(task.request, bound) if task.profile(best) == sorted(ideal) else np.inf
    return proofs.prove_fairest(task, cap, search.trade(cap, enough))


def _solve_balanced(task: GraphTask, search: Search) -> Outcome:
    """Find a set with the wanted counts, or with the largest equal ones, and then gain weight with them."""
    request = task.request
    if request.f is None and len(request.colors) == 1:
        return _solve_fair(task, search)
    highest = min(int(task.most.min()), request.f_range.stop - 1)
    cap = np.full_like(task.most, highest) if request.f is None else request.f
    least = np.full_like(cap, request.f_range.start) if request.f is None else cap
    if (least > task.most).any():
        return INFEASIBLE

    def reaches(chosen: Ints, counts: Ints) -> bool:
        return bool((task.counts(chosen) >= counts).all())

    best = search.deal(cap)
    if not reaches(best, cap):
        best = search.pack(cap, lambda chosen: reaches(chosen, cap))
    if not reaches(best, least):
        best = search.pack(least, lambda chosen: reaches(chosen, least), effort=4)
    if not reaches(best, least):
        found = proofs.find_any_set(task, least)
        if not found.found:
            return found
        best = found.chosen

    is_largest = True
    if request.f is None:
        best = task.trim(best, np.full_like(cap, task.counts(best).min()))
        best, is_largest = proofs.raise_f(task, cap, best)
    counts = task.counts(best)
    search.reset_to(best)
    outcome = proofs.prove_heaviest(
        task, counts, search.trade(counts, cliques.allow_for_rounding(task.request, task.find_ideal(counts)[1]))
    )
    return outcome if is_largest else outcome._replace(status="feasible")


_METHODS: dict[str, Callable[[GraphTask, Search], Outcome]] = {
    "fair": _solve_fair,
    "balanced": _solve_balanced,
    "max-weight": _solve_max_weight,
    "priority": _solve_priority,
}
