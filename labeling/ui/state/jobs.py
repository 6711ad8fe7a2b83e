"""Files that take too long for a click: a thread of their own makes them, and stops if the work changes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Thread
from typing import NamedTuple

from labeling.errors import InputError, NoLayoutError
from labeling.ui.state.tab import explain
from labeling.ui.wording import word_for_app
from solvers import LimitError

Report = Callable[[float, str], None]
"""Is told the share that is done, and what is being done."""


class Made(NamedTuple):
    files: dict[str, bytes]
    """By suffix."""
    summary: str
    notes: tuple[str, ...]


class _OutdatedError(Exception):
    """The work has changed while its files were being made."""


@dataclass(eq=False)
class Job:
    """The making of some files for one state of the work. Nothing happens until it is started."""

    make: Callable[[Report], Made]
    is_current: Callable[[], bool]
    word: Callable[[str | Exception], str] = word_for_app
    """Puts a note or an error in terms of the app's controls."""
    step: tuple[float, str] = (0, "Starting")
    made: Made | None = None
    failure: str = ""
    _thread: Thread | None = field(default=None, init=False)

    @property
    def is_running(self) -> bool:
        return self._thread is not None and self._thread.is_alive()

    def start(self) -> None:
        if not (self.made or self.is_running):
            self.failure, self.step = "", Job.step
            self._thread = Thread(target=self._run, daemon=True)
            self._thread.start()

    def wait_for(self, suffix: str) -> bytes:
        """Return one of the files, and make them first if need be."""
        self.start()
        if self._thread is not None:
            self._thread.join()
        if self.made is None:
            raise InputError(self.failure or "The map has changed while its files were being made. Ask for them again.")
        return self.made.files[suffix]

    def _run(self) -> None:
        try:
            made = self.make(self._report)
        except _OutdatedError:
            return
        except (InputError, NoLayoutError, LimitError) as error:
            self.failure = self.word(error)
        except Exception as error:  # noqa: BLE001
            self.failure = explain(error)
        else:
            self.made = made._replace(notes=tuple(dict.fromkeys(map(self.word, made.notes))))

    def _report(self, share: float, what: str) -> None:
        if not self.is_current():
            raise _OutdatedError
        self.step = share, what
