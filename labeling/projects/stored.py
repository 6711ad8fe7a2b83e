"""A project and its text. docs/file-formats.md describes the format."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from hashlib import sha256
from pathlib import Path
from typing import Any

from labeling.basemaps.checks import check_ground, is_file
from labeling.choosing.continuity import DraggedLabels, read_dragged, translate_dragged
from labeling.choosing.result import Result
from labeling.errors import InputError
from labeling.export.temporary_files import copy_if_temporary
from labeling.model.checks import check_box
from labeling.model.edits import undo_edits
from labeling.model.label import Box, Label
from labeling.model.option_list import OPTIONS
from labeling.model.options import convert_options
from labeling.model.places import Places, Reading, ReadOptions
from labeling.model.scenarios import Scenario
from labeling.model.series_request import SeriesRequest
from labeling.model.settings import Settings
from labeling.model.view import View
from labeling.projects import paths, saved_labels
from labeling.projects.changed_data import edit_known, find_todays_ids, remember
from labeling.projects.migration import VERSION, VERSION_KEY, migrate
from labeling.projects.recognizing import Known, check_checksums, encode_checksums, fingerprint, match_records
from labeling.projects.saved_map import Verdict

SUFFIX = ".blproj"
MAX_BYTES = 20_000_000

_NOT_STORED = ("bbox", "tile_key", "frame_box")  # The view stands for the first, and the second is a secret.
_SERVERS = ("nominatim_url", "overpass_url")  # These can hold a secret too, and are for the user to choose.


@dataclass(frozen=True)
class Project:
    source: str
    """"sample:NAME", "osm:QUERY", a path from the project's folder, or "" if the places came from Python."""
    options: ReadOptions
    settings: Settings
    shown: tuple[str, ...]
    known: Mapping[str, Known]
    guesses: Mapping[str, str]
    """How the data was read when the project was saved."""
    labels: tuple[Label, ...] = ()
    """As they were drawn, if the format holds that."""
    placed_with: Mapping[str, Any] = field(default_factory=dict)
    checksums: str = ""
    """Of the places that the data had, if the format holds that."""
    frame: Box | None = None
    verdict: Verdict | None = None
    """The frame and the verdict are those of `SavedMap`. They are dropped if the settings were edited in the file."""
    fingerprint: str = ""
    """Of the data that the verdict is about."""
    version: int = VERSION
    """The format that it was saved in."""
    dragged_elsewhere: DraggedLabels = field(default_factory=dict)
    """The labels that were dragged in the app under other placements than that of the settings."""

    @classmethod
    def of(cls, layout: Result, dragged_elsewhere: DraggedLabels | None = None) -> "Project":
        problem, source = layout.problem, undo_edits(layout.problem.places)
        settings = replace(problem.settings, view=problem.view, inset=tuple(each.setting for each in problem.insets))
        return cls(
            source=source.reading.source,
            options=source.reading.options,
            settings=settings,
            shown=layout.ids,
            known=remember(source, settings, layout.ids),
            guesses=list_guesses(source.reading),
            labels=layout.labels,
            placed_with=saved_labels.list_shaping_settings(settings),
            checksums=encode_checksums(source),
            frame=problem.page.frame.box,
            verdict=Verdict.of(layout),
            fingerprint=fingerprint(source),
            dragged_elsewhere=dragged_elsewhere or {},
        )

    def replace_settings(self, settings: Settings) -> "Project":
        """Return the project with settings in which its files go by other paths. It is still the same font."""
        font = (
            {"font": saved_labels.list_shaping_settings(settings)["font"]}
            if settings.font and self.settings.font
            else {}
        )
        return replace(self, settings=settings, placed_with={**self.placed_with, **font})

    def read_again(self, old: Places, new: Places) -> "Project":
        """Return the project for another reading of the same file, in which each record keeps its work."""
        same = match_records(self.ids_in(old), old, new)
        return replace(self, known={**self.known, **same}, checksums=encode_checksums(new))

    def ids_in(self, places: Places) -> dict[str, str]:
        """Return today's id for each place that the project refers to, unless it has gone."""
        return find_todays_ids(self.settings, places, self.known, self.checksums)

    def shown_in(self, places: Places) -> dict[str, str]:
        ids = self.ids_in(places)
        return {key: ids[key] for key in self.shown if key in ids}

    def dragged_in(self, places: Places) -> DraggedLabels:
        """Return the labels that were dragged under other placements, with today's ids."""
        return translate_dragged(self.dragged_elsewhere, self.ids_in(places))

    def labels_in(self, places: Places) -> tuple[Label, ...]:
        """Return the saved labels whose places are still there, with today's ids."""
        ids = self.ids_in(places)
        return tuple(replace(label, id=ids[label.id]) for label in self.labels if label.id in ids)


def project_text(layout: Result, *, folder: Path | None = None, dragged_elsewhere: DraggedLabels | None = None) -> str:
    """Return the text of a layout's project. Without its `folder`, each file is named as if it lay beside it."""

    def name(file: str) -> str:
        return paths.make_portable(file if folder is None else copy_if_temporary(file, folder), folder)

    project = Project.of(layout, dragged_elsewhere)
    source = name(project.source) if Path(project.source).is_absolute() else project.source
    return write_project(replace(project, source=source, settings=paths.rename_files(project.settings, name)))


