"""A tab's work as a file in the state folder, and back. Unlike a project, it also holds the app's own choices."""

import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from labeling.errors import InputError
from labeling.model.label import Label
from labeling.model.place_cache import per_places
from labeling.model.places import Places, ReadOptions
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.projects.changed_data import Known, carry_over, remember
from labeling.reading import read_places, read_upload
from labeling.ui.state import state_folder
from labeling.ui.state.continuity import CompactLayout
from labeling.ui.state.state_folder import Stored
from labeling.ui.state.work import SCREENS, Work
from solvers import METHODS

_VERSION = 1
_CHOICES = ("fit_window", "steady", "screen", "rival_method")


def with_stored_uploads(work: Work) -> Work:
    if isinstance(work.uploads, Stored) or not work.uploads:
        return work
    return replace(work, uploads=Stored({name: state_folder.store(name, data) for name, data in work.uploads.items()}))


def save(work: Work, path: Path) -> None:
    reading, compact = work.places.reading, work.compacted().compact
    files = work.uploads.paths if isinstance(work.uploads, Stored) else {}
    content = {
        "version": _VERSION,
        "source": reading.source,
        "reading": asdict(reading.options),
        "uploads": {name: file.parts[-2:] for name, file in files.items()},
        "fingerprint": _fingerprint(work.places),
        "known": remember(work.places, work.settings),
        "settings": work.settings,
        "choices": {name: getattr(work, name) for name in _CHOICES},
        "layout": compact,
    }
    state_folder.write(path, json.dumps(content, default=_plain).encode())


def load(path: Path, opening: Work) -> tuple[Work, list[str]]:
    """The work, and what the data has lost since. Any exception means that the save is of no use."""
    stored = json.loads(path.read_bytes())
    if stored["version"] != _VERSION:
        raise InputError("Another release wrote it.")
    uploads = Stored({name: state_folder.root().joinpath("files", *parts) for name, parts in stored["uploads"].items()})
    source, options = stored["source"], ReadOptions(**stored["reading"])
    if uploads:
        places = read_upload(uploads, options)
    elif (source, options) == (opening.places.reading.source, opening.places.reading.options):
        places = opening.places
    else:
        places = read_places(source, **asdict(options))
    choices = {name: type(getattr(opening, name))(stored["choices"][name]) for name in _CHOICES}
    if choices["screen"] not in SCREENS or choices["rival_method"] not in METHODS:
        raise ValueError(choices)
    work = Work(places, _settings(stored["settings"]), uploads, **choices)
    if stored["fingerprint"] == _fingerprint(places):
        return replace(work, compact=stored["layout"] and _compact(stored["layout"])), []
    settings, losses = carry_over(work.settings, places, {key: Known(*each) for key, each in stored["known"].items()})
    return replace(work, settings=settings), losses


@per_places
def _fingerprint(places: Places) -> str:
    texts = "\n".join([*places.ids, *places.names, *places.categories]).encode(errors="replace")
    numbers = (places.lon, places.lat, places.weights, places.category_codes)
    return state_folder.digest(b"".join([texts, *(each.tobytes() for each in numbers)]))[:16]


def _plain(value: Any) -> object:  # noqa: ANN401
    """For JSON: a NumPy number, or a dataclass."""
    return (
        value.item() if hasattr(value, "item") else {name: getattr(value, name) for name in value.__dataclass_fields__}
    )


def _settings(stored: dict[str, Any]) -> Settings:
    fields = _tuples(stored)
    return Settings(**{**fields, "view": fields["view"] and View(**fields["view"])})


def _compact(stored: dict[str, Any]) -> CompactLayout:
    fields = _tuples(stored) | {name: _settings(stored[name]) for name in ("asked", "used")}
    fields["labels"] = tuple(Label(**_tuples(label)) for label in stored["labels"])
    return CompactLayout(**fields)


def _tuples(value: Any) -> Any:  # noqa: ANN401
    if isinstance(value, dict):
        return {key: _tuples(each) for key, each in value.items()}
    return tuple(map(_tuples, value)) if isinstance(value, list) else value
