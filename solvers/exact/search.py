"""Branch and bound over the paths of a line that meet a quota.

Each branch is bounded by prices, whose mix of paths is rounded to one. If that falls short of the bound, the branch
loses the arcs that cannot improve on the best path, and is given to the beam. Most problems end at the root.
The rest are split, depth first until a branch closes and then from the highest bound. Every choice depends on the
input alone; the clock only stops the search. Exponential in the worst case.
"""

import heapq
import math
from itertools import count
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact import beam
from solvers.exact.branching import split_arcs, split_counts
from solvers.exact.line import Line
from solvers.exact.pruning import find_losses, restrict
from solvers.exact.quota import admits, reaches
from solvers.exact.relaxation import Pricing, Relaxation, relax
from solvers.exact.tuning import ENGINE
from solvers.jit import clock
from solvers.kernels.records import Indices, Network, Quota
from solvers.solution import INFEASIBLE, UNKNOWN, Outcome

# An optimum is proved up to this share of its weight, or of the largest single weight if that is more.
TOLERANCE = 1e-9
# Without weights, any bound clearly below zero shows that no path meets the quota.
_IMPOSSIBLE = -1e-6


class _Tuning(NamedTuple):
    root: Pricing
    branch: Pricing
    pull: float


# Weights are scaled so that the largest is 1.
_FOR_WEIGHT = _Tuning(Pricing(False, 0.05, 0.02, 1e-3), Pricing(False, 0.003, 0.02, 1e-3), pull=0.003)
_FOR_COUNTS = _Tuning(Pricing(True, 0.2, 0.1, math.inf), Pricing(True, 0.05, 0.1, math.inf), pull=0.02)


class _Branch(NamedTuple):
    network: Network
    quota: Quota
    prices: Floats
    bound: float
    is_root: bool = False


def may_reach(line: Line, quota: Quota, deadline: float) -> bool:
    """Return False if prices alone prove that no independent set reaches the quota, and otherwise True."""
    prices = np.full(sum(quota.width.shape), -1.0)
    pricing = _FOR_COUNTS.root._replace(enough=1e9)
    return relax(line.weightless.network, quota, prices, pricing, _IMPOSSIBLE, deadline).bound >= _IMPOSSIBLE


def find_any(line: Line, quota: Quota, deadline: float, most_branches: float = math.inf) -> Outcome:
    """Return any independent set that reaches the quota. It may hold more."""
    search = _Search(quota, _FOR_COUNTS, deadline, step=math.inf)
    prices = np.full(sum(quota.width.shape), -1.0)
    return search.run(line.weightless.network, prices, most_branches)._replace(gap=None)


def find_heaviest(
    line: Line, quota: Quota, known: Ints, known_weight: float, deadline: float, prices: Floats | None = None
) -> Outcome:
    """Return the heaviest set that meets the quota, given one that does and perhaps a guess at prices."""
    if line.is_uniform and not (quota.at_most and line.weight.any()):
        return Outcome("optimal", known, 0.0)
    unit = float(np.abs(line.weight).max())
    search = _Search(quota, _FOR_WEIGHT, deadline, step=_find_weight_step(line.weight, unit) / unit)
    search.offer(known, known_weight / unit)
    network = line.network._replace(weight=line.network.weight / unit)
    status, chosen, gap = search.run(network, np.zeros(sum(quota.width.shape)) if prices is None else prices / unit)
    return Outcome(status, chosen, gap and gap * unit)


def _find_weight_step(weight: Floats, largest: float) -> float:
    """Return a number that all weights are multiples of, if they are short decimals; otherwise 0."""
    for digits in range(7):
        if largest * 10**digits > 2**53:
            break
        scaled = weight * 10**digits
        whole = np.rint(scaled)
        if not np.count_nonzero(np.abs(scaled - whole) > 1e-14 * np.abs(whole)):
            numbers = whole.astype(np.int64)
            # The first few often show that no larger step exists.
            return (1 if math.gcd(*numbers[:64].tolist()) == 1 else int(np.gcd.reduce(numbers))) / 10.0**digits
    return 0.0


