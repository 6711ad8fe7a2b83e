"""The series of a tab's work: its plan, which the map shows, and the job that makes its files."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from labeling.errors import InputError
from labeling.model.settings import Settings
from labeling.ui.state.jobs import Job, Made, Report
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import Work
from labeling.ui.wording import WHERE_IN_SERIES, word_for_app
from labeling.views.series.book import make_book, summarize_book
from labeling.views.series.files import SUFFIXES, render
from labeling.views.series.plan import Plan
from labeling.views.series.request import plan_requested

_word = partial(word_for_app, where=WHERE_IN_SERIES)


class PlannedSeries(NamedTuple):
    plan: Plan | None
    """If there is none, the job's failure says why."""
    job: Job


def find_series(tab: TabState, work: Work) -> PlannedSeries:
    """Return the series of this solved work. It is planned at once, and stays until it would be another."""
    key = work.source, _list_settings(work)

    def is_current() -> bool:
        return (tab.committed.source, _list_settings(tab.committed)) == key

    def plan_series() -> PlannedSeries:
        make_plan = partial(plan_requested, work.source, {}, work=key[1])
        try:
            plan = make_plan()
        except InputError as error:
            job = Job(lambda report: _make_files(make_plan(), report), is_current, _word, failure=_word(error))
            return PlannedSeries(None, job)
        return PlannedSeries(plan, Job(partial(_make_files, plan), is_current, _word))

    with tab.lock:
        return tab.remember("series", key, plan_series)


def _make_files(plan: Plan, report: Report) -> Made:
    def report_drawing(done: int, total: int) -> None:
        report(0.5 + done / total / 2, "Drawing the sheets")

    book, missing = make_book(plan, lambda done, total: report(done / total / 2, "Labeling the sheets")), list[str]()
    files = {suffix: render(book, suffix, warn=missing.append, progress=report_drawing) for suffix in SUFFIXES}
    return Made(files, summarize_book(book), (*book.notes, *missing))


def _list_settings(work: Work) -> Settings:
    """Return the work's settings, with the page on screen only if that decides what the series covers."""
    settings = work.settings
    if settings.series.cover == "view" and work.solved is not None:
        return replace(settings, view=work.layout.problem.view, size=work.layout.problem.settings.size)
    return replace(settings, view=None, inset=(), size=Settings.size, scale=None)
