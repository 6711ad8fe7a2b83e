"""The price of balance: a curve of maps of one page, from the category-blind optimum to the most even map."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from labeling.choosing.arrange import arrange_as_posed
from labeling.choosing.result import Result
from labeling.errors import NoLayoutError
from labeling.explaining.comparison import bound_mix_share, format_importance, state_cost
from labeling.explaining.measure import (
    Share,
    find_crowded_places,
    has_share,
    measure_share,
    places_weigh_alike,
    pose_blind,
    solve_blind,
)
from labeling.explaining.mixes import measure_evenness
from labeling.explaining.summary import count_labels
from solvers import LimitError

_STEPS = 8
_LEAST_STEP = 0.03  # of evenness; nearer mixes are not worth a solve each


class Point(NamedTuple):
    """A map, and where it stands between importance and evenness."""

    title: str
    layout: Result
    evenness: float
    share: Share | None
    is_on_line: bool = True
    """Whether the curve runs through it. It passes by a map that another beats, or that has fewer labels."""

    def describe(self) -> str:
        kept = f", keeps {self.share.kept} of the importance" if self.share else ""
        return f"{count_labels(len(self.layout.labels))}, {self.evenness:.0%} even{kept}"


class Curve(NamedTuple):
    points: list[Point]
    """The category-blind map comes first, and the most even one last."""
    yours: Point
    before: Point | None
    """The map that the user had before theirs, if it was of this page."""

    @property
    def axis(self) -> str:
        """The title of the upright axis. It counts labels where no percentage of importance would mean anything."""
        if all(point.share for point in self.all_points):
            return "Importance kept"
        blind = self.points[0].layout
        return "Importance" if blind.problem.places.weights[blind.problem.pool].min() < 0 else "Labels"

    @property
    def all_points(self) -> list[Point]:
        return [*self.points, *filter(None, [self.before]), self.yours]

    def measure_heights(self) -> list[float]:
        """Return the height of each of `all_points` on the `axis`."""
        if self.axis == "Importance kept":
            # Each is a lower bound, and so may be lowered to that of the category-blind map.
            shares = [100 * point.share.least for point in self.all_points if point.share]
            return [min(share, shares[0]) for share in shares]
        return [len(each.layout.labels) if self.axis == "Labels" else each.layout.weight for each in self.all_points]

    def summarize(self) -> str:
        """Say what the most even map costs, with as many labels and, if that differs, with equal counts."""
        blind, last = self.points[0], self.points[-1]
        evenest, total = [point for point in self.points if point.is_on_line][-1], len(blind.layout.labels)
        if len(blind.layout.labels) >= len(blind.layout.problem.pool):
            cost = "Every place can be labeled"
        elif places_weigh_alike(blind.layout.problem):
            cost = f"All places weigh alike, and {count_labels(total)} can be {evenest.evenness:.0%} even"
        else:
            lost = f"an importance of {format_importance(blind.layout.weight - evenest.layout.weight)}"
            lost = state_cost(bound_mix_share(evenest.layout, evenest.share)) if evenest.share else lost
            cost = f"The most even mix of {count_labels(len(evenest.layout.labels))} costs {lost}"
        if last is evenest:
            return f"{cost}."
        kept = f", which keep {last.share.kept} of the importance possible for so many" if last.share else ""
        subject = "Equal counts leave" if last.evenness == 1 else "A more even mix leaves"
        return f"{cost}. {subject} {count_labels(len(last.layout.labels))} of {total:,}{kept}."


def solve_curve(yours: Result, total: int, *, between: Callable[[], object] = lambda: None) -> list[Result]:
    """Return fresh maps of your page with at most `total` labels: the category-blind one, the fair one, and others.

    `between` is called after each solve. Raises NoLayoutError if there is no map, as when the pins exceed the total.
    """
    problem = replace(yours.problem, shown=(), before=(), matched=False, excused=())

    def solve(method: str, mix: Mapping[str, int]) -> Result:
        layout = arrange_as_posed(problem.change_request(method=method, f=None, mix=mix, labels=total))
        between()
        return layout

    fair = solve("fair", {})
    layouts = [solve_blind(pose_blind(yours, total), fair), fair]
    if has_share(fair):  # Otherwise every mix between the two weighs the same.
        for mix in _list_mixes_between(*layouts):
            if mix not in [layout.counts for layout in layouts]:
                layouts.append(solve("fair", mix))
    if _measure_evenness(fair) < 1:
        with suppress(NoLayoutError, LimitError):  # Pins can rule out equal counts.
            if (strict := solve("balanced", {})).indices:
                layouts.append(strict)
    return layouts


def plot_curve(layouts: Sequence[Result], yours: Result, before: Result | None = None) -> Curve:
    """Return the curve through the maps of `solve_curve` and the user's own. Nothing is solved but for the measure."""
    blind, fair, *others = layouts
    total = len(blind.labels)
    # Counts that force markers together give a map places that the category-blind one was denied.
    allowed = max(len(find_crowded_places(each)) for each in (blind, fair, yours))
    candidates = [each for each in (blind, fair, *others, yours) if len(find_crowded_places(each)) <= allowed]
    if blind.status == "optimal":
        candidates = [each for each in candidates if _round_weight(each) <= _round_weight(blind)]
    # A search without a proof may miss a map with as many labels that another search has found.
    heaviest = max((each for each in candidates if len(each.labels) == total), key=_round_weight)
    if heaviest is not blind:
        blind = Result(blind.problem, heaviest.labels)

    def plot(title: str, layout: Result, *, is_on_line: bool = True) -> Point:
        return Point(title, layout, _measure_evenness(layout), measure_share(layout, blind), is_on_line)

    full = [each for each in candidates[1:] if len(each.labels) >= min(len(fair.labels), total)]
    line = find_frontier([blind, *(each for each in full if len(each.labels) <= total)])
    points = [plot("Category-blind" + ", best found" * (blind.status != "optimal"), blind)]
    points += [plot("In between", each) for each in line if each is not blind]
    evenest = max([fair, *others], key=_measure_evenness)
    if _measure_evenness(evenest) > points[-1].evenness:
        points.append(plot("", evenest, is_on_line=False))
    if len(points) > 1:
        points[-1] = points[-1]._replace(title="Equal counts" if points[-1].evenness == 1 else "Most even")
    return Curve(points, plot("Your map", yours), None if before is None else plot("Before", before))


