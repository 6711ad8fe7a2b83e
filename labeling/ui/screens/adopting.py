"""Putting a map that a screen has already solved on the page."""

from dataclasses import replace

from labeling.choosing.result import Result
from labeling.model.settings import Settings
from labeling.ui import session
from labeling.ui.state.work import Solved

_REQUEST = ("method", "f", "mix", "labels")


def get_asked_settings() -> Settings:
    """Return the settings that the map on the page was asked for with. It may only have come near them."""
    solved = session.current().solved
    assert solved is not None
    return solved.settings


def adopt(layout: Result, settings: Settings) -> None:
    """Show the very layout that was made for `settings` with another request.

    Solving again could give another map: a search may run out of time, and old labels are held steady.
    """
    request = {name: getattr(layout.problem.settings, name) for name in _REQUEST}
    with session.tab().lock:
        session.change(**request)
        session.update(solved=Solved(replace(settings, **request), layout))
