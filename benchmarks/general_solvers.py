"""The heaviest set with given counts, as an integer program for CP-SAT and HiGHS. Only solving is timed.

The model has one binary for each interval, one constraint for each maximal clique, and one for each color. Each
function runs in a process of its own, since the two libraries bring clashing builds of HiGHS.
"""

from time import process_time

import numpy as np


def maximal_cliques(start, end):
    points = np.unique(end)
    started = np.searchsorted(np.sort(start), points, side="right")
    return [np.flatnonzero((start <= point) & (point <= end)) for point in points[np.diff(started, prepend=0) > 0]]


def cp_sat(start, end, codes, weight, counts, limit):
    """Seconds, and the optimum if it was proved. Weights must be whole."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    picks = np.array([model.new_bool_var("") for _ in start], dtype=object)
    for clique in maximal_cliques(start, end):
        model.add_at_most_one(picks[clique].tolist())
    for code in np.unique(codes):
        model.add(sum(picks[codes == code]) == counts[code])
    model.maximize(cp_model.LinearExpr.weighted_sum(picks.tolist(), weight.astype(int).tolist()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = 8  # Its full portfolio, whose LP-based searches find these proofs.
    began = process_time()
    proved = solver.solve(model) == cp_model.OPTIMAL
    return process_time() - began, solver.objective_value if proved else None


def highs(start, end, codes, weight, counts, limit):
    import highspy

    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    model.setOptionValue("time_limit", float(limit))
    model.addBinaries(len(start))
    model.changeColsCost(len(start), np.arange(len(start)), -weight)
    rows = [(clique, 0, 1) for clique in maximal_cliques(start, end)]
    for members, low, high in rows + [(np.flatnonzero(codes == code), count, count) for code, count in counts.items()]:
        model.addRow(low, high, len(members), members, np.ones(len(members)))
    began = process_time()
    model.run()
    proved = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return process_time() - began, -model.getObjectiveValue() if proved else None