def write_project(project: Project) -> str:
    """Return the text of a project whose files are named as they should be stored."""
    settings = {name: value for name, value in record_settings(project.settings).items() if name not in _NOT_STORED}
    head = {
        VERSION_KEY: VERSION,
        "source": project.source,
        "reading": {key: value for key, value in asdict(project.options).items() if key not in _SERVERS},
        "read_as": project.guesses,
        "settings": settings,
        "shown": project.shown,
        "places": {key: place._asdict() for key, place in project.known.items()},
        "checksums": project.checksums,
        "placed_with": project.placed_with,
        "dragged_elsewhere": {placement: labels for placement, labels in project.dragged_elsewhere.items() if labels},
        "frame": project.frame,
        "verdict": project.verdict and project.verdict.record(),
        "digests": {"data": project.fingerprint, "settings": _digest(settings)},
    }
    # A label takes one line, where indenting would give each of its numbers one.
    labels = ",".join(f"\n    {_write_json(saved_labels.record_label(label))}" for label in project.labels)
    text = _write_json(head, indent=2).removesuffix("\n}") + f',\n  "labels": [{labels}\n  ]\n}}\n'
    return text.encode(errors="backslashreplace").decode()  # File names and arguments need not be Unicode.


def parse(content: bytes, name: str) -> Project:
    """Read a project from its text. No file that the project names is opened."""
    damaged = f"{name} is not a project file, or is damaged"
    try:
        stored = json.loads(content) if len(content) <= MAX_BYTES else None
    except (ValueError, RecursionError):
        stored = None
    if not isinstance(stored, dict) or not isinstance(stored.get(VERSION_KEY), int):
        raise InputError(f"{damaged}. Save the project again.")
    if stored[VERSION_KEY] > VERSION:
        raise InputError(
            f"{name} has project format {stored[VERSION_KEY]}, and this release reads up to format {VERSION}. "
            "Upgrade balanced-labeling to open it."
        )
    try:
        project = replace(_read_project(migrate(stored)), version=stored[VERSION_KEY])
        return _add_frame_and_verdict(project, stored) if project.version >= 4 else project
    except InputError as error:
        raise InputError(f"{damaged}. {error}") from None
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
        raise InputError(f"{damaged} ({error}). Undo any edits to it, or save the project again.") from None


def list_guesses(reading: Reading) -> dict[str, str]:
    """Return the reader's choices, as the options that would repeat them. An empty one means no such column."""
    columns = {role: reading.columns.get(role) or "" for role in ("name", "category", "weight", "x", "y")}
    return columns | {key: getattr(reading, key) or "" for key in ("layer", "encoding", "level", "crs")}


def _write_json(value: object, indent: int | None = None) -> str:
    return json.dumps(value, indent=indent, ensure_ascii=False, default=lambda number: number.item())


def _digest(settings: Mapping[str, Any]) -> str:
    return sha256(json.dumps(json.loads(_write_json(settings)), sort_keys=True).encode()).hexdigest()[:16]


def _add_frame_and_verdict(project: Project, stored: dict[str, Any]) -> Project:
    """Add what was found for the stored settings, unless someone has edited those."""
    if stored["digests"]["settings"] != _digest(stored["settings"]):
        return project
    frame = saved_labels.read_box(stored["frame"])
    check_box("The frame", frame, "left, top, right, bottom")
    verdict = Verdict.from_record(stored["verdict"])
    return replace(project, frame=frame, verdict=verdict, fingerprint=str(stored["digests"]["data"]))


def _read_project(stored: dict[str, Any]) -> Project:
    given = {key: value for key, value in stored["reading"].items() if key not in (*_SERVERS, "gazetteer")}
    reading = {key: None if value is None else str(value) for key, value in given.items()}
    rules = int(reading.pop("rules") or "")
    known = {
        key: Known(str(place["name"]), float(place["lon"]), float(place["lat"]))
        for key, place in stored["places"].items()
    }
    settings = _read_project_settings(stored["settings"])
    as_shown = edit_known(known, settings)
    return Project(
        source=str(stored["source"]),
        options=ReadOptions(**reading, rules=rules),
        settings=settings,
        shown=tuple(map(str, stored["shown"])),
        known=known,
        guesses={key: str(value) for key, value in stored["read_as"].items() if key in reading},
        labels=tuple(saved_labels.read_label(record, as_shown) for record in stored["labels"]),
        placed_with=dict(stored["placed_with"]),
        checksums=check_checksums(stored["checksums"]),
        dragged_elsewhere=read_dragged(stored.get("dragged_elsewhere", {})),
    )


def record_settings(settings: Settings) -> dict[str, Any]:
    """Return the settings as values for JSON, which `read_settings` reads back."""
    return asdict(settings) | {
        "inset": [inset._asdict() for inset in settings.inset],
        "note": [note._asdict() for note in settings.note],
        "overlay": [overlay._asdict() for overlay in settings.overlay],
        "edits": {key: edit.stated() for key, edit in settings.edits.items()},
        "scenarios": {name: kept._asdict() for name, kept in settings.scenarios.items()},
    }


def read_settings(record: Mapping[str, Any]) -> Settings:
    options = {name: value for name, value in record.items() if name in OPTIONS}
    # The rest is what a map works out for itself, such as the measures of its names.
    rest: dict[str, Any] = {name: tuple(value) if isinstance(value, list) else value for name, value in record.items()}
    rest["view"] = record["view"] and View(**record["view"])
    rest["series"] = SeriesRequest(**record.get("series", {}))
    rest["scenarios"] = {name: Scenario.from_record(each) for name, each in record.get("scenarios", {}).items()}
    for kept in rest["scenarios"].values():
        Settings(**kept._asdict())  # This checks its values.
    return Settings(**rest | convert_options(options))


def _read_project_settings(record: Mapping[str, Any]) -> Settings:
    settings = read_settings(record)
    if settings.view is None:
        raise ValueError("it has no view")
    if not is_file(settings.basemap):  # A file that has gone costs the map only its ground.
        check_ground(record)
    return settings
