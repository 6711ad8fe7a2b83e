"""The two reductions from satisfiability, for a formula that the user edits."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from labeling.errors import InputError
from labeling.ui.tour.figure import Figure, Step, counted
from solvers import solve
from solvers.reductions import Formula, Reduction, balanced_3sat_to_bds, bounded_3sat_to_bis

_MAX_CLAUSES = 24
_TIME_LIMIT = 5


class _Target(NamedTuple):
    reduce: Callable[[Formula], Reduction]
    method: str
    example: str
    rule: str
    construction: str
    goal: str


TARGETS = {
    "Independent set": _Target(
        bounded_3sat_to_bis,
        "balanced",
        "1 2 -3\n-1 3 4\n-2 -4\n1 -2 4",
        "Each variable may occur at most three times.",
        "Each clause becomes a color, and each of its literals an interval. Opposite literals overlap.",
        "One interval of each color, with no two meeting, is one true literal in each clause.",
    ),
    "Dominating set": _Target(
        balanced_3sat_to_bds,
        "dominating",
        "1 2 3\n1 -2 -3\n-1 2 -3\n-1 -2 3",
        "Each variable must occur exactly twice plain and twice negated.",
        "Each literal becomes a hub between its two occurrences, and each clause a stack of them, in the same colors.",
        "One interval of each color must meet all others. A false literal's colors are spent beside its hub, so only "
        "a true one can cover a clause.",
    ),
}


class Question(NamedTuple):
    target: str
    formula: str

    @classmethod
    def sent(cls, edit: Mapping[str, Any]) -> "Question":
        question = cls(str(edit.get("target")), str(edit.get("formula")))
        if question.target not in TARGETS:
            raise InputError(f"There is no reduction to {question.target!r}.")
        return question


EXAMPLE = Question("Independent set", TARGETS["Independent set"].example)


def figure(question: Question) -> Figure:
    target = TARGETS[question.target]
    editor = {**question._asdict(), "rule": target.rule, "examples": {name: TARGETS[name].example for name in TARGETS}}
    try:
        formula = parse_formula(question.formula)
        reduction = target.reduce(formula)
    except ValueError as error:
        return Figure([Step(str(error))], {**editor, "clauses": [], "gadgets": []})
    intervals = reduction.intervals
    size = (
        f"That makes {counted(len(intervals), 'interval')} of one length, in {counted(len(intervals.colors), 'color')}."
    )
    steps = [Step(f"{target.construction} {size}")]
    solution = solve(intervals, target.method, f=1, time_limit=_TIME_LIMIT)
    if solution.status == "infeasible":
        steps.append(Step(f"{target.goal} No such set exists, so the formula is unsatisfiable."))
    elif solution.status == "unknown":
        steps.append(Step(f"Undecided after {_TIME_LIMIT} seconds. Try a shorter formula."))
    else:
        values = reduction.decode(solution)
        found = Step(target.goal, solution.chosen, sorted(set(range(len(intervals))) - set(solution.chosen)))
        said = ", ".join(f"x{number} = {str(value).lower()}" for number, value in values.items())
        true = [number if value else -number for number, value in values.items()]
        steps += [found, found._replace(text=f"Read it back: {said} satisfies the formula.", show=true)]
    colors = sorted(map(str, intervals.colors), key=_natural)
    clauses = [
        {"literals": clause, "color": colors.index(name) if name in colors else None}
        for clause, name in zip(formula, (f"C{number + 1}" for number in range(len(formula))), strict=True)
    ]
    return Figure(steps, {**editor, "clauses": clauses, "gadgets": _gadgets(reduction, colors)})


def parse_formula(text: str) -> list[list[int]]:
    """Clauses, one a line or joined by ∧ or &.

    >>> parse_formula("(x1 ∨ ¬x2) & (2, -3)")
    [[1, -2], [2, -3]]
    """
    clauses = []
    for line in filter(str.strip, re.split(r"[\n;∧&]", text)):
        words = re.findall(r"[^\s,|∨()]+", line)
        literals = [re.fullmatch(r"([-−¬!~]?)x?(\d{1,6})", word) for word in words]
        if not all(literals):
            raise ValueError(f"“{line.strip()}” is not a clause. Write numbers, such as 1 -2 3.")
        clauses.append([int(match[2]) * (-1 if match[1] else 1) for match in literals if match])
    if not 0 < len(clauses) <= _MAX_CLAUSES:
        raise ValueError(f"Write 1 to {_MAX_CLAUSES} clauses, one a line, such as 1 -2 3.")
    return clauses


def _gadgets(reduction: Reduction, colors: list[str]) -> list[list[dict[str, Any]]]:
    """The runs of overlapping intervals, each measured from its own start, so that the row can wrap between them."""
    intervals = reduction.intervals
    gadgets: list[list[dict[str, Any]]] = []
    origin = reach = -1.0
    for index in intervals.start.argsort(kind="stable").tolist():
        start, end, color = float(intervals.start[index]), float(intervals.end[index]), str(intervals.color[index])
        if start > reach:
            gadgets.append([])
            origin = start
        reach = max(reach, end)
        name = reduction.names[index]
        gadgets[-1].append(
            {"index": index, "start": start - origin, "end": end - origin, "color": colors.index(color)}
            | {"name": f"{color}: {name}" if re.fullmatch(r"C\d+", color) else name}
        )
    return gadgets


def _natural(name: str) -> tuple[int, str]:
    """By the first number in a color's name, which is that of its clause or variable."""
    return int(re.findall(r"\d+", name)[0]), name
