"""One tab's work, and solving it. Nothing here draws or touches Streamlit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

from labeling.choosing.arrange import arrange
from labeling.choosing.continuity import (
    Area,
    DraggedLabels,
    carry_positions,
    list_labels_to_keep,
    refit_view,
    take_up_positions,
)
from labeling.choosing.result import Result
from labeling.composing import compose
from labeling.errors import InputError, NoLayoutError
from labeling.explaining.comparison import Side
from labeling.explaining.measure import BLIND, find_blind_range
from labeling.explaining.notes import list_findings
from labeling.model.edits import Edit, apply_edits, undo_edits
from labeling.model.label import Label
from labeling.model.places import Places
from labeling.model.scenarios import find_scenario
from labeling.model.settings import Settings
from labeling.page.overlays import overlay_positions
from labeling.placement.problem import Problem, pose
from labeling.projects.restyling import STYLE, list_changes, place_again, redraw
from labeling.projects.saved_map import SavedMap
from labeling.ui.wording import word_for_app
from solvers import LimitError

MAKING = ("Map", "Data", "Places", "Mix", "Style", "Export")
UNDERSTANDING = ("Compare", "Methods", "Intervals", "Theory")
SCREENS = (*MAKING, *UNDERSTANDING)

COMPOSED = frozenset({"size", "view", "bbox", "projection", "inset"})
"""The settings that composing chooses, unless the user has stated them."""

_COMPOSED_FOR = ("compose", "placement", "frame", "sides", "leaders", "size", "projection", "scale")
_TIME_LIMIT = 1.0  # seconds; a hard view gives its best answer so far rather than stall a pan


class Solved(NamedTuple):
    """A layout, the settings that asked for it, and why it is only the nearest result, if so."""

    settings: Settings
    layout: Result
    warnings: tuple[str, ...] = ()


class Rival(NamedTuple):
    """The right-hand map of Compare."""

    made_for: Result
    choice: tuple[str, str]
    """The work's `rival_method` and `rival_scenario` when it was made."""
    solved: Solved
    sides: tuple[Side, Side]
    sentence: str
    """How the two maps compare."""


@dataclass(frozen=True)
class CompactLayout:
    """A `Solved` in few bytes, for the undo list and the disk."""

    asked: Settings
    saved: SavedMap
    """Its settings are those that were asked for, spelled out, less what had to give way."""
    remarks: tuple[str, ...]
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, asked: Settings, layout: Result, warnings: tuple[str, ...]) -> "CompactLayout":
        return cls(asked, SavedMap.of(layout), layout.remarks, warnings)

    def restore(self, places: Places) -> Solved:
        layout = self.saved.restore_layout(self.saved.pose_on(places))
        return Solved(self.asked, replace(layout, remarks=self.remarks), self.warnings)


@dataclass(frozen=True, eq=False)
class Work:
    source: Places
    """The places as they were read."""
    settings: Settings
    uploads: Mapping[str, bytes] = field(default_factory=dict)
    """The files behind `source`, if they were uploaded, kept so that they can be read another way."""
    fit_window: bool = True
    """Whether the page takes the size of its place in the window, instead of `settings.size`."""
    stated: frozenset[str] = frozenset()
    """Those of `COMPOSED` that the user has chosen."""
    steady: bool = True
    screen: str = "Compare"
    rival_method: str = BLIND
    rival_scenario: str = ""
    """The name of the scenario that Compare shows in place of `rival_method`."""
    typed_counts: Mapping[str, int] = field(default_factory=dict)
    """The counts that the user has set one by one under Mix. Those that still hold do not make room for others."""
    search: str = ""
    selected: str | None = None
    solved: Solved | None = None
    compact: CompactLayout | None = None
    """In place of `solved`, in compacted work."""
    area: Area | None = None
    dragged_elsewhere: DraggedLabels = field(default_factory=dict)
    rival: Rival | None = None
    earlier: "Work | None" = None
    """The work from before other data was opened."""
    offers: frozenset[str] = frozenset()
    """What goes with newly opened data: "previews" of the placements, and to "carry over" the earlier work."""

    pick: tuple[str, str] = ("", "")
    """The placement that was chosen for newly opened data, and a sentence that says why."""

    @classmethod
    def from_layout(cls, layout: Result) -> "Work":
        settings, source = layout.problem.settings, undo_edits(layout.problem.places)
        return cls(source, settings, fit_window=False, stated=COMPOSED, solved=Solved(settings, layout))

    @cached_property
    def places(self) -> Places:
        """With the user's corrections."""
        return apply_edits(self.source, self.settings.edits)

    @property
    def corrected_places(self) -> Places:
        """The places to download, each named as its label reads."""
        edits = self.settings.edits
        named = {key: edits.get(key, Edit())._replace(name=text) for key, text in self.settings.texts.items()}
        return apply_edits(self.source, {**edits, **named})

    @property
    def layout(self) -> Result:
        assert self.solved is not None
        return self.solved.layout

    @property
    def layout_to_keep(self) -> Result:
        """A pin that had to give way in this view is still the user's."""
        problem = self.layout.problem
        own = {name: getattr(self.settings, name) for name in ("pin", "positions", "scenarios")}
        settings = replace(problem.settings, **own)
        found: dict[str, Any] = {"findings": list_findings(self.layout), "blind_range": find_blind_range(self.layout)}
        return replace(self.layout, problem=replace(problem, settings=settings), **found)

    def changed(self, **fields: Any) -> "Work":  # noqa: ANN401
        """Return the work with settings that the user has chosen."""
        return replace(self, settings=replace(self.settings, **fields), stated=self.stated | (COMPOSED & fields.keys()))

    def leave_to_composing(self, *names: str) -> "Work":
        """Return the work with its opening view, and with these settings no longer the user's."""
        return replace(self, settings=replace(self.settings, view=None), stated=self.stated - {"view", *names})

    def make_compact(self) -> "Work":
        """Return the work without its large arrays. `solve_map` brings the same layout back."""
        compact = self.compact if self.solved is None else CompactLayout.of(*self.solved)
        return replace(self, solved=None, compact=compact, rival=None, earlier=None)

    def restore(self) -> "Work":
        if self.compact is None:
            return self
        return replace(self, compact=None, solved=self.solved or self.compact.restore(self.source))

    def is_same_map(self, other: "Work") -> bool:
        """Say whether the two differ only in what is not worth undoing, such as the screen or the selection."""
        choices = ("settings", "fit_window", "steady", "rival_method", "rival_scenario")
        return self.source is other.source and all(getattr(self, name) == getattr(other, name) for name in choices)


