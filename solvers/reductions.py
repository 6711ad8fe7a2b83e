"""The paper's two hardness reductions, from restricted 3SAT to 1-BIS and to 1-BDS.

A formula is a sequence of clauses, and a clause a sequence of literals: 2 is x2 and -2 is its negation. Both
reductions lay small gadgets side by side. All intervals have one length, so the graph is a proper interval
graph. Linear time, after sorting the variables.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import NamedTuple

from solvers.instances import Intervals
from solvers.solution import Solution

Formula = Sequence[Sequence[int]]

_LENGTH = 4
# Intervals one step apart overlap; two steps apart they do not.
_STEP = 3
_GAP = 2


@dataclass(frozen=True)
class Reduction:
    """An instance that has a solution with f = 1 exactly if its formula is satisfiable.

    Attributes:
        names: A short caption for each interval.
        variables: The formula's variables, ascending.
        literals: For each interval whose choice makes a literal true, that literal.
    """

    intervals: Intervals
    names: tuple[str, ...]
    variables: tuple[int, ...]
    literals: Mapping[int, int]

    def decode(self, solution: Solution) -> dict[int, bool]:
        """Return the satisfying assignment that a solution with f = 1 stands for. Free variables are false."""
        if solution.counts != dict.fromkeys(self.intervals.colors, 1):
            raise ValueError(
                "Only a solution with one interval of each color stands for an assignment. "
                "Solve with f=1; if that is infeasible, the formula is unsatisfiable."
            )
        true_literals = {self.literals.get(index) for index in solution.chosen}
        return {variable: variable in true_literals for variable in self.variables}


class _Piece(NamedTuple):
    """One interval of a gadget."""

    steps: int
    color: str
    name: str
    literal: int | None = None


def bounded_3sat_to_bis(formula: Formula) -> Reduction:
    """Reduce 3-bounded 3SAT (each variable occurs at most three times) to 1-BIS.

    Each clause is a color and each occurrence an interval, which overlaps the opposite occurrences of its
    variable. One interval of each color is then one true literal in each clause.

    >>> from solvers import solve
    >>> reduction = bounded_3sat_to_bis([[1, 2], [-1, 2], [-2, -1]])
    >>> reduction.decode(solve(reduction.intervals, "balanced", f=1))
    {1: False, 2: True}
    """
    clauses_of = _list_occurrences(formula)
    variables = sorted({abs(literal) for literal in clauses_of})
    gadgets = []
    for variable in variables:
        rare, common = sorted(
            (
                [_Piece(0, f"C{clause}", _write_literal(literal), literal) for clause in clauses_of[literal]]
                for literal in (variable, -variable)
            ),
            key=len,
        )
        if (times := len(rare) + len(common)) > 3:
            raise ValueError(
                f"x{variable} occurs {times} times, but a 3-bounded formula allows at most 3. "
                "Remove an occurrence, or give it a new variable."
            )
        if rare:
            path = [common[0], *rare, *common[1:]]
            gadgets.append([piece._replace(steps=steps) for steps, piece in enumerate(path)])
        else:
            gadgets += [[piece] for piece in common]
    return _lay_side_by_side(gadgets, variables)


def balanced_3sat_to_bds(formula: Formula) -> Reduction:
    """Reduce 2P2N-3SAT (each variable occurs twice plain and twice negated) to 1-BDS.

    Each literal is a path of three: a hub between its two occurrences. A variable's two hubs share a color,
    so one path must be dominated by its ends, which uses up the colors of those occurrences. Each clause is
    a clique of its occurrences, and only those of a true literal are still free to dominate it.
    """
    clauses_of = _list_occurrences(formula)
    variables = sorted({abs(literal) for literal in clauses_of})
    paths = []
    cliques: list[list[_Piece]] = [[] for _ in formula]
    for variable in variables:
        plain, negated = len(clauses_of[variable]), len(clauses_of[-variable])
        if (plain, negated) != (2, 2):
            raise ValueError(
                f"x{variable} has {plain} plain and {negated} negated occurrences, but a 2P2N formula needs "
                "exactly 2 of each. Add or remove occurrences."
            )
        for literal in (variable, -variable):
            caption = _write_literal(literal)
            paths.append([_Piece(1, f"x{variable}", caption, literal)])
            for steps, clause in zip((0, 2), clauses_of[literal], strict=True):
                color = f"{caption} in C{clause}"
                paths[-1].append(_Piece(steps, color, color))
                cliques[clause - 1].append(_Piece(0, color, f"C{clause}: {caption}"))
    return _lay_side_by_side(paths + cliques, variables)


def _list_occurrences(formula: Formula) -> defaultdict[int, list[int]]:
    """Return the clauses, numbered from 1, that each literal occurs in."""
    clauses_of: defaultdict[int, list[int]] = defaultdict(list)
    for number, clause in enumerate(formula, 1):
        if not 1 <= len(clause) <= 3:
            raise ValueError(f"Clause {number} has {len(clause)} literals. Give each clause one to three.")
        for literal in clause:
            if not isinstance(literal, Integral) or literal == 0:
                raise ValueError(f"Clause {number} holds {literal!r}. Write x2 as 2 and its negation as -2.")
            clauses_of[int(literal)].append(number)
        if len(set(clause)) < len(clause):
            raise ValueError(f"Clause {number} repeats a literal. Remove the repetition.")
    return clauses_of


def _write_literal(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"¬x{-literal}"


def _lay_side_by_side(gadgets: list[list[_Piece]], variables: list[int]) -> Reduction:
    starts: list[int] = []
    origin = 0
    for gadget in gadgets:
        starts += [origin + piece.steps * _STEP for piece in gadget]
        origin = max(starts[-len(gadget) :]) + _LENGTH + _GAP
    pieces = [piece for gadget in gadgets for piece in gadget]
    return Reduction(
        intervals=Intervals(starts, [start + _LENGTH for start in starts], [piece.color for piece in pieces]),
        names=tuple(piece.name for piece in pieces),
        variables=tuple(variables),
        literals={index: piece.literal for index, piece in enumerate(pieces) if piece.literal},
    )
