"""What a user should be told about a layout that cannot be seen on it."""

from collections import Counter
from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from labeling.choosing.recalling import recall_candidates, recall_request
from labeling.choosing.result import Result
from labeling.errors import OFF, Message, Remedy, join_first
from labeling.explaining.shortfall import explain_shortfalls
from labeling.explaining.tally import MOST_LEFT_OUT, tally_names
from labeling.explaining.why_unlabeled import Reasons
from labeling.model.label import Label
from labeling.model.markers import has_pictograms
from labeling.model.places import NO_CATEGORY
from labeling.model.renaming import find_case_twins
from labeling.page.insets import under_insets
from labeling.placement.problem import Problem
from labeling.placement.request import LEADING
from labeling.text.detail import caption
from labeling.text.font import QUIET, drawable
from labeling.text.full_wrap import is_cut
from labeling.text.wrap import shorten

_MOST_LISTED = 3
_MOST_CATEGORIES = 6
_NEARLY_ALL = 0.85

_findings: WeakKeyDictionary[Result, tuple[str, ...]] = WeakKeyDictionary()


def list_notes(layout: Result) -> tuple[str, ...]:
    """Return every note on a map, in the order in which they are shown."""
    return (
        *layout.remarks,
        *_remark_on_view(layout),
        *_remark_on_last_few(layout),
        *list_findings(layout),
        *remark_on_categories(layout.problem, layout.problem.inside),
        *_remark_on_renaming(layout),
        *_remark_on_pins(layout),
        *_remark_on_annotations(layout),
        *_remark_on_names(layout),
        *_remark_on_numbers(layout),
        *_remark_on_idle_options(layout),
    )


def list_findings(layout: Result) -> tuple[str, ...]:
    """Say why places went without a label. Only these notes need the candidates, so a saved map brings them along."""
    if layout.findings is not None:
        return layout.findings
    if layout not in _findings:
        _findings[layout] = (*_remark_on_crowding(layout), *explain_shortfalls(layout), *_remark_on_leading(layout))
    return _findings[layout]


def _remark_on_view(layout: Result) -> Iterator[str]:
    problem, settings = layout.problem, layout.problem.settings
    sizes = np.bincount(problem.codes[problem.eligible], minlength=len(problem.categories))
    absent = [name for name, size in zip(problem.categories, sizes, strict=True) if not size]
    if not problem.categories:
        yield "No category is chosen, so there is nothing to label."
    elif len(absent) == len(problem.categories):
        yield "No place of the chosen categories is in view."
    elif absent:
        yield f"Not in view, so left out of the balance: {', '.join(absent)}."
    covered = under_insets(problem.points, problem.inside, problem.insets)
    outside = ~problem.inside & ~covered
    # A composed view is stored like one that the user has panned to. One that leaves out many is surely the user's.
    is_composed = settings.compose and outside.sum() <= MOST_LEFT_OUT * len(outside)
    if outside.any() and settings.bbox is None and (settings.view is None or is_composed or settings.scale):
        count, view = int(outside.sum()), "view" if settings.view else "opening view"
        # Round the part that a source calls its home lie its outskirts, which nobody misses by name.
        names = f": {name_most_important(problem, outside)}" if problem.places.home is None else ""
        yield f"{count:,} of {len(outside):,} places lie{'s' * (count == 1)} outside the {view}{names}."
    if problem.pointers:
        is_pointed = np.isin(np.arange(len(outside)), [pointer.place for pointer in problem.pointers])
        yield f"Beyond the frame, so shown at its edge with an arrow: {name_most_important(problem, is_pointed)}."
    if problem.is_selective:
        few = (
            "only some are named" if layout.labels else "their names, which are mostly codes or numbered, are left out"
        )
        yield Message(f"The dots show where the places lie, and {few}.", Remedy("For more, state a number", "labels"))
    if covered.any():
        yield f"Hidden under an inset: {name_most_important(problem, covered)}. Move the inset, or the view."


def _remark_on_last_few(layout: Result) -> Iterator[str]:
    """Name the places without a label on an automatic page that names nearly all, since a drag can displace them."""
    problem, settings = layout.problem, layout.problem.settings
    if (
        settings.has_calm_signs
        and not settings.has_stated_count
        and len(layout.labels) > _NEARLY_ALL * len(problem.pool)
    ):
        is_unnamed = np.isin(np.arange(len(problem.places)), tally_names(layout).unnamed)
        if is_unnamed.any():
            yield f"Without a label: {name_most_important(problem, is_unnamed)}."


def _remark_on_crowding(layout: Result) -> Iterator[str]:
    problem = layout.problem
    if problem.traits.square_leaders and layout.status != "optimal" and not recall_candidates(layout).is_exhaustive:
        yield "The view is so crowded that only the likeliest places were tried, so the map is not proved optimal."


def _remark_on_idle_options(layout: Result) -> Iterator[str]:
    settings = layout.problem.settings
    if settings.number and not layout.problem.traits.has_key:
        yield Message("Your own numbers are drawn only in a key.", Remedy("Choose one", "placement", "key"))
    if settings.symbols == "icons" and not has_pictograms(settings):
        yield Message("No pictogram fits the names of these categories.", Remedy("Choose one for each", "symbols"))


def name_most_important(problem: Problem, among: NDArray[np.bool_]) -> str:
    """List the names of the most important of these places, and count the rest."""
    indices = np.flatnonzero(among)
    first = indices[np.argsort(-problem.places.weights[indices], kind="stable")[:_MOST_LISTED]]
    return join_first([f"“{problem.text(index)}”" for index in first.tolist()], _MOST_LISTED, total=len(indices))