def opening_settings(places: Places) -> Settings:
    """Return the app's settings for new places: those of the command line, but quicker, with the source's defaults."""
    return Settings(labels=places.defaults.labels, time_limit=_TIME_LIMIT, compose=places.defaults.compose)


def solve_map(work: Work, slot: tuple[int, int]) -> Work:
    """Return the work with its layout up to date. `slot` is the page size that fits the window."""
    work = work.restore()
    settings = replace(work.settings, size=slot) if work.fit_window else work.settings
    last = work.solved
    if last is not None and last.settings == settings:
        return work
    area, dragged, afresh = work.area, work.dragged_elsewhere, _needs_composing(work, settings)
    changes = {} if last is None else list_changes(last.settings, settings)
    if changes.keys() - {"view", "size"}:  # Carrying the earlier work over would now wipe some.
        work = replace(work, offers=work.offers - {"carry over"})
    if last is not None and not afresh and (layout := redraw(last.layout, changes)) is not None:
        return replace(work, solved=Solved(settings, layout, last.warnings))
    if afresh:
        settings = compose(work.places, settings, stated=work.stated | ({"size"} if work.fit_window else set()))
    elif last is not None:
        settings, area = refit_view(last.layout.problem, settings, area, chosen_page=not work.fit_window)
    shown: tuple[str, ...] = ()
    before: tuple[Label, ...] = ()
    if last is not None:
        settings, dragged = carry_positions(last.layout.problem, settings, dragged)
        # A scenario gives the map that Compare shows for it, whatever was on the page before.
        is_switch = find_scenario(settings) not in ("", find_scenario(last.settings))
        if work.steady and not afresh and not is_switch:
            shown, before = list_labels_to_keep(last.layout, settings)
    else:
        settings, dragged = take_up_positions(work.places, settings, dragged)
    problem = pose(work.places, settings, shown=shown, before=before)
    # Worked out anew each time, an inset would hop about during a pan, and categories would swap their colors.
    held: dict[str, Any] = {
        "inset": tuple(inset.setting for inset in problem.insets),
        "palette_order": problem.settings.palette_order,
    }
    settings, problem = replace(settings, **held), replace(problem, settings=replace(problem.settings, **held))
    keeps_places = last is not None and not afresh and changes.keys() <= STYLE - {"overlay"}
    solve = partial(place_again, work.layout) if keeps_places else arrange
    solved = Solved(settings, *solve_nearest(problem, solve))
    settings = replace(settings, size=work.settings.size) if work.fit_window else settings
    return replace(work, settings=settings, solved=solved, area=area, dragged_elsewhere=dragged)


def _needs_composing(work: Work, settings: Settings) -> bool:
    """Say whether the page must be composed now.

    Until the user chooses a view, a page is composed anew for another division, but not for a small change.
    """
    if not settings.compose or "view" in work.stated:
        return False
    if work.solved is None:
        return settings.view is None
    last = work.solved.settings
    is_reset = settings.view is None and last.view is not None
    is_divided_anew = any(getattr(last, name) != getattr(settings, name) for name in _COMPOSED_FOR)
    return is_reset or is_divided_anew or _has_new_route_outside(work.layout.problem, settings)


def _has_new_route_outside(old: Problem, settings: Settings) -> bool:
    had, frame = {each.file for each in old.settings.overlay}, old.page.frame
    if not (new := tuple(each for each in settings.overlay if each.file and each.file not in had)):
        return False
    lon, lat = overlay_positions(old.places, replace(settings, overlay=new)).T
    return not frame.contains(old.view.locate(lon, lat, frame.middle)).all()


def allow_more_time(problem: Problem) -> Problem:
    """Return the problem with the time that the slower methods need."""
    return replace(problem, settings=replace(problem.settings, time_limit=max(problem.settings.time_limit, 5.0)))


def solve_nearest(problem: Problem, solve: Callable[[Problem], Result] = arrange) -> tuple[Result, tuple[str, ...]]:
    """Give way, a pin or the method at a time, until there is a map to show."""
    if not problem.settings.method_traits.draws_labels:
        problem = allow_more_time(problem)
    warnings: list[str] = []
    change: Mapping[str, Any]
    while True:
        try:
            return solve(problem), tuple(dict.fromkeys(warnings))
        except NoLayoutError as error:
            cause, change = word_for_app(error), error.nearest
        except (LimitError, InputError) as error:
            cause, change = word_for_app(error), {"method": "fair"}
        if "method" in change:
            if problem.settings.method == "priority":
                raise InputError(cause)
            change = {"method": "priority" if problem.settings.method == "fair" else "fair"}
            cause += f" This is the nearest result, by the method {change['method']}."
        warnings.append(cause)
        problem = replace(problem, settings=replace(problem.settings, **change))
