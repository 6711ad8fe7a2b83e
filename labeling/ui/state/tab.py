"""One tab on the server: its work, its undo list and its messages.

Streamlit's script and the map's channel both change it, from their own threads.
"""

import logging
import time
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from threading import RLock
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from labeling.choosing.result import Result
from labeling.drawing.ground.background import Background
from labeling.errors import InputError
from labeling.ui.live.dots import Dots
from labeling.ui.state import saves, state_folder
from labeling.ui.state.carrying import is_same_file
from labeling.ui.state.history import History
from labeling.ui.state.opening import open_sample_work
from labeling.ui.state.rivals import solve_rival
from labeling.ui.state.work import Work, opening_settings, solve_map
from labeling.ui.window import BrowserWindow
from labeling.ui.wording import word_for_app

_Value = TypeVar("_Value")
_RETRY_SECONDS = 3  # after a save has failed
_USERS_OWN = (
    "view",
    "edits",
    "categories",
    "rename",
    "pin",
    "emphasize_categories",
    "note",
    "exclude",
    "texts",
    "title",
    "subtitle",
    "source_line",
    "colors",
    "scenarios",
    "series",
    "web_zoom",
)
_first_maps: WeakKeyDictionary[Work, tuple[tuple[int, int], Work]] = WeakKeyDictionary()
"""The last page size and map of work that had none. All new tabs start from the same work, which is so solved once."""


@dataclass(frozen=True)
class GroundState:
    """What the last ground that was made adds to the snapshot."""

    credit: str = ""
    warning: str = ""
    layout: Result | None = None
    """Under Export: the layout that `backgrounds` lie under. Their names hide dots there, as they do in a file."""
    backgrounds: tuple[Background, ...] = field(default=(), compare=False)


