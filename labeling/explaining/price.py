"""The price of balance: the importance that is left at each step from a category-blind map to a strictly equal one."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from labeling.choosing.arrange import arrange_as_posed
from labeling.choosing.result import Result
from labeling.errors import NoLayoutError
from labeling.explaining.mixes import evenness
from labeling.model.places import Places
from labeling.model.settings import Count, Settings
from labeling.placement.problem import Problem, pose
from solvers import LimitError

_STEPS = 8
_LEAST_STEP = 0.03  # of evenness; nearer mixes are not worth a solve each


class Price(NamedTuple):
    """A map, and where it stands between importance and evenness."""

    layout: Result
    weight: float
    evenness: float

    @classmethod
    def of(cls, layout: Result) -> "Price":
        # Sums in another order must not make one of two equal maps the heavier.
        return cls(layout, float(f"{layout.weight:.12g}"), evenness(layout.counts, layout.problem.in_view))


def price_of_balance(
    places: Places, settings: Settings, total: Count, *, between: Callable[[], object] = lambda: None
) -> list[Price]:
    """The frontier of fresh maps with at most `total` labels, all on one frame. `between` is called after each solve.

    Raises NoLayoutError if there is no map at all, as when the pins exceed the total.
    """
    layouts = []
    for layout in _maps(pose(places, replace(settings, method="fair", f=None, mix={}, labels=total))):
        layouts.append(layout)
        between()
    # A mix can force markers to cover each other. It then has places that the two ends were denied.
    usual = max(map(covered_markers, layouts[:2]))
    return frontier(Price.of(layout) for layout in layouts if covered_markers(layout) <= usual)


def covered_markers(layout: Result) -> int:
    """The number of pairs of markers that cover each other."""
    return len(layout.problem.conflicts(np.array(layout.indices, dtype=np.intp)))


def frontier(prices: Iterable[Price]) -> list[Price]:
    """Those that no other matches in both importance and evenness, the heaviest first. Of two alike, the first stays.

    Where a map is not proved optimal, a more even one can be heavier too. The lighter then says nothing of the price.
    """
    kept: list[Price] = []
    for price in sorted(prices, key=lambda price: (-price.weight, -price.evenness)):
        if not kept or price.evenness > kept[-1].evenness:
            kept.append(price)
    return kept


def _maps(problem: Problem) -> Iterator[Result]:
    """The two ends, fair and category-blind, and then the mixes."""

    def solved(method: str, mix: Mapping[str, int]) -> Result:
        return arrange_as_posed(problem.asking(method=method, f=None, mix=mix, labels=problem.settings.labels))

    yield (fair := solved("fair", {}))
    yield (blind := solved("max-weight", {}))
    seen = [blind.counts, fair.counts]
    for mix in _mixes_between(blind, fair):
        if mix not in seen:
            seen.append(mix)
            yield solved("fair", mix)
    if Price.of(fair).evenness < 1:
        with suppress(NoLayoutError, LimitError):  # Pins can rule out equal counts.
            if (strict := solved("balanced", {})).indices:
                yield strict


def _mixes_between(blind: Result, fair: Result) -> Iterator[dict[str, int]]:
    """Mixes that make the cheapest trades first: the lightest surplus labels go, and the heaviest missing ones come."""
    going = [name for _, name in sorted(_beyond(blind, fair.counts))]
    coming = [name for _, name in sorted(_beyond(fair, blind.counts), reverse=True)]
    steps = min(round((Price.of(fair).evenness - Price.of(blind).evenness) / _LEAST_STEP), _STEPS)
    for step in range(1, steps):
        gone, come = (names[: round(len(names) * step / steps)] for names in (going, coming))
        yield {name: count - gone.count(name) + come.count(name) for name, count in blind.counts.items()}


def _beyond(layout: Result, counts: Mapping[str, int]) -> Iterator[tuple[float, str]]:
    """The weight and category of each label that the layout has beyond these counts, taking the lightest."""
    for name, count in counts.items():
        weights = sorted((label.weight for label in layout.labels if label.category == name), reverse=True)
        yield from ((weight, name) for weight in weights[count:])
