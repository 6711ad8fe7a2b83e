"""Mixes: how many labels each category is asked for, from equal to proportional, and how even a mix is."""

import heapq
from collections.abc import Mapping

from labeling.choosing.recalling import recall_request
from labeling.choosing.result import Result
from labeling.model.settings import Settings


def apportion(total: int, shares: Mapping[str, float], most: Mapping[str, int]) -> dict[str, int]:
    """Return whole counts near the shares, by Sainte-Laguë's rule. What one cannot take goes to the others.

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


def blend_mix(total: int, in_view: Mapping[str, int], proportional: float) -> dict[str, int]:
    """Return the mix whose shares lie that part of the way from equal (0) to those of the places in view (1).

    >>> [blend_mix(12, {"shop": 100, "café": 20}, part)["shop"] for part in (0, 0.5, 1)]
    [6, 8, 10]
    """
    places, present = max(sum(in_view.values()), 1), max(sum(map(bool, in_view.values())), 1)
    shares = {name: (1 - proportional) / present + proportional * size / places for name, size in in_view.items()}
    return apportion(total, shares, in_view)


def resize_mix(mix: Mapping[str, int], total: int) -> dict[str, int]:
    """Return a mix of the same ratios with another total.

    >>> resize_mix({"shop": 6, "zoo": 2}, 20)
    {'shop': 15, 'zoo': 5}
    """
    return apportion(total, mix, dict.fromkeys(mix, total))


def change_share(counts: Mapping[str, int], name: str, count: int, in_view: Mapping[str, int]) -> dict[str, int]:
    """Change one count and keep the total. The others keep their ratios, as far as they have places.

    >>> change_share({"shop": 4, "café": 4, "zoo": 2}, "shop", 7, {"shop": 50, "café": 9, "zoo": 2})
    {'shop': 7, 'café': 2, 'zoo': 1}
    """
    total = sum(counts.values())
    others = apportion(total - count, {other: counts[other] for other in counts if other != name}, in_view)
    return {**counts, **others, name: total - sum(others.values())}


def set_counts(
    counts: Mapping[str, int], wanted: Mapping[str, int], total: int, in_view: Mapping[str, int]
) -> dict[str, int]:
    """Return the counts with the `wanted` ones in place. The others keep their ratios, and make up the total if able.

    >>> set_counts({"shop": 4, "café": 4, "zoo": 2}, {"shop": 1, "zoo": 2}, 10, {"shop": 50, "café": 9, "zoo": 2})
    {'shop': 1, 'café': 7, 'zoo': 2}
    """
    free = {name: count for name, count in counts.items() if name not in wanted}
    return {**counts, **apportion(total - sum(wanted.values()), free, in_view), **wanted}


def measure_evenness(counts: Mapping[str, int], in_view: Mapping[str, int]) -> float:
    """Return the part of the labels that could stay if every category in view were given an equal share of them.

    >>> [measure_evenness({"shop": 6 - zoos, "zoo": zoos}, {"shop": 9, "zoo": 3}) for zoos in (3, 0)]
    [1.0, 0.5]
    """
    present = [counts[name] for name, size in in_view.items() if size]
    total = sum(present)
    return sum(min(count * len(present), total) for count in present) / (total * len(present)) if total else 1.0


def count_budget(layout: Result) -> int:
    """Count the labels that there are to share out: the total in force or, for as many as fit, those of the map."""
    problem, request = layout.problem, recall_request(layout)
    if request.total is not None:
        return request.total
    return sum(request.caps.values()) if len(request.caps) == len(problem.present) else len(layout.indices)


def list_asked_counts(layout: Result, settings: Settings) -> dict[str, int | None]:
    """Return each category's count in the request, or None if any will do. A total is shared as the method would.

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
        each = min(count_budget(layout) // len(present), *present)
        return {name: each if size else 0 for name, size in problem.in_view.items()}
    # Importance decides who gets the labels that are left over, so those that have them go first.
    even = apportion(
        count_budget(layout), dict.fromkeys(sorted(counts, key=lambda name: -counts[name]), 1), problem.in_view
    )
    return {name: even[name] for name in counts}


def explain_short_counts(layout: Result, asked: Mapping[str, int | None]) -> dict[str, list[str]]:
    """Return the categories that have fewer labels than were asked for, under the reason for each."""
    problem, kind = layout.problem, layout.problem.settings.method_traits.counts
    short: dict[str, list[str]] = {}
    for name, count in layout.counts.items():
        if count >= (asked[name] or 0):
            continue
        if count == problem.in_view[name]:
            reason = "Too few places in view"
        elif len(layout.indices) == recall_request(layout).total:
            reason = "The other categories have used up the total"
        elif kind == "exact":
            reason = "Held to the count that every category can reach"
        elif layout.status == "optimal":
            reason = "No room for another label or marker"
        else:
            reason = "The method did not find room for more"
        short.setdefault(reason, []).append(name)
    return short
