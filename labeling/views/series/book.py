"""A whole series: its overview, its labeled sheets and its index."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import shapely

from labeling.choosing.result import Result
from labeling.drawing.index import Entry, list_entries, sort_entries
from labeling.errors import Message, Remedy
from labeling.explaining.notes import name_most_important, remark_on_categories
from labeling.explaining.tally import tally_names
from labeling.model.projections import wrap_longitude
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.page.far_off import near_places
from labeling.page.fitting import fit_view
from labeling.placement.problem import Problem, make_page
from labeling.text.font import drawable, width
from labeling.text.wrap import shorten
from labeling.views.sequence import Progress
from labeling.views.series.choosing import SheetProblem, label_sheets, pose_page
from labeling.views.series.marks import Mark, locate_sheets, mark_neighbors, mark_sheets
from labeling.views.series.plan import Plan

_OVERVIEW_SHARE = 0.94  # of the way to the overview's frame, which the sheets fill
_SMALLEST_OUTLINE = 1.5  # ems across a sheet on the overview


@dataclass(frozen=True, eq=False, repr=False)
class Book:
    """A labeled series, as plain values. `labeling.Series` adds saving."""

    plan: Plan
    sheets: Sequence[Result]
    index: tuple[Entry, ...]
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<Series: {len(self.index):,} places named on {len(self.sheets)} sheet{'s' * (len(self.sheets) > 1)}>"

    @property
    def scale(self) -> float | None:
        return self.plan.settings.scale


def make_book(plan: Plan, progress: Progress) -> Book:
    """Label the sheets of the plan, and list their places."""
    problems = [
        pose_page(plan, _settle_sheet(plan, sheet), plan.frame, partial(_mark_sheet, plan, sheet))
        for sheet in range(len(plan.sheets))
    ]
    sheets = label_sheets(problems, progress)
    return Book(plan, sheets, _list_index(plan, sheets), (*plan.notes, *_remark_on(plan, sheets)))


def pose_overview(plan: Plan) -> SheetProblem:
    """Pose the first page, which has the book's title and shows where the sheets lie.

    If a few far-off sheets would shrink the others to specks, they are only listed under the title.
    """
    say, every = plan.settings.page_words.say, range(len(plan.sheets))
    settings = replace(plan.settings, title=plan.settings.title or say("sheets"), placement="map", method="fair")
    settings = replace(settings, scale=None, grid=False, note=(), overlay_names=False)
    view = _fit_sheets(plan, every, settings)
    if plan.frame.width * view.scale / plan.sheets[0].view.scale < _SMALLEST_OUTLINE * settings.font_size:
        near, frame = plan.places[near_places(plan.places)], plan.frame
        shown = [n for n in every if frame.contains(plan.sheets[n].view.locate(near.lon, near.lat, frame.middle)).any()]
        if 0 < len(shown) < len(every):
            names = (say("sheet", number=sheet + 1) for sheet in every if sheet not in shown)
            others = f"{say('outside')}: {', '.join(names)}"
            settings = replace(settings, subtitle=" · ".join(filter(None, (settings.subtitle, others))))
            view = _fit_sheets(plan, shown, settings)
    frame = make_page(plan.places, settings).frame
    marks = mark_sheets(locate_sheets(plan, view, frame), frame, settings)
    return pose_page(plan, replace(settings, view=view), frame, lambda _: marks)


def summarize_book(book: Book) -> str:
    """Say in a sentence how many sheets there are, at what scale, and how many places they name."""
    count, scale = len(book.sheets), f" at 1:{book.scale:,.0f}" if book.scale else ""
    shown = len(np.unique(np.concatenate([each.problem.eligible for each in book.sheets])))
    sheets = f"{count} sheets{scale} name" if count > 1 else f"One sheet{scale} names"
    share = f"{len(book.index):,} of the {shown:,} places"
    if len(book.index) == shown:
        share = {0: "no place", 1: "the one place"}.get(shown, f"all {shown:,} places")
    return f"{sheets} {share} on {'them' if count > 1 else 'it'}."


def _fit_sheets(plan: Plan, sheets: Sequence[int], settings: Settings) -> View:
    """Return the view in which a page with these settings shows all of those sheets."""
    corners = np.vstack([plan.sheets[each].view.to_degrees(plan.frame.outline(), plan.frame.middle) for each in sheets])
    middles = [(plan.sheets[each].view.lon, plan.sheets[each].view.lat) for each in sheets]
    lon, lat = np.vstack([corners[np.isfinite(corners).all(axis=1)], middles]).T  # A corner can lie beside the globe.
    frame = make_page(plan.places, settings).frame
    return fit_view(wrap_longitude(lon), lat, plan.sheets[0].view.projection, frame, _OVERVIEW_SHARE)


def _settle_sheet(plan: Plan, sheet: int) -> Settings:
    """Return a sheet's settings. Its title takes one line, so that all sheets have the same frame."""
    settings, (view, name, _) = replace(plan.settings, title="1", subtitle=""), plan.sheets[sheet]
    name = "" if name == str(sheet + 1) else name
    page = make_page(plan.places, settings)
    room = 0.98 * (page.width - 2 * page.margin) / page.heading[0].size * (0.55 if settings.logo else 1)
    own = drawable(" · ".join(filter(None, (settings.page_words.say("sheet", number=sheet + 1), name))))
    full = drawable(" · ".join(filter(None, (plan.settings.title, own))))
    title = full if width(full, settings.bold) <= room else shorten(own, room, settings.bold)
    return replace(settings, view=view, title=title)