@dataclass(eq=False)
class TabState:
    work: Work
    id: str = ""
    """A secret that only the tab knows."""
    path: Path | None = None
    """Where the work is saved."""
    session: str = ""
    window: BrowserWindow = field(default_factory=BrowserWindow)
    owner: str = ""
    """The secret of a visitor's browser. It is empty for the user who started the app."""
    history: History = field(default_factory=History)
    lock: RLock = field(default_factory=RLock)
    ground: GroundState = field(default_factory=GroundState)
    dots: tuple[Dots, ...] = ()
    """Those that the last snapshot named."""
    maps: dict[str, Any] = field(default_factory=dict)
    """The committed work as it was last drawn for the browser."""
    messages: list[str] = field(default_factory=list)
    dismissed: set[str] = field(default_factory=set)
    declined: set[str] = field(default_factory=set)
    """The offers that the user has closed."""
    local: bool = False
    """Whether the visitor is the user who started the app."""
    resumed: bool = False
    """Whether the work is from an earlier visit, and has not been changed since."""
    worth_saving: bool = False
    is_saved: bool = True
    """False from a save that fails until one succeeds."""
    inbox: list[tuple[str, dict[str, bytes]]] = field(default_factory=list)
    """The uploads that wait for the script, each with the name of its field."""
    widgets_loaded: int = 0
    """The browser has loaded all widgets that appeared before this stamp, and has taken their values."""
    is_dragging_mix: bool = False
    """Whether the user still holds a handle under Mix."""
    export_suffix: str = ".svg"
    export_dpi: int = 300
    _last_ticket: object = None
    _retry_at: float = 0.0
    _new_messages: list[str] = field(default_factory=list)
    _run: str | None = None
    _committed: Work | None = None
    _saved: Work | None = None
    _revision: int = 0
    _memory: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)

    def update(self, **fields: Any) -> None:  # noqa: ANN401
        with self.lock:
            self.work = replace(self.work, **fields)

    def change(self, *, merge: str | None = None, **fields: Any) -> None:  # noqa: ANN401
        with self.lock:
            try:
                self.work = self.work.changed(**fields)
            except InputError as error:
                self.warn(error)
            self._run = merge

    def warn(self, message: str | InputError) -> None:
        with self.lock:
            self._new_messages.append(word_for_app(message))

    def is_repeated(self, ticket: object) -> bool:
        """Note a request's ticket, and say whether it is that of the last request, whose answer was then lost."""
        last, self._last_ticket = self._last_ticket, ticket
        return ticket is not None and ticket == last

    @property
    def committed(self) -> Work:
        """The solved work, as the last `refresh` left it."""
        assert self._committed is not None, "The tab must be refreshed first."
        return self._committed

    def remember(self, name: str, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        last: tuple[Hashable, _Value] | None = self._memory.get(name)
        if last is None or last[0] != key:
            last = self._memory[name] = (key, compute())
        return last[1]

    def solved_work(self) -> Work:
        """Return the work with its layout up to date.

        An action can come before the script has solved what a widget changed.
        """
        with self.lock:
            if self.work.solved is None:
                self.refresh(lambda _: None)
            return self.work

    def step(self, *, back: bool) -> None:
        with self.lock:
            self.work = self._committed = self.history.step(self.work, back=back)
            self.messages = []

    def return_to_earlier_data(self) -> None:
        with self.lock:
            if (earlier := self.work.earlier) is not None:
                self.work = replace(earlier, earlier=self.work.make_compact(), screen=self.work.screen)

    def refresh(self, draw: Callable[[Work], _Value]) -> _Value:
        """Solve and draw the work, and make all changes since the last time one step of the undo list.

        Work that cannot be drawn gives way to the nearest that can, so no setting locks a tab.
        """
        with self.lock:
            before, failure = self._committed, None
            for work in self._list_fallbacks():
                try:
                    solved = self._solve_work(work)
                    drawn = draw(solved)
                except Exception as error:  # noqa: BLE001
                    failure = failure or error
                    continue
                if failure is not None:
                    self.warn(f"{explain(failure)} The map has gone back to settings that work.")
                self._commit(before, work)
                self.work = self._committed = solved
                return drawn
            assert failure is not None
            raise failure

    def next_revision(self) -> int:
        """Return a number that grows, even across a restart of the server."""
        self._revision = max(self._revision + 1, time.time_ns() // 10**6)
        return self._revision

    def save(self) -> bool:
        """Write the committed work, and say whether the state folder has gained a file."""
        with self.lock:
            work, last = self._committed, self._saved
            if work is None or self.path is None or not self.worth_saving:
                return False
            if work is last and (self.is_saved or time.monotonic() < self._retry_at):
                return False
            is_new = (
                last is None
                or not self.is_saved
                or self.files(work) != self.files(last)
                or work.uploads is not last.uploads
            )
            try:
                self._committed = saves.store_uploads(work)
                if self.work.uploads is work.uploads:
                    self.work = (
                        self._committed if self.work is work else replace(self.work, uploads=self._committed.uploads)
                    )
                saves.save(self._committed, self.path, self.owner)
                self.is_saved = True
            except (OSError, InputError):
                self.is_saved, self._retry_at = False, time.monotonic() + _RETRY_SECONDS
            self._saved = self._committed
            return is_new and self.is_saved

    def files(self, *works: Work | None) -> set[str]:
        """Return the stored files that some works need: by default, all of this tab."""
        found = filter(None, works or (self.work, self.work.earlier, *self.history.past, *self.history.future))
        named = (f"{getattr(work.uploads, 'paths', '')} {work.settings.basemap} {work.settings.font}" for work in found)
        return state_folder.find_digests(" ".join(named))

    def _solve_work(self, work: Work) -> Work:
        slot = self.window.page_size(work.settings.font_size)
        if (first := _first_maps.get(work)) and first[0] == slot:
            return first[1]
        solved = solve_map(work, slot)
        solved = solve_rival(solved) if solved.screen == "Compare" else solved
        if work.solved is None and work.compact is None:
            _first_maps[work] = slot, solved
        return solved

    def _list_fallbacks(self) -> Iterator[Work]:
        work = self.work
        yield work
        if self._committed is not None:
            yield replace(self._committed, screen=work.screen)
        yield replace(work, compact=None, solved=None, rival=None, rival_method=Work.rival_method, rival_scenario="")
        plain = Work(
            work.source, replace(opening_settings(work.source), compose=False), work.uploads, screen=work.screen
        )
        yield replace(plain, settings=replace(plain.settings, **{n: getattr(work.settings, n) for n in _USERS_OWN}))
        yield plain
        yield open_sample_work()

    def _commit(self, before: Work | None, work: Work) -> None:
        changed = before is not None and not work.is_same_map(before)
        if before is not None and changed:
            self.history.record(before, work, self._run)
            self.worth_saving, self.resumed = True, False
            if not is_same_file(before.source.reading, work.source.reading):
                self.declined -= work.offers
            if before.source is not work.source:
                self._memory = {name: each for name, each in self._memory.items() if name.startswith("drawings")}
        moved_on = before is not None and (before.screen, before.selected) != (work.screen, work.selected)
        if self._new_messages or changed or moved_on:
            self.dismissed -= {*self._new_messages}
            self.messages, self._new_messages = list(dict.fromkeys(self._new_messages)), []
        self._run = None


def explain(error: Exception) -> str:
    """Return a sentence for the user. An error that was not written for users is also logged in full."""
    if isinstance(error, InputError):
        return word_for_app(error)
    if isinstance(error, MemoryError):
        return "The server ran out of memory. Use a smaller file, page or resolution."
    logging.getLogger("labeling").error("Unexpected error", exc_info=error)
    return f"That failed unexpectedly ({type(error).__name__}); the server's log has the details."
