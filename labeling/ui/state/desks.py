"""The server's desks, and which work a tab takes up when it opens.

Saves lie on shelves: one for each owner and each command that starts the app. A tab sees only its own shelf.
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
from labeling.ui.state import saves, state_folder
from labeling.ui.state.desk import Desk
from labeling.ui.state.history import History
from labeling.ui.state.work import Work

_CLOSED_IN_MEMORY = 3  # They keep their undo lists across a reload. The rest are on the disk.


class Desks:
    def __init__(self, is_connected: Callable[[str], bool]) -> None:
        self._is_connected = is_connected
        self._by_id: dict[str, Desk] = {}
        self._lock = RLock()

    def find(self, tab: str) -> Desk | None:
        return self._by_id.get(tab)

    def open(self, tab: str, *, owner: str, session: str, opening: Work, adopt: bool) -> Desk:
        """The tab's own work, or, if it may `adopt`, the latest that no open tab has. A duplicated tab gets a copy."""
        with self._lock:
            path = state_folder.root() / "tabs" / f"{_shelf(owner, opening)}-{tab}.json"
            desk = self._by_id.pop(tab, None)
            if desk is not None and (desk.path != path or self._is_connected(desk.session)):
                self._by_id[tab], tab = desk, secrets.token_hex(16)
                desk = _copy(desk) if desk.path == path else None
                path = path.with_name(f"{_shelf(owner, opening)}-{tab}.json")
            desk = desk or self._from_disk(path, opening, adopt)
            desk.id, desk.path, desk.session = tab, path, session
            self._by_id[tab] = desk
            closed = [each for each in self._by_id.values() if not self._is_connected(each.session)]
            for each in closed[:-_CLOSED_IN_MEMORY]:
                del self._by_id[each.id]
            return desk

    def hold(self, desk: Desk) -> None:
        """Take back a desk whose session has reconnected after a long pause."""
        with self._lock:
            self._by_id.setdefault(desk.id, desk)

    def save(self, desk: Desk) -> None:
        if desk.save():
            self._tidy()

    def clear(self, desk: Desk, opening: Work) -> Desk:
        """A new desk in this one's place. Its save is deleted, with those of closed tabs on the same shelf."""
        path = desk.path
        assert path is not None
        with self._lock, desk.lock:
            fresh = self._by_id[desk.id] = Desk(opening, desk.id, desk.path, desk.session, desk.window)
            desk.path = None
            others = {each.path for each in self._open() if each is not fresh}
            discard = {each for each in _shelved(path, "*") if each.with_suffix(".json") not in others}
            self._tidy(discard)
            return fresh

    def _open(self) -> list[Desk]:
        return [desk for desk in self._by_id.values() if self._is_connected(desk.session)]

    def _tidy(self, discard: Collection[Path] = ()) -> None:
        with self._lock:
            in_use = self._open()
            files = {name for desk in in_use for name in desk.files()}
            state_folder.tidy({desk.path for desk in in_use if desk.path}, files, discard=discard)
            # A closed tab whose save has gone may have lost its uploads too.
            self._by_id = {
                key: desk
                for key, desk in self._by_id.items()
                if desk in in_use or (desk.path and state_folder.changed_at(desk.path))
            }

    def _from_disk(self, path: Path, opening: Work, adopt: bool) -> Desk:
        own = [each for each in (path, path.with_suffix(".taken")) if state_folder.changed_at(each)]
        in_use = {desk.path for desk in self._open()}
        free = [each for each in _shelved(path, ".json") if each not in in_use] if adopt else []
        found = own[0] if own else max(free, key=state_folder.changed_at, default=None)
        if found is None:
            return Desk(opening)
        try:
            work, losses = saves.load(found, opening)
        except Exception as error:  # noqa: BLE001
            return _set_aside(found, error, opening)
        # The old save stays within reach of its own tab, which may only be waiting for the server to come back.
        with suppress(OSError, InputError):
            if found != path:
                state_folder.write(path, found.read_bytes())
                found.replace(found.with_suffix(".taken"))
        desk = Desk(work, resumed=not own, worth_saving=True)
        for loss in losses:
            desk.warn(loss)
        return desk


def _shelf(owner: str, opening: Work) -> str:
    """Named by what the command line said. What follows from the data is left out, since the data may change."""
    reading, settings = opening.places.reading, replace(opening.settings, palette_order=(), name_widths=())
    given = [_unusual(settings, Settings()), _unusual(reading.options, ReadOptions())]
    return state_folder.digest(ascii((owner, reading.source, given)).encode())[:24]


def _unusual(chosen: object, usual: object) -> dict[str, object]:
    return {name: value for name, value in vars(chosen).items() if value != getattr(usual, name)}


def _shelved(beside: Path, suffix: str) -> list[Path]:
    return list(beside.parent.glob(f"{beside.name.partition('-')[0]}-*{suffix.strip('*')}"))


def _copy(desk: Desk) -> Desk:
    with desk.lock:
        history = History(list(desk.history.past), list(desk.history.future))
        return Desk(replace(desk.work), history=history, worth_saving=desk.worth_saving)


def _set_aside(save: Path, error: Exception, opening: Work) -> Desk:
    aside = save.with_suffix(".damaged")
    with suppress(OSError):
        save.replace(aside)
    desk = Desk(opening)
    cause = str(error) if isinstance(error, InputError) else "Its file is damaged."
    desk.warn(f"Your saved work could not be opened. {cause} It is set aside as {aside.name} in the state folder.")
    return desk
