"""`balanced`: the heaviest independent set with exactly f of each color (f-BIS); without f, the largest f.

First find any such set, greedily if possible, and then the heaviest. For the largest f, bisect on what prices
alone cannot refute, and step down from there. NP-hard; see `solvers.exact`.
"""

import numpy as np

from solvers.arrays import Ints
from solvers.exact.quota import exactly
from solvers.exact.search import find, may_reach
from solvers.exact.task import Task, last_true
from solvers.kernels.intervals import take_first_fits
from solvers.request import Request
from solvers.solution import INFEASIBLE, UNKNOWN, Outcome

# An f that takes more branches than this waits until the next smaller one has an answer to fall back on.
_PATIENCE = 20
_MOST_FIRST_FITS = 1000  # Each moves those after it along.


def run(request: Request) -> Outcome:
    if request.f_is_too_large or (request.f is None and not request.f_range):
        return INFEASIBLE
    if request.f is not None and (chosen := as_they_come(request, request.f)) is not None:
        return Outcome("optimal", chosen, 0.0)
    task = Task(request)
    if not task.pins_fit:
        return INFEASIBLE
    if request.f is None:
        return _largest_f(task)
    found = _any_set(task, request.f, np.inf)
    return task.heaviest(exactly(request.pinned_counts(request.f)), found.chosen) if found.found else found


def as_they_come(request: Request, counts: Ints) -> Ints | None:
    """With equal weights, any set with these counts is a best one. Where there is room, the first that fit will do."""
    intervals, size = request.intervals, sum(counts.tolist())
    if size > _MOST_FIRST_FITS or np.count_nonzero(intervals.weight != intervals.weight[:1]):
        return None
    chosen, missing = np.empty(size, np.int64), request.pinned_counts(counts)
    found = take_first_fits(intervals.start, intervals.end, request.pinned_codes(), missing, chosen)
    return chosen if found == size else None


def _any_set(task: Task, counts: Ints, most_branches: float) -> Outcome:
    if np.count_nonzero(counts > task.most):
        return INFEASIBLE
    dealt, size = task.deal(task.line, counts), sum(counts.tolist())
    if len(dealt) < size and not task.line.is_uniform:
        dealt = task.deal(task.line.weightless, counts)
    if len(dealt) == size:
        return Outcome("feasible", dealt)
    found = find(task.line, exactly(task.request.pinned_counts(counts)), task.request.deadline, most_branches)
    return found._replace(chosen=task.trim(found.chosen, counts)) if len(found.chosen) > size else found


def _largest_f(task: Task) -> Outcome:
    request = task.request
    lowest = request.f_range.start
    highest = int(task.most.min(initial=request.f_range.stop - 1))
    dealt = task.deal(task.line, np.full_like(task.most, highest))
    reached = int(task.counts(dealt).min(initial=highest))
    highest = last_true(
        max(reached, lowest),
        highest,
        lambda f: may_reach(task.line, exactly(request.pinned_counts(f)), request.deadline),
    )

    best, undecided = INFEASIBLE, []
    for f in range(highest, lowest - 1, -1):
        counts = np.full_like(task.most, f)
        found = Outcome("feasible", task.trim(dealt, counts)) if f <= reached else _any_set(task, counts, _PATIENCE)
        if found.found:
            best = task.heaviest(exactly(request.pinned_counts(f)), found.chosen)
            break
        if found.status == "unknown":
            undecided.append(counts)
    for counts in reversed(undecided):
        found = _any_set(task, counts, np.inf)
        if found.status == "infeasible":
            break
        if not found.found:
            return best._replace(status="feasible") if best.found else UNKNOWN
        best = task.heaviest(exactly(request.pinned_counts(counts)), found.chosen)
    return best
