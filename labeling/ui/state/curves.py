"""The price of balance that a tab shows under Mix, and the maps that were solved for it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.explaining.measure import find_crowded_places
from labeling.explaining.mixes import count_budget
from labeling.explaining.price import Curve, plot_curve, solve_curve
from labeling.ui.state.tab import TabState


@dataclass
class _Trail:
    """What a tab has solved and shown for one page."""

    layouts: list[Result] = field(default_factory=list)
    total: int = 0
    yours: Result | None = None
    before: Result | None = None


def find_curve(tab: TabState, layout: Result, *, between: Callable[[], object] = lambda: None) -> Curve:
    """Return the curve for the tab's map. It stays as it is when a point of it is chosen, or a count is dragged.

    `between` is called after each solve. Raises InputError if there is nothing to balance.
    """
    problem, settings = layout.problem, layout.problem.settings
    if len(problem.present) < 2 or not layout.labels:
        raise InputError("Balance has a price only when there are labels, and places of two categories in view.")
    page = replace(settings, method="fair", f=None, mix={}, labels=None, scenarios={})
    trail = tab.remember("curve", (problem.places, page), _Trail)
    # Equal counts can leave labels unused, and that is a part of their price.
    total = max(count_budget(layout) * (settings.method_traits.counts == "exact"), len(layout.labels))
    is_on_curve = any(each.labels is layout.labels for each in trail.layouts)
    is_current = trail.layouts and (trail.total, trail.layouts[0].problem.excused) == (
        total,
        find_crowded_places(layout),
    )
    if not trail.layouts or not (tab.is_dragging_mix or is_on_curve or is_current):
        trail.layouts, trail.total = solve_curve(layout, total, between=between), total
    if trail.yours is None or set(trail.yours.ids) == set(layout.ids):
        trail.yours = layout
        return plot_curve(trail.layouts, layout, trail.before)
    before = trail.yours
    if not tab.is_dragging_mix:
        trail.yours, trail.before = layout, before
    return plot_curve(trail.layouts, layout, before)