def _mark_sheet(plan: Plan, sheet: int, problem: Problem) -> tuple[Mark, ...]:
    return mark_neighbors(plan, sheet, problem.points[problem.eligible])


def _list_index(plan: Plan, sheets: Sequence[Result]) -> tuple[Entry, ...]:
    """List each named place once, with the sheet of its polygon, or else that where it lies farthest from the edge."""
    found: list[tuple[tuple[bool, float, int], Entry]] = []
    for number, (sheet, layout) in enumerate(zip(plan.sheets, sheets, strict=True), 1):
        labels = {label.id: label for label in layout.labels}
        for entry in list_entries(layout, number):
            label = labels[entry.id]
            is_within = bool(shapely.intersects_xy(sheet.shape, label.lon, label.lat))
            depth = float(np.abs(np.subtract(plan.frame.box, np.tile(label.point, 2))).min())
            found.append(((is_within, depth, -number), entry))
    best = {entry.id: entry for _, entry in sorted(found, key=lambda each: each[0])}
    return tuple(sort_entries(best.values(), sheets[0].problem))


def _remark_on(plan: Plan, sheets: Sequence[Result]) -> Iterator[str]:
    """Yield what cannot be seen in the book. What concerns only one sheet is in that sheet's own notes."""
    problem = sheets[0].problem
    is_shown, is_named, is_wanted, is_pinned = np.zeros((4, len(plan.places)), bool)
    for number, layout in enumerate(sheets, 1):
        is_shown |= layout.problem.inside
        is_named[tally_names(layout).named] = True
        yield from (f"Sheet {number}: {remark}" for remark in layout.remarks)
    is_wanted[plan.wanted], is_pinned[problem.indices(plan.settings.pin)] = True, True
    if (outside := (is_wanted | is_pinned) & ~is_shown).any():
        remedies = [Remedy("Widen the area", "bbox")] if plan.overlap else []
        yield Message(f"On no sheet: {name_most_important(problem, outside)}.", *remedies)
    if (crowded := is_pinned & is_shown & ~is_named).any():
        cause = f"Pinned, but without room on a sheet, and so named on none: {name_most_important(problem, crowded)}."
        yield Message(cause, Remedy("Take a larger scale", "scale"))
    yield from remark_on_categories(problem, is_shown)
