"""One tab's work, and solving it. Nothing here draws or touches Streamlit."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from labeling.choosing.arrange import arrange
from labeling.choosing.result import Result
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.comparison import rival
from labeling.model.label import Label
from labeling.model.places import Places
from labeling.model.settings import Settings
from labeling.placement.problem import Problem, pose
from labeling.ui.state.continuity import Area, CompactLayout, carried, steadied_by
from solvers import LimitError

PANELS = ("Data", "Places", "Mix", "Style", "Export", "Methods", "Intervals")
SCREENS = ("Compare", "Map", *PANELS, "Theory")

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
    compact: CompactLayout | None = None
    """In place of `solved`, in compacted work."""
    area: Area | None = None
    rival: tuple[Result, str, Solved] | None = None
    """The comparison map, after the layout and the method that it was made for."""
    earlier: "Work | None" = None
    """The work from before other data was opened."""

    @classmethod
    def showing(cls, layout: Result) -> "Work":
        settings = layout.problem.settings
        return cls(layout.problem.places, settings, fit_window=False, solved=Solved(settings, layout))

    def compacted(self) -> "Work":
        """The work without its large arrays. `solve_map` brings the same layout back."""
        compact = self.compact if self.solved is None else CompactLayout.of(*self.solved)
        return replace(self, solved=None, compact=compact, rival=None, earlier=None)

    put_away = compacted

    def is_same_map(self, other: "Work") -> bool:
        """Whether the two differ only in what is not worth undoing, such as the screen or the selection."""
        choices = ("settings", "fit_window", "steady", "rival_method")
        return self.places is other.places and all(getattr(self, name) == getattr(other, name) for name in choices)


def opening_settings(places: Places) -> Settings:
    """The app's defaults. Helsinki's commonest categories would have banks and clinics, but no museum."""
    if places.reading.source == "sample:helsinki":
        return Settings(categories=_VISITORS_HELSINKI, labels=40, time_limit=_TIME_LIMIT)
    return Settings(time_limit=_TIME_LIMIT)


def solve_map(work: Work, slot: tuple[int, int]) -> Work:
    """The work with its layout up to date. `slot` is the page size that fits the window."""
    if (compact := work.compact) is not None:
        work = replace(
            work,
            compact=None,
            solved=work.solved or Solved(compact.asked, compact.restored(work.places), compact.warnings),
        )
    settings = replace(work.settings, size=slot) if work.fit_window else work.settings
    last = work.solved
    if last is None:
        return replace(work, solved=Solved(settings, *_nearest(pose(work.places, settings))))
    if last.settings == settings:
        return work
    if replace(last.settings, outlines=settings.outlines) == settings:  # Only the files change.
        problem = replace(
            last.layout.problem, settings=replace(last.layout.problem.settings, outlines=settings.outlines)
        )
        return replace(work, solved=Solved(settings, replace(last.layout, problem=problem), last.warnings))
    settings, area = carried(last.layout, settings, work.area, chosen_page=not work.fit_window)
    shown, before = steadied_by(last.layout, settings) if work.steady else ((), ())
    solved = Solved(settings, *_nearest(pose(work.places, settings, shown=shown, before=before)))
    return replace(work, settings=replace(settings, size=work.settings.size), solved=solved, area=area)


def solve_rival(work: Work, layout: Result) -> tuple[Work, Solved]:
    """The comparison map for the layout, and the work that remembers it."""
    shown: tuple[str, ...] = ()
    before: tuple[Label, ...] = ()
    if work.rival is not None:
        made_for, method, last = work.rival
        if made_for is layout and method == work.rival_method:
            return work, last
        if layout.steadied and method == work.rival_method:
            shown, before = steadied_by(last.layout, replace(layout.problem.settings, method=last.layout.method))
    problem = replace(rival(layout, work.rival_method, shown), before=before, matched=layout.method != "dominating")
    solved = Solved(problem.settings, *_nearest(problem))
    return replace(work, rival=(layout, work.rival_method, solved)), solved


def with_more_time(problem: Problem) -> Problem:
    """The problem with the time that the slower methods need."""
    return replace(problem, settings=replace(problem.settings, time_limit=max(problem.settings.time_limit, 5.0)))


def _nearest(problem: Problem) -> tuple[Result, tuple[str, ...]]:
    """Give way, a pin or the method at a time, until there is a map to show."""
    if problem.settings.method == "dominating":
        problem = with_more_time(problem)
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


patient = with_more_time
