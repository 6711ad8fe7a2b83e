"""Saying, in the map's terms, why a request gets no layout."""

from collections.abc import Mapping

from labeling.errors import InputError, NoLayoutError
from labeling.model.methods import METHODS
from labeling.model.ranking import Indices
from labeling.placement.candidate_sets import CandidateSet
from labeling.placement.problem import Problem
from labeling.placement.request import LabelRequest
from solvers import solve


def check_method(problem: Problem) -> None:
    """Raise InputError if the method cannot choose among the candidates of this placement."""
    settings = problem.settings
    if settings.method_traits.needs_intervals and not problem.traits.in_margin:
        others = ", ".join(name for name, method in METHODS.items() if not method.needs_intervals)
        raise InputError(
            f"The method {settings.method} needs intervals, which only labels in the margin are. "
            f"With the placement {settings.placement}, choose from {others}."
        )


def check_mix(problem: Problem, caps: Mapping[str, int]) -> None:
    """Raise InputError if the method needs a count that the mix does not give."""
    settings, missing = problem.settings, [name for name in problem.present if name not in caps]
    if settings.method_traits.counts == "exact" and settings.mix and missing:
        raise InputError(
            f"The method {settings.method} needs a count for every category, but the mix has none for "
            f"{', '.join(missing)}. Add it to the mix, give f for the rest, or use the method fair."
        )


def check_pin_counts(problem: Problem, pins: Indices, caps: Mapping[str, int], total: int | None) -> None:
    """Raise NoLayoutError, naming the places, if the counts do not allow all of these pins."""
    for code, name in enumerate(problem.categories):
        ours = pins[problem.codes[pins] == code].tolist()
        if len(ours) > caps.get(name, len(ours)):
            raise _refuse_pins(problem, ours, f"pinned, but {name} is limited to {caps[name]}. Raise that count")
    if total is not None and len(pins) > total:
        raise _refuse_pins(problem, pins.tolist(), f"pinned, but the labels are limited to {total}. Allow more")


def check_pins(problem: Problem, candidates: CandidateSet, pins: Indices) -> None:
    """Raise NoLayoutError, naming the places, if the counts or the room do not allow all of these pins."""
    check_pin_counts(problem, pins, candidates.selection.request.caps, candidates.selection.request.total)
    if problem.settings.method_traits.draws_labels and (crowded := problem.way.find_crowded_out(candidates, pins)):
        every = "both" if len(crowded) == 2 else "all"
        raise _refuse_pins(problem, crowded, f"pinned, but their labels cannot {every} fit. Zoom in")


def explain_failure(
    problem: Problem, candidates: CandidateSet, f: int | dict[str, int] | None, required: list[list[int]], status: str
) -> NoLayoutError:
    """Return the error for a solver that was given `f` and `required`, and ended with this status and no map."""
    cause = _explain_counts(problem, candidates.selection.request)
    if cause is None and status != "infeasible":
        cause = f"No layout was found in {problem.settings.time_limit:g} s, though one may exist."
    return NoLayoutError(cause or _explain_crowding(problem, candidates, f, required), nearest={"method": "fair"})


def state_count_in_view(category: str, count: int) -> str:
    """Say that a category has only so many places in view.

    >>> state_count_in_view("Museum", 1)
    'Only 1 Museum is in view'
    """
    return f"Only {count} {category} {'is' if count == 1 else 'places are'} in view"


def _refuse_pins(problem: Problem, pins: list[int], cause_and_remedy: str) -> NoLayoutError:
    """Return an error that names the pins. Its nearest request is without the newest of them."""
    names = [f"“{problem.text(index)}”" for index in pins]
    subject = f"{', '.join(names[:-1])} and {names[-1]} are" if len(names) > 1 else f"{names[0]} is"
    settings, newest = problem.settings, problem.places.ids[max(pins, key=problem.pins.tolist().index)]
    nearest: dict[str, object] = {"pin": tuple(key for key in settings.pin if key != newest)}
    if newest in settings.positions:
        nearest["positions"] = {key: position for key, position in settings.positions.items() if key != newest}
    return NoLayoutError(f"{subject} {cause_and_remedy}, or remove a pin.", nearest=nearest)


def _explain_counts(problem: Problem, request: LabelRequest) -> str | None:
    """Say why the counts could not be met even if labels took no room. If they could, return None."""
    asked = request.caps
    scarce = [name for name, count in asked.items() if problem.in_view[name] < count]
    if scarce:
        name = min(scarce, key=problem.in_view.__getitem__)
        return f"{state_count_in_view(name, problem.in_view[name])}, and {asked[name]} were asked for."
    if request.total is not None and sum(asked.values()) > request.total:
        return f"The counts add up to {sum(asked.values())} labels, but only {request.total} are allowed."
    return None


def _explain_crowding(
    problem: Problem, candidates: CandidateSet, f: int | dict[str, int] | None, required: list[list[int]]
) -> str:
    """Say what does fit, which takes another call to the solver."""
    if not problem.settings.method_traits.draws_labels:
        cause = "With these counts, some places have no representative near them on the frame."
        return f"{cause} Allow more of each, or leave out the rarest categories."
    if f is None:
        return "No equal count per category includes all the pinned places."
    instance = problem.make_instance(candidates)
    fair = solve(instance, "fair", f=f, required=required, time_limit=problem.settings.time_limit)
    asked, where = candidates.selection.request.caps, problem.traits.where
    counts = {name: fair.counts.get(name, 0) for name in asked}
    if problem.settings.mix:
        short = (f"{count} of {asked[name]} {name}" for name, count in counts.items() if count != asked[name])
        return f"That mix does not fit {where}. The nearest has {', '.join(short)}."
    fewest = min(counts.values(), default=0)
    if fair.status == "optimal" and candidates.is_exhaustive:
        return f"At most {fewest} of each fit {where}, and {f} were asked for."
    return f"Room was found for {fewest} of each, and {f} were asked for."