def find_frontier(layouts: Iterable[Result]) -> list[Result]:
    """Return the maps that no other matches in both importance and evenness, the heaviest first.

    Of two alike, the first stays. A lighter map that is no more even says nothing of the price.
    """
    kept: list[Result] = []
    for layout in sorted(layouts, key=lambda layout: (-_round_weight(layout), -_measure_evenness(layout))):
        if not kept or _measure_evenness(layout) > _measure_evenness(kept[-1]):
            kept.append(layout)
    return kept


def _round_weight(layout: Result) -> float:
    """Round a map's weight, so that sums in another order do not make one of two equal maps the heavier."""
    return float(f"{layout.weight:.12g}")


def _measure_evenness(layout: Result) -> float:
    return measure_evenness(layout.counts, layout.problem.in_view)


def _list_mixes_between(blind: Result, fair: Result) -> Iterator[dict[str, int]]:
    """Yield mixes that make the cheapest trades first: the lightest surplus labels go, and the heaviest others come."""
    going = [name for _, name in sorted(_list_surplus(blind, fair.counts))]
    coming = [name for _, name in sorted(_list_surplus(fair, blind.counts), reverse=True)]
    steps = min(round((_measure_evenness(fair) - _measure_evenness(blind)) / _LEAST_STEP), _STEPS)
    for step in range(1, steps):
        gone, come = (names[: round(len(names) * step / steps)] for names in (going, coming))
        yield {name: count - gone.count(name) + come.count(name) for name, count in blind.counts.items()}


def _list_surplus(layout: Result, counts: Mapping[str, int]) -> Iterator[tuple[float, str]]:
    """Yield the weight and category of each label that the layout has beyond these counts, taking the lightest."""
    for name, count in counts.items():
        weights = sorted((label.weight for label in layout.labels if label.category == name), reverse=True)
        yield from ((weight, name) for weight in weights[count:])
