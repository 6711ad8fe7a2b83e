"""What a user should be told about a layout that cannot be seen on it."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from labeling.choosing.result import Result
from labeling.errors import Message, Remedy
from labeling.explaining.shortfall import shortfalls
from labeling.explaining.top_places import standing
from labeling.explaining.why_unlabeled import Reasons
from labeling.model.label import Label
from labeling.placement.problem import Problem
from labeling.text.detail import caption
from labeling.text.font import QUIET
from labeling.text.full_wrap import is_cut

_MOST_LISTED = 3
_MOST_CATEGORIES = 6
_COMPOSED_SHARE = 0.8  # of the places


def notes_on(layout: Result) -> tuple[str, ...]:
    return (
        *layout.remarks,
        *_about_view(layout),
        *shortfalls(layout),
        *_about_leading(layout),
        *_about_categories(layout),
        *_about_pins(layout),
        *_about_names(layout),
    )


def _about_view(layout: Result) -> Iterator[str]:
    problem, settings = layout.problem, layout.problem.settings
    absent = [name for name, count in problem.in_view.items() if not count]
    if not problem.categories:
        yield "No category is chosen, so there is nothing to label."
    elif len(absent) == len(problem.categories):
        yield "No place of the chosen categories is in view."
    elif absent:
        yield f"Not in view, so left out of the balance: {', '.join(absent)}."
    # A composed view is stored like one that the user has panned to. One that leaves out many is surely the user's.
    is_composed = settings.compose and problem.inside.sum() >= _COMPOSED_SHARE * len(problem.places)
    if not problem.inside.all() and settings.bbox is None and (settings.view is None or is_composed):
        yield _left_out(problem)
    if problem.traits.square_leaders and not problem.way.is_exhaustive and layout.status != "optimal":
        yield "The view is so crowded that only the likeliest places were tried, so the map is not proved optimal."


def _left_out(problem: Problem) -> str:
    """The places outside the opening view, the most important by name."""
    outside = np.flatnonzero(~problem.inside)
    first = outside[np.argsort(-problem.places.weights[outside], kind="stable")[:_MOST_LISTED]]
    names = _listed([f"“{problem.text(index)}”" for index in first.tolist()], len(outside))
    verb, view = "lies" if len(outside) == 1 else "lie", "view" if problem.settings.view else "opening view"
    # Round the part that a source calls its home lie its outskirts, which nobody misses by name.
    ending = f": {names}." if problem.places.home is None else "."
    return f"{len(outside):,} of {len(problem.places):,} places {verb} outside the {view}{ending}"


def _about_categories(layout: Result) -> Iterator[str]:
    problem, places = layout.problem, layout.problem.places
    hidden = np.bincount(places.category_codes[problem.inside & (problem.codes < 0)], minlength=len(places.categories))
    sizes: Counter[str] = Counter()
    for code in np.flatnonzero(hidden).tolist():
        name = places.categories[code]
        sizes[problem.settings.rename.get(name, name)] += int(hidden[code])
    if sizes and problem.categories:
        ranked = sorted(sizes, key=lambda name: (-sizes[name], name))
        listed = ", ".join(f"{name} ({sizes[name]:,})" for name in ranked[:_MOST_CATEGORIES])
        if rest := ranked[_MOST_CATEGORIES:]:
            listed += f" and {len(rest):,} more ({sum(sizes[name] for name in rest):,})"
        yield Message(f"Categories left out, with their places in view: {listed}.", Remedy("Add them", "categories"))


def _about_names(layout: Result) -> Iterator[str]:
    if cut := [f"“{label.lines[0]}…”".replace("……", "…") for label in layout.labels if _is_cut(label)]:
        remedy = "use fan leaders" if layout.problem.traits.square_leaders else "choose a larger page"
        yield f"Too long to draw in full: {_listed(cut)}. Edit the text, or {remedy}."


def _is_cut(label: Label) -> bool:
    return is_cut(caption(label.text, label.detail), (*label.lines, *(QUIET + line for line in label.detail_lines)))


def _about_leading(layout: Result) -> Iterator[str]:
    """A method that does not promise to keep them is held only to those that had no room."""
    problem, method = layout.problem, layout.problem.settings.method_traits
    if not (method.weighs and layout.labels):
        return
    reasons, caps = Reasons(layout), problem.request.caps
    reason_of = reasons.of if method.keeps_leading else reasons.obstacle
    wanted = (index for index in standing(layout).missed if caps.get(problem.categories[problem.codes[index]]) != 0)
    if missed := {index: reason for index in wanted if index not in problem.pins and (reason := reason_of(index))}:
        named = [f"“{problem.text(index)}” ({reason[0].lower()}{reason[1:]})" for index, reason in missed.items()]
        first = next(iter(missed))
        yield Message(
            f"Leading place{'s' * (len(missed) > 1)} without a label: {_listed(named)}.",
            Remedy(f"Zoom in, or pin “{problem.text(first)}”", "pin", problem.places.ids[first]),
        )


def _listed(items: Sequence[str], count: int = 0) -> str:
    """`count` is their number, if `items` are only the first.

    >>> _listed("ab"), _listed("abcde"), _listed("abc", 1003)
    ('a, b', 'a, b, c and 2 more', 'a, b, c and 1,000 more')
    """
    rest = max(count, len(items)) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + (f" and {rest:,} more" if rest > 0 else "")


def _about_pins(layout: Result) -> Iterator[str]:
    problem, chosen = layout.problem, set(layout.indices)
    no_room = "has no room on its side of the frame" if problem.traits.square_leaders else "has no room"
    for index in problem.indices(dict.fromkeys([*problem.settings.pin, *problem.settings.positions])).tolist():
        if index not in chosen:
            cause = no_room if problem.inside[index] else "is out of view"
            yield f"The pinned place “{problem.text(index)}” {cause}."
