"""A result in figures: how many places are labeled, and how near that comes to the ideal."""

from dataclasses import replace
from weakref import WeakKeyDictionary

from labeling.choosing.result import Result
from labeling.placement.wishes import wish_list

_shares: WeakKeyDictionary[Result, float | None] = WeakKeyDictionary()


def places_in_view(layout: Result) -> int:
    """In all categories, shown or not."""
    return int(layout.problem.inside.sum())


def ideal_share(layout: Result) -> float | None:
    """The labels' importance as a share of the wish list's, at most 1. None where weights make that meaningless.

    The wish list is as long as the count in force or, for as many as fit, as the layout.
    """
    if layout not in _shares:
        problem, total, settings = layout.problem, layout.problem.way.total, layout.problem.settings
        if total is None:
            caps = [settings.mix.get(name, settings.f) for name, present in problem.in_view.items() if present]
            total = len(layout.labels) if None in caps else sum(cap or 0 for cap in caps)
        weights = problem.places.weights[wish_list(replace(problem, shown=()), total)[0]]
        meaningful = layout.labels and weights.sum() > 0 and weights.min() >= 0 and layout.weight >= 0
        _shares[layout] = min(layout.weight / float(weights.sum()), 1.0) if meaningful else None
    return _shares[layout]


def headline(layout: Result) -> str:
    """Such as "40 of 117 places labeled, 98% of the ideal importance"."""
    count, share = places_in_view(layout), ideal_share(layout)
    verb = "chosen as representatives" if layout.method == "dominating" else "labeled"
    text = f"{len(layout.indices):,} of {count:,} place{'' if count == 1 else 's'} {verb}"
    # Rounded down, so that 100% means all of it.
    return text if share is None else f"{text}, {int(share * 100 + 1e-6)}% of the ideal importance"
