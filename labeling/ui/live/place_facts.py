"""A place as its card and its row in the table show it, for static/place_controls.js."""

from labeling.explaining.comparison import format_importance
from labeling.explaining.why_unlabeled import Reasons
from labeling.model.categories import count_by_category
from labeling.ui.live.elements import Json
from labeling.ui.state.corrections import axes_of, category_title
from labeling.ui.state.work import Work
from labeling.ui.wording import word_for_app

_MAX_OFFERED = 300  # categories


def describe_place(work: Work, reasons: Reasons, index: int) -> Json:
    problem, settings = work.layout.problem, work.settings
    place = problem.places[index]
    position = (place.lon, place.lat) if problem.places.is_plain else (place.lat, place.lon)
    return {
        "id": place.id,
        "name": place.name,
        "text": problem.text(index),
        "category": category_title(problem.settings, place.category),
        "importance": format_importance(place.weight),
        "weight": f"{place.weight:.10g}",
        "position": ", ".join(f"{round(value, 6):.12g}" for value in position),
        "reason": word_for_app(reasons.of(index)),
        "pinned": place.id in settings.pin,
        "emphasized": place.id in settings.emphasize,
        "dragged": place.id in settings.positions,
        "excluded": place.id in settings.exclude,
        "corrected": place.id in settings.edits,
        "added": place.id not in work.source.index_of,
    }


def list_category_titles(work: Work) -> list[str]:
    """Return what a place's category can be changed to: those on the map first, and then the commonest."""
    rename = work.settings.rename
    names = list(dict.fromkeys([*work.layout.problem.categories, *count_by_category(work.places, rename)]))[
        :_MAX_OFFERED
    ]
    return [name if name in rename.values() else category_title(work.settings, name) for name in names]


def describe_card(work: Work) -> Json | None:
    problem = work.layout.problem
    index = problem.places.index_of.get(work.selected or "")
    if index is None:
        return None
    point = problem.points[index].tolist() if problem.inside[index] else None
    facts = describe_place(work, Reasons(work.layout), index)
    return {**facts, "point": point, "axes": axes_of(work), "categories": list_category_titles(work)}
