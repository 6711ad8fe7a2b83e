"""`balanced` as a direct integer program for CP-SAT and HiGHS. Only solving is timed, not building the model.

The model has one binary for each interval, one constraint for each maximal clique, and one for each color. Each
function runs in a process of its own, since the two libraries bring clashing builds of HiGHS.
"""

from time import perf_counter

import numpy as np


def maximal_cliques(start, end):
    points = np.unique(end)
    started = np.searchsorted(np.sort(start), points, side="right")
    return [np.flatnonzero((start <= point) & (point <= end)) for point in points[np.diff(started, prepend=0) > 0]]


def cp_sat(start, end, codes, weight, f, limit):
    """Seconds, and the optimum if it was proved. Weights must be whole."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    picks = np.array([model.new_bool_var("") for _ in start], dtype=object)
    for clique in maximal_cliques(start, end):
        model.add_at_most_one(picks[clique].tolist())
    for code in np.unique(codes):
        model.add(sum(picks[codes == code]) == f)
    model.maximize(cp_model.LinearExpr.weighted_sum(picks.tolist(), weight.astype(int).tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = 8  # Its full portfolio, whose LP-based searches find these proofs.
    began = perf_counter()
    proved = solver.solve(model) == cp_model.OPTIMAL
    return perf_counter() - began, solver.objective_value if proved else None


def highs(start, end, codes, weight, f, limit):
    import highspy

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    model.setOptionValue("time_limit", float(limit))
    model.addBinaries(len(start))
    model.changeColsCost(len(start), np.arange(len(start)), -weight)
    rows = [(clique, 0, 1) for clique in maximal_cliques(start, end)]
    for members, low, high in rows + [(np.flatnonzero(codes == code), f, f) for code in np.unique(codes)]:
        model.addRow(low, high, len(members), members, np.ones(len(members)))
    began = perf_counter()
    model.run()
    proved = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return perf_counter() - began, -model.getObjectiveValue() if proved else None
