"""Two maps of one view: what each keeps, what balance costs, and which labels differ."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from labeling.choosing.arrange import arrange_as_posed
from labeling.choosing.result import Result
from labeling.errors import NoLayoutError
from labeling.explaining.measure import (
    BLIND,
    Share,
    is_blind_match,
    measure_share,
    places_weigh_alike,
    pose_blind,
    to_percent,
)
from labeling.explaining.summary import count_labels
from labeling.model.label import Label
from labeling.model.methods import METHODS
from labeling.placement.problem import Problem
from solvers import LimitError


class Side(NamedTuple):
    """One of two maps that are compared."""

    title: str
    layout: Result


class Difference(NamedTuple):
    """The labels that only one of two maps has, the most important first."""

    heading: str
    labels: list[Label]


def pose_rival(layout: Result, method: str) -> Problem:
    """Pose the layout's view for another method. A category-blind one gets as many labels, or at most as many."""
    problem, settings = replace(layout.problem, shown=(), before=()), layout.problem.settings
    if METHODS[method].counts != "blind" or not settings.method_traits.draws_labels:
        return problem.change_request(method=method, f=settings.f, mix=settings.mix, labels=settings.labels)
    if method == BLIND:
        return pose_blind(layout, len(layout.indices))
    return problem.change_request(method=method, f=None, mix={}, labels=len(layout.indices))


def state_comparison(left: Side, right: Side) -> str:
    """Say what balance costs if one map is the category-blind optimum for the other, and else what each map keeps."""
    if (pair := _find_balanced_and_blind(left, right)) is None:
        return f"{_describe_side(left, right)} {_describe_side(right, left)}"
    even, blind = pair
    ours, theirs = _state_range(even.layout), _state_range(blind.layout)
    gain = f"gives each category {ours} label{'s' * (ours != '1')}" + f" instead of {theirs}" * (ours != theirs)
    if set(even.layout.ids) == set(blind.layout.ids):
        if blind.layout.status != "optimal":
            return "No category-blind map was found that is better than this one, so balance has no known cost."
        return "Balance costs nothing here: importance alone chooses the same places."
    if places_weigh_alike(even.layout.problem):
        return f"All places weigh alike, and both maps have {count_labels(len(blind.layout.labels))}. Balance {gain}."
    if (share := measure_share(even.layout, blind.layout)) is None:
        cost = format_importance(max(blind.layout.weight - even.layout.weight, 0))
        return f"{even.title} has an importance that is lower by {cost}, and {gain}."
    return _split_loss(even, blind.layout, share, gain)


def list_differences(left: Side, right: Side) -> tuple[Difference, Difference]:
    """Return the labels that only the left map has, and those that only the right one has."""
    headings = [f"Only in “{side.title}”" for side in (left, right)]
    if pair := _find_balanced_and_blind(left, right):
        headings = ["What balance won" if side is pair[0] else "What it cost" for side in (left, right)]

    def find_own(layout: Result, other: Result) -> list[Label]:
        shared = set(other.ids)
        return sorted((label for label in layout.labels if label.id not in shared), key=lambda label: -label.weight)

    return (
        Difference(headings[0], find_own(left.layout, right.layout)),
        Difference(headings[1], find_own(right.layout, left.layout)),
    )


def bound_mix_share(layout: Result, share: Share) -> Share:
    """Return what a map's share says of the best map with its counts. Without a proof, a better one may exist."""
    is_best = layout.status == "optimal" and layout.problem.settings.method_traits.weighs
    return share if is_best else share._replace(most=1.0)


def state_cost(share: Share) -> str:
    """Say what a map loses, to follow the word "costs"."""
    return "no importance" if to_percent(share.least) == 100 else f"{share.lost} of the importance"


def format_importance(weight: float) -> str:
    """Write a sum of importance with about four digits.

    >>> format_importance(212.349), format_importance(8_400_000.0), format_importance(40.0)
    ('212.3', '8,400,000', '40')
    """
    return f"{weight:,.0f}" if abs(weight) >= 1000 else f"{weight:.4g}"


def _find_balanced_and_blind(*sides: Side) -> tuple[Side, Side] | None:
    """Return a map that minds the categories and its category-blind optimum, if that is what the two sides are."""
    for even, blind in (sides, sides[::-1]):
        if is_blind_match(blind.layout, even.layout) and even.layout.problem.settings.method_traits.counts != "blind":
            return even, blind
    return None


def _split_loss(even: Side, blind: Result, share: Share, gain: str) -> str:
    """Charge to balance only what the best map with these counts loses too, and the rest to the method."""
    layout = even.layout
    if to_percent(share.least) == 100:
        return f"Balance costs no importance here, and {gain}."
    if layout.counts == blind.counts:
        return f"Both maps have the same mix, so balance costs nothing. {even.title} gives away {state_cost(share)}."
    habit = _name_costly_habit(layout)
    best = _solve_same_counts(layout) if habit else layout
    kept = bound_mix_share(best, measure_share(best, blind) or share)
    sentence = f"Balance costs {state_cost(kept)}, and {gain}."
    if _passes_over_repeats(best, blind):
        sentence = f"Balance and avoiding repeated names together cost {state_cost(kept)}. Balance {gain}."
    if (given_away := to_percent(kept.least) - to_percent(share.least)) > 0:
        about = "" if kept.is_exact and share.is_exact else "about "
        sentence += f" {even.title} {habit}, and gives away {about}{given_away}% more."
    return sentence


def _name_costly_habit(layout: Result) -> str:
    """Say what else but balance the method is known to spend importance on, or return ""."""
    if not layout.problem.settings.method_traits.weighs:
        return "ignores importance"
    return "keeps its names well apart" if layout.problem.is_selective else ""


def _passes_over_repeats(layout: Result, blind: Result) -> bool:
    """Say whether the map prefers a lighter place of some category to a repeated name that the blind map has."""
    problem, chosen = layout.problem, np.array(layout.indices, dtype=np.intp)
    weights, passed = problem.places.weights, np.setdiff1d(np.intersect1d(problem.repeats, blind.indices), chosen)
    is_same_category = problem.codes[passed, None] == problem.codes[chosen]
    return bool((is_same_category & (weights[passed, None] > weights[chosen])).any())


def _solve_same_counts(layout: Result) -> Result:
    """Return the most important map with the layout's counts, or the layout if none better is found."""
    problem = replace(layout.problem, shown=(), before=())
    with suppress(NoLayoutError, LimitError):
        best = arrange_as_posed(problem.change_request(method="balanced", f=None, mix=layout.counts, labels=None))
        if best.counts == layout.counts and best.weight >= layout.weight:
            return best
    return layout


def _describe_side(side: Side, other: Side) -> str:
    layout, each = side.layout, _state_range(side.layout)
    if not layout.problem.settings.method_traits.draws_labels:
        return f"{side.title}: no labels, but {each} of each category to stand for the other places."
    share = measure_share(layout, other.layout)
    kept = f", with {share.kept} of the importance possible" if share else ""
    return f"{side.title} has {count_labels(len(layout.labels))}, {each} a category{kept}."


def _state_range(layout: Result) -> str:
    """Return the least and the greatest count of the categories in view, such as "2 to 5", or the one count."""
    counts = [layout.counts[name] for name in layout.problem.present] or [0]
    return " to ".join(map(str, dict.fromkeys((min(counts), max(counts)))))
