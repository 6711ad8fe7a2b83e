"""A set that the caller already knows: checking it, proving it best if it reaches a bound, and falling back on it."""

from collections.abc import Iterable
from numbers import Integral

import numpy as np

from solvers.arrays import Ints
from solvers.cliques import allow_for_rounding, bound_by_cliques
from solvers.instances import Intervals
from solvers.request import Request
from solvers.solution import Outcome

METHODS_WITH_A_START = ("fair", "balanced", "colorful", "max-weight")


def check_start(request: Request, start: Iterable[int]) -> Ints:
    """Return the start as sorted indices. Raises ValueError if it is no independent set of the instance."""
    instance, listed = request.instance, list(start)
    if not all(isinstance(index, Integral) and 0 <= index < len(instance) for index in listed):
        raise ValueError(f"start must hold indices from 0 to {len(instance) - 1}.")
    chosen = np.unique(np.array(listed, np.int64))
    if isinstance(instance, Intervals):
        in_order = chosen[np.argsort(instance.start[chosen])]
        conflicts = int((instance.start[in_order[1:]] <= instance.end[in_order[:-1]]).sum())
    else:
        conflicts = len(instance.edges_among(chosen))
    if conflicts:
        raise ValueError("Two members of start conflict. Give an independent set, or leave start out.")
    return chosen


def judge_start(request: Request, method: str, start: Ints) -> Outcome:
    """Call the start optimal if it reaches the cliques' bound, feasible if it meets the request, and else unknown."""
    instance, blind = request.instance, method == "max-weight"
    counts = np.bincount(instance.codes[start], minlength=len(request.colors))
    is_required = request.pinned_codes() == len(request.colors)
    cap = np.ones_like(counts) if method == "colorful" else request.f
    valid = len(start) <= request.total and is_required[start].sum() == len(request.groups)
    if method == "balanced":
        valid &= bool((counts == (counts[:1] if cap is None else cap)).all())
    if not valid or (cap is not None and (counts > cap).any()):
        return Outcome("unknown")
    bound = bound_by_cliques(request, ~is_required & ((instance.weight >= 0) | (not blind)), blind=blind)
    if cap is None:
        cap = bound.most
        if method == "balanced" and len(cap):
            cap = np.full_like(cap, min(int(cap.min()), request.f_range.stop - 1))
    ideal, most = bound.find_ideal(cap)
    is_fairest = blind or sorted(counts.tolist()) == sorted(ideal.tolist())
    if is_fairest and instance.weight[start].sum() >= allow_for_rounding(request, most):
        return Outcome("optimal", start, 0.0)
    return Outcome("feasible", start)


def choose_better(request: Request, method: str, found: Outcome, known: Outcome) -> Outcome:
    """Return the better of two outcomes by the method's aim, or `found` if they tie."""

    def score(outcome: Outcome) -> tuple[list[int], float]:
        counts = np.bincount(request.instance.codes[outcome.chosen], minlength=len(request.colors))
        profile = [] if method == "max-weight" else sorted(counts.tolist())
        return profile, float(request.instance.weight[outcome.chosen].sum())

    if not known.found or found.status == "optimal":
        return found
    return found if found.found and score(found) >= score(known) else known
