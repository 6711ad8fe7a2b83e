"""The exact engine against a direct integer program, on instances too large for brute force."""

from collections import Counter

import highspy
import numpy as np
import pytest

from solvers import Intervals
from tests.solvers.cases import random_weights, with_options

# On programs this small, HiGHS's presolve and heuristics take longer than the search that they are to shorten.
OPTIONS = {"mip_rel_gap": 0, "presolve": "off", "mip_heuristic_run_feasibility_jump": False}


def mid_case(seed, method):
    rng = np.random.default_rng(seed)
    size, colors = rng.integers(30, 110), rng.integers(2, 9)
    shares = 1 / np.arange(1, colors + 1) ** rng.choice([0, 1.5])
    color = rng.choice(colors, size, p=shares / shares.sum())
    start = (rng.integers(0, 200, size) + color * rng.choice([0, 25])) % rng.choice([120, 200])
    intervals = Intervals(start, start + rng.integers(3, rng.choice([9, 30]), size), color, random_weights(rng, size))
    return with_options(rng, intervals, method, largest_f=4, largest_total=20)


class Model:
    """One binary for each interval, and at most one through each end point."""

    def __init__(self, case):
        self.highs, self.intervals = highspy.Highs(), case.instance
        self.highs.silent()
        for name, value in OPTIONS.items():
            self.highs.setOptionValue(name, value)
        self.picks = self.highs.addBinaries(len(self.intervals))
        for point in np.unique(self.intervals.end):
            self.highs.addConstr(self.sum((self.intervals.start <= point) & (point <= self.intervals.end)) <= 1)
        for group in case.required or ():
            self.highs.addConstr(self.sum(group) == 1)
        if case.total is not None:
            self.highs.addConstr(self.sum(slice(None)) <= case.total)
        self.counts = {name: self.sum(self.intervals.codes == code) for code, name in enumerate(self.intervals.colors)}

    def sum(self, which):
        return self.highs.qsum(self.picks[which])

    def maximize(self, objective):
        """The linear relaxation comes first. It settles the matter if it has no solution, or one in whole numbers."""
        for relaxed in (True, False):
            self.highs.setOptionValue("solve_relaxation", relaxed)
            self.highs.clearSolver()
            self.highs.maximize(objective)
            if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return None
            values = np.array(self.highs.getSolution().col_value)
            if np.abs(values - values.round()).max() < 1e-9:
                break
        return self.highs.getObjectiveValue()

    def find_heaviest(self):
        return self.maximize(self.highs.qsum(self.picks * self.intervals.weight))


def caps(case):
    return (
        case.f
        if isinstance(case.f, dict)
        else dict.fromkeys(case.instance.colors if case.f is not None else (), case.f)
    )


def fair(case):
    """Leximin by its other definition: maximize the sum of min(count, 1), then of min(count, 2), and so on."""
    model, sums = Model(case), [0]
    for name, count in model.counts.items():
        model.highs.addConstr(count <= caps(case).get(name, 1000))
    while len(sums) < 2 or sums[-1] > sums[-2]:
        capped = model.highs.addIntegrals(len(model.counts), ub=len(sums))
        for variable, count in zip(capped, model.counts.values(), strict=True):
            model.highs.addConstr(variable <= count)
        if (best := model.maximize(model.highs.qsum(capped))) is None:
            return None
        sums.append(round(best))
        model.highs.addConstr(model.highs.qsum(capped) >= sums[-1])
    return sums, model.find_heaviest()


def balanced(case):
    model = Model(case)
    if case.f is None:
        f = model.highs.addIntegral(ub=1000)
        for count in model.counts.values():
            model.highs.addConstr(count == f)
        if (largest := model.maximize(f)) is None:
            return None
        model.highs.addConstr(f == round(largest))
    for name, wanted in caps(case).items():
        model.highs.addConstr(model.counts[name] == wanted)
    return model.find_heaviest()


def check(case, solution, weight):
    assert solution.status == ("infeasible" if weight is None else "optimal")
    if weight is not None:
        assert solution.weight == pytest.approx(weight, abs=1e-5)
        chosen = sorted(solution.chosen, key=case.instance.start.__getitem__)
        assert (case.instance.end[chosen[:-1]] < case.instance.start[chosen[1:]]).all()
        assert all(len(set(group) & set(chosen)) == 1 for group in case.required or ())
    return solution.status


@pytest.mark.parametrize("batch", range(3))
def test_balanced(batch):
    cases = [mid_case(seed, "balanced") for seed in range(batch, 240, 3)]
    statuses = Counter(check(case, case.solve("balanced"), balanced(case)) for case in cases)
    assert min(statuses["optimal"], statuses["infeasible"]) > 5


@pytest.mark.parametrize("batch", range(3))
def test_fair(batch):
    for seed in range(batch, 120, 3):
        case = mid_case(seed, "fair")
        solution, (sums, weight) = case.solve("fair"), fair(case) or ([], None)
        check(case, solution, weight)
        assert [sum(min(count, level) for count in solution.counts.values()) for level in range(len(sums))] == sums


def test_max_weight():
    for seed in range(100):
        case = mid_case(seed, "max-weight")
        check(case, case.solve("max-weight"), Model(case).find_heaviest())
