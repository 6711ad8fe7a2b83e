"""Every method on one view."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from labeling.choosing.arrange import arrange
from labeling.choosing.result import Result
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.descriptions import DESCRIPTIONS
from labeling.model.methods import METHODS
from labeling.placement.problem import Problem
from solvers import LimitError

COLUMNS = ("Method", "Labels", "Categories", "Smallest count", "Importance", "Time", "Result", "Note")
STATUS_WORDS = {"optimal": "proved optimal", "feasible": "not proved optimal"}
NEEDS_INTERVALS = "needs intervals"

_NOTES = {"dp": "Ignores importance.", "dominating": "Representatives, not labels."}


class Row(NamedTuple):
    """One method's result. A method without one has its cause in `note`, and None for figures."""

    method: str
    status: str
    labels: int | None = None
    categories_shown: int | None = None
    smallest_count: int | None = None
    weight: float | None = None
    seconds: float | None = None
    note: str = ""

    def cells(self) -> tuple[str, ...]:
        """The row as text, under `COLUMNS`."""
        figures = ["–"] * 5
        if self.weight is not None and self.seconds is not None:
            counts = (self.labels, self.categories_shown, self.smallest_count)
            figures = [*map(str, counts), importance(self.weight), f"{self.seconds * 1000:,.1f} ms"]
        return (self.method, *figures, STATUS_WORDS.get(self.status, self.status), self.note)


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


def price_sentence(layout: Result, other: Result) -> str:
    """What one of two maps of a view gives up in importance, and what it gains in balance."""
    blind = [each for each in (layout, other) if each.problem.settings.method_traits.counts == "blind"]
    if len(blind) != 1:
        first, second = (
            f"{DESCRIPTIONS[each.method].title} has an importance of {importance(each.weight)}, "
            f"with {_counts_each(each)} a category"
            for each in (layout, other)
        )
        return f"{first}. {second}."
    heavy, even = (layout, other) if blind[0] is layout else (other, layout)
    if heavy.counts == even.counts and heavy.weight <= even.weight:
        return "Balance costs nothing here: choosing by importance alone gives the same mix."
    gain = f"gives each category {_counts_each(even)}, where the category-blind map has {_counts_each(heavy)}"
    return f"Balance costs {importance_lost(even.weight, heavy.weight)}, and {gain}."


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


def _counts_each(layout: Result) -> str:
    counts = _counts_in_view(layout) or [0]
    least, most = min(counts), max(counts)
    return f"{least} to {most} labels" if least < most else f"{most} label{'s' * (most != 1)}"


def _counts_in_view(layout: Result) -> list[int]:
    return [count for name, count in layout.counts.items() if layout.problem.in_view[name]]


def compare(problem: Problem) -> Iterator[Row]:
    """One row for each method. The category-blind methods get at most as many labels as `fair` has."""
    problem, settings = replace(problem, shown=(), before=()), problem.settings
    asking = partial(problem.asking, f=settings.f, mix=settings.mix, labels=settings.labels)
    fair = _timed(asking(method="fair"))
    for method, traits in METHODS.items():
        if traits.needs_intervals and not fair.problem.traits.in_margin:
            yield Row(method, NEEDS_INTERVALS, note="Works with the placement margin.")
            continue
        try:
            posed = rival(fair, method) if traits.counts == "blind" else asking(method=method)
            yield _row(fair if method == "fair" else _timed(posed))
        except LimitError as error:
            yield Row(method, "past its limit", note=str(error))
        except (NoLayoutError, InputError) as error:
            yield Row(method, "no layout", note=str(error))


def _timed(problem: Problem) -> Result:
    """Candidates are made before the clock starts, so that every method's time is that of choosing among them."""
    len(problem.owners)
    return arrange(problem)


def _row(layout: Result) -> Row:
    counts = _counts_in_view(layout)
    return Row(
        layout.method,
        layout.status,
        len(layout.indices),
        sum(count > 0 for count in counts),
        min(counts, default=0),
        layout.weight,
        layout.seconds,
        " ".join(filter(None, (_NOTES.get(layout.method), *layout.remarks))),
    )
