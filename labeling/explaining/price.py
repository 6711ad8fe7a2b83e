"""The price of balance: the importance that is left at each step from a category-blind map to a strictly equal one."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from labeling.choosing.arrange import arrange
from labeling.choosing.result import Result
from labeling.errors import NoLayoutError
from labeling.explaining.mixes import evenness
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from solvers import LimitError

_STEPS = 8
_LEAST_STEP = 0.03  # of evenness; nearer mixes are not worth a solve each


class Price(NamedTuple):
    """A request, and what it gets on a fresh map."""

    method: str
    mix: Mapping[str, int]
    counts: Mapping[str, int]
    weight: float
    proved: bool


def price_of_balance(places: Places, settings: Settings, total: int) -> Iterator[Price]:
    """Maps of at most `total` labels, one solve at a time: category-blind, mixes on the way, fair, strictly equal.

    No mix comes twice. Raises NoLayoutError if there is no map at all, as when the pins exceed the total.
    """
    problem = pose(places, replace(settings, method="fair", f=None, mix={}, labels=total))

    def solved(method: str, mix: Mapping[str, int]) -> tuple[Result, Price]:
        layout = arrange(problem.asking(method=method, f=None, mix=mix, labels=total))
        return layout, Price(method, mix, layout.counts, layout.weight, layout.status == "optimal")

    (blind, first), (fair, even) = solved("max-weight", {}), solved("fair", {})
    seen = [first.counts, even.counts]
    if first.counts != even.counts:
        yield first
    for mix in _between(blind, fair):
        if mix not in seen:
            price = solved("fair", mix)[1]
            if price.counts not in seen:
                yield price
            seen += [mix, price.counts]
    yield even
    if len({count for name, count in even.counts.items() if problem.in_view[name]}) > 1:
        with suppress(NoLayoutError, LimitError):  # Pins can rule out equal counts.
            strict = solved("balanced", {})[1]
            if any(strict.counts.values()):
                yield strict


def _between(blind: Result, fair: Result) -> Iterator[dict[str, int]]:
    """Mixes that make the cheapest trades first: the lightest surplus labels go, and the heaviest missing ones come."""
    going = [name for _, name in sorted(_beyond(blind, fair.counts))]
    coming = [name for _, name in sorted(_beyond(fair, blind.counts), reverse=True)]
    span = evenness(fair.counts, fair.problem.in_view) - evenness(blind.counts, fair.problem.in_view)
    steps = min(round(span / _LEAST_STEP), _STEPS)
    for step in range(1, steps):
        gone, come = (names[: round(len(names) * step / steps)] for names in (going, coming))
        yield {name: count - gone.count(name) + come.count(name) for name, count in blind.counts.items()}


def _beyond(layout: Result, counts: Mapping[str, int]) -> Iterator[tuple[float, str]]:
    """The weight and category of each label that the layout has beyond these counts, taking the lightest."""
    for name, count in counts.items():
        weights = sorted((label.weight for label in layout.labels if label.category == name), reverse=True)
        yield from ((weight, name) for weight in weights[count:])
