"""What a request from the table under Mix changes. static/mix.js sends the requests."""

from collections.abc import Mapping
from typing import Any

from labeling.choosing.result import Result
from labeling.explaining.mixes import asked_for, blended, budget, resized, with_share
from labeling.model.settings import MAX_COUNT, Settings
from labeling.ui.state.work import Work

BLENDS = 20
"""The steps of the slider from equal to proportional."""


def has_counts(settings: Settings) -> bool:
    return bool(settings.mix) or settings.f is not None


def starting_counts(layout: Result, settings: Settings) -> dict[str, int]:
    """The counts that a change starts from. Until any are given, they are the map's, so that only one changes."""
    asked = asked_for(layout, settings) if has_counts(settings) else {}
    return {name: shown if (count := asked.get(name)) is None else count for name, shown in layout.counts.items()}


def blend(layout: Result, total: int, step: int) -> dict[str, int]:
    """Divide a total among the categories: equally at step 0, and by their places in view at step `BLENDS`."""
    return blended(total, layout.problem.in_view, step / BLENDS)


def settings_for(work: Work, request: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that a request changes. It gives a step of the blend, or a category's count or percentage.

    A drag also gives the counts (`start`) or the `total` at its start, so that moving back undoes it. Anything else
    starts from the work as the requests before it have left it.
    """
    layout, settings, in_view = work.layout, work.settings, work.layout.problem.in_view
    if "blend" in request:
        total = int(request.get("total", budget(layout)))
        if request["blend"]:
            return {"method": "fair", "f": None, "mix": blend(layout, total, request["blend"])}
        # No mix is the equal one, and stays equal in any view.
        return {"method": "fair", "f": None, "mix": {}, "labels": total if settings.labels is None else settings.labels}
    name, start = request["category"], request.get("start") or starting_counts(layout, settings)
    if name not in in_view or start.keys() != in_view.keys():
        return {}
    count = request["count"] if "count" in request else request["percent"] * sum(start.values()) / 100
    count = min(max(round(count), 0), MAX_COUNT)
    if settings.count is not None:
        mix = with_share(resized(start, settings.count), name, min(count, in_view[name]), in_view)
    elif request.get("share"):
        mix = with_share(start, name, count, in_view)
    else:
        mix = {**start, **settings.mix, name: count}
    return {"method": settings.method if settings.method_traits.counts == "exact" else "fair", "f": None, "mix": mix}
