"""What a user should be told about a layout that cannot be seen on it."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from labeling.choosing.refusals import only_in_view
from labeling.choosing.result import Result
from labeling.choosing.solver_arguments import asked_counts
from labeling.model.methods import BLIND_METHODS, EXACT_COUNT_METHODS, ONE_EACH_METHODS
from labeling.placement.straight import Straight
from labeling.placement.wishes import spoiled_by
from labeling.text.full_wrap import is_cut

_MOST_NAMED = 6


def notes_on(layout: Result) -> tuple[str, ...]:
    return (
        *layout.remarks,
        *_about_view(layout),
        *_about_categories(layout),
        *_about_counts(layout),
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
    if not (count := problem.way.passed_over):
        return
    if settings.placement == "margin":
        yield (
            f"The view is crowded: {count:,} places were passed over for a neighbor of their "
            "category that is at least as important, so the result is not proved optimal."
        )
    elif settings.placement == "key":
        yield "The key is full. Choose a larger page or a smaller font to list more."
    elif settings.labels != "all":
        subject = "1 place in a crowd was" if count == 1 else f"{count:,} places in crowds were"
        yield f"{subject} passed over for lack of room. Zoom in, pin what you miss, or choose the key."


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
        remedy = "Add them under Categories, or with --categories."
        yield f"Categories left out, with their places in view: {listed}. {remedy}"


def _about_names(layout: Result) -> Iterator[str]:
    if cut := [f"“{label.lines[0]}…”".replace("……", "…") for label in layout.labels if is_cut(label.text, label.lines)]:
        more = f" and {len(cut) - 3} more" if len(cut) > 3 else ""
        remedy = "use fan leaders" if isinstance(layout.problem.way, Straight) else "choose a larger page"
        yield f"Too long to draw in full: {', '.join(cut[:3])}{more}. Edit the text, or {remedy}."


def _about_counts(layout: Result) -> Iterator[str]:
    problem, settings, counts = layout.problem, layout.problem.settings, layout.counts
    asked = asked_counts(problem)
    if layout.method in ONE_EACH_METHODS:
        if settings.mix or settings.f not in (None, 1):
            yield f"The method {layout.method} labels one place per category, whatever count is asked."
    elif layout.method in EXACT_COUNT_METHODS:
        if asked and not layout.indices and settings.f is None and not settings.mix:
            yield "Not even one label of every category fits. The method fair shows as many categories as it can."
    elif layout.method not in BLIND_METHODS:
        if hidden := _covered_categories(layout):
            cause = "those places lie under other markers, or repeat a name"
            yield f"No label for {', '.join(hidden)}: {cause}. Zoom in, or pin one."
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


def _covered_categories(layout: Result) -> list[str]:
    """The categories that were passed over in their turn, since all their places had to wait."""
    problem, chosen = layout.problem, np.array(layout.indices, dtype=np.intp)
    if isinstance(problem.way, Straight):
        return []
    return [
        name
        for code, (name, count) in enumerate(layout.counts.items())
        if not count
        and problem.in_view[name]
        and all(spoiled_by(problem, index, chosen) for index in problem.pool[problem.codes[problem.pool] == code][:50])
    ]


def _about_pins(layout: Result) -> Iterator[str]:
    problem, chosen = layout.problem, set(layout.indices)
    no_room = "has no room on its side of the frame" if isinstance(problem.way, Straight) else "has no room"
    for index in problem.indices(dict.fromkeys([*problem.settings.pin, *problem.settings.positions])).tolist():
        if index not in chosen:
            cause = no_room if problem.inside[index] else "is out of view"
            yield f"The pinned place “{problem.text(index)}” {cause}."
