"""The integer program for a small graph, solved by HiGHS: a binary for each vertex, and a row for each clique."""

from collections.abc import Iterator
from time import perf_counter

import highspy
import numpy as np

from solvers.arrays import Floats, Ints
from solvers.graphs.task import Task
from solvers.solution import INFEASIBLE, UNKNOWN, Outcome

# HiGHS has absolute tolerances of about 1e-6, so the largest weight is scaled to this.
_LARGEST_GAIN = 1e4


class Program:
    """Independent sets among `vertices` that meet the required groups, `cap` and the total.

    Unless it is `patient`, each search gives up after a number of branches, which does not depend on the clock.
    """

    def __init__(self, task: Task, vertices: Ints, cap: Ints, *, patient: bool = False) -> None:
        self._task, self._vertices = task, vertices
        self._highs = highs = highspy.Highs()
        highs.silent()
        options = {"mip_rel_gap": 0.0, "mip_heuristic_effort": 0.0, "mip_heuristic_run_feasibility_jump": False}
        for name, value in (options if patient else {**options, "mip_max_nodes": 100}).items():
            highs.setOptionValue(name, value)
        size = len(vertices)
        highs.addVars(size, np.zeros(size), np.ones(size))
        highs.changeColsIntegrality(size, np.arange(size, dtype=np.int32), np.ones(size, np.uint8))
        for clique in _covering_cliques(task, vertices):
            self._add_row(0, 1, np.array(clique))
        color, pins = task.graph.color[vertices], len(task.request.groups)
        self._of_color = [np.flatnonzero(color == code) for code in range(len(cap))]
        self._count_rows = [
            self._add_row(0, most, own) for most, own in zip(cap - task.held, self._of_color, strict=True)
        ]
        self._add_row(pins, pins, np.flatnonzero(color == len(cap)))
        self._add_row(0, task.request.total, np.arange(size))

    def fix_counts(self, counts: Ints) -> None:
        for row, count in zip(self._count_rows, (counts - self._task.held).tolist(), strict=True):
            self._highs.changeRowBounds(row, count, count)

    def units_through(self, level: int) -> Ints:
        """New columns, whose sum is at most that of all counts with each cut off at `level`."""
        held = self._task.held
        columns: Ints = self._highs.getNumCol() + np.arange(len(held))
        self._highs.addVars(len(held), np.zeros(len(held)), np.full(len(held), float(level)))
        self._highs.changeColsIntegrality(len(held), columns.astype(np.int32), np.ones(len(held), np.uint8))
        for column, own, pins in zip(columns, self._of_color, held, strict=True):
            self._add_row(-pins, np.inf, np.append(own, column), np.append(np.ones(len(own)), -1))
        return columns

    def demand(self, columns: Ints, least: int) -> None:
        self._add_row(least, np.inf, columns)

    def any_set(self) -> Outcome:
        return self.largest_sum(np.empty(0, np.int64))

    def largest_sum(self, columns: Ints) -> Outcome:
        return self._maximize(columns, np.ones(len(columns)))

    def heaviest(self) -> Outcome:
        weight = self._task.graph.weight[self._vertices]
        unit = np.abs(weight).max(initial=0) or 1.0
        return self._maximize(np.arange(len(weight)), weight / unit * _LARGEST_GAIN)

    def _add_row(self, lower: float, upper: float, columns: Ints, factors: Floats | None = None) -> int:
        factors = np.ones(len(columns)) if factors is None else factors
        self._highs.addRow(float(lower), float(upper), len(columns), columns.astype(np.int32), factors)
        return int(self._highs.getNumRow()) - 1

    def _maximize(self, columns: Ints, gains: Floats) -> Outcome:
        highs, seconds = self._highs, self._task.request.deadline - perf_counter()
        if seconds <= 0:
            return UNKNOWN
        cost = np.zeros(highs.getNumCol())
        cost[columns] = -gains
        highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
        highs.setOptionValue("time_limit", seconds)
        highs.run()
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return INFEASIBLE
        if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            return UNKNOWN
        chosen = self._vertices[np.array(highs.getSolution().col_value)[: len(self._vertices)] > 0.5]
        return (
            Outcome("optimal", chosen, 0.0)
            if status == highspy.HighsModelStatus.kOptimal
            else Outcome("feasible", chosen)
        )


def _covering_cliques(task: Task, vertices: Ints) -> Iterator[list[int]]:
    """Maximal cliques that hold every edge among the vertices, as positions in them. Sets are bits of an integer."""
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
