"""Every method on one view, as the rows of a table."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from labeling.choosing.arrange import arrange
from labeling.choosing.result import Result
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.descriptions import DESCRIPTIONS
from labeling.explaining.measure import BLIND, Share, measure_share
from labeling.explaining.mixes import measure_evenness
from labeling.explaining.summary import describe_status, measure_gap
from labeling.model.methods import METHODS
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.placement.problem import pose
from labeling.placement.ways import way_of
from solvers import Intervals, LimitError, solve

COLUMNS = ("Method", "Labels", "Categories", "Evenness", "Importance kept", "Time", "Result", "Note")
NEEDS_INTERVALS = "needs intervals"


class Row(NamedTuple):
    """One method's result, as `compare --json` gives it. Without a result, `note` says why and the figures are None."""

    method: str
    status: str
    labels: int | None = None
    categories_shown: int | None = None
    smallest_count: int | None = None
    weight: float | None = None
    seconds: float | None = None
    """The time of the whole choice: selecting places, making candidates, solving and tidying."""
    note: str = ""
    gap: float | None = None
    counts: dict[str, int] | None = None
    evenness: float | None = None
    share: Share | None = None

    def format_cells(self) -> tuple[str, ...]:
        """Return the row as text, to stand under `COLUMNS`."""
        figures = ["–"] * 5
        if self.seconds is not None:
            kept, time = self.share.kept if self.share else "–", f"{self.seconds * 1000:,.1f} ms"
            figures = [str(self.labels), str(self.categories_shown), f"{self.evenness:.0%}", kept, time]
        return (self.method, *figures, describe_status(self.status), self.note)


def run_every_method(places: Places, settings: Settings) -> Iterator[tuple[Row, Result | None]]:
    """Yield for each method its row, and the map that the settings give when nothing else is changed."""
    fair = pose(places, replace(settings, method="fair"))

    def run(method: str) -> Result:
        problem = fair.change_request(method=method, f=settings.f, mix=settings.mix, labels=settings.labels)
        if way_of(problem.settings) is not type(fair.way):  # Another way has another frame.
            problem = pose(places, replace(settings, method=method))
        return arrange(problem)

    # Loading code and measuring names happen once, and must not count against the method that comes first.
    for method in METHODS:
        solve(Intervals([0, 1], [2, 3], "aa"), method)
    blind = None
    with suppress(NoLayoutError, LimitError):
        blind = run(BLIND)
    for method, traits in METHODS.items():
        if traits.needs_intervals and not fair.traits.in_margin:
            yield Row(method, NEEDS_INTERVALS, note="Works with the placement margin."), None
            continue
        try:
            layout = run(method)
        except LimitError as error:
            yield Row(method, "past its limit", note=str(error)), None
        except (NoLayoutError, InputError) as error:
            yield Row(method, "no layout", note=getattr(error, "message", str(error))), None
        else:
            yield _make_row(layout, blind if blind and blind.problem.page == layout.problem.page else None), layout


def _make_row(layout: Result, blind: Result | None) -> Row:
    counts = [layout.counts[name] for name in layout.problem.present]
    return Row(
        layout.method,
        layout.status,
        labels=len(layout.indices),
        categories_shown=sum(map(bool, counts)),
        smallest_count=min(counts, default=0),
        weight=layout.weight,
        seconds=layout.seconds,
        note=" ".join(filter(None, (DESCRIPTIONS[layout.method].caveat, *layout.remarks))),
        gap=measure_gap(layout),
        counts=layout.counts,
        evenness=measure_evenness(layout.counts, layout.problem.in_view),
        share=measure_share(layout, blind),
    )
