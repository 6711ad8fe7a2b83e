"""`dominating`: the heaviest dominating set with exactly f of each color (f-BDS); without f, the smallest f.

Only the intervals that contain no other need attention: whatever meets one also meets those around it. They
are ordered by start and by end alike, so each interval dominates a consecutive run of them, and the task is
to cover a row of targets by runs. That is an integer program with a few entries per interval, which HiGHS
solves. NP-hard.
"""

import highspy
import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats, Ints
from solvers.instances import Intervals
from solvers.jit import clock
from solvers.request import Request
from solvers.solution import INFEASIBLE, UNKNOWN, LimitError, Outcome

MAX_INTERVALS = 50_000
# HiGHS works with absolute tolerances near 1e-6, so the weights are scaled to make those negligible.
_HEAVIEST = 1e6
_MOST_COMPARED = 1000  # Keeps the search for needless intervals linear.


def run(request: Request) -> Outcome:
    intervals = request.intervals
    if len(intervals) > MAX_INTERVALS:
        raise LimitError(
            f'There are {len(intervals):,} intervals, and the limit of the method "dominating" is '
            f'{MAX_INTERVALS:,}. Pass fewer, or use "fair" for an independent set.'
        )
    if request.f_is_too_large or (request.f is None and not request.f_range):
        return INFEASIBLE
    if not len(intervals):
        return Outcome("optimal", gap=0.0)
    if request.f is not None:
        return _find_heaviest(request, request.f)

    smallest = _find_smallest_f(request)
    if smallest.status != "optimal":
        return smallest
    heaviest = _find_heaviest(request, np.bincount(intervals.codes[smallest.chosen]))
    return heaviest if heaviest.found else Outcome("feasible", smallest.chosen)


def _find_smallest_f(request: Request) -> Outcome:
    """Cover the targets with at most f of each color, then fill each color up with its heaviest."""
    intervals, colors = request.intervals, np.arange(len(request.colors))
    first, stop, _ = _find_dominated_runs(intervals)
    program = _Program(request, _drop_needless(request, (stop - first).astype(float), np.ones_like(colors)), 0.0)
    f = program.add_columns([-1.0], request.f_range.start, request.f_range.stop - 1, whole=True)
    program.add_rows(-np.inf, np.zeros(len(colors)), [(program.codes, program.picks, 1), (colors, f, -1)])
    cover = program.maximize()
    if not cover.found:
        return cover
    count = max(np.bincount(intervals.codes[cover.chosen]).max(), request.f_range.start)
    order = np.lexsort((-intervals.weight, ~np.isin(np.arange(len(intervals)), cover.chosen)))
    return Outcome(cover.status, np.concatenate([order[intervals.codes[order] == code][:count] for code in colors]))


def _find_heaviest(request: Request, counts: Ints) -> Outcome:
    weight = request.intervals.weight
    unit = (np.abs(weight).max() or 1.0) / _HEAVIEST
    program = _Program(request, _drop_needless(request, weight, np.maximum(counts, 1)), 1 / unit)
    program.add_rows(counts, counts, [(program.codes, program.picks, 1)])
    outcome = program.maximize()
    return outcome._replace(gap=outcome.gap and outcome.gap * unit)


def _drop_needless(request: Request, merit: Floats, counts: Ints) -> Ints:
    """Return the intervals that fewer than `counts` others of their color match in both extent and merit."""
    first, stop, _ = _find_dominated_runs(request.intervals)
    order = np.lexsort((first - stop, -merit))
    keep = np.zeros(len(merit), np.bool_)
    for code, count in enumerate(counts.tolist()):
        kept = np.empty(0, np.int64)
        for index in order[request.intervals.codes[order] == code].tolist():
            if len(kept) > _MOST_COMPARED:
                keep[index] = True
            elif np.count_nonzero((first[kept] <= first[index]) & (stop[kept] >= stop[index])) < count:
                keep[index], kept = True, np.append(kept, index)
    for group in request.groups:
        keep[group] = True
    return np.flatnonzero(keep)


def _find_dominated_runs(intervals: Intervals) -> tuple[Ints, Ints, int]:
    """Return each interval's first target, the target after its last, and the number of targets."""
    order = np.lexsort((-intervals.start, intervals.end))
    start = intervals.start[order]
    targets = order[start > np.append(-np.inf, np.maximum.accumulate(start)[:-1])]
    first = np.searchsorted(intervals.end[targets], intervals.start)
    return first, np.searchsorted(intervals.start[targets], intervals.end, side="right"), len(targets)


class _Program:
    """Picks, among the `offered`, intervals that dominate all others and meet every required group."""

    def __init__(self, request: Request, offered: Ints, gain_per_weight: float) -> None:
        self._deadline, self._offered = request.deadline, offered
        self.codes = request.intervals.codes[offered]
        self._highs = highspy.Highs()
        self._highs.silent()
        self.picks = self.add_columns(request.intervals.weight[offered] * gain_per_weight, 0, 1, whole=True)

        # The depth of cover changes from one target to the next by the runs that begin or end there.
        first, stop, size = _find_dominated_runs(request.intervals)
        first, stop = first[offered], stop[offered]
        targets, ends_inside = np.arange(size), stop < size
        depth = self.add_columns(np.zeros(size), 1, np.inf, whole=False)
        changes = [(first, self.picks, 1), (stop[ends_inside], self.picks[ends_inside], -1)]
        self.add_rows(0, np.zeros(size), [*changes, (targets, depth, -1), (targets[1:], depth[:-1], 1)])
        for group in request.groups:
            self.add_rows(1, [np.inf], [(np.zeros_like(group), np.searchsorted(offered, group), 1)])

    def add_columns(self, gain: ArrayLike, lower: float, upper: float, *, whole: bool) -> Ints:
        cost = -np.asarray(gain)
        size = len(cost)
        columns: Ints = np.arange(size) + self._highs.getNumCol()
        self._highs.addVars(size, np.full(size, float(lower)), np.full(size, float(upper)))
        self._highs.changeColsCost(size, columns.astype(np.int32), cost)
        self._highs.changeColsIntegrality(size, columns.astype(np.int32), np.full(size, whole, np.uint8))
        return columns

    def add_rows(self, lower: ArrayLike, upper: ArrayLike, entries: list[tuple[Ints, Ints, int]]) -> None:
        """Add one row per value of `upper`. Each entry gives rows, their columns and one coefficient."""
        row, column, value = np.hstack([np.broadcast_arrays(*entry) for entry in entries])
        order = np.argsort(row, kind="stable")
        lowers, uppers = np.array(np.broadcast_arrays(lower, upper), np.float64)
        starts = np.searchsorted(row[order], np.arange(len(uppers)))
        self._highs.addRows(len(uppers), lowers, uppers, len(row), starts, column[order], value[order])

    def maximize(self) -> Outcome:
        highs = self._highs
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("time_limit", max(self._deadline - clock(), 0.0))
        highs.run()
        status, info = highs.getModelStatus(), highs.getInfo()
        if status == highspy.HighsModelStatus.kInfeasible:
            return INFEASIBLE
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return UNKNOWN
        chosen = self._offered[np.array(highs.getSolution().col_value)[self.picks] > 0.5]
        if status == highspy.HighsModelStatus.kOptimal:
            return Outcome("optimal", chosen, 0.0)
        gap = info.objective_function_value - info.mip_dual_bound
        return Outcome("feasible", chosen, max(gap, 0.0) if np.isfinite(gap) else None)
