"""What a request from the table under Mix changes. static/mix.js sends the requests."""

from collections.abc import Mapping
from typing import Any

from labeling.choosing.result import Result
from labeling.explaining.mixes import blend_mix, change_share, count_budget, list_asked_counts, resize_mix, set_counts
from labeling.model.settings import MAX_COUNT, Settings
from labeling.ui.state.work import Work

BLENDS = 20
"""The steps of the slider from equal to proportional."""


def has_counts(settings: Settings) -> bool:
    return bool(settings.mix) or settings.f is not None


def list_starting_counts(layout: Result, settings: Settings) -> dict[str, int]:
    """Return the counts that a change starts from. Until any are given they are the map's, so only one changes."""
    asked = list_asked_counts(layout, settings) if has_counts(settings) else {}
    return {name: shown if (count := asked.get(name)) is None else count for name, shown in layout.counts.items()}


def blend(layout: Result, total: int, step: int) -> dict[str, int]:
    """Divide a total among the categories: equally at step 0, and by their places in view at step `BLENDS`."""
    return blend_mix(total, layout.problem.in_view, step / BLENDS)


def resolve_change(work: Work, request: Mapping[str, Any]) -> tuple[dict[str, Any], Mapping[str, int]]:
    """Return the settings that a request changes, and the work's new `typed_counts`.

    A request gives a step of the blend, or a category's count or percentage. A drag also gives the counts (`start`)
    or the `total` at its start, so that moving back undoes it. Anything else starts from the work as it is.
    """
    layout, settings, in_view = work.layout, work.settings, work.layout.problem.in_view
    if "blend" in request:
        return _resolve_blend(layout, settings, request), {}
    name, start = request["category"], request.get("start") or list_starting_counts(layout, settings)
    if name not in in_view or start.keys() != in_view.keys():
        return {}, work.typed_counts
    count = request["count"] if "count" in request else request["percent"] * sum(start.values()) / 100
    count = min(max(round(count), 0), MAX_COUNT)
    typed = {other: kept for other, kept in work.typed_counts.items() if other != name and start.get(other) == kept}
    changes: dict[str, Any] = {
        "method": settings.method if settings.method_traits.counts == "exact" else "fair",
        "f": None,
    }
    if settings.count is None and not request.get("share"):
        return changes | {"mix": {**start, **settings.mix, name: count}}, {**typed, name: count}
    total = sum(start.values()) if settings.count is None else settings.count
    count = min(count, in_view[name])
    mix = set_counts(start, {**typed, name: count}, total, in_view)
    if request.get("share") and sum(mix.values()) != total:  # A share is a part of the total, so that must stay.
        mix, typed = change_share(resize_mix(start, total), name, count, in_view), {}
    labels = settings.labels if settings.count is None or total > sum(in_view.values()) else sum(mix.values())
    return changes | {"mix": mix, "labels": labels}, {**typed, name: mix[name]}


def _resolve_blend(layout: Result, settings: Settings, request: Mapping[str, Any]) -> dict[str, Any]:
    total = int(request.get("total", count_budget(layout)))
    if request["blend"]:
        return {"method": "fair", "f": None, "mix": blend(layout, total, request["blend"])}
    # No mix is the equal one, and stays equal in any view.
    return {"method": "fair", "f": None, "mix": {}, "labels": total if settings.labels is None else settings.labels}
