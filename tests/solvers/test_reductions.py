from collections import Counter
from itertools import product

import numpy as np
import pytest

from solvers import solve
from solvers.reductions import balanced_3sat_to_bds, bounded_3sat_to_bis


def satisfies(assignment, formula):
    return all(any(assignment[abs(literal)] == (literal > 0) for literal in clause) for clause in formula)


def is_satisfiable(formula):
    variables = sorted({abs(literal) for clause in formula for literal in clause})
    choices = product([False, True], repeat=len(variables))
    return any(satisfies(dict(zip(variables, values, strict=True)), formula) for values in choices)


def deal(rng, literals):
    """Shuffle the literals into clauses of one to three."""
    formula, room = [], 0
    for literal in rng.permutation(literals).tolist():
        if not room or literal in formula[-1]:
            formula.append([])
            room = rng.choice([1, 2, 3], p=[0.25, 0.5, 0.25])
        formula[-1].append(literal)
        room -= 1
    return formula


def bounded_formula(rng):
    occurrences = np.repeat(np.arange(1, 6), rng.choice([1, 2, 3, 3, 3], 5))
    return deal(rng, occurrences * rng.choice([-1, 1], len(occurrences)))


def balanced_formula(rng):
    return deal(rng, [1, 2, 3, 4, -1, -2, -3, -4] * 2)


@pytest.mark.parametrize(
    ("make_formula", "reduce", "method"),
    [(bounded_formula, bounded_3sat_to_bis, "balanced"), (balanced_formula, balanced_3sat_to_bds, "dominating")],
)
def test_a_solution_exists_exactly_for_satisfiable_formulas(make_formula, reduce, method):
    statuses = Counter()
    for seed in range(120):
        formula = make_formula(np.random.default_rng(seed))
        reduction = reduce(formula)
        intervals = reduction.intervals
        assert len(reduction.names) == len(intervals)
        assert np.ptp(intervals.end - intervals.start) == 0, "unit intervals make a proper interval graph"
        solution = solve(intervals, method, f=1)
        assert solution.status == ("optimal" if is_satisfiable(formula) else "infeasible"), formula
        if solution.status == "optimal":
            assert satisfies(reduction.decode(solution), formula), formula
        statuses[solution.status] += 1
    assert min(statuses["optimal"], statuses["infeasible"]) >= 20


def test_the_dominating_instance_has_the_papers_size():
    intervals = balanced_3sat_to_bds([[1, 2, 3], [1, -2, -3], [-1, 2, -3], [-1, -2, 3]]).intervals
    assert (len(intervals), len(intervals.colors)) == (6 * 3 + 3 * 4, 5 * 3)


def test_there_is_nothing_to_decode_for_an_unsatisfiable_formula():
    reduction = bounded_3sat_to_bis([[1], [-1]])
    with pytest.raises(ValueError, match="unsatisfiable"):
        reduction.decode(solve(reduction.intervals, "balanced", f=1))


@pytest.mark.parametrize(
    ("reduce", "formula", "message"),
    [
        (bounded_3sat_to_bis, [[1, 2], [1, 3], [-1, 4], [-1, 5]], "x1 occurs 4 times"),
        (bounded_3sat_to_bis, [[1, 2, 3, 4]], "Clause 1 has 4 literals"),
        (bounded_3sat_to_bis, [[1, 2], []], "Clause 2 has 0 literals"),
        (bounded_3sat_to_bis, [[1, 0]], "Clause 1 holds 0"),
        (bounded_3sat_to_bis, [[1, 1]], "repeats a literal"),
        (balanced_3sat_to_bds, [[1], [1], [-1]], "2 plain and 1 negated"),
    ],
)
def test_formulas_outside_the_class_are_refused(reduce, formula, message):
    with pytest.raises(ValueError, match=message):
        reduce(formula)
