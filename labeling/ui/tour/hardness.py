"""The two reductions from satisfiability, for a formula that the user edits."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from labeling.errors import InputError
from labeling.ui.tour.figure import Figure, Slide, count_noun
from solvers import solve
from solvers.reductions import Formula, Reduction, balanced_3sat_to_bds, bounded_3sat_to_bis

_MAX_CLAUSES = 24
_TIME_LIMIT = 5


class _Target(NamedTuple):
    reduce: Callable[[Formula], Reduction]
    method: str
    rule: str
    explain: Callable[[Reduction], list[Slide]]
    goal: str


class Question(NamedTuple):
    formula: str

    @classmethod
    def from_edit(cls, edit: Mapping[str, Any]) -> "Question":
        if not isinstance(edit.get("formula"), str):
            raise InputError("A formula is text.")
        return cls(edit["formula"])


INDEPENDENT_EXAMPLE = Question("1 2 -3\n-1 3 4\n-2 -4\n1 -2 4")
DOMINATING_EXAMPLE = Question("1 2 3\n1 -2 -3\n-1 2 -3\n-1 -2 3")


def make_independent_figure(question: Question) -> Figure:
    rule = "Each variable may occur at most three times."
    goal = "One interval of each color, with no two meeting, is one true literal in each clause."
    return _make_reduction_figure(_Target(bounded_3sat_to_bis, "balanced", rule, _explain_clauses, goal), question)


def make_dominating_figure(question: Question) -> Figure:
    rule = "Each variable must occur exactly twice plain and twice negated."
    goal = "So one interval of each color that meets all others is a true literal in every clause."
    return _make_reduction_figure(_Target(balanced_3sat_to_bds, "dominating", rule, _explain_hubs, goal), question)


def _explain_clauses(reduction: Reduction) -> list[Slide]:
    text = "Each clause becomes a color, and each of its literals an interval. Opposite literals overlap."
    return [Slide(f"{text} {_state_size(reduction)}")]


def _explain_hubs(reduction: Reduction) -> list[Slide]:
    """Return the slides on the construction, and on what follows from making the first variable true."""
    intervals, variable = reduction.intervals, reduction.variables[0]
    start, end, colors = intervals.start, intervals.end, list(intervals.color)

    def gadget(literal: int) -> tuple[int, list[int], list[int]]:
        """Return a literal's hub, the two intervals beside it, and those of their colors in the stacks."""
        hub = next(index for index, each in reduction.literals.items() if each == literal)
        beside = [at for at in range(len(colors)) if at != hub and start[at] <= end[hub] and start[hub] <= end[at]]
        wanted = {colors[at] for at in beside}
        return hub, beside, [at for at, color in enumerate(colors) if color in wanted and at not in beside]

    (hub, beside, stacked), (other_hub, other_beside, other_stacked) = gadget(variable), gadget(-variable)
    true, false = f"x{variable}", f"¬x{variable}"
    taken, out = [hub, *other_beside], [other_hub, *beside]
    return [
        Slide(f"The formula becomes intervals, and one of each color must be chosen. {_state_size(reduction)}"),
        Slide(
            f"Each literal is a hub between its two occurrences. The hubs {true} and {false} share a color, so only "
            "one of them can be chosen: that is the variable's value.",
            ringed=[hub, other_hub],
        ),
        Slide(
            "Each clause is a stack of its literals, and one of them must be chosen to meet the rest. An occurrence "
            "has the same color there as beside its hub.",
            ringed=[*beside, *stacked],
        ),
        Slide(
            f"Suppose that {true} is true. Its hub meets both of its neighbors. Nothing chosen meets those of the hub "
            f"{false}, so they must be chosen themselves.",
            chosen=taken,
            faded=out,
            ringed=other_beside,
        ),
        Slide(
            f"That uses up their colors, so {false} cannot be chosen in any stack. The colors of {true} are still "
            "free, and can cover its clauses.",
            chosen=[*taken, *stacked],
            faded=[*out, *other_stacked],
            ringed=stacked,
        ),
    ]


def _state_size(reduction: Reduction) -> str:
    size, colors = len(reduction.intervals), len(reduction.intervals.colors)
    return f"That makes {count_noun(size, 'interval')} of one length, in {count_noun(colors, 'color')}."


def _make_reduction_figure(target: _Target, question: Question) -> Figure:
    editor = {"formula": question.formula, "rule": target.rule}
    try:
        formula = parse_formula(question.formula)
        reduction = target.reduce(formula)
    except ValueError as error:
        return Figure([Slide(str(error))], {**editor, "clauses": [], "gadgets": []})
    intervals, steps = reduction.intervals, target.explain(reduction)
    solution = solve(intervals, target.method, f=1, time_limit=_TIME_LIMIT)
    if solution.status == "infeasible":
        steps.append(Slide(f"{target.goal} No such set exists, so the formula is unsatisfiable."))
    elif solution.status == "unknown":
        steps.append(Slide(f"Undecided after {_TIME_LIMIT} seconds. Try a shorter formula."))
    else:
        values = reduction.decode(solution)
        found = Slide(target.goal, solution.chosen, sorted(set(range(len(intervals))) - set(solution.chosen)))
        said = ", ".join(f"x{number} = {str(value).lower()}" for number, value in values.items())
        true = [number if value else -number for number, value in values.items()]
        steps += [found, found._replace(text=f"Read it back: {said} satisfies the formula.", show=true)]
    colors = sorted(map(str, intervals.colors), key=_rank_color)
    clauses = [
        {"literals": clause, "color": colors.index(name) if name in colors else None}
        for clause, name in zip(formula, (f"C{number + 1}" for number in range(len(formula))), strict=True)
    ]
    return Figure(steps, {**editor, "clauses": clauses, "gadgets": _list_gadgets(reduction, colors)})


def parse_formula(text: str) -> list[list[int]]:
    """Read clauses, one a line or joined by ∧ or &.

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


def _list_gadgets(reduction: Reduction, colors: list[str]) -> list[list[dict[str, Any]]]:
    """Return the runs of overlapping intervals, each measured from its own start, so that the row can wrap."""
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


def _rank_color(name: str) -> tuple[int, str]:
    """Return a key that sorts by the first number in a color's name, which is that of its clause or variable."""
    return int(re.findall(r"\d+", name)[0]), name
