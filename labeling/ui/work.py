"""One tab's work, and solving it. Nothing here draws or touches Streamlit."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from labeling.choosing.arrange import arrange
from labeling.choosing.result import Result
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.comparison import rival
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.placement.problem import Problem, pose
from solvers import LimitError

_TIME_LIMIT = 1.0  # seconds; a hard view gives its best answer so far rather than stall a pan
_VISITORS_HELSINKI = ("Shop", "Restaurant", "Monument", "Café", "Bar", "Hotel", "Museum", "Theatre")


class Solved(NamedTuple):
    """A layout, the settings that asked for it, and why it is only the nearest result, if so."""

    settings: Settings
    layout: Result
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Work:
    places: Places
    settings: Settings
    uploads: Mapping[str, bytes] = field(default_factory=dict)
    """The files behind `places`, if they were uploaded, kept so that they can be read another way."""
    fit_window: bool = True
    """Whether the page takes the size of its place in the window, instead of `settings.size`."""
    steady: bool = True
    screen: str = "Compare"
    rival_method: str = "max-weight"
    search: str = ""
    selected: str | None = None
    solved: Solved | None = None
    rival: tuple[Result, str, Solved] | None = None
    """The comparison map, after the layout and the method that it was made for."""
    earlier: "Work | None" = None
    """The work from before other data was opened."""

    @classmethod
    def showing(cls, layout: Result) -> "Work":
        settings = layout.problem.settings
        return cls(layout.problem.places, settings, fit_window=False, solved=Solved(settings, layout))


def opening_settings(places: Places) -> Settings:
    """The app's defaults. Helsinki's commonest categories would have banks and clinics, but no museum."""
    categories = _VISITORS_HELSINKI if places.reading.source == "sample:helsinki" else None
    return Settings(categories=categories, labels=40, time_limit=_TIME_LIMIT)


def solve_map(work: Work, slot: tuple[int, int]) -> Work:
    """The work with its layout up to date. `slot` is the page size that fits the window."""
    settings = replace(work.settings, size=slot) if work.fit_window else work.settings
    last = work.solved
    if last is not None and last.settings == settings:
        return work
    shown = last.layout.ids if last is not None and work.steady and _continues(last.layout, settings) else ()
    return replace(work, solved=Solved(settings, *_nearest(pose(work.places, settings, shown=shown))))


def solve_rival(work: Work, layout: Result) -> tuple[Work, Solved]:
    """The comparison map for the layout, and the work that remembers it."""
    shown: tuple[str, ...] = ()
    if work.rival is not None:
        made_for, method, last = work.rival
        if made_for is layout and method == work.rival_method:
            return work, last
        if layout.steadied and method == work.rival_method:
            shown = last.layout.ids
    problem = replace(rival(layout, work.rival_method, shown), matched=layout.method != "dominating")
    solved = Solved(problem.settings, *_nearest(problem))
    return replace(work, rival=(layout, work.rival_method, solved)), solved


def patient(problem: Problem) -> Problem:
    """The problem with the time that the slower methods need."""
    return replace(problem, settings=replace(problem.settings, time_limit=max(problem.settings.time_limit, 5.0)))


def _continues(last: Result, settings: Settings) -> bool:
    """Whether the new map is a small step from the last. After a leap, the old labels have no claim."""
    if last.method != settings.method or last.problem.settings.frame != settings.frame:
        return False
    if settings.view is None:  # The opening view is framed anew for each size of page.
        return settings.size == last.problem.settings.size
    return abs(settings.view.zoom - last.problem.view.zoom) <= 1.01


def _nearest(problem: Problem) -> tuple[Result, tuple[str, ...]]:
    """Give way, a pin or the method at a time, until there is a map to show."""
    if problem.settings.method == "dominating":
        problem = patient(problem)
    warnings: list[str] = []
    change: Mapping[str, Any]
    while True:
        try:
            return arrange(problem), tuple(dict.fromkeys(warnings))
        except NoLayoutError as error:
            cause, change = str(error), error.nearest
        except (LimitError, InputError) as error:
            cause, change = str(error), {"method": "fair"}
        if "method" in change:
            if problem.settings.method == "priority":
                raise InputError(cause)
            change = {"method": "priority" if problem.settings.method == "fair" else "fair"}
            cause += f" This is the nearest result, by the method {change['method']}."
        warnings.append(cause)
        problem = replace(problem, settings=replace(problem.settings, **change))
