"""The server's tabs, and which work a tab takes up when it opens.

A save's scope is its owner and the command that started the app. A tab sees only the saves in its own scope.
"""

import secrets
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from threading import RLock

from labeling.errors import InputError
from labeling.model.places import ReadOptions
from labeling.model.settings import Settings
from labeling.projects.migration import FORMAT_3_SETTINGS, FORMAT_4_SETTINGS, FORMAT_5_SETTINGS
from labeling.ui.state import saves, state_folder
from labeling.ui.state.history import History
from labeling.ui.state.tab import TabState
from labeling.ui.state.work import Work

_CLOSED_IN_MEMORY = 3  # They keep their undo lists across a reload. The rest are on the disk.
# Saves of this sample have always been filed as if these categories had been asked for.
_HELSINKI_SCOPE = ("Shop", "Restaurant", "Monument", "Café", "Bar", "Hotel", "Museum", "Theatre")


class Tabs:
    def __init__(self, is_connected: Callable[[str], bool]) -> None:
        self._is_connected = is_connected
        self._by_id: dict[str, TabState] = {}
        self._lock = RLock()

    def find(self, tab_id: str) -> TabState | None:
        return self._by_id.get(tab_id)

    def open(self, tab_id: str, *, owner: str, session: str, opening: Work, adopt: bool) -> TabState:
        """Return the tab's own work, or, if it may `adopt`, the latest that no open tab has.

        A duplicated tab gets a copy. The same session can ask twice, since a new run of the script stops the last.
        """
        with self._lock:
            path = state_folder.root() / "tabs" / f"{_name_scope(owner, opening)}-{tab_id}.json"
            tab = self._by_id.pop(tab_id, None)
            if tab is not None and (tab.path != path or (tab.session != session and self.is_open(tab))):
                self._by_id[tab_id], tab_id = tab, secrets.token_hex(16)
                tab = _copy(tab) if tab.path == path else None
                path = path.with_name(f"{_name_scope(owner, opening)}-{tab_id}.json")
            tab = tab or self._load_from_disk(path, opening, adopt)
            tab.id, tab.path, tab.session, tab.owner = tab_id, path, session, owner
            self._by_id[tab_id] = tab
            closed = [each for each in self._by_id.values() if not self._is_connected(each.session)]
            for each in closed[:-_CLOSED_IN_MEMORY]:
                del self._by_id[each.id]
            return tab

    def is_open(self, tab: TabState) -> bool:
        return self._is_connected(tab.session)

    def hold(self, tab: TabState) -> None:
        """Take back a tab whose session has reconnected after a long pause."""
        with self._lock:
            self._by_id.setdefault(tab.id, tab)

    def save(self, tab: TabState) -> None:
        if tab.save():
            self._tidy()

    def clear(self, tab: TabState, opening: Work) -> TabState:
        """Return a new tab in this one's place. Its save is deleted, with those of closed tabs in the same scope."""
        path = tab.path
        assert path is not None
        with self._lock, tab.lock:
            fresh = self._by_id[tab.id] = TabState(opening, tab.id, tab.path, tab.session, tab.window, tab.owner)
            tab.path = None
            others = {each.path for each in self._open() if each is not fresh}
            discard = {each for each in _list_saves_in_scope(path, "*") if each.with_suffix(".json") not in others}
            self._tidy(discard)
            return fresh

    def _open(self) -> list[TabState]:
        return [tab for tab in self._by_id.values() if self._is_connected(tab.session)]

    def _tidy(self, discard: Collection[Path] = ()) -> None:
        with self._lock:
            in_use = self._open()
            files = {name for tab in in_use for name in tab.files()}
            state_folder.tidy({tab.path for tab in in_use if tab.path}, files, discard=discard)
            # A closed tab whose save has gone may have lost its uploads too.
            self._by_id = {
                key: tab
                for key, tab in self._by_id.items()
                if tab in in_use or (tab.path and state_folder.read_modified_time(tab.path))
            }

    def _load_from_disk(self, path: Path, opening: Work, adopt: bool) -> TabState:
        own = [each for each in (path, path.with_suffix(".taken")) if state_folder.read_modified_time(each)]
        in_use = {tab.path for tab in self._open()}
        free = [each for each in _list_saves_in_scope(path, ".json") if each not in in_use] if adopt else []
        found = own[0] if own else max(free, key=state_folder.read_modified_time, default=None)
        if found is None:
            return TabState(opening)
        try:
            work, losses = saves.load(found, opening)
        except Exception as error:  # noqa: BLE001
            return _set_aside(found, error, opening)
        # The old save stays within reach of its own tab, which may only be waiting for the server to come back.
        with suppress(OSError, InputError):
            if found != path:
                state_folder.write(path, found.read_bytes())
                found.replace(found.with_suffix(".taken"))
        tab = TabState(work, resumed=not own, worth_saving=True)
        for loss in losses:
            tab.warn(loss)
        return tab


def _name_scope(owner: str, opening: Work) -> str:
    """Name the scope of a save by what the command line said.

    What follows from the data is left out, since the data may change.
    """
    reading, settings = (
        opening.source.reading,
        replace(opening.settings, palette_order=(), name_widths=(), compose=False),
    )
    if reading.source == "sample:helsinki" and settings.categories is None:
        settings = replace(settings, categories=_HELSINKI_SCOPE)
    options = reading.options
    if options.rules == 2:  # A project of format 2, less what migrating it has spelled out.
        settings = replace(settings, margin=None if settings.margin == 8 else settings.margin)
    if options.rules > 1:  # Each of these editions was the usual one when its saves were filed.
        options = replace(options, rules=ReadOptions.rules)
    if settings.key_order == "position":  # This was the usual order when older saves were filed.
        settings = replace(settings, key_order=Settings.key_order)
    # A setting that is newer than some saves must not file them elsewhere.
    newer = FORMAT_3_SETTINGS | FORMAT_4_SETTINGS | FORMAT_5_SETTINGS
    settings = replace(settings, **{name: getattr(Settings(), name) for name in newer})
    given = [_list_unusual(settings, Settings()), _list_unusual(options, ReadOptions())]
    return state_folder.digest(ascii((owner, reading.source, given)).encode())[:24]


def _list_unusual(chosen: object, usual: object) -> dict[str, object]:
    return {name: value for name, value in vars(chosen).items() if value != getattr(usual, name)}


def _list_saves_in_scope(beside: Path, suffix: str) -> list[Path]:
    return list(beside.parent.glob(f"{beside.name.partition('-')[0]}-*{suffix.strip('*')}"))


def _copy(tab: TabState) -> TabState:
    with tab.lock:
        history = History(list(tab.history.past), list(tab.history.future))
        return TabState(replace(tab.work), history=history, worth_saving=tab.worth_saving)


def _set_aside(save: Path, error: Exception, opening: Work) -> TabState:
    aside = save.with_suffix(".damaged")
    with suppress(OSError):
        save.replace(aside)
    tab = TabState(opening)
    cause = str(error) if isinstance(error, InputError) else "Its file is damaged."
    tab.warn(f"Your saved work could not be opened. {cause} It is set aside as {aside.name} in the state folder.")
    return tab
