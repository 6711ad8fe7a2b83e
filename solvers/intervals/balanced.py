"""`balanced`: the heaviest independent set with exactly f of each color (f-BIS); without f, the largest f.

First find any such set, greedily if possible, and then the heaviest. For the largest f, bisect on what prices
alone cannot refute, and step down from there. NP-hard; see `solvers.exact`.
"""

import numpy as np

from solvers.arrays import Ints
from solvers.exact.quota import require_exactly
from solvers.exact.search import find_any, may_reach
from solvers.exact.task import Task, find_last_true
from solvers.exact.tuning import ENGINE
from solvers.kernels.intervals import take_first_fits
from solvers.request import Request
from solvers.solution import INFEASIBLE, UNKNOWN, Outcome


def run(request: Request) -> Outcome:
    if request.f_is_too_large or (request.f is None and not request.f_range):
        return INFEASIBLE
    if request.f is not None and (chosen := take_as_they_come(request, request.f)) is not None:
        return Outcome("optimal", chosen, 0.0)
    task = Task(request)
    if not task.pins_fit:
        return INFEASIBLE
    if request.f is None:
        return _find_largest_f(task)
    found = _find_any_set(task, request.f, np.inf)
    return task.find_heaviest(require_exactly(request.pinned_counts(request.f)), found.chosen) if found.found else found


def take_as_they_come(request: Request, counts: Ints) -> Ints | None:
    """Return the first intervals that fit if they meet the counts and all weigh the same, and otherwise None."""
    intervals, size = request.intervals, sum(counts.tolist())
    if size > ENGINE.most_first_fits or np.count_nonzero(intervals.weight != intervals.weight[:1]):
        return None
    chosen, missing = np.empty(size, np.int64), request.pinned_counts(counts)
    found = take_first_fits(intervals.start, intervals.end, request.pinned_codes(), missing, chosen)
    return chosen if found == size else None


def _find_any_set(task: Task, counts: Ints, most_branches: float) -> Outcome:
    """Look for a set with exactly these counts, greedily and then by branching."""
    if np.count_nonzero(counts > task.most):
        return INFEASIBLE
    dealt, size = task.deal(task.line, counts), sum(counts.tolist())
    if len(dealt) < size and not task.line.is_uniform:
        dealt = task.deal(task.line.weightless, counts)
    if len(dealt) == size:
        return Outcome("feasible", dealt)
    found = find_any(
        task.line, require_exactly(task.request.pinned_counts(counts)), task.request.deadline, most_branches
    )
    return found._replace(chosen=task.trim(found.chosen, counts)) if len(found.chosen) > size else found


def _find_largest_f(task: Task) -> Outcome:
    """Return the heaviest set with the largest f that all colors reach."""
    request = task.request
    lowest = request.f_range.start
    highest = int(task.most.min(initial=request.f_range.stop - 1))
    dealt = task.deal(task.line, np.full_like(task.most, highest))
    reached = int(task.counts(dealt).min(initial=highest))
    highest = find_last_true(
        max(reached, lowest),
        highest,
        lambda f: may_reach(task.line, require_exactly(request.pinned_counts(f)), request.deadline),
    )

    best, undecided = INFEASIBLE, []
    for f in range(highest, lowest - 1, -1):
        counts = np.full_like(task.most, f)
        found = (
            Outcome("feasible", task.trim(dealt, counts))
            if f <= reached
            else _find_any_set(task, counts, ENGINE.branches_for_balanced)
        )
        if found.found:
            best = task.find_heaviest(require_exactly(request.pinned_counts(f)), found.chosen)
            break
        if found.status == "unknown":
            undecided.append(counts)
    for counts in reversed(undecided):
        found = _find_any_set(task, counts, np.inf)
        if found.status == "infeasible":
            break
        if not found.found:
            return best._replace(status="feasible") if best.found else UNKNOWN
        best = task.find_heaviest(require_exactly(request.pinned_counts(counts)), found.chosen)
    return best