class _Search:
    """The best path so far, and the `cutoff` that a better one must reach: at least `step` more."""

    def __init__(self, quota: Quota, tuning: _Tuning, deadline: float, step: float) -> None:
        self._quota, self._tuning, self._deadline, self._step = quota, tuning, deadline, step
        self._best: Ints | None = None
        self._weight = -math.inf
        self._cutoff = _IMPOSSIBLE

    def offer(self, chosen: Ints, weight: float) -> None:
        """Keep this set if it is heavier than the best so far, and raise the cutoff with it."""
        if weight > self._weight:
            self._best, self._weight = chosen, weight
            noise = TOLERANCE * max(1.0, abs(weight))
            self._cutoff = weight + max(self._step - noise, noise)

    def run(self, network: Network, prices: Floats, most_branches: float = math.inf) -> Outcome:
        """Explore branches until none can beat the best set, or time or `most_branches` run out."""
        waiting: list[tuple[float, int, _Branch]] = []
        branch = _Branch(network, self._quota, prices, math.inf, is_root=True)
        for explored in count(1):
            halves = self._explore(branch)
            for half in halves[1:]:
                heapq.heappush(waiting, (-half.bound, -explored, half))
            if halves:
                branch = halves[0]
            elif waiting and -waiting[0][0] >= self._cutoff:
                branch = heapq.heappop(waiting)[2]
            else:
                return INFEASIBLE if self._best is None else Outcome("optimal", self._best, 0.0)
            if explored >= most_branches or clock() > self._deadline:
                break
        if self._best is None:
            return UNKNOWN
        bound = max(branch.bound, -waiting[0][0] if waiting else -math.inf)
        return Outcome("feasible", self._best, max(bound - self._weight, 0.0))

    def _explore(self, branch: _Branch) -> list[_Branch]:
        """Close the branch, or else return what remains of it."""
        network, quota = branch.network, branch.quota
        colors = len(quota.lower)
        pricing = self._tuning.root if branch.is_root else self._tuning.branch
        relaxed = relax(network, quota, branch.prices, pricing, self._cutoff, self._deadline)
        if relaxed.bound < self._cutoff:
            return []
        path = relaxed.round_mix(surplus=pricing.surplus)
        counts = np.bincount(network.color.take(path), minlength=colors)
        if (reaches if pricing.surplus else admits)(self._quota, counts[None])[0]:
            self._offer_path(network, path)
        if relaxed.bound < self._cutoff:
            return []

        flow = relaxed.flow()
        loss = find_losses(network, np.append(relaxed.prices[:colors], 0.0)).of_arc
        bound = self._sweep(branch, relaxed, flow, loss)
        keep = loss <= relaxed.bound - self._cutoff
        if bound < self._cutoff or (rest := restrict(network, keep)) is None:
            return []
        if quotas := split_counts(quota, relaxed.counts):
            return [_Branch(rest, half, relaxed.prices, bound) for half in quotas]
        if not (choices := split_arcs(rest, flow[keep], colors)):
            only_path = np.flatnonzero(rest.source >= 0)
            if admits(self._quota, np.bincount(rest.color[only_path], minlength=colors)[None])[0]:
                self._offer_path(rest, only_path)
        halves = (restrict(rest, choice) for choice in choices)
        return [_Branch(half, quota, relaxed.prices, bound) for half in halves if half is not None]

    def _sweep(self, branch: _Branch, relaxed: Relaxation, flow: Floats, loss: Floats) -> float:
        """Run ever wider beams on a growing core of the arcs that lose least, and return the bound left."""
        network, quota = branch.network, branch.quota
        with_surplus = np.bincount(network.color, flow, len(quota.lower) + 1)
        guide = flow * (np.append(relaxed.counts, 0) / (with_surplus + 1e-9))[network.color]
        bound = min(relaxed.bound, branch.bound)
        for width, size in ENGINE.root_beams if branch.is_root else ENGINE.branch_beams:
            # The narrow beams are cheap and often the only source of a solution, so they run even when late.
            if bound < self._cutoff or (width > ENGINE.cheap_width and clock() > self._deadline):
                break
            slack = relaxed.bound - self._cutoff
            limit = min(slack, np.partition(loss, size)[size] + TOLERANCE) if size < len(loss) else slack
            keep = (loss <= limit if size else network.source < 0) | (flow > 0)
            core = restrict(network, keep)
            if core is None or not beam.is_affordable(core, quota, width):
                break
            found = beam.sweep(core, quota, relaxed.prices, guide[keep], self._cutoff, width, self._tuning.pull)
            if found.path is not None:
                self._offer_path(core, found.path)
            if size:
                bound = min(bound, max(found.missed, relaxed.bound - limit if limit < slack else -math.inf))
        return bound

    def _offer_path(self, network: Network, path: Ints | Indices) -> None:
        self.offer(network.source.take(path), sum(network.weight.take(path).tolist()))
