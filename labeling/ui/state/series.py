"""The series of a tab's work: its plan, which the map shows, and its files, which a thread of their own makes."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from threading import Thread

from labeling.errors import InputError, NoLayoutError
from labeling.model.settings import Settings
from labeling.ui.state.tab import TabState, explain
from labeling.ui.state.work import Work
from labeling.ui.wording import WHERE_IN_SERIES, for_app
from labeling.views.series.book import make_book, summarize_book
from labeling.views.series.files import SUFFIXES, render
from labeling.views.series.plan import Plan
from labeling.views.series.request import plan_requested
from solvers import LimitError

_word = partial(for_app, where=WHERE_IN_SERIES)


class _OutdatedError(Exception):
    """The work has changed while its series was being made."""


@dataclass(eq=False)
class SeriesJob:
    """The series of one state of the work."""

    plan: Plan | None
    is_current: Callable[[], bool]
    failure: str = ""
    """Why there is no plan, or no files."""
    step: tuple[float, str] = (0, "")
    """The share that is done, and what is being done."""
    files: dict[str, bytes] = field(default_factory=dict)
    """By suffix, once all are made."""
    summary: str = ""
    notes: tuple[str, ...] = ()
    _thread: Thread | None = None

    @property
    def is_running(self) -> bool:
        return self._thread is not None and self._thread.is_alive()

    def start(self) -> None:
        if self.plan is not None and not (self.files or self.is_running):
            self.failure, self.step = "", (0, "Labeling the sheets")
            self._thread = Thread(target=self._make, args=[self.plan], daemon=True)
            self._thread.start()

    def wait_for(self, suffix: str) -> bytes:
        """Return one of the files, and make them first if need be."""
        self.start()
        if self._thread is not None:
            self._thread.join()
        if not self.files:
            raise InputError(self.failure or "The map has changed. Make the series again.")
        return self.files[suffix]

    def _make(self, plan: Plan) -> None:
        try:
            book = make_book(plan, partial(self._report, "Labeling the sheets", 0))
            missing, drawing = list[str](), partial(self._report, "Drawing the sheets", 0.5)
            files = {suffix: render(book, suffix, warn=missing.append, progress=drawing) for suffix in SUFFIXES}
        except _OutdatedError:
            return
        except Exception as error:  # noqa: BLE001
            self.failure = (
                _word(error) if isinstance(error, InputError | NoLayoutError | LimitError) else explain(error)
            )
        else:
            self.summary, self.notes = summarize_book(book), tuple(map(_word, (*book.notes, *missing)))
            self.files = files

    def _report(self, what: str, start: float, done: int, total: int) -> None:
        if not self.is_current():
            raise _OutdatedError
        self.step = start + done / total / 2, what


def find_job(tab: TabState, work: Work) -> SeriesJob:
    """Return the job for this solved work. It is planned at once, and stays until the series would be another."""
    key = work.source, _list_settings(work)

    def plan() -> SeriesJob:
        def is_current() -> bool:
            return (tab.committed.source, _list_settings(tab.committed)) == key

        try:
            return SeriesJob(plan_requested(work.source, {}, work=key[1]), is_current)
        except InputError as error:
            return SeriesJob(None, is_current, _word(error))

    with tab.lock:
        return tab.remembered("series", key, plan)


def _list_settings(work: Work) -> Settings:
    """Return the work's settings, with the page on screen only if that decides what the series covers."""
    settings = work.settings
    if settings.series.cover == "view" and work.solved is not None:
        return replace(settings, view=work.layout.problem.view, size=work.layout.problem.settings.size)
    return replace(settings, view=None, inset=(), size=Settings.size, scale=None)
