"""Mixes: how many labels each category is asked for, from equal to proportional, and how even a mix is."""

import heapq
from collections.abc import Mapping

from labeling.choosing.recalling import recall_request
from labeling.choosing.result import Result
from labeling.model.settings import Settings


def apportion(total: int, shares: Mapping[str, float], most: Mapping[str, int]) -> dict[str, int]:
    """Whole counts near the shares, by Sainte-Laguë's rule. What one cannot take goes to the others.

    Ties go to the earlier category, and a share of 0 gets only what no other can take.

    >>> apportion(10, {"shop": 1, "café": 1, "zoo": 1}, {"shop": 50, "café": 9, "zoo": 1})
    {'shop': 5, 'café': 4, 'zoo': 1}
    """
    counts = dict.fromkeys(shares, 0)
    queue = [(-share, 0, rank, name) for rank, (name, share) in enumerate(shares.items()) if most[name]]
    heapq.heapify(queue)
    while queue and total > 0:
        *_, rank, name = heapq.heappop(queue)
        counts[name], total = counts[name] + 1, total - 1
        if counts[name] < most[name]:
            heapq.heappush(queue, (-shares[name] / (2 * counts[name] + 1), counts[name], rank, name))
    return counts


def blended(total: int, in_view: Mapping[str, int], proportional: float) -> dict[str, int]:
    """The mix whose shares lie that part of the way from equal (0) to those of the places in view (1).

    >>> [blended(12, {"shop": 100, "café": 20}, part)["shop"] for part in (0, 0.5, 1)]
    [6, 8, 10]
    """
    places, present = max(sum(in_view.values()), 1), max(sum(map(bool, in_view.values())), 1)
    shares = {name: (1 - proportional) / present + proportional * size / places for name, size in in_view.items()}
    return apportion(total, shares, in_view)


def resized(mix: Mapping[str, int], total: int) -> dict[str, int]:
    """The same ratios with another total.

    >>> resized({"shop": 6, "zoo": 2}, 20)
    {'shop': 15, 'zoo': 5}
    """
    return apportion(total, mix, dict.fromkeys(mix, total))


def with_share(counts: Mapping[str, int], name: str, count: int, in_view: Mapping[str, int]) -> dict[str, int]:
    """The same total with one count changed. The others keep their ratios, as far as they have places.

    >>> with_share({"shop": 4, "café": 4, "zoo": 2}, "shop", 7, {"shop": 50, "café": 9, "zoo": 2})
    {'shop': 7, 'café': 2, 'zoo': 1}
    """
    total = sum(counts.values())
    others = apportion(total - count, {other: counts[other] for other in counts if other != name}, in_view)
    return {**counts, **others, name: total - sum(others.values())}


def evenness(counts: Mapping[str, int], in_view: Mapping[str, int]) -> float:
    """The part of the labels that could stay if every category in view were given an equal share of them.

    >>> evenness({"shop": 3, "zoo": 3}, {"shop": 9, "zoo": 3}), evenness({"shop": 6, "zoo": 0}, {"shop": 9, "zoo": 3})
    (1.0, 0.5)
    """
    present = [counts[name] for name, size in in_view.items() if size]
    total = sum(present)
    return sum(min(count * len(present), total) for count in present) / (total * len(present)) if total else 1.0


def budget(layout: Result) -> int:
    """How many labels there are to share out: the count in force or, for as many as fit, as many as the map has."""
    problem, request = layout.problem, recall_request(layout)
    if request.total is not None:
        return request.total
    return sum(request.caps.values()) if len(request.caps) == len(problem.present) else len(layout.indices)


def asked_for(layout: Result, settings: Settings) -> dict[str, int | None]:
    """Each category's count in the request, or None where any will do. A total is shared out as the method would.

    `settings` is the request, which the layout may only come near.
    """
    problem, counts, method = layout.problem, layout.counts, settings.method_traits
    if method.counts == "blind":
        return dict.fromkeys(counts)
    if method.counts == "one each":
        return dict.fromkeys(counts, 1)
    asked = {name: settings.mix.get(name, settings.f) for name in counts}
    if any(count is not None for count in asked.values()) or recall_request(layout).total is None:
        return asked
    present = [size for size in problem.in_view.values() if size]
    if method.counts == "exact" and present:
        each = min(budget(layout) // len(present), *present)
        return {name: each if size else 0 for name, size in problem.in_view.items()}
    # Importance decides who gets the labels that are left over, so those that have them go first.
    even = apportion(budget(layout), dict.fromkeys(sorted(counts, key=lambda name: -counts[name]), 1), problem.in_view)
    return {name: even[name] for name in counts}
