"""The integer program for a small graph, solved by HiGHS: a binary for each vertex, and a row for each clique."""

from collections.abc import Iterator

import highspy
import numpy as np

from solvers.arrays import Floats, Ints
from solvers.graphs.task import GraphTask
from solvers.jit import clock
from solvers.solution import INFEASIBLE, UNKNOWN, Outcome

# HiGHS has absolute tolerances of about 1e-6, so the largest weight is scaled to this.
_LARGEST_GAIN = 1e4
# Beyond so many vertices, a proof is tried only if the linear relaxation leaves few of them undecided.
_TINY, _MOST_FRACTIONS = 64, 250
# The search has already found a good set, so HiGHS need only prove.
_OPTIONS = {
    "mip_rel_gap": 0.0,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
    # Few cuts stay useful here, and carrying the others along would double the time.
    "mip_pool_soft_limit": 50,
    "mip_lp_age_limit": 3,
}


class Program:
    """Independent sets among `vertices` that meet the required groups, `cap` and the total.

    Unless it is `patient`, each search gives up after a number of branches, which does not depend on the clock.
    """

    def __init__(self, task: GraphTask, vertices: Ints, cap: Ints, *, patient: bool = False) -> None:
        self._task, self._vertices = task, vertices
        self._highs = highs = highspy.Highs()
        highs.silent()
        self._is_wary = not patient and len(vertices) > _TINY
        if not patient:
            for name, value in {**_OPTIONS, "mip_max_nodes": 50 if self._is_wary else 5_000}.items():
                highs.setOptionValue(name, value)
        self._levels: list[int] = []
        size = len(vertices)
        highs.addVars(size, np.zeros(size), np.ones(size))
        highs.changeColsIntegrality(size, np.arange(size, dtype=np.int32), np.ones(size, np.uint8))
        for clique in _cover_with_cliques(task, vertices):
            self._add_row(0, 1, np.array(clique))
        color, pins = task.graph.color[vertices], len(task.request.groups)
        self._of_color = [np.flatnonzero(color == code) for code in range(len(cap))]
        self._count_rows = [
            self._add_row(0, most, own) for most, own in zip(cap - task.held, self._of_color, strict=True)
        ]
        self._add_row(pins, pins, np.flatnonzero(color == len(cap)))
        self._add_row(0, task.request.total, np.arange(size))

    def fix_counts(self, counts: Ints) -> None:
        """Demand exactly these counts of the colors."""
        for row, count in zip(self._count_rows, (counts - self._task.held).tolist(), strict=True):
            self._highs.changeRowBounds(row, count, count)

    def add_units_through(self, level: int) -> Ints:
        """Return new columns, whose sum is at most that of all counts with each cut off at `level`."""
        held = self._task.held
        self._levels.append(level)
        columns: Ints = self._highs.getNumCol() + np.arange(len(held))
        self._highs.addVars(len(held), np.zeros(len(held)), np.full(len(held), float(level)))
        self._highs.changeColsIntegrality(len(held), columns.astype(np.int32), np.ones(len(held), np.uint8))
        for column, own, pins in zip(columns, self._of_color, held, strict=True):
            self._add_row(-pins, np.inf, np.append(own, column), np.append(np.ones(len(own)), -1))
        return columns

    def demand(self, columns: Ints, least: int) -> None:
        """Demand that the columns add up to at least so much."""
        self._add_row(least, np.inf, columns)

    def find_any_set(self) -> Outcome:
        """Look for any set that meets the demands."""
        return self._maximize(np.empty(0, np.int64), np.empty(0), None)

    def maximize_sum(self, columns: Ints, known: Ints) -> Outcome:
        """Look for the set with the largest sum of these columns, beginning with the `known` one."""
        return self._maximize(columns, np.ones(len(columns)), known)

    def find_heaviest(self, known: Ints) -> Outcome:
        """Look for the heaviest set, beginning with the `known` one."""
        weight = self._task.graph.weight[self._vertices]
        unit = np.abs(weight).max(initial=0) or 1.0
        return self._maximize(np.arange(len(weight)), weight / unit * _LARGEST_GAIN, known)

    def _add_row(self, lower: float, upper: float, columns: Ints, factors: Floats | None = None) -> int:
        factors = np.ones(len(columns)) if factors is None else factors
        self._highs.addRow(float(lower), float(upper), len(columns), columns.astype(np.int32), factors)
        return int(self._highs.getNumRow()) - 1

    def _maximize(self, columns: Ints, gains: Floats, known: Ints | None) -> Outcome:
        highs = self._highs
        every, cost = np.arange(highs.getNumCol(), dtype=np.int32), np.zeros(highs.getNumCol())
        cost[columns] = -gains
        highs.changeColsCost(len(cost), every, cost)
        relaxed = self._run(relaxed=True)
        if relaxed is not None and highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            fractions = np.count_nonzero(np.abs(relaxed - relaxed.round()) > 1e-6)
            if not fractions:
                return Outcome("optimal", self._vertices[relaxed[: len(self._vertices)] > 0.5], 0.0)
            if self._is_wary and fractions > _MOST_FRACTIONS:
                return UNKNOWN
        highs.clearSolver()
        if known is not None:
            units = [np.minimum(self._task.counts(known), level) for level in self._levels]
            highs.setSolution(len(every), every, np.hstack([np.isin(self._vertices, known), *units], dtype=float))
        if clock() > self._task.request.deadline:
            return UNKNOWN
        values, status = self._run(relaxed=False), highs.getModelStatus()
        if values is None:
            return INFEASIBLE if status == highspy.HighsModelStatus.kInfeasible else UNKNOWN
        chosen = self._vertices[values[: len(self._vertices)] > 0.5]
        is_proved = status == highspy.HighsModelStatus.kOptimal
        return Outcome("optimal", chosen, 0.0) if is_proved else Outcome("feasible", chosen)

    def _run(self, *, relaxed: bool) -> Floats | None:
        highs = self._highs
        highs.setOptionValue("solve_relaxation", relaxed)
        # A linear program's clock runs on from one call to the next, and an integer program's starts anew.
        seconds = max(self._task.request.deadline - clock(), 0.0)
        highs.setOptionValue("time_limit", seconds + relaxed * highs.getRunTime())
        highs.run()
        is_feasible = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
        return np.array(highs.getSolution().col_value) if is_feasible else None


def _cover_with_cliques(task: GraphTask, vertices: Ints) -> Iterator[list[int]]:
    """Yield maximal cliques that hold every edge among the vertices, as positions in them. A set is an int's bits."""
    first, neighbors = task.graph.first, task.graph.neighbors
    marked, around = np.zeros(len(first), np.bool_), []
    for vertex in vertices:
        own = neighbors[first[vertex] : first[vertex + 1]]
        marked[own] = True
        around.append(int.from_bytes(np.packbits(marked[vertices], bitorder="little").tobytes(), "little"))
        marked[own] = False
    uncovered = around.copy()
    for seed in range(len(around)):
        while uncovered[seed]:
            clique, members, fitting = [seed], 1 << seed, around[seed]
            while fitting:
                member = (fitting & uncovered[seed] or fitting).bit_length() - 1
                clique.append(member)
                members, fitting = members | 1 << member, fitting & around[member]
            for member in clique:
                uncovered[member] &= ~members
            yield clique
