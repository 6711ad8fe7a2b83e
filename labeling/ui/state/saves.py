"""A tab's work as a file in the state folder, and back. Unlike a project, it also holds the app's own choices."""

import json
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

from labeling.choosing.continuity import read_dragged, translate_dragged
from labeling.errors import InputError
from labeling.model.label import Label
from labeling.model.place_cache import per_places
from labeling.model.places import Places, ReadOptions
from labeling.model.settings import Settings
from labeling.page.opening_view import released_view
from labeling.placement.problem import make_page
from labeling.projects.changed_data import Known, carry_over, find_todays_ids, remember
from labeling.projects.migration import keep_format_2_key, migrate_format_2_settings, migrate_settings
from labeling.projects.recognizing import encode_checksums
from labeling.projects.saved_map import SavedMap, Verdict
from labeling.projects.stored import read_settings, record_settings
from labeling.reading import read_places, read_upload
from labeling.ui.state import state_folder
from labeling.ui.state.state_folder import Stored
from labeling.ui.state.work import COMPOSED, SCREENS, CompactLayout, Work
from labeling.ui.wording import word_for_app
from solvers import METHODS

_VERSION = 5
_CHOICES = ("fit_window", "steady", "screen", "rival_method", "rival_scenario")
_checksums = per_places(encode_checksums)


def store_uploads(work: Work) -> Work:
    if isinstance(work.uploads, Stored) or not work.uploads:
        return work
    return replace(work, uploads=Stored({name: state_folder.store(name, data) for name, data in work.uploads.items()}))


def save(work: Work, path: Path, owner: str = "") -> None:
    """Write the work. `owner` is a visitor's secret, of which only a digest is kept, for `state_folder.tidy`."""
    reading, compact = work.source.reading, work.make_compact().compact
    files = work.uploads.paths if isinstance(work.uploads, Stored) else {}
    content = {
        "owner": owner and state_folder.digest(owner.encode())[:16],
        "version": _VERSION,
        "source": reading.source,
        "reading": asdict(reading.options),
        "uploads": {name: file.parts[-2:] for name, file in files.items()},
        "fingerprint": _fingerprint(work.source),
        "checksums": _checksums(work.source),
        "known": remember(work.source, work.settings),
        "settings": work.settings,
        "choices": {name: getattr(work, name) for name in _CHOICES},
        "stated": sorted(work.stated),
        "dragged": work.dragged_elsewhere,
        "layout": compact and _record_layout(compact),
    }
    state_folder.write(path, json.dumps(content, default=_to_json).encode())


def load(path: Path, opening: Work) -> tuple[Work, list[str]]:
    """Return the work, and what the data has lost since. Any exception means that the save is of no use."""
    stored = json.loads(path.read_bytes())
    if stored["version"] not in range(1, _VERSION + 1):
        raise InputError("A later release wrote it.")
    uploads = Stored({name: state_folder.root().joinpath("files", *parts) for name, parts in stored["uploads"].items()})
    source, options = stored["source"], ReadOptions(**stored["reading"])
    if uploads:
        places = read_upload(uploads, options)
    elif (source, options) == (opening.source.reading.source, opening.source.reading.options):
        places = opening.source
    else:
        places = read_places(source, **asdict(options))
    choices = {
        name: type(getattr(opening, name))(({"rival_scenario": ""} | stored["choices"])[name]) for name in _CHOICES
    }
    if choices["screen"] not in SCREENS or choices["rival_method"] not in METHODS:
        raise ValueError(choices)
    stored = _add_newer_settings(stored)
    if stored["version"] == 1:
        stored = _migrate_version_1(stored, places)
    work = Work(places, read_settings(stored["settings"]), uploads, stated=COMPOSED & {*stored["stated"]}, **choices)
    dragged = read_dragged(stored["dragged"])
    if stored["fingerprint"] == _fingerprint(places):
        return replace(work, compact=stored["layout"] and _compact(stored["layout"]), dragged_elsewhere=dragged), []
    known = {key: Known(*each) for key, each in stored["known"].items()}
    settings, losses = carry_over(work.settings, places, known, stored["checksums"])
    dragged = translate_dragged(dragged, find_todays_ids(work.settings, places, known, stored["checksums"]))
    return replace(work, settings=settings, dragged_elsewhere=dragged), losses


def _add_newer_settings(stored: dict[str, Any]) -> dict[str, Any]:
    """Give each setting that is newer than the save the value that keeps its map as it was."""
    layout, is_before_format_4 = stored["layout"], stored["version"] < 3
    complete = partial(migrate_settings, version=3 if is_before_format_4 else 4)
    layout = layout and layout | {name: complete(layout[name]) for name in ("asked", "used")}
    if layout and is_before_format_4:
        layout |= {"frame": None, "bound": layout.get("bound"), "findings": []}
    return stored | {"settings": complete(stored["settings"]), "layout": layout}


def _migrate_version_1(stored: dict[str, Any], places: Places) -> dict[str, Any]:
    """Migrate a save of version 1.

    What defaults decided then is spelled out. Its proof was only over the candidates, so it no longer counts.
    """
    settings, layout = migrate_format_2_settings(stored["settings"]), stored["layout"]
    if layout:
        used = keep_format_2_key(places, read_settings(migrate_format_2_settings(layout["used"])))
        view = released_view(places, used, make_page(places, used).frame)
        decided = {name: layout["used"][name] for name in ("categories", "palette_order", "name_widths")}
        decided["view"] = asdict(view)
        if used.labels != layout["used"]["labels"]:
            decided["labels"] = used.labels
        both = {name: migrate_format_2_settings(layout[name]) | decided for name in ("asked", "used")}
        settings, layout = settings | decided, layout | both | {"status": "feasible"}
    return stored | {"settings": settings, "layout": layout, "stated": [], "dragged": {}, "checksums": ""}


@per_places
def _fingerprint(places: Places) -> str:
    texts = "\n".join([*places.ids, *places.names, *places.categories]).encode(errors="replace")
    numbers = (places.lon, places.lat, places.weights, places.category_codes)
    return state_folder.digest(b"".join([texts, *(each.tobytes() for each in numbers)]))[:16]


def _to_json(value: Any) -> object:  # noqa: ANN401
    """Convert settings, a NumPy number or a dataclass for JSON."""
    if isinstance(value, Settings):
        return record_settings(value)
    return (
        value.item() if hasattr(value, "item") else {name: getattr(value, name) for name in value.__dataclass_fields__}
    )


def _record_layout(compact: CompactLayout) -> dict[str, Any]:
    saved = compact.saved
    return {
        "asked": compact.asked,
        "used": saved.settings,
        **{name: getattr(saved, name) for name in ("ids", "labels", "frame")},
        **(saved.verdict or Verdict()).record(),
        "remarks": list(map(word_for_app, compact.remarks)),
        "warnings": compact.warnings,
    }


def _compact(stored: dict[str, Any]) -> CompactLayout:
    plain = _to_tuples(stored)
    labels = tuple(Label(**label) for label in plain["labels"])
    saved = SavedMap(read_settings(stored["used"]), plain["ids"], labels, plain["frame"], Verdict.from_record(stored))
    return CompactLayout(read_settings(stored["asked"]), saved, plain["remarks"], plain["warnings"])


def _to_tuples(value: Any) -> Any:  # noqa: ANN401
    if isinstance(value, dict):
        return {key: _to_tuples(each) for key, each in value.items()}
    return tuple(map(_to_tuples, value)) if isinstance(value, list) else value
