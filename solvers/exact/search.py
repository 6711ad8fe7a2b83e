"""Branch and bound for the heaviest independent set that meets a quota.

At each branch: price the colors for a bound; run the dynamic program on the arcs that lose least, which
usually finds the optimum and proves it; otherwise drop the arcs that lose too much, and split.
"""

import heapq
from dataclasses import dataclass
from itertools import count
from time import perf_counter

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact import beam
from solvers.exact.branching import split_arcs, split_counts
from solvers.exact.line import Line
from solvers.exact.pruning import losses, restrict
from solvers.exact.quota import admits
from solvers.exact.relaxation import Relaxation, relax
from solvers.kernels.records import Network, Quota
from solvers.solution import INFEASIBLE, UNKNOWN, Outcome

TOLERANCE = 1e-9
"""No set is heavier than an "optimal" one by more than this share of its weight, or of the largest weight."""

_CORE_ARCS = 400  # The first beam sees this many arcs, and each wider one twice as many.
_ROOT_WIDTHS, _BRANCH_WIDTHS = (16, 64, 256, 1024), (32,)
_ROOT_RADIUS, _BRANCH_RADIUS = 0.05, 0.003


@dataclass(frozen=True)
class _Branch:
    network: Network
    quota: Quota
    prices: Floats
    bound: float
    is_root: bool = False


class Search:
    """One run. Weights are scaled to at most 1; `cutoff` is what a set must weigh to improve on the best."""

    def __init__(self, line: Line, quota: Quota, deadline: float) -> None:
        self._deadline, self._quota = deadline, quota
        self._weightless = not line.weight.any()
        self._unit = float(np.abs(line.weight).max(initial=0)) or 1.0
        self._step = 1.0 if self._weightless else _weight_step(line.weight) / self._unit
        self._network = line.network._replace(weight=line.network.weight / self._unit)
        self._best: Ints | None = None
        self._weight = -np.inf
        self._cutoff = min(self._network.weight.min(), 0) * (quota.lower.sum() + quota.demand.sum()) - 1e-6

    def start_from(self, chosen: Ints, weight: float) -> None:
        """Take note of a set that is known to meet the quota."""
        self._offer(chosen, weight / self._unit)

    def run(self) -> Outcome:
        waiting: list[tuple[float, int, _Branch]] = []
        arrival = count()
        prices = np.zeros(sum(self._quota.width.shape))
        branch = _Branch(self._network, self._quota, prices, 0.0 if self._weightless else np.inf, is_root=True)
        while True:
            children = self._explore(branch) if branch.bound >= self._cutoff else []
            for child in children[1:]:
                heapq.heappush(waiting, (-child.bound, -next(arrival), child))
            if children:
                branch = children[0]
            elif waiting and -waiting[0][0] >= self._cutoff:
                branch = heapq.heappop(waiting)[2]
            else:
                return INFEASIBLE if self._best is None else Outcome("optimal", self._best, 0.0)
            if perf_counter() > self._deadline:
                if self._best is None:
                    return UNKNOWN
                bound = max(branch.bound, -waiting[0][0] if waiting else -np.inf)
                return Outcome("feasible", self._best, max(bound - self._weight, 0) * self._unit)

    def _offer(self, chosen: Ints, weight: float) -> None:
        if weight > self._weight:
            self._best, self._weight = chosen, weight
            noise = TOLERANCE * max(1.0, abs(weight))
            self._cutoff = weight + max(self._step - noise, noise)

    def _offer_path(self, network: Network, path: Ints) -> None:
        self._offer(network.source[path], float(network.weight[path].sum()))

    def _explore(self, branch: _Branch) -> list[_Branch]:
        """The parts of the branch that may still hold a better set, the likeliest first."""
        network, quota, colors = branch.network, branch.quota, len(branch.quota.lower)
        radius = _ROOT_RADIUS if branch.is_root else _BRANCH_RADIUS
        relaxed = relax(network, quota, branch.prices, radius, self._cutoff, self._deadline)
        if relaxed.bound < self._cutoff:
            return []
        counts = np.array([np.bincount(network.color[path], minlength=colors) for path in relaxed.paths])
        for index in np.flatnonzero(admits(self._quota, counts)):
            self._offer_path(network, relaxed.paths[index])
        flow = relaxed.flow(network)
        loss = losses(network, np.append(relaxed.prices[:colors], 0.0)).of_arc
        bound = self._sweep_core(branch, relaxed, flow, loss)
        keep = loss <= relaxed.bound - self._cutoff
        if bound < self._cutoff or (rest := restrict(network, keep)) is None:
            return []
        if quotas := split_counts(rest, quota, flow[keep]):
            return [_Branch(rest, part, relaxed.prices, bound) for part in quotas]
        halves = [restrict(rest, arcs) for arcs in split_arcs(rest, flow[keep], colors)]
        if not halves:
            self._offer_only_path(rest)
        return [_Branch(half, quota, relaxed.prices, bound) for half in halves if half]

    def _offer_only_path(self, network: Network) -> None:
        path = np.flatnonzero(network.source >= 0)
        if admits(self._quota, np.bincount(network.color[path], minlength=len(self._quota.lower))[None])[0]:
            self._offer_path(network, path)

    def _sweep_core(self, branch: _Branch, relaxed: Relaxation, flow: Floats, loss: Floats) -> float:
        """Run ever wider beams on the arcs that lose least, and return a bound on what they have not seen."""
        bound, core = min(relaxed.bound, branch.bound), _CORE_ARCS
        for width in _ROOT_WIDTHS if branch.is_root else _BRANCH_WIDTHS:
            if bound < self._cutoff or (core > _CORE_ARCS and perf_counter() > self._deadline):
                break
            slack = relaxed.bound - self._cutoff
            limit = min(slack, np.partition(loss, core)[core] + 1e-9) if core < len(loss) else slack
            keep = (loss <= limit) | (flow > 0)
            small = restrict(branch.network, keep)
            if small is None or not beam.fits_in_memory(small, branch.quota, width):
                break
            found = beam.sweep(small, branch.quota, relaxed.prices, flow[keep], self._cutoff, width)
            if found.path is not None:
                self._offer_path(small, found.path)
            bound = min(bound, max(found.missed, relaxed.bound - limit if limit < slack else -np.inf))
            core *= 2
        return bound


def _weight_step(weight: Floats) -> float:
    """A number that all weights are multiples of, if they are short decimals; otherwise 0."""
    for digits in range(7):
        scaled = weight * 10**digits
        whole = scaled.round()
        if np.abs(whole).max(initial=0) > 2**53:
            break
        if (np.abs(scaled - whole) <= 1e-14 * np.abs(whole)).all():
            return float(np.gcd.reduce(whole.astype(np.int64)) / 10**digits)
    return 0.0
