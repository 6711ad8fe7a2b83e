"""What a user should be told about a layout that cannot be seen on it."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from labeling.choosing.refusals import only_in_view
from labeling.choosing.result import Result
from labeling.choosing.solver_arguments import asked_counts
from labeling.errors import Message, Remedy
from labeling.explaining.top_places import standing
from labeling.explaining.why_unlabeled import Reasons
from labeling.text.full_wrap import is_cut

_MOST_NAMED = 6


def notes_on(layout: Result) -> tuple[str, ...]:
    return (
        *layout.remarks,
        *_about_view(layout),
        *_about_categories(layout),
        *_about_counts(layout),
        *_about_leading(layout),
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
    outside = len(problem.places) - int(problem.inside.sum())
    if outside and settings.view is None and settings.bbox is None:
        verb = "lies" if outside == 1 else "lie"
        yield f"{outside:,} of {len(problem.places):,} places {verb} outside the opening view."


def _about_categories(layout: Result) -> Iterator[str]:
    problem, places = layout.problem, layout.problem.places
    hidden = np.bincount(places.category_codes[problem.inside & (problem.codes < 0)], minlength=len(places.categories))
    sizes: Counter[str] = Counter()
    for code in np.flatnonzero(hidden).tolist():
        name = places.categories[code]
        sizes[problem.settings.rename.get(name, name)] += int(hidden[code])
    if sizes and problem.categories:
        ranked = sorted(sizes, key=lambda name: (-sizes[name], name))
        listed = ", ".join(f"{name} ({sizes[name]:,})" for name in ranked[:_MOST_NAMED])
        if rest := ranked[_MOST_NAMED:]:
            listed += f" and {len(rest):,} more ({sum(sizes[name] for name in rest):,})"
        yield Message(f"Categories left out, with their places in view: {listed}.", Remedy("Add them", "categories"))


def _about_names(layout: Result) -> Iterator[str]:
    if cut := [f"“{label.lines[0]}…”".replace("……", "…") for label in layout.labels if is_cut(label.text, label.lines)]:
        remedy = "use fan leaders" if layout.problem.traits.square_leaders else "choose a larger page"
        yield f"Too long to draw in full: {_listed(cut)}. Edit the text, or {remedy}."


def _about_counts(layout: Result) -> Iterator[str]:
    problem, settings, counts = layout.problem, layout.problem.settings, layout.counts
    asked = asked_counts(problem)
    if settings.method_traits.counts == "one each":
        if settings.mix or settings.f not in (None, 1):
            yield f"The method {layout.method} labels one place per category, whatever count is asked."
    elif settings.method_traits.counts == "exact":
        if asked and not layout.indices and settings.f is None and not settings.mix:
            yield "Not even one label of every category fits. The method fair shows as many categories as it can."
    elif settings.method_traits.counts == "fair":
        for name, count in asked.items():
            if counts[name] == problem.in_view[name] < (count or 0):
                yield f"{only_in_view(name, counts[name])}, and {count} were asked for."
        short = [
            f"{counts[name]} of {count} {name}"
            for name, count in asked.items()
            if counts[name] < min(count or 0, problem.in_view[name])
        ]
        if short and len(layout.indices) != problem.way.total:
            yield f"The page has room for only {', '.join(short)}."


def _about_leading(layout: Result) -> Iterator[str]:
    """Only what stood in a place's way is worth a note. That its category is full, the user has asked for."""
    problem, method = layout.problem, layout.problem.settings.method_traits
    if not (method.weighs and method.draws_labels):
        return
    reasons = Reasons(layout)
    missed = [index for index in standing(layout).missed if index not in problem.pins]
    if blocked := [(index, reason) for index in missed if (reason := reasons.obstacle(index))]:
        named = [f"“{problem.text(index)}” ({reason[0].lower()}{reason[1:]})" for index, reason in blocked]
        first = blocked[0][0]
        yield Message(
            f"Leading places without a label: {_listed(named)}.",
            Remedy(f"Zoom in, or pin “{problem.text(first)}”", "pin", problem.places.ids[first]),
        )


def _listed(items: Sequence[str]) -> str:
    """
    >>> _listed("ab"), _listed("abcde")
    ('a, b', 'a, b, c and 2 more')
    """
    return ", ".join(items[:3]) + (f" and {len(items) - 3:,} more" if len(items) > 3 else "")


def _about_pins(layout: Result) -> Iterator[str]:
    problem, chosen = layout.problem, set(layout.indices)
    no_room = "has no room on its side of the frame" if problem.traits.square_leaders else "has no room"
    for index in problem.indices(dict.fromkeys([*problem.settings.pin, *problem.settings.positions])).tolist():
        if index not in chosen:
            cause = no_room if problem.inside[index] else "is out of view"
            yield f"The pinned place “{problem.text(index)}” {cause}."