def remark_on_categories(problem: Problem, in_view: NDArray[np.bool_]) -> Iterator[str]:
    """Name the categories that are left out, with their numbers of places in view."""
    places = problem.places
    hidden = np.bincount(places.category_codes[in_view & (problem.codes < 0)], minlength=len(places.categories))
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


def _remark_on_renaming(layout: Result) -> Iterator[str]:
    rename, column = layout.problem.settings.rename, layout.problem.places.reading.columns.get("category")
    if layout.problem.settings.auto and column and rename and layout.problem.categories == (NO_CATEGORY,):
        cause = f"All places look alike, since the categories in {column} would tell a reader little."
        yield Message(cause, Remedy("Tell them apart", "category", column))
    for new, twin in find_case_twins(layout.problem.places, rename).items():
        old = next(name for name in rename if rename[name] == new)
        cause = f"The categories “{new}” and “{twin}” differ only in case."
        yield Message(cause, Remedy("Merge them", "rename", f"{old}={twin}"))


def _remark_on_names(layout: Result) -> Iterator[str]:
    problem = layout.problem
    unedited = (label for label in layout.labels if label.id not in problem.settings.texts)
    shortened = [label for label in unedited if _count_letters(label.text) < _count_letters(label.name)]
    if shortened and problem.settings.is_copy_edited:
        old, new = (" ".join(text.split())[:80] for text in (shortened[0].name, shortened[0].text))
        count = f"{len(shortened):,} names were" if len(shortened) > 1 else "1 name was"
        yield Message(f"{count} shortened: “{old}” is “{new}”.", Remedy("Print them as written", "tidy_names", OFF))
    if cut := [f"“{label.lines[0]}…”".replace("……", "…") for label in layout.labels if _is_cut(label)]:
        remedy = "use fan leaders" if layout.problem.traits.square_leaders else "choose a larger page"
        yield f"Too long to draw in full: {join_first(cut, _MOST_LISTED)}. Edit the text, or {remedy}."


def _remark_on_numbers(layout: Result) -> Iterator[str]:
    uses = Counter(str(label.number) for label in layout.labels if label.number is not None)
    if repeated := [f"{number} ({count} places)" for number, count in uses.items() if count > 1]:
        source = f"the column {layout.problem.settings.number}" if layout.problem.settings.number else "the names"
        listed = join_first(repeated, _MOST_LISTED)
        yield f"The key has the same number more than once: {listed}. Correct that in {source}."


def _count_letters(text: str) -> int:
    return sum(map(str.isalnum, text))


def _is_cut(label: Label) -> bool:
    return is_cut(caption(label.text, label.detail), (*label.lines, *(QUIET + line for line in label.detail_lines)))


def _remark_on_leading(layout: Result) -> Iterator[str]:
    """Name the leading places without a label. If the method need not keep them, name only those that had no room."""
    problem, method = layout.problem, layout.problem.settings.method_traits
    if not (method.weighs and layout.labels):
        return
    reasons, caps = Reasons(layout), recall_request(layout).caps
    reason_of = reasons.of if method.keeps_leading else reasons.obstacle
    wanted = (index for index in find_missed_places(layout) if caps.get(problem.categories[problem.codes[index]]) != 0)
    if missed := {index: reason for index in wanted if index not in problem.pins and (reason := reason_of(index))}:
        named = [f"“{problem.text(index)}” ({reason[0].lower()}{reason[1:]})" for index, reason in missed.items()]
        first = next(iter(missed))
        yield Message(
            f"Leading place{'s' * (len(missed) > 1)} without a label: {join_first(named, _MOST_LISTED)}.",
            Remedy(f"Zoom in, or pin “{problem.text(first)}”", "pin", problem.places.ids[first]),
        )


def _remark_on_annotations(layout: Result) -> Iterator[str]:
    shown = {each.note for each in layout.problem.annotations}
    for note in layout.problem.settings.note:
        if note not in shown:
            yield f"The note “{shorten(drawable(note.text), 15)}” is out of view."


def _remark_on_pins(layout: Result) -> Iterator[str]:
    problem, chosen = layout.problem, set(layout.indices)
    no_room = "has no room on its side of the frame" if problem.traits.square_leaders else "has no room"
    for index in problem.indices(dict.fromkeys([*problem.settings.pin, *problem.settings.positions])).tolist():
        if index not in chosen:
            cause = no_room if problem.inside[index] else "is out of view"
            yield f"The pinned place “{problem.text(index)}” {cause}."


def find_missed_places(layout: Result) -> list[int]:
    """Return the leading places with no label, nor a namesake or an equal in their stead, the most important first."""
    weights, labeled = layout.problem.places.weights, set(layout.indices)
    missed = [index for index in _list_leading_places(layout) if index not in labeled]
    namesakes = layout.problem.namesakes(np.array(missed, np.intp), np.array(layout.indices, np.intp))
    missed = [index for index, row in zip(missed, namesakes, strict=True) if not row.any()]
    return sorted(missed, key=lambda index: -weights[index])


def _list_leading_places(layout: Result) -> Iterator[int]:
    """Yield each category's most important places: as many as it has labels, but one at least and `LEADING` at most.

    Of equally important places, the labeled ones come first.
    """
    problem, weights = layout.problem, layout.problem.places.weights
    codes = problem.codes[problem.pool]
    for code, count in enumerate(layout.counts.values()):
        members = problem.pool[codes == code]
        if size := min(max(count, 1), LEADING, len(members)):
            ours = weights[members]
            contenders = members[ours >= np.partition(ours, -size)[-size]]
            order = np.lexsort((~np.isin(contenders, layout.indices), -weights[contenders]))
            yield from contenders[order[:size]].tolist()
