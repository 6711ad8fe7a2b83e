"""Saying, in the map's terms, why a request got no layout."""

from labeling.choosing.solver_arguments import Arguments
from labeling.errors import InputError, NoLayoutError
from labeling.model.methods import METHODS
from labeling.placement.problem import Problem
from solvers import solve


def check_method(problem: Problem) -> None:
    settings = problem.settings
    if settings.method_traits.needs_intervals and not problem.traits.in_margin:
        others = ", ".join(name for name, method in METHODS.items() if not method.needs_intervals)
        raise InputError(
            f"The method {settings.method} needs intervals, which only labels in the margin are. "
            f"With the placement {settings.placement}, choose from {others}."
        )


def no_layout(problem: Problem, request: Arguments, *, proved: bool) -> NoLayoutError:
    cause = _counted_cause(problem, request)
    if cause is None and not proved:
        cause = f"No layout was found in {problem.settings.time_limit:g} s, though one may exist."
    return NoLayoutError(cause or _crowding_cause(problem, request), nearest={"method": "fair"})


def only_in_view(category: str, count: int) -> str:
    """
    >>> only_in_view("Museum", 1)
    'Only 1 Museum is in view'
    """
    return f"Only {count} {category} {'is' if count == 1 else 'places are'} in view"


def _counted_cause(problem: Problem, request: Arguments) -> str | None:
    asked = problem.request.caps
    scarce = [name for name, count in asked.items() if problem.in_view[name] < count]
    if scarce:
        name = min(scarce, key=problem.in_view.__getitem__)
        return f"{only_in_view(name, problem.in_view[name])}, and {asked[name]} were asked for."
    if request.total is not None and sum(asked.values()) > request.total:
        return f"The counts add up to {sum(asked.values())} labels, but only {request.total} are allowed."
    return None


def _crowding_cause(problem: Problem, request: Arguments) -> str:
    if not problem.settings.method_traits.draws_labels:
        cause = "With these counts, some places have no representative near them on the frame."
        return f"{cause} Allow more of each, or leave out the rarest categories."
    if request.f is None:
        return "No equal count per category includes all the pinned places."
    fair = solve(
        problem.instance, "fair", f=request.f, required=request.required, time_limit=problem.settings.time_limit
    )
    asked, where = problem.request.caps, problem.traits.where
    counts = {name: fair.counts.get(name, 0) for name in asked}
    if problem.settings.mix:
        short = (f"{count} of {asked[name]} {name}" for name, count in counts.items() if count != asked[name])
        return f"That mix does not fit {where}. The nearest has {', '.join(short)}."
    fewest = min(counts.values(), default=0)
    if fair.status == "optimal" and problem.way.is_exhaustive:
        return f"At most {fewest} of each fit {where}, and {request.f} were asked for."
    return f"Room was found for {fewest} of each, and {request.f} were asked for."
