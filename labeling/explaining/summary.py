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
    # Rounded down, so that 100% means all of it.
    return text if share is None else f"{text}, {int(share * 100 + _ROUNDING)}% of the top places' importance"


def gap(layout: Result) -> float | None:
    """The most by which the importance may fall short of the optimum, as a part of the bound. None if unknown."""
    if layout.status == "optimal":
        return 0.0
    if layout.bound is None or not 0 <= layout.weight < layout.bound * (1 - _ROUNDING):
        return None  # A map that reaches its bound is unproved for its counts, which no ratio of weights measures.
    return 1 - layout.weight / layout.bound


def status_text(status: str, gap: float | None) -> str:
    """A gap is rounded up, so that the claim stays true.

    >>> status_text("optimal", 0.0), status_text("feasible", 0.0212), status_text("feasible", None)
    ('proved optimal', 'feasible, within 2.2% of the optimum', 'feasible, no proof')
    """
    if status == "optimal":
        return "proved optimal"
    if status != "feasible":
        return status
    if gap is None:
        return "feasible, no proof"
    return f"feasible, within {math.ceil(gap * 1000 - _ROUNDING) / 10:g}% of the optimum"


def verdict(layout: Result) -> str:
    """What is proved. After a pan, that holds only with the extra weight of the labels that were shown before."""
    return status_text(layout.status, gap(layout)) + (", held steady" if layout.steadied else "")


def status_line(layout: Result) -> str:
    return f"{headline(layout)} · {verdict(layout)}"
