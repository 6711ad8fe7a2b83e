"""Finishing a search: a proof by the bound, or by HiGHS if few vertices are in question, or else a gap."""

from typing import TYPE_CHECKING

import numpy as np

from solvers.arrays import Ints
from solvers.cliques import allow_for_rounding
from solvers.graphs.task import GraphTask
from solvers.graphs.tuning import LIMITS
from solvers.jit import clock
from solvers.solution import UNKNOWN, Outcome

if TYPE_CHECKING:
    from solvers.graphs.program import Program


def place_pins(task: GraphTask) -> Outcome:
    """Return one member of each required group, free of conflicts."""
    return _make_program(task, task.pins, task.held, patient=True).find_any_set()


def find_any_set(task: GraphTask, counts: Ints) -> Outcome:
    """Return a set with exactly these counts."""
    if not _is_within(task, LIMITS.last_resort):
        return UNKNOWN
    program = _make_program(task, _list_in_play(task), counts, patient=True)
    program.fix_counts(counts)
    return program.find_any_set()


def raise_f(task: GraphTask, cap: Ints, best: Ints) -> tuple[Ints, bool]:
    """Return a set with equal counts, at least those of `best`, and whether no larger ones are possible."""
    while (f := task.counts(best)[0] + 1) <= cap[0]:
        if not _is_within(task, LIMITS.provable):
            return best, False
        program = _make_program(task, _list_in_play(task), cap)
        program.fix_counts(np.full_like(cap, f))
        found = program.find_any_set()
        if not found.found:
            return best, found.status == "infeasible"
        best = found.chosen
    return best, True


def prove_heaviest(task: GraphTask, cap: Ints, best: Ints) -> Outcome:
    """Return the heaviest set with exactly the counts `cap` or, in a blind task, with at most those."""
    bound = task.find_ideal(cap)[1]
    if task.weight(best) >= allow_for_rounding(task.request, bound):
        return Outcome("optimal", best, 0.0)
    if task.request.quick or not _is_within(task, LIMITS.provable):
        return _report_unproved(task, cap, best)
    program = _make_program(task, _list_in_play(task), cap)
    if not task.blind:
        program.fix_counts(cap)
    return _take_better(task, cap, best, program.find_heaviest(best))


def prove_fairest(task: GraphTask, cap: Ints, best: Ints) -> Outcome:
    """Return the fairest set within `cap`, and of those the heaviest.

    Cut all counts off at a level and add them up: the fairest set has the largest sum at level 1, then at level 2,
    and so on. The sum is concave in the level, so it needs checking only where a color of the best set stops.
    """
    ideal, bound = task.find_ideal(cap)
    if task.profile(best) == sorted(ideal) and task.weight(best) >= allow_for_rounding(task.request, bound):
        return Outcome("optimal", best, 0.0)
    if task.request.quick or not _is_within(task, LIMITS.provable):
        return _report_unproved(task, task.counts(best), best)
    program, level = _make_program(task, _list_in_play(task), cap), -1
    while higher := [count for count in task.profile(best) if count > level]:
        level = higher[0]
        program.demand(program.add_units_through(level), np.minimum(task.counts(best), level).sum())
        if np.minimum(task.counts(best), level + 1).sum() < np.minimum(ideal, level + 1).sum():
            # A lone color may rise as far as it can, which guides HiGHS better than one step does.
            units = program.add_units_through(level + 1 if len(cap) > 1 else cap[0])
            found = program.maximize_sum(units, best)
            if found.found:
                best = max(best, found.chosen, key=task.profile)
            if found.status != "optimal":
                return _report_unproved(task, task.counts(best), best)
    if not np.ptp(task.graph.weight):
        return Outcome("optimal", best, 0.0)
    return _take_better(task, None, best, program.find_heaviest(best))


def _take_better(task: GraphTask, cap: Ints | None, best: Ints, found: Outcome) -> Outcome:
    """Return the heavier of the search's set and the one that HiGHS found, with HiGHS's proof if it has one."""
    if found.found and task.weight(found.chosen) > task.weight(best):
        best = found.chosen
    if found.status == "optimal":
        return Outcome("optimal", best, 0.0)
    return _report_unproved(task, task.counts(best) if cap is None else cap, best)


def _report_unproved(task: GraphTask, cap: Ints, best: Ints) -> Outcome:
    return Outcome("feasible", best, max(task.find_ideal(cap)[1] - task.weight(best), 0.0))


def _list_in_play(task: GraphTask) -> Ints:
    return np.sort(task.ranking.vertices).astype(np.int64)


def _is_within(task: GraphTask, limits: tuple[int, int]) -> bool:
    """Tell whether there is time left, and the graph has no more vertices and edges in play than the limits."""
    most_vertices, most_edges = limits
    if clock() > task.request.deadline:
        return False
    degree = np.diff(task.graph.first)[task.ranking.vertices]
    # A vertex without a conflict costs HiGHS little.
    return bool(np.where(degree, 1, 0.1).sum() <= most_vertices and degree.sum() <= 2 * most_edges)


def _make_program(task: GraphTask, vertices: Ints, cap: Ints, *, patient: bool = False) -> "Program":
    from solvers.graphs.program import Program  # Imported late because most searches never load HiGHS.

    return Program(task, vertices, cap, patient=patient)
