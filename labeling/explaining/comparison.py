"""Every method on one view."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from labeling.choosing.arrange import arrange, arrange_as_posed
from labeling.choosing.result import Result
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.descriptions import DESCRIPTIONS
from labeling.explaining.summary import gap, status_text
from labeling.model.methods import METHODS
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.placement.problem import Problem, pose
from labeling.placement.ways import way_of
from solvers import Intervals, LimitError, solve

COLUMNS = ("Method", "Labels", "Categories", "Smallest count", "Importance", "Time", "Result", "Note")
NEEDS_INTERVALS = "needs intervals"


class Row(NamedTuple):
    """One method's result. A method without one has its cause in `note`, and None for figures."""

    method: str
    status: str
    labels: int | None = None
    categories_shown: int | None = None
    smallest_count: int | None = None
    weight: float | None = None
    seconds: float | None = None
    """For the whole choice: selecting places, making candidates, solving and tidying."""
    note: str = ""
    gap: float | None = None

    def cells(self) -> tuple[str, ...]:
        """The row as text, under `COLUMNS`."""
        figures = ["–"] * 5
        if self.weight is not None and self.seconds is not None:
            counts = (self.labels, self.categories_shown, self.smallest_count)
            figures = [*map(str, counts), importance(self.weight), f"{self.seconds * 1000:,.1f} ms"]
        return (self.method, *figures, status_text(self.status, self.gap), self.note)


def importance(weight: float) -> str:
    """
    >>> importance(212.349), importance(8_400_000.0), importance(40.0)
    ('212.3', '8,400,000', '40')
    """
    return f"{weight:,.0f}" if abs(weight) >= 1000 else f"{weight:.4g}"


def rival(layout: Result, method: str, shown: Collection[str] = ()) -> Problem:
    """The layout's view, posed for another method. A category-blind one gets at most as many labels."""
    problem, settings = replace(layout.problem, shown=tuple(shown), before=()), layout.problem.settings
    if METHODS[method].counts == "blind" and settings.method_traits.draws_labels:
        return problem.asking(method=method, f=None, mix={}, labels=len(layout.indices))
    return problem.asking(method=method, f=settings.f, mix=settings.mix, labels=settings.labels)


def arrange_rival(problem: Problem) -> Result:
    """A rival keeps the frame and the leaders, even if it must then have fewer labels than the map that it matches."""
    with suppress(NoLayoutError):
        if problem.matched:
            return arrange_as_posed(problem)
    return arrange_as_posed(replace(problem, matched=False))


def price_sentence(layout: Result, other: Result) -> str:
    """What one of two maps of a view gives up in importance, and what it gains in balance."""
    blind = [each for each in (layout, other) if each.problem.settings.method_traits.counts == "blind"]
    if len(blind) != 1:
        first, second = (
            f"{DESCRIPTIONS[each.method].title} has an importance of {importance(each.weight)}, "
            f"with {_labels_each(each)} a category"
            for each in (layout, other)
        )
        return f"{first}. {second}."
    heavy, even = (layout, other) if blind[0] is layout else (other, layout)
    if heavy.counts == even.counts and heavy.weight <= even.weight:
        return "Balance costs nothing here: choosing by importance alone gives the same mix."
    gain = f"gives each category {_labels_each(even)} instead of {_count_range(heavy)}"
    subject = "Balance" if heavy.status == even.status == "optimal" else "Between these maps, balance"
    return f"{subject} costs {importance_lost(even.weight, heavy.weight)}, and {gain}."


def importance_lost(weight: float, most: float) -> str:
    """
    >>> importance_lost(94, 100), importance_lost(99.9, 100), importance_lost(-3, -1), importance_lost(5, 5)
    ('6% of the importance', 'under 1% of the importance', 'an importance of 2', 'no importance')
    """
    if weight >= most - abs(most) * 1e-9:
        return "no importance"
    if weight < 0:
        return f"an importance of {importance(most - weight)}"
    part = 1 - weight / most
    return f"{'under 1%' if part < 0.01 else format(part, '.0%')} of the importance"


def _count_range(layout: Result) -> str:
    counts = _counts_in_view(layout) or [0]
    return " to ".join(map(str, dict.fromkeys((min(counts), max(counts)))))


def _labels_each(layout: Result) -> str:
    counts = _count_range(layout)
    return f"{counts} label{'s' * (counts != '1')}"


def _counts_in_view(layout: Result) -> list[int]:
    return [count for name, count in layout.counts.items() if layout.problem.in_view[name]]


def compare(problem: Problem) -> Iterator[Row]:
    return (row for row, _ in every_method(problem.places, problem.settings))


def every_method(places: Places, settings: Settings) -> Iterator[tuple[Row, Result | None]]:
    """For each method, the map that the settings give when nothing else is changed, and its row."""
    fair = pose(places, replace(settings, method="fair"))
    _warm_up(fair)
    for method, traits in METHODS.items():
        if traits.needs_intervals and not fair.traits.in_margin:
            yield Row(method, NEEDS_INTERVALS, note="Works with the placement margin."), None
            continue
        try:
            problem = fair.asking(method=method, f=settings.f, mix=settings.mix, labels=settings.labels)
            if way_of(problem.settings) is not type(fair.way):  # Another way has another frame.
                problem = pose(places, replace(settings, method=method))
            layout = arrange(problem)
        except LimitError as error:
            yield Row(method, "past its limit", note=str(error)), None
        except (NoLayoutError, InputError) as error:
            yield Row(method, "no layout", note=getattr(error, "message", str(error))), None
        else:
            yield _row(layout), layout


def _warm_up(problem: Problem) -> None:
    """Loading code and measuring names happen once, and must not count against the method that comes first."""
    for method in METHODS:
        solve(Intervals([0, 1], [2, 3], "aa"), method)
    with suppress(NoLayoutError, LimitError):
        arrange(problem)


def _row(layout: Result) -> Row:
    counts = _counts_in_view(layout)
    figures = len(layout.indices), sum(map(bool, counts)), min(counts, default=0), layout.weight
    note = " ".join(filter(None, (DESCRIPTIONS[layout.method].caveat, *layout.remarks)))
    return Row(layout.method, layout.status, *figures, layout.seconds, note, gap(layout))
