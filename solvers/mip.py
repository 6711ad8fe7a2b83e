"""A direct integer program for independent sets with bounds on the counts, solved by HiGHS."""

from time import perf_counter
from typing import Any

import highspy
import numpy as np

from solvers.arrays import Ints
from solvers.request import Request
from solvers.solution import INFEASIBLE, UNKNOWN, Outcome


class Program:
    def __init__(self, request: Request) -> None:
        self.request = request
        intervals = request.intervals
        self.highs: Any = highspy.Highs()
        self.highs.silent()
        self.highs.setOptionValue("mip_rel_gap", 0.0)
        self.size = len(intervals)
        self.add_variables(self.size + 1, 1)
        for point in np.unique(intervals.end):
            self.add_row(np.flatnonzero((intervals.start <= point) & (point <= intervals.end)), 0, 1)
        for group in request.groups:
            self.add_row(group, 1, 1)
        self.add_row(np.arange(self.size), 0, request.total)
        self.members = [np.flatnonzero(intervals.codes == code) for code in range(len(request.colors))]

    def add_variables(self, number: int, upper: int) -> Ints:
        columns = np.arange(number) + self.highs.getNumCol()
        self.highs.addVars(number, np.zeros(number), np.full(number, upper))
        self.highs.changeColsIntegrality(number, columns, np.ones(number, np.uint8))
        return np.asarray(columns)

    def add_row(self, columns: Ints, lower: float, upper: float, minus: int | None = None) -> None:
        values = np.ones(len(columns))
        if minus is not None:
            columns, values = np.append(columns, minus), np.append(values, -1)
        self.highs.addRow(lower, upper, len(columns), columns, values)

    def maximize(self, columns: Ints | None = None) -> Outcome:
        """Maximize the sum of these variables, or else the weight."""
        cost = np.zeros(self.highs.getNumCol())
        if columns is None:
            cost[: self.size] = -self.request.intervals.weight
        else:
            cost[columns] = -1
        self.highs.changeColsCost(len(cost), np.arange(len(cost)), cost)
        self.highs.setOptionValue("time_limit", max(self.request.deadline - perf_counter(), 0.0))
        self.highs.run()
        status = self.highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return INFEASIBLE
        if self.highs.getInfo().primal_solution_status != 2:
            return UNKNOWN
        chosen = np.flatnonzero(np.array(self.highs.getSolution().col_value)[: self.size] > 0.5)
        if status == highspy.HighsModelStatus.kOptimal:
            return Outcome("optimal", chosen, 0.0 if columns is None else None)
        return Outcome("feasible", chosen)
