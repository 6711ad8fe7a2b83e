"""Labeling the sheets of a plan, so that they agree on the places that they share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from labeling.choosing.arrange import arrange_as_posed
from labeling.choosing.result import Result
from labeling.errors import NoLayoutError
from labeling.explaining.notes import list_findings
from labeling.model.extras import Note
from labeling.model.ranking import Indices, among, in_turns
from labeling.model.settings import Settings
from labeling.page.annotations import Annotation
from labeling.page.frame import Frame
from labeling.page.key.own_numbers import own_numbers
from labeling.placement.problem import Problem, pose
from labeling.views.sequence import Progress, Turn, label_views
from labeling.views.series.marks import Mark
from labeling.views.series.plan import Plan


@dataclass(frozen=True, eq=False)
class SheetProblem(Problem):
    """A page of a series. Its labels and its ground's names keep clear of the marks, as they do of notes."""

    marks: tuple[Mark, ...] = ()
    notes: tuple[Annotation, ...] = ()
    """The user's own, which stay where they are whichever places the other sheets require."""

    @cached_property
    def annotations(self) -> tuple[Annotation, ...]:
        return *self.notes, *map(self._reserve, self.marks)

    def _reserve(self, mark: Mark) -> Annotation:
        left, top, right, bottom = mark.box
        middle = (left + right) / 2, (top + bottom) / 2
        [(lon, lat)] = np.nan_to_num(self.view.to_degrees([middle], self.page.frame.middle)).tolist()
        note = Note(lon, lat, self.settings.page_words.say("sheet", number=mark.sheet))
        return Annotation(note, (), middle, mark.box, (), (mark.box,))


def pose_page(
    plan: Plan, settings: Settings, frame: Frame, mark: Callable[[Problem], tuple[Mark, ...]]
) -> SheetProblem:
    """Pose a page of the series in exactly the view of its settings, with the marks that `mark` finds for it."""
    problem = pose(plan.places, replace(settings, scale=None), frame=frame.box)
    values = {name: getattr(problem, name) for name in problem.__dataclass_fields__}
    values["settings"] = replace(problem.settings, scale=settings.scale)
    return SheetProblem(**values, marks=mark(problem), notes=problem.annotations)


def label_sheets(problems: Sequence[Problem], progress: Progress) -> tuple[Result, ...]:
    """Label every sheet. A place has a label on all that show it or on none, and in a key one number throughout.

    The fullest sheets choose first, since they would suffer most from what their neighbors require.
    """
    first = problems[0]
    needs_numbers = first.traits.has_key and own_numbers(first.places, first.settings) is None
    steps = len(problems) * (1 + needs_numbers)
    if needs_numbers:  # Until the places are known, every badge is as wide as the widest may become.
        most = sum(min(len(each.pool), each.way.capacity) for each in problems)
        widest = np.full(len(first.places), min(most, len(first.places)))
        problems = [replace(each, numbers=widest) for each in problems]
    order = sorted(range(len(problems)), key=lambda sheet: -len(problems[sheet].pool))
    chosen = _label_in_turn([problems[sheet] for sheet in order], lambda done, _: progress(done, steps))
    layouts = tuple(chosen[order.index(sheet)] for sheet in range(len(problems)))
    return _number_places(layouts, lambda done, _: progress(len(problems) + done, steps)) if needs_numbers else layouts


def _label_in_turn(problems: Sequence[Problem], progress: Progress) -> tuple[Result, ...]:
    """Label the sheets in this order. The best place of each category on each sheet is required from the start."""
    leading = [each.by_importance[in_turns(each.codes[each.by_importance]) == 0] for each in problems]
    keeps_leading = problems[0].settings.method_traits.keeps_leading
    return label_views(
        [each.eligible for each in problems],
        lambda turn: _label_sheet(problems[turn.view], turn),
        place_count=len(problems[0].places),
        unanimous=True,
        required=np.concatenate(leading) if keeps_leading else None,
        progress=progress,
    ).outcomes


def _label_sheet(problem: Problem, turn: Turn) -> Result:
    """Label one sheet with the required places and without the barred ones."""
    required = turn.required[np.argsort(-problem.places.weights[turn.required], kind="stable")]
    layout = _arrange_with(_bar_places(problem, turn.barred), required)
    if not (len(turn.required) or len(turn.barred)):
        return layout
    return _restate(layout, problem, list_findings(layout))


def _number_places(layouts: tuple[Result, ...], progress: Progress) -> tuple[Result, ...]:
    """Number the named places sheet by sheet, and set each key again in the order of its numbers.

    If a key then holds one entry less, that place is dropped from the book, and the numbers are dealt anew.
    """
    while True:
        named = np.array(list(dict.fromkeys(index for each in layouts for index in each.indices)), np.intp)
        numbers = np.zeros(len(layouts[0].problem.places), np.intp)
        numbers[named] = np.arange(len(named)) + 1
        again = label_views(
            [np.array(each.indices, np.intp) for each in layouts],
            partial(_set_key, layouts, numbers),
            place_count=len(numbers),
            unanimous=True,
            progress=progress,
        )
        layouts = again.outcomes
        if (again.first_view[named] >= 0).all():
            return layouts


def _set_key(layouts: Sequence[Result], numbers: Indices, turn: Turn) -> Result:
    chosen, kept = layouts[turn.view], turn.places[~among(turn.places, turn.barred)]
    problem = replace(chosen.problem, numbers=numbers)
    if not len(kept):
        return _restate(replace(chosen, labels=()), problem, list_findings(chosen))
    only = _bar_places(problem, np.setdiff1d(problem.eligible, kept))
    layout = arrange_as_posed(only.change_request(method="fair", f=None, mix={}, labels=len(kept)))
    return _restate(replace(chosen, labels=layout.labels), problem, list_findings(chosen))


def _bar_places(problem: Problem, barred: Indices) -> Problem:
    codes = problem.codes.copy()
    codes[barred] = -1
    return replace(problem, codes=codes)


def _arrange_with(problem: Problem, required: Indices) -> Result:
    """Label the sheet with these places pinned after the user's own. The last of them give way if they must.

    A sheet that cannot meet exact counts, as one at the edge of town seldom can, gets the method fair.
    """
    settings, remarks = problem.settings, list[str]()
    added = [key for key in problem.places.ids[required].tolist() if key not in settings.pin]
    while True:
        try:
            layout = arrange_as_posed(replace(problem, settings=replace(settings, pin=(*settings.pin, *added))))
        except NoLayoutError as error:
            if "method" in error.nearest and settings.method != "fair":
                settings = replace(settings, method="fair")
                remarks.append(f"{error} This sheet has the method fair.")
            elif (kept := [key for key in added if key in error.nearest.get("pin", added)]) != added:
                added = kept
            else:
                raise NoLayoutError(f"{settings.title}: {error}", nearest={}) from None
        else:
            return replace(layout, remarks=tuple(remarks))


def _restate(layout: Result, problem: Problem, findings: tuple[str, ...]) -> Result:
    """Return the labels as a map of the sheet's own problem. Other sheets had a say, so nothing is proved about it."""
    pins = set(problem.places.ids[problem.pins])
    return Result(
        replace(problem, settings=replace(problem.settings, method=layout.method)),
        tuple(replace(label, pinned=label.id in pins) for label in layout.labels),
        seconds=layout.seconds,
        remarks=layout.remarks,
        findings=findings,
    )
