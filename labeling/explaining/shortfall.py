"""Why a map has fewer labels than were asked for."""

from collections.abc import Iterator

from labeling.choosing.recalling import recall_candidates, recall_request
from labeling.choosing.refusals import state_count_in_view
from labeling.choosing.result import Result
from labeling.errors import Message, Remedy
from labeling.placement.request import list_stated_caps

_FAIR = Remedy("For more, let the counts differ", "method", "fair")


def explain_shortfalls(layout: Result) -> Iterator[str]:
    problem, settings = layout.problem, layout.problem.settings
    kind = settings.method_traits.counts
    if not problem.present or not settings.method_traits.draws_labels:
        return
    if kind == "one each":
        if settings.mix or settings.f not in (None, 1) or (settings.count or 0) > len(problem.present):
            yield f"The method {layout.method} labels one place per category, whatever count is asked."
    elif kind == "exact" and not layout.indices and not list_stated_caps(problem) and settings.count != 0:
        yield Message("Not even one label of every category fits.", _FAIR)
    elif by_category := list(_explain_categories(layout)):
        yield from by_category
    elif not (request := recall_request(layout)).is_open and len(layout.indices) < (request.total or 0):
        yield _explain_total(layout, request.total or 0)


def _explain_categories(layout: Result) -> Iterator[str]:
    problem, counts, caps = layout.problem, layout.counts, recall_request(layout).caps
    for name, cap in caps.items():
        if counts[name] == problem.in_view[name] < cap:
            yield f"{state_count_in_view(name, counts[name])}, and {cap} were asked for."
    short = [name for name, cap in caps.items() if counts[name] < min(cap, problem.in_view[name])]
    if short and len(layout.indices) != recall_request(layout).total:
        found = ", ".join(f"{counts[name]} of {caps[name]} {name}" for name in short)
        yield _explain_lack_of_room(layout, found)


def _explain_total(layout: Result, asked: int) -> str:
    problem, count, kind = layout.problem, len(layout.indices), layout.problem.settings.method_traits.counts
    part, caps = f"{count:,} of the {asked:,} labels asked for", recall_request(layout).caps
    if count == len(problem.pool):
        return f"{asked:,} labels were asked for, but this view has only {count:,} place{'s' * (count > 1)} to label."
    if kind == "blind" and count >= (problem.places.weights[problem.pool] > 0).sum():
        return f"The other places would add no importance, so there are {part}."
    if count < recall_request(layout).most.sum():
        return _explain_lack_of_room(layout, part)
    if caps:
        return f"The counts per category allow only {part}."
    scarcest = min(problem.present, key=problem.in_view.__getitem__)
    if layout.counts[scarcest] == problem.in_view[scarcest]:
        return Message(
            f"{state_count_in_view(scarcest, problem.in_view[scarcest])}, so equal counts allow {part}.", _FAIR
        )
    return Message(f"Equal counts allow {part}.", _FAIR)


def _explain_lack_of_room(layout: Result, part: str) -> str:
    """Say what lacked room. If the map shows all that was selected, it is the markers, and not the labels."""
    problem = layout.problem
    if problem.traits.square_leaders:
        remedy = Remedy("For more, let the leaders slant", "leaders", "fan")
    elif len(recall_candidates(layout).selection.places) <= len(layout.indices) < problem.way.capacity:
        return f"Only {part} are shown, since the other markers would cover these. Zoom in, or pin what you miss."
    else:
        remedy = Remedy("For more, use a smaller font, or a larger page", "size")
    return Message(f"Only {part} found room {problem.traits.where}.", remedy)
