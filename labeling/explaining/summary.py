"""A result in figures: how many places are labeled, how important they are, and what is proved."""

import math

from labeling.choosing.result import Result
from labeling.explaining.top_places import standing

_ROUNDING = 1e-9


def places_in_view(layout: Result) -> int:
    """In all categories, shown or not."""
    return int(layout.problem.inside.sum())


def headline(layout: Result) -> str:
    """Such as "40 of 117 places labeled, 98% of the top places' importance"."""
    count, share = places_in_view(layout), standing(layout).share
    verb = "labeled" if layout.problem.settings.method_traits.draws_labels else "chosen as representatives"
    text = f"{len(layout.indices):,} of {count:,} place{'' if count == 1 else 's'} {verb}"
    if by_symbol := len(layout.problem.symbolized):
        text += f", {by_symbol:,} more named by a symbol"
    # Rounded down, so that 100% means all of it.
    return text if share is None else f"{text}, {int(share * 100 + _ROUNDING)}% of the top places' importance"


def gap(layout: Result) -> float | None:
    """How much importance a map with the same counts could add, as a part of the bound. None if that is unknown."""
    if layout.status == "optimal":
        return 0.0
    if layout.bound is None or layout.weight < 0 or layout.bound <= 0:
        return None
    return max(round(1 - layout.weight / layout.bound, 9), 0.0)


def status_text(status: str, gap: float | None) -> str:
    """A gap is rounded up, so that the claim stays true.

    >>> status_text("optimal", 0.0), status_text("feasible", None)
    ('proved optimal', 'feasible, no proof')
    >>> status_text("feasible", 0.0212), status_text("feasible", 0.0)
    ('feasible, within 2.2% of the best for these counts', 'feasible, the best for these counts')
    """
    if status != "feasible":
        return "proved optimal" if status == "optimal" else status
    if gap is None:
        return "feasible, no proof"
    within = f"within {math.ceil(gap * 1000 - _ROUNDING) / 10:g}% of " if gap else ""
    return f"feasible, {within}the best for these counts"


def verdict(layout: Result) -> str:
    """What is proved. Labels that were held steady after a pan explain why a map may fall short."""
    steadied = layout.steadied and layout.status != "optimal"
    return status_text(layout.status, gap(layout)) + ", held steady" * steadied


def status_line(layout: Result) -> str:
    return f"{headline(layout)} · {verdict(layout)}"
